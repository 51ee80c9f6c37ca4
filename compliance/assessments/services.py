import logging
from functools import partial
from typing import cast
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from calculations.measures import Reach
from calculations.rulesets import RuleSet
from compliance.assessments.cases import load_case
from compliance.assessments.freshness import is_up_to_date, last_bearing, with_freshness
from compliance.assessments.models import Assessment
from compliance.assessments.signals import asking_for_stated_rules, assessed
from compliance.assessments.timely import judge_with_timeliness
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable

logger = logging.getLogger(__name__)

COPIED_FROM_THE_RESULT = (
    "reduction_percent",
    "timely_percent",
    "baseline_kg",
    "avoided_kg",
    "emitted_kg",
    "measure",
    "rules",
    "calculation_version",
)


def refresh_assessments(*, stable_id: UUID) -> None:
    """Assess the years of a stable that are stale, and leave the others alone."""
    stable = Stable.objects.annotate(length=logbook.length_of("id")).get(id=stable_id)
    length = stable.length or 0
    enrolments = logbook.enrolments_by_year(stable, length)
    stored = {one.year: one for one in with_freshness(stable.assessments.defer("result"), length)}
    # An inspector may have rejected an enrolment.
    if left_over := stored.keys() - enrolments.keys():
        stable.assessments.filter(year__in=left_over, checked_through__lt=length).defer("result").delete()
    for year in enrolments:
        if (before := stored.get(year)) and is_up_to_date(before):
            same = Assessment.objects.filter(id=before.id, assessed_at=before.assessed_at)
            same.filter(checked_through__lt=length).update(checked_through=length)
        else:
            store_assessment(_assess(stable, year, length, enrolments, packed=True, before=before))


def reassess(*, stable_id: UUID, year: int) -> bool:
    """Assess a year whether it is stale or not, and return whether its figure changed."""
    stable = Stable.objects.get(id=stable_id)
    before = stable.assessments.filter(year=year).defer("result").first()
    store_assessment(new := assess_year(stable, year, packed=True, before=before))
    figures = ("reduction_percent", "avoided_kg", "emitted_kg")
    return before is None or any(str(getattr(before, name)) != new.result[name] for name in figures)


def assess_year(stable: Stable, year: int, *, packed: bool = False, before: Assessment | None = None) -> Assessment:
    """Assess the logbook as it stands now. Entries that arrive meanwhile are left for the next time."""
    length = logbook.head(stable).length
    return _assess(stable, year, length, logbook.enrolments_by_year(stable, length), packed=packed, before=before)


def _assess(
    stable: Stable, year: int, length: int, enrolments: dict[int, Entry], *, packed: bool, before: Assessment | None
) -> Assessment:
    now = timezone.now()
    load = partial(load_case, stable, year, length=length, now=now, packed=packed, enrolments=enrolments)
    loaded = load()
    result = latest = judge_with_timeliness(stable, loaded, length)[0]
    answers = asking_for_stated_rules.send(Assessment, stable=stable, year=year, newest=loaded.case.enrolment.rules)
    if stated := next(filter(None, (cast(RuleSet | None, rules) for _receiver, rules in answers)), None):
        result = judge_with_timeliness(stable, load(rules=stated), length)[0]
        result["newer_rules"] = {"version": latest["rules_version"], "reduction_percent": latest["reduction_percent"]}
    logger.info("Assessed %s of stable %s at entry %s", year, stable.id, length)
    assessment = Assessment(
        pk=before.pk if before else None,
        stable=stable,
        year=year,
        result=result,
        assessed_at=now,
        last_entry=_last_entry(stable, result["measure"], loaded.reach, length, before),
        checked_through=length,
        reach_start=loaded.reach.start,
        reach_end=loaded.reach.end,
        retired_on=stable.retired_on,
        expires_at=loaded.expires_at,
        rules_version=latest["rules_version"],
        **{name: value for name, value in result.items() if name in COPIED_FROM_THE_RESULT},
    )
    assessment.enrolment = enrolments[year]
    return assessment


@transaction.atomic
def store_assessment(new: Assessment) -> None:
    """Store it, unless a quicker job has stored a later one."""
    lock_stable(new.stable_id)
    values = {field.attname: getattr(new, field.attname) for field in Assessment._meta.fields if not field.primary_key}
    stored = Assessment.objects.filter(stable=new.stable_id, year=new.year)
    earlier = stored.filter(pk=new.pk, checked_through__lte=new.checked_through, assessed_at__lte=new.assessed_at)
    # Usually the job knows the row, and one query both checks and replaces it.
    if not (new.pk and earlier.update(**values)):
        old = stored.only("checked_through", "assessed_at").first()
        if old and (old.checked_through, old.assessed_at) > (new.checked_through, new.assessed_at):
            return
        new.pk = old.pk if old else None
        new.save()
    assessed.send(Assessment, assessment=new)


def _last_entry(stable: Stable, measure: str, within: Reach, length: int, before: Assessment | None) -> int:
    """What the assessment before has looked at need not be searched again, if it was about the same."""
    checked, found = 0, 0
    if before and (before.measure, before.reach_start, before.reach_end) == (measure, within.start, within.end):
        checked, found = before.checked_through, before.last_entry
    if checked >= length:
        return found
    return last_bearing(stable.id, measure, within, after=checked, up_to=length) or found
