"""Whether a stored assessment is what a new one would be. The database alone decides; jobs are only hints."""

from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.db.models import F, Q, QuerySet, Value
from django.utils import timezone

from calculations import CALCULATION_VERSION, rulesets
from calculations.measures import KINDS, Reach
from calculations.vocabulary import INSPECTORS_KINDS, Measure
from compliance.assessments.models import Assessment
from compliance.logbook import selectors as logbook
from compliance.logbook.models import ENROLMENT, Entry
from compliance.logbook.querysets import EntryQuerySet

HALF_A_DAY = timedelta(hours=12)


def outdated_by_itself(now: datetime) -> Q:
    """Match what is stale without a new entry: time has passed, the rules or code changed, or the stable retired."""
    latest_rules = Q()
    for rules_id in rulesets.ids():
        latest_rules |= Q(rules=rules_id, rules_version=rulesets.load(rules_id).version)
    other_retirement = (
        Q(retired_on__lt=F("stable__retired_on"))
        | Q(retired_on__gt=F("stable__retired_on"))
        | Q(retired_on__isnull=True, stable__retired_on__isnull=False)
        | Q(retired_on__isnull=False, stable__retired_on__isnull=True)
    )
    return Q(expires_at__lte=now) | ~latest_rules | ~Q(calculation_version=CALCULATION_VERSION) | other_retirement


def bearing_on(entries: EntryQuerySet, measure: str, within: Reach) -> EntryQuerySet:
    # A ruling's bare date is stored as its noon, and covers the whole date.
    near = Q(kind__in=INSPECTORS_KINDS, start__lte=within.end + HALF_A_DAY, end__gte=within.start - HALF_A_DAY)
    return entries.filter(kind__in=_kinds(measure)).ever_touching(within.start, within.end, or_else=near)


def _kinds(measure: str) -> list[str]:
    return [ENROLMENT, *KINDS[Measure(measure)]]


def with_freshness(assessments: QuerySet[Assessment], length: int | None = None) -> QuerySet[Assessment]:
    """Give the `length` of their logbook if it is known."""
    known = logbook.length_of("stable") if length is None else Value(length)
    return assessments.annotate(length=known, is_outdated=outdated_by_itself(timezone.now()))


def is_up_to_date(assessment: Any) -> bool:
    """Judge an assessment that was read `with_freshness`. Only unchecked entries cost another query."""
    if assessment.is_outdated or assessment.length == assessment.checked_through:
        return not assessment.is_outdated
    within = Reach(assessment.reach_start, assessment.reach_end)
    return not last_bearing(
        assessment.stable_id, assessment.measure, within, after=assessment.checked_through, up_to=assessment.length
    )


def last_bearing(stable_id: UUID, measure: str, within: Reach, *, after: int, up_to: int) -> int | None:
    """The sequence number of the last entry, in a stretch of the logbook, that bears on a year."""
    stretch = Entry.objects.of(stable_id).filter(sequence__gt=after, sequence__lte=up_to)
    last = stretch.order_by("-sequence").values_list("sequence", "kind", "start").first()
    if last is None:
        return None
    # Usually the very last entry settles it, and the full query takes long to build.
    if last[1] in _kinds(measure) and within.start <= last[2] <= within.end:
        return last[0]
    return bearing_on(stretch, measure, within).order_by("-sequence").values_list("sequence", flat=True).first()
