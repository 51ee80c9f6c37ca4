from uuid import UUID

from django.conf import settings

from compliance.celery import app
from compliance.inspections import deadlines
from compliance.inspections.models import Paper, Visit
from compliance.inspections.services import leads, papers, reports, retaining
from compliance.web.jobs import IN_THE_BACKGROUND, queue_once

RETRY_SECONDS = 600


def queue_screening(stable_id: UUID) -> None:
    """Queue it at most once between sweeps, however busy a robot is. The sweep sees to what is left."""
    key, seconds = f"screening-queued:{stable_id}", max(settings.SWEEP_SECONDS / 2, 1)
    queue_once(screen_stable, stable_id, key=key, seconds=seconds, priority=IN_THE_BACKGROUND)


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
    retaining.let_go_of_finished_farms()


@app.task
def sign_reports(visit_id: str) -> None:
    visit = Visit.objects.get(id=UUID(visit_id))
    for language, _name in settings.LANGUAGES:
        reports.signed_report(visit, language)


@app.task
def sweep_reports() -> None:
    for visit_id in reports.unsigned_visits().values_list("id", flat=True):
        queue_once(
            sign_reports, visit_id, key=f"report-queued:{visit_id}", seconds=RETRY_SECONDS, priority=IN_THE_BACKGROUND
        )


@app.task
def sign_paper(step_id: str) -> None:
    for paper in Paper.objects.filter(step=UUID(step_id), signed_at=None):
        papers.signed_paper(paper)


@app.task
def sweep_case_papers() -> None:
    for step_id in Paper.objects.filter(signed_at=None).values_list("step", flat=True):
        queue_once(sign_paper, step_id, key=f"paper:{step_id}", seconds=RETRY_SECONDS, priority=IN_THE_BACKGROUND)
