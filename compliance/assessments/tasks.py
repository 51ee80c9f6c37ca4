from uuid import UUID

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone

from compliance.assessments import forecasts, selectors, services
from compliance.celery import app
from compliance.web.jobs import IN_THE_BACKGROUND, queue_once

GATHER_SECONDS = 0.25
"""How long a job waits, so that the changes of a burst share it."""
QUEUED_FOR_AT_MOST_SECONDS = 30
"""After this a job is taken for lost, and the stable can be queued again."""
SWEEPS_UNTIL_LOST = 5
LAST_SWEEP = "last-sweep"


def queue_assessment(stable_id: UUID, *, delay: float = GATHER_SECONDS) -> None:
    queue_once(
        assess_stable, stable_id, key=_queued_key(stable_id), seconds=QUEUED_FOR_AT_MOST_SECONDS, countdown=delay
    )


@app.task
def assess_stable(stable_id: str) -> None:
    # Before reading: a change that commits from here on must queue a job of its own.
    cache.delete_many([_queued_key(stable_id), _swept_key(stable_id)])
    services.refresh_assessments(stable_id=UUID(stable_id))


@app.task
def sweep() -> None:
    """Queue whatever is stale: after a lost job, a new day, or a release with other rules."""
    cache.set(LAST_SWEEP, timezone.now(), None)
    # Under a key of their own, so that a new record does not wait behind a whole region.
    patience = SWEEPS_UNTIL_LOST * settings.SWEEP_SECONDS
    for stable_id in selectors.stables_to_check():
        queue_once(assess_stable, stable_id, key=_swept_key(stable_id), seconds=patience, priority=IN_THE_BACKGROUND)


@app.task
def forecast(assessment_id: str) -> None:
    forecasts.refresh_forecast(int(assessment_id))
    cache.delete(f"forecast:{assessment_id}")


@app.task
def sweep_forecasts() -> None:
    patience = SWEEPS_UNTIL_LOST * settings.SWEEP_SECONDS
    for one in forecasts.to_forecast().values_list("id", flat=True):
        queue_once(forecast, one, key=f"forecast:{one}", seconds=patience, priority=IN_THE_BACKGROUND)


def _queued_key(stable_id: UUID | str) -> str:
    return f"assessment-queued:{stable_id}"


def _swept_key(stable_id: UUID | str) -> str:
    return f"assessment-swept:{stable_id}"
