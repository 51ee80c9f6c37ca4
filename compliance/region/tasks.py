from compliance.celery import app
from compliance.region import totals
from compliance.region.models import Totals
from compliance.web.jobs import IN_THE_BACKGROUND, queue


@app.task
def add_up() -> None:
    """Only an audience that has ever looked has totals to keep."""
    for audience in Totals.objects.filter(farms__gt=totals.ADDED_UP_AT_ONCE).values_list("audience", flat=True):
        queue(add_up_for, audience, priority=IN_THE_BACKGROUND)


@app.task
def add_up_for(audience: str) -> None:
    totals.refresh(audience)
