from uuid import UUID

from django.conf import settings
from django.core.cache import cache

from compliance.celery import app
from compliance.inspections import deadlines
from compliance.inspections.services import leads


def queue_screening(stable_id: UUID) -> None:
    """At most once between sweeps, however busy a robot is. The sweep sees to what is left."""
    if cache.add(f"screening-queued:{stable_id}", True, settings.SWEEP_SECONDS / 2):
        screen_stable.apply_async((str(stable_id),), retry=False)


@app.task
def screen_stable(stable_id: str) -> None:
    leads.screen_stable(UUID(stable_id))


@app.task
def sweep_leads() -> None:
    for stable_id in leads.stables_to_screen():
        queue_screening(stable_id)


@app.task
def watch_deadlines() -> None:
    deadlines.watch_deadlines()
