import logging
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from calculations.assessment import judge
from compliance.assessments import selectors
from compliance.assessments.cases import load_case
from compliance.assessments.freshness import bearing_on
from compliance.assessments.models import Assessment
from compliance.assessments.signals import assessed
from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable

logger = logging.getLogger(__name__)

COPIED_FROM_THE_RESULT = (
    "reduction_percent",
    "baseline_kg",
    "avoided_kg",
    "emitted_kg",
    "measure",
    "rules",
    "rules_version",
    "calculation_version",
)


def refresh_assessments(*, stable_id: UUID) -> None:
    """Assess the years of a stable that are stale, and leave the others alone."""
    stable = Stable.objects.get(id=stable_id)
    length = logbook.head(stable).length
    standings = selectors.standings([stable])
    # An inspector may have rejected an enrolment.
    stable.assessments.exclude(year__in=[one.year for one in standings]).filter(checked_through__lt=length).defer(
        "result"
    ).delete()
    for standing in standings:
        if standing.assessment and standing.up_to_date:
            same = Assessment.objects.filter(id=standing.assessment.id, assessed_at=standing.assessment.assessed_at)
            same.filter(checked_through__lt=length).update(checked_through=length)
        else:
            store_assessment(assess_year(stable, standing.year))


def assess_year(stable: Stable, year: int) -> Assessment:
    """Assess the logbook as it stands now. Entries that arrive meanwhile are left for the next time."""
    length, now = logbook.head(stable).length, timezone.now()
    loaded = load_case(stable, year, length=length, now=now)
    result = judge(loaded.case)
    bearing = bearing_on(logbook.entries(stable).filter(sequence__lte=length), result["measure"], loaded.reach)
    logger.info("Assessed %s of stable %s at entry %s", year, stable.id, length)
    return Assessment(
        stable=stable,
        year=year,
        result=result,
        assessed_at=now,
        last_entry=bearing.values_list("sequence", flat=True).latest("sequence"),
        checked_through=length,
        reach_start=loaded.reach.start,
        reach_end=loaded.reach.end,
        retired_on=stable.retired_on,
        expires_at=loaded.expires_at,
        **{name: value for name, value in result.items() if name in COPIED_FROM_THE_RESULT},
    )


@transaction.atomic
def store_assessment(new: Assessment) -> None:
    """Store it, unless a quicker job has stored a later one."""
    lock_stable(new.stable_id)
    old = Assessment.objects.filter(stable=new.stable_id, year=new.year).defer("result").first()
    if old and (old.checked_through, old.assessed_at) > (new.checked_through, new.assessed_at):
        return
    new.pk = old.pk if old else None
    new.save()
    assessed.send(Assessment, assessment=new)
