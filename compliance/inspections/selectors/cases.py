from uuid import UUID

from django.db.models import Exists, F, OuterRef, QuerySet

from compliance.accounts.models import User
from compliance.inspections.models import Case, RequiredAction
from compliance.inspections.models.cases import CLOSING
from compliance.registry import selectors as registry

OVERDUE = RequiredAction.objects.filter(ended_in=None, is_overdue=True)


def cases(user: User) -> QuerySet[Case]:
    """Each case is annotated with `has_overdue`."""
    found = Case.objects.filter(farm__in=registry.farms(user)).select_related("farm", "stable", "visit")
    return found.annotate(has_overdue=Exists(OVERDUE.filter(case=OuterRef("id")))).prefetch_related("actions__ended_in")


def with_steps(found: QuerySet[Case]) -> QuerySet[Case]:
    return found.prefetch_related("steps__author", "steps__attachments", "steps__asked__ended_in", "steps__ended")


def still_open(found: QuerySet[Case]) -> QuerySet[Case]:
    return found.exclude(state__in=CLOSING)


def most_pressing_first(found: QuerySet[Case]) -> QuerySet[Case]:
    return found.order_by(F("has_overdue").desc(), "opened_at", "id")


def get_case(user: User, case_id: UUID) -> Case:
    return registry.opened(user, with_steps(cases(user)), case_id)
