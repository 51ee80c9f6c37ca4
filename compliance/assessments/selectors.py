from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from django.db.models import Case, Exists, F, OuterRef, Q, When

from compliance.assessments.freshness import is_up_to_date, with_freshness
from compliance.assessments.models import Assessment
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.querysets import EntryQuerySet
from compliance.permits.selectors import is_timely_only, permits_by_farm, required_percent
from compliance.registry.models import Stable


@dataclass(frozen=True)
class Standing:
    """An enrolled year of a stable, with its latest assessment."""

    stable: Stable
    year: int
    enrolment: Entry
    assessment: Assessment | None
    up_to_date: bool
    required_percent: Decimal | None
    """A confirmed permit asks this of it."""
    attainable_percent: Decimal | None = None
    """The most that a running year can still come to, if that is known."""
    timely_only: bool = False
    """A confirmed permit counts only what was logged in time."""

    @property
    def counting_percent(self) -> Decimal | None:
        if self.assessment is None:
            return None
        return self.assessment.timely_percent if self.timely_only else self.assessment.reduction_percent

    @property
    def target(self) -> Decimal | None:
        return target_of(self.required_percent, self.enrolment.committed_percent)

    @property
    def is_held_to_its_permit(self) -> bool:
        return self.required_percent is not None and self.required_percent == self.target

    @property
    def shortfall(self) -> Decimal | None:
        """Return the percentage points still lacking, if there is both a target and a figure."""
        if self.target is None or self.counting_percent is None:
            return None
        return max(self.target - self.counting_percent, Decimal(0))

    @property
    def is_out_of_reach(self) -> bool:
        return self.target is not None and self.attainable_percent is not None and self.attainable_percent < self.target

    @property
    def year_has_ended(self) -> bool:
        return self.year < self.stable.today().year


def target_of(required: Decimal | None, committed: Decimal | None) -> Decimal | None:
    """A farm can aim above its permit, and not below it."""
    return max((percent for percent in (required, committed) if percent is not None), default=None)


def standings(stables: Sequence[Stable], year: int | None = None, *, with_results: bool = False) -> list[Standing]:
    """Return the oldest year first. More stables take no more queries, unless they have unchecked entries."""
    by_id = {stable.id: stable for stable in stables}
    in_year = Q() if year is None else Q(year=year)
    stored = with_freshness(Assessment.objects.filter(in_year, stable__in=stables))
    current = Q(forecast__assessed_at=F("assessed_at"))
    stored = stored.annotate(attainable=Case(When(current, then="forecast__attainable_percent")))
    assessments = {(one.stable_id, one.year): one for one in (stored if with_results else stored.defer("result"))}
    permits, found = permits_by_farm({stable.farm_id for stable in stables}), []
    for enrolment in logbook.enrolments(stables).filter(in_year):
        one = assessments.get((enrolment.stable_id, enrolment.enrolled_year))
        up_to_date = bool(one and is_up_to_date(one))
        stable, enrolled_year = by_id[enrolment.stable_id], enrolment.enrolled_year
        required = required_percent(permits[stable.farm_id], stable.id, enrolled_year)
        attainable, timely_only = (
            one.attainable if one else None,
            is_timely_only(permits[stable.farm_id], enrolled_year),
        )
        found.append(Standing(stable, enrolled_year, enrolment, one, up_to_date, required, attainable, timely_only))
    return found


def standing(stable: Stable, year: int) -> Standing | None:
    return next(iter(standings([stable], year, with_results=True)), None)


def stables_to_check() -> Iterable[UUID]:
    """Stables with a year that was never assessed, is outdated, or has entries that nobody has looked at yet."""
    behind = with_freshness(Assessment.objects.all()).filter(Q(is_outdated=True) | Q(length__gt=F("checked_through")))
    return behind.values_list("stable", flat=True).union(never_assessed().values_list("stable", flat=True))


def never_assessed() -> EntryQuerySet:
    assessed = Assessment.objects.filter(stable=OuterRef("stable"), year=OuterRef("year"))
    return Entry.objects.current_enrolments().filter(~Exists(assessed))
