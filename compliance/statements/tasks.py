import logging
from datetime import timedelta
from uuid import UUID

from django.core.cache import cache
from django.db.models import Count
from django.utils import timezone

from compliance.celery import app
from compliance.logbook.lines import BrokenChain
from compliance.statements import producing, reminders
from compliance.statements.evidence.signing import UnusableKey
from compliance.statements.models import Setback, Statement

logger = logging.getLogger(__name__)

TAKEN_FOR_LOST_SECONDS = 120
RETRY_AFTER = timedelta(minutes=10)
CAUSES = {BrokenChain: Setback.Cause.BROKEN_CHAIN, UnusableKey: Setback.Cause.NO_KEY}


def queue_files(statement_id: UUID) -> None:
    if cache.add(f"statement-queued:{statement_id}", True, TAKEN_FOR_LOST_SECONDS):
        make_files.apply_async((str(statement_id),), retry=False)


@app.task
def make_files(statement_id: str) -> None:
    statement = Statement.objects.get(id=UUID(statement_id))
    try:
        producing.make_bundle(statement)
        producing.make_translations(statement)
    except Exception as error:
        logger.exception("The files of statement %s could not be made", statement_id)
        cause = CAUSES.get(type(error), Setback.Cause.FAULT)
        Setback.objects.update_or_create(statement=statement, defaults={"cause": cause})
    else:
        Setback.objects.filter(statement=statement).delete()


@app.task
def sweep_statements() -> None:
    """Queue what a lost or failed job left unmade."""
    unfinished = Statement.objects.alias(made=Count("files")).filter(made__lt=producing.FILES_PER_STATEMENT)
    due = unfinished.exclude(setback__happened_at__gt=timezone.now() - RETRY_AFTER)
    for statement_id in due.values_list("id", flat=True):
        queue_files(statement_id)


@app.task
def remind_to_issue() -> None:
    reminders.mail_reminders()
