"""Accepting a statement, which closes its year to the farm, and opening that year again."""

from django.db import transaction

from calculations.messages import Message, gettext_noop
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.logbook.models import YearDecision
from compliance.logbook.services.waiting import let_in
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.registry.services import lock_farm, lock_stable
from compliance.statements.models import Statement
from compliance.statements.selectors import CURRENT, Status
from compliance.web.errors import Conflict

NOT_CLOSED = Message((), gettext_noop("This statement does not close its year."))


@transaction.atomic
def accept(*, user: User, statement: Statement) -> None:
    require_inspector(user)
    _lock_the_site(statement)
    status = Status(statement)
    if status.closes_its_year:
        return
    if status.code != CURRENT:
        raise Conflict([Message((), gettext_noop("Only a current statement can be accepted."))])
    _decide(user, statement, YearDecision.Kind.ACCEPTED, reaches=statement.reaches)


@transaction.atomic
def ask_to_reopen(*, user: User, statement: Statement, reason: str) -> None:
    require_member(user, lock_farm(statement.farm_id))
    status = Status(statement)
    if not status.closes_its_year:
        raise Conflict([NOT_CLOSED])
    if not (status.is_asked_to_reopen and status.decisions[-1].reason == reason):
        _decide(user, statement, YearDecision.Kind.REQUESTED, reason=reason)


@transaction.atomic
def answer_request(*, user: User, statement: Statement, reopen: bool, reason: str) -> None:
    """An inspector can also reopen a year unasked, as a request may come by phone."""
    require_inspector(user)
    stables = _lock_the_site(statement)
    if not Status(statement).closes_its_year:
        raise Conflict([NOT_CLOSED])
    _decide(user, statement, YearDecision.Kind.REOPENED if reopen else YearDecision.Kind.DECLINED, reason=reason)
    for stable in stables:
        let_in(stable)


def _lock_the_site(statement: Statement) -> list[Stable]:
    """No entry can then slip in between looking at the statement and closing its year."""
    stable_ids = lock_farm(statement.farm_id).stables.order_by("id").values_list("id", flat=True)
    return list(map(lock_stable, stable_ids))


def _decide(user: User, statement: Statement, kind: YearDecision.Kind, **fields: object) -> None:
    statement.farm.year_decisions.create(
        year=statement.year, statement_id=statement.id, kind=kind, author=user, **fields
    )
