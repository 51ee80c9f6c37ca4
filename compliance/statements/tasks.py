import logging
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone

from compliance.celery import app
from compliance.logbook.lines import BrokenChain
from compliance.statements import producing, reminders, selectors, statuses
from compliance.statements.evidence.signing import UnusableKey
from compliance.statements.models import DocumentFailure, Statement
from compliance.web.jobs import IN_THE_BACKGROUND, queue_once

logger = logging.getLogger(__name__)

RETRY_AFTER = timedelta(minutes=10)
CAUSES = {BrokenChain: DocumentFailure.Cause.BROKEN_CHAIN, UnusableKey: DocumentFailure.Cause.NO_KEY}


def queue_files(statement_id: UUID) -> None:
    queue_once(make_files, statement_id, key=f"statement-queued:{statement_id}", seconds=2 * settings.SWEEP_SECONDS)


@app.task
def make_files(statement_id: str) -> None:
    statement = Statement.objects.get(id=UUID(statement_id))
    try:
        producing.make_bundle(statement)
        producing.make_translations(statement)
    except Exception as error:
        logger.exception("The files of statement %s could not be made", statement_id)
        cause = CAUSES.get(type(error), DocumentFailure.Cause.FAULT)
        DocumentFailure.objects.update_or_create(statement=statement, defaults={"cause": cause})
    else:
        DocumentFailure.objects.filter(statement=statement).delete()


@app.task
def sweep_statements() -> None:
    """Queue what a lost or failed job left unmade."""
    due = selectors.unfinished().exclude(document_failure__happened_at__gt=timezone.now() - RETRY_AFTER)
    for statement_id in due.values_list("id", flat=True):
        queue_files(statement_id)


@app.task
def check_status(statement_id: str) -> None:
    cache.delete(f"status:{statement_id}")
    statuses.check_status(Statement.objects.get(id=UUID(statement_id)))


@app.task
def sweep_statuses() -> None:
    for one in statuses.to_check().values_list("id", flat=True):
        queue_once(check_status, one, key=f"status:{one}", seconds=RETRY_AFTER.seconds, priority=IN_THE_BACKGROUND)


@app.task
def remind_to_issue() -> None:
    reminders.mail_reminders()
