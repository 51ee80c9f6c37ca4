from uuid import UUID

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from compliance.accounts.models import User
from compliance.inspections.models import Case, Notice, Removal, RequiredAction
from compliance.inspections.models.cases import CLOSING
from compliance.registry import selectors as registry

OVERDUE = RequiredAction.objects.filter(ended_in=None, is_overdue=True)
SETTLED = Q(state__in=CLOSING, is_objected_to=False)


def cases(user: User) -> QuerySet[Case]:
    """Each case is annotated with `has_overdue` and `has_unread`."""
    found = kept(Case.objects.filter(farm__in=registry.farms(user))).select_related("farm", "stable", "visit")
    unread = Notice.objects.filter(step__case=OuterRef("id"), read_at=None)
    found = found.annotate(has_overdue=Exists(OVERDUE.filter(case=OuterRef("id"))), has_unread=Exists(unread))
    return found.prefetch_related("actions__ended_in")


def kept(found: QuerySet[Case]) -> QuerySet[Case]:
    """Of a removed case, only its number, subject and outcome are left, for the statements and the totals."""
    return found.filter(~Exists(Removal.objects.filter(id=OuterRef("id"))))


def with_steps(found: QuerySet[Case]) -> QuerySet[Case]:
    parts = ("author", "attachments", "asked__ended_in", "ended", "notice__read_by", "paper")
    return found.prefetch_related(*(f"steps__{part}" for part in parts))


def still_open(found: QuerySet[Case]) -> QuerySet[Case]:
    return found.exclude(state__in=CLOSING)


def most_pressing_first(found: QuerySet[Case]) -> QuerySet[Case]:
    """Return those that are open, or await an answer to an objection."""
    return found.exclude(SETTLED).order_by(F("has_overdue").desc(), "-is_objected_to", "opened_at", "id")


def news_for_the_farm(found: QuerySet[Case]) -> QuerySet[Case]:
    return found.filter(~Q(state__in=CLOSING) | Q(has_unread=True))


def get_case(user: User, case_id: UUID) -> Case:
    return registry.opened(user, with_steps(cases(user)), case_id)
