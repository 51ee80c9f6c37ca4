"""The work list, and the area's samples."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from uuid import UUID

from django.db.models import Exists, Max, OuterRef, Q, QuerySet, Sum
from django.utils import timezone

from compliance.accounts.access import require_inspector
from compliance.accounts.models import ALL_PROVINCES, User
from compliance.inspections.models import Case, Lead, Sample, Visit
from compliance.inspections.models.cases import StepKind
from compliance.inspections.screening.year import Signal
from compliance.inspections.selectors.cases import OVERDUE, still_open
from compliance.inspections.selectors.visits import started_visits
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, ForceMajeure
from compliance.statements.models import Statement
from compliance.statements.selectors import outdated_statements

ORDERS = {
    "rank": ["-rank"],
    "stake": ["-stake_kg"],
    "shortfall": ["-shortfall_kg"],
    "signals": ["-signal_count", "-rank"],
    "farm": ["farm__name", "stable__name"],
}


@dataclass(frozen=True)
class Row:
    lead: Lead
    statement_is_missing: bool
    statement_differs: bool
    """The farm's kilograms avoided are no longer those on its latest statement."""
    outdated_years: list[int]
    """The farm's newest statement for each of these is outdated."""
    has_open_case: bool
    has_referred_case: bool
    is_overdue: bool
    has_force_majeure: bool
    has_visit_to_come: bool
    last_visit: date | None
    earlier_signals: list[Signal]
    """The year before's signals are shown too, or the list would forget them all on 1 January."""


def leads(user: User) -> QuerySet[Lead]:
    require_inspector(user)
    return Lead.objects.all() if user.area == ALL_PROVINCES else Lead.objects.filter(farm__in=registry.farms(user))


def latest_year(user: User) -> int:
    this_year = timezone.localdate().year
    return leads(user).filter(year__lte=this_year).order_by("-year").values_list("year", flat=True).first() or this_year


def work_list(
    user: User,
    *,
    year: int,
    q: str = "",
    province: str = "",
    measure: str = "",
    shortfall: bool = False,
    missing_statement: bool = False,
    open_case: bool = False,
    sort: str = "",
) -> QuerySet[Lead]:
    found = leads(user).filter(year=year)
    has_statement = Exists(Statement.objects.filter(farm=OuterRef("farm"), year=year))
    conditions = [
        *(
            (word, Q(farm__in=registry.search_farms(user, word)) | Q(stable__name__icontains=word))
            for word in registry.words_to_search(q)
        ),
        (province, Q(farm__province=province)),
        (measure, Q(measure=measure)),
        (shortfall, Q(is_short=True)),
        (missing_statement, Q(~has_statement, year__lt=timezone.localdate().year)),
        (open_case, Q(Exists(still_open(Case.objects.filter(farm=OuterRef("farm")))))),
    ]
    found = found.filter(*(condition for is_wanted, condition in conditions if is_wanted))
    return found.select_related("farm", "stable").defer("days_lost").order_by(*ORDERS[sort or "rank"], "assessment_id")


def rows(found: Sequence[Lead], year: int) -> list[Row]:
    """This takes the same few queries for any number of rows."""
    farms, has_ended = {lead.farm_id for lead in found}, year < timezone.localdate().year
    statements = Statement.objects.filter(farm__in=farms, year=year).order_by("version").values_list("farm", "totals")
    issued = {farm: Decimal(totals["avoided_kg"]) for farm, totals in statements}
    sums = Lead.objects.filter(farm__in=farms, year=year).values_list("farm").annotate(Sum("avoided_kg"))
    differing = {farm for farm, avoided in sums if farm in issued and issued[farm] != _tenths(avoided)}
    with_case = set(still_open(Case.objects.filter(farm__in=farms)).values_list("farm", flat=True))
    referred = set(Case.objects.filter(farm__in=farms, state=StepKind.REFERRED).values_list("farm", flat=True))
    outdated = defaultdict(list)
    for farm, its_year in outdated_statements().filter(farm__in=farms).order_by("year").values_list("farm", "year"):
        outdated[farm].append(its_year)
    overdue = set(OVERDUE.filter(case__farm__in=farms).values_list("case__farm", flat=True))
    force_majeure_periods = ForceMajeure.objects.filter(stable__farm__in=farms).standing_in(year)
    excused = set(force_majeure_periods.values_list("stable", flat=True))
    visited = last_visits(farms)
    to_visit = set(Visit.objects.filter(farm__in=farms, finished_at=None).values_list("farm", flat=True))
    earlier = dict(Lead.objects.filter(farm__in=farms, year=year - 1).values_list("stable", "signals"))
    return [
        Row(
            lead,
            statement_is_missing=has_ended and lead.farm_id not in issued,
            statement_differs=lead.farm_id in differing,
            outdated_years=outdated[lead.farm_id],
            has_referred_case=lead.farm_id in referred,
            has_open_case=lead.farm_id in with_case,
            is_overdue=lead.farm_id in overdue,
            has_force_majeure=lead.stable_id in excused,
            has_visit_to_come=lead.farm_id in to_visit,
            last_visit=visited.get(lead.farm_id),
            earlier_signals=earlier.get(lead.stable_id, []),
        )
        for lead in found
    ]


def last_visits(farms: set[UUID]) -> dict[UUID, date]:
    return dict(started_visits().filter(farm__in=farms).order_by().values_list("farm").annotate(Max("date")))


def samples(user: User) -> QuerySet[Sample]:
    require_inspector(user)
    found = Sample.objects.select_related("inspector")
    return found if user.area == ALL_PROVINCES else found.filter(area=user.area)


def drawn_farms(user: User, sample: Sample) -> list[Farm]:
    """Return the farms in the order drawn, without those that have since left the area."""
    drawn = sample.draw()
    return sorted(registry.farms(user).filter(id__in=drawn), key=lambda farm: drawn.index(str(farm.id)))


def _tenths(kilograms: Decimal) -> Decimal:
    # SQLite adds decimals as floats.
    return Decimal(kilograms).quantize(Decimal("0.1"))
