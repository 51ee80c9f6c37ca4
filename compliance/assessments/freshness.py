"""Whether a stored assessment is what a new one would be. The database alone decides; jobs are only hints."""

from datetime import date, datetime

from django.db.models import F, Q

from calculations import CALCULATION_VERSION, rulesets
from calculations.measures import KINDS, Reach
from calculations.vocabulary import Measure
from compliance.assessments.models import Assessment
from compliance.logbook.models import ENROLMENT, Entry
from compliance.logbook.querysets import EntryQuerySet


def outdated_by_itself(now: datetime) -> Q:
    """For a reason other than a new entry: time has passed, the rules or code changed, or the stable retired."""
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


def is_outdated_by_itself(assessment: Assessment, retired_on: date | None, now: datetime) -> bool:
    """The same of an assessment at hand. Building that condition would take longer than the rest of a request."""
    made_with = assessment.rules_version, assessment.calculation_version, assessment.retired_on
    has_expired = assessment.expires_at is not None and assessment.expires_at <= now
    return has_expired or made_with != (rulesets.load(assessment.rules).version, CALCULATION_VERSION, retired_on)


def bearing_on(entries: EntryQuerySet, measure: str, within: Reach) -> EntryQuerySet:
    return entries.filter(kind__in=[ENROLMENT, *KINDS[Measure(measure)]]).ever_touching(within.start, within.end)


def has_new_entries(assessment: Assessment) -> bool:
    unchecked = Entry.objects.filter(stable=assessment.stable_id, sequence__gt=assessment.checked_through)
    within = Reach(assessment.reach_start, assessment.reach_end)
    return bearing_on(unchecked, assessment.measure, within).exists()
