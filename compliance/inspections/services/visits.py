"""Planning, starting and finishing a visit, its checklist, and the inspectors' own notes."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.fields import one_of, read_fields
from calculations.messages import Message, gettext_noop, refusal
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections.models import Check, InternalNote, Visit
from compliance.inspections.selectors.visits import points_for
from compliance.inspections.services import reports
from compliance.inspections.tasks import sign_reports
from compliance.registry.models import Farm, Stable
from compliance.web.errors import Conflict
from compliance.web.jobs import queue
from compliance.web.once import create_once


def plan_visit(*, user: User, farm: Farm, **fields: Any) -> tuple[Visit, bool]:
    require_inspector(user)
    return create_once(Visit(farm=farm, inspector=user, **fields), fields, farm.visits.all())


@transaction.atomic
def cancel_visit(*, user: User, visit: Visit) -> None:
    visit = _locked(user, visit)
    if visit.started_at:
        raise Conflict([Message((), gettext_noop("A visit that has started cannot be cancelled."))])
    visit.delete()


@transaction.atomic
def start_visit(*, user: User, visit: Visit) -> Visit:
    """From now on the farm sees it. Recording anything starts it too."""
    visit = _locked(user, visit)
    if visit.finished_at:
        raise Conflict([Message((), gettext_noop("This visit is finished. Start another to add to it."))])
    if visit.started_at is None:
        visit.started_at, visit.inspector = timezone.now(), user
        visit.date = min(visit.date, timezone.localdate())
        visit.save()
    return visit


@transaction.atomic
def finish_visit(*, user: User, visit: Visit, conclusion: str = "") -> Visit:
    visit = start_visit(user=user, visit=visit)
    visit.finished_at, visit.finished_by, visit.conclusion = timezone.now(), user, conclusion
    visit.save()
    reports.freeze(visit)
    transaction.on_commit(partial(queue, sign_reports, visit.id), robust=True)
    return visit


@transaction.atomic
def fill_in_checklist(*, user: User, visit: Visit, stable: Stable, outcomes: Mapping[str, object]) -> None:
    """Replace a stable's checklist. A point that is left out was not checked."""
    visit = start_visit(user=user, visit=visit)
    require_of_the_farm(visit, stable)
    points = points_for(visit, stable)
    given = read_fields(outcomes, required={}, optional={point.code: one_of(Check.Outcome) for point in points})
    earlier = visit.checks.filter(stable=stable)
    authors = {(point, outcome): author for point, outcome, author in earlier.values_list("point", "outcome", "author")}
    earlier.delete()
    for point in (point for point in points if point.code in given):
        outcome = given[point.code]
        author_id = authors.get((point.code, outcome), user.id)
        visit.checks.create(stable=stable, point=point.code, terms=point.terms, outcome=outcome, author_id=author_id)


def add_note(*, user: User, farm: Farm, **fields: Any) -> tuple[InternalNote, bool]:
    require_inspector(user)
    return create_once(InternalNote(farm=farm, author=user, **fields), fields, InternalNote.objects.filter(farm=farm))


def require_of_the_farm(visit: Visit, stable: Stable) -> None:
    if stable.farm_id != visit.farm_id:
        raise refusal(gettext_noop("This stable belongs to another farm."), "stable")


def _locked(user: User, visit: Visit) -> Visit:
    require_inspector(user)
    return get_object_or_404(Visit.objects.select_for_update(no_key=True), id=visit.id)
