"""Keeping the lists' copy of each newest statement's status in step."""

from collections.abc import Iterable
from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from compliance.statements import selectors
from compliance.statements.models import Statement, StatusCopy

# In case something changed a status without saying so.
RECHECK_AFTER = timedelta(days=7)


def doubt_statuses(farm_ids: Iterable[UUID]) -> None:
    StatusCopy.objects.filter(statement__farm__in=farm_ids).update(checked_at=None)


def to_check() -> QuerySet[Statement]:
    return selectors.newest(Statement.objects.exclude(status_copy__checked_at__gt=timezone.now() - RECHECK_AFTER))


def check_status(statement: Statement) -> None:
    # Marked first, so that a doubt that arises meanwhile is not lost.
    StatusCopy.objects.update_or_create(statement=statement, defaults={"checked_at": timezone.now()})
    is_outdated = selectors.Status(statement).code == selectors.OUTDATED
    StatusCopy.objects.filter(statement=statement).update(is_outdated=is_outdated)
