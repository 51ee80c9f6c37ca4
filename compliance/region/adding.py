"""Adding up a year: in all, and by province, measure and category.

Kilograms go by stable. A farm, with its visits and cases, counts under its largest stable, and so only once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import Count, QuerySet

from compliance.inspections.models import Case, Lead
from compliance.inspections.models.cases import CLOSING
from compliance.inspections.selectors.silent_farms import must_report
from compliance.inspections.selectors.visits import started_visits
from compliance.permits.selectors import permit_for, permits_by_farm
from compliance.registry.models import Farm
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.statements.models import Statement
from compliance.statements.selectors import newest

COUNTS = (
    *("farms", "farms_filed", "farms_meeting_permit", "visits"),
    *("cases", "cases_open", "cases_resolved", "cases_dismissed", "cases_referred"),
)
OF_STABLES = ("stables", "stables_short", "stables_with_declared_factor")
KILOGRAMS = ("required_kg", "earned_kg", "timely_kg", "committed_kg", "declared_committed_kg", "declared_earned_kg")

Figures = defaultdict[str, Any]


class Place(NamedTuple):
    province: str
    measure: str
    category: str


@dataclass
class Year:
    """Each farm's share in each place's figures, and what stables lost days to."""

    shares: defaultdict[tuple[Place, UUID], Figures] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(int))
    )
    days_lost: Counter[str] = field(default_factory=Counter)
    stables_losing: Counter[str] = field(default_factory=Counter)

    def totals(self) -> dict[str, Any]:
        causes = self.days_lost.most_common()
        return {
            "total": _row("", list(self.shares.values())),
            **{f"by_{name}": list(self._by(name)) for name in Place._fields},
            "causes": [{"code": code, "days": days, "stables": self.stables_losing[code]} for code, days in causes],
        }

    def _by(self, name: str) -> Iterator[dict[str, Any]]:
        groups = defaultdict(list)
        for (place, _farm), share in self.shares.items():
            groups[getattr(place, name)].append(share)
        return (_row(code, groups[code]) for code in sorted(groups))


def add_up(farms: QuerySet[Farm], year: int) -> Year:
    found, provinces = Year(), dict(farms.values_list("id", "province"))
    of_the_year = {"farm__in": farms, "year": year}
    largest: dict[UUID, Place] = {}
    for lead in Lead.objects.filter(**of_the_year).order_by("baseline_kg", "stable").defer("signals").iterator():
        if lead.farm_id in provinces:
            largest[lead.farm_id] = place = Place(provinces[lead.farm_id], lead.measure, lead.category)
            _add_stable(found.shares[place, lead.farm_id], lead)
            found.days_lost.update(lead.days_lost)
            found.stables_losing.update(lead.days_lost.keys())
    permitted = permits_by_farm(farms.values_list("id", flat=True))

    def share_of(farm_id: UUID) -> Figures:
        if farm_id not in largest:
            permit = permit_for(permitted[farm_id], year)
            line = max(permit.terms()["stables"], key=lambda one: one["places"], default=None) if permit else None
            largest[farm_id] = Place(
                provinces.get(farm_id, ""), *((line["measure"], line["category"]) if line else ("", ""))
            )
        return found.shares[largest[farm_id], farm_id]

    filed = newest(Statement.objects.filter(**of_the_year))
    meeting = filed.filter(content__judgement__verdict=SiteVerdict.MEETS).exclude(status_copy__is_outdated=True)
    for farm_id in {*must_report(farms, year).values_list("id", flat=True), *filed.values_list("farm", flat=True)}:
        share_of(farm_id)["farms"] = 1
    visits = started_visits().filter(farm__in=farms, date__year=year)
    for name, rows in {"farms_filed": filed, "farms_meeting_permit": meeting, "visits": visits}.items():
        for farm_id, count in rows.order_by().values_list("farm").annotate(Count("id")):
            share_of(farm_id)[name] = count
    for farm_id, state in Case.objects.filter(**of_the_year).values_list("farm", "state"):
        share_of(farm_id)["cases"] += 1
        share_of(farm_id)[f"cases_{state if state in CLOSING else 'open'}"] += 1
    return found


def _add_stable(share: Figures, lead: Lead) -> None:
    """A factor that a farm only declares could be anything, so its kilograms stay out of the sums."""
    share["stables"] += 1
    share["stables_short"] += lead.is_short
    if lead.factor_basis == "declared":
        share["stables_with_declared_factor"] += 1
        share["declared_committed_kg"] += lead.committed_kg
        share["declared_earned_kg"] += lead.avoided_kg
    else:
        share["required_kg"] += lead.required_kg
        share["committed_kg"] += lead.committed_kg
        share["earned_kg"] += lead.avoided_kg
        share["timely_kg"] += lead.timely_kg


def _row(code: str, shares: list[Figures]) -> dict[str, Any]:
    sums = {name: sum(share.get(name, 0) for share in shares) for name in (*COUNTS, *OF_STABLES, *KILOGRAMS)}
    return {"code": code, **sums, **{name: f"{Decimal(sums[name]):.1f}" for name in KILOGRAMS}}
