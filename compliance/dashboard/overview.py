"""A farm's year at a glance."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from uuid import UUID

from django.utils import timezone

from compliance.assessments.selectors import Standing, standings
from compliance.logbook.models import Action, Entry
from compliance.logbook.services import enrolment_years
from compliance.registry.models import Farm, Stable


@dataclass(frozen=True)
class StableLine:
    stable: Stable
    standing: Standing | None
    earlier: Standing | None
    """If the stable is not enrolled this year, this is the last year in which it was."""
    can_be_enrolled: bool
    is_rejected: bool = False


@dataclass(frozen=True)
class FarmYear:
    farm: Farm
    year: int
    years: list[int]
    lines: list[StableLine]
    retired: list[Stable]

    @property
    def is_updating(self) -> bool:
        return any(not shown.up_to_date for line in self.lines if (shown := line.standing or line.earlier))

    @property
    def not_enrolled(self) -> int:
        return sum(line.standing is None for line in self.lines)

    @property
    def totals(self) -> dict[str, Decimal]:
        assessed = [line.standing.assessment for line in self.lines if line.standing and line.standing.assessment]
        names = ("baseline_kg", "avoided_kg", "emitted_kg") if assessed else ()
        return {name: sum((getattr(one, name) for one in assessed), Decimal()) for name in names}


def farm_years(farms: Sequence[Farm], year: int | None = None) -> list[FarmYear]:
    """Return each farm in the given year, or else in the year that it most likely wants to see."""
    stables = list(Stable.objects.filter(farm__in=farms))
    found = standings(stables)
    withdrawn = Entry.objects.enrolments().filter(stable__in=stables, action=Action.WITHDRAW)
    rejected = set(withdrawn.values_list("stable", "year"))
    return [
        _farm_year(
            farm,
            [stable for stable in stables if stable.farm_id == farm.id],
            [standing for standing in found if standing.stable.farm_id == farm.id],
            year,
            rejected,
        )
        for farm in farms
    ]


def default_year(found: Sequence[Standing]) -> int:
    """Return the latest enrolled year that has begun."""
    this_year = timezone.localdate().year
    return max((standing.year for standing in found if standing.year <= this_year), default=this_year)


def year_tabs(found: Sequence[Standing], shown: int) -> list[int]:
    """Return the enrolled years, with last, this and next year to enrol."""
    this_year = timezone.localdate().year
    return sorted({shown, this_year - 1, this_year, this_year + 1, *(standing.year for standing in found)})


def _farm_year(
    farm: Farm, stables: list[Stable], found: list[Standing], year: int | None, rejected: set[tuple[UUID, int | None]]
) -> FarmYear:
    year = year or default_year(found)
    latest = {standing.stable.id: standing for standing in found if standing.year <= year}
    lines, retired = [], []
    for stable in stables:
        standing = latest.get(stable.id)
        if not stable.is_in_use(date(year, 1, 1)):
            retired.append(stable)
        elif standing and standing.year == year:
            lines.append(StableLine(stable, standing, None, can_be_enrolled=True))
        else:
            lines.append(
                StableLine(stable, None, standing, year in enrolment_years(stable), (stable.id, year) in rejected)
            )
    return FarmYear(farm, year, year_tabs(found, year), lines, retired)
