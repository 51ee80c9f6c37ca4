from uuid import UUID

from django.core.cache import cache

from compliance.assessments import selectors, services
from compliance.celery import app

GATHER_SECONDS = 1
"""How long a job waits, so that the changes of a burst share it."""
QUEUED_FOR_AT_MOST_SECONDS = 30
"""After this a job is taken for lost, and the stable can be queued again."""


def queue_assessment(stable_id: UUID, *, delay: float = GATHER_SECONDS) -> None:
    if cache.add(_queued_key(stable_id), True, QUEUED_FOR_AT_MOST_SECONDS):
        assess_stable.apply_async((str(stable_id),), countdown=delay, retry=False)


@app.task
def assess_stable(stable_id: str) -> None:
    # Before reading: a change that commits from here on must queue a job of its own.
    cache.delete(_queued_key(stable_id))
    services.refresh_assessments(stable_id=UUID(stable_id))


@app.task
def sweep() -> None:
    """Queue whatever is stale: after a lost job, a new day, or a release with other rules."""
    for stable_id in selectors.stables_to_check():
        queue_assessment(stable_id, delay=0)


def _queued_key(stable_id: UUID | str) -> str:
    return f"assessment-queued:{stable_id}"
