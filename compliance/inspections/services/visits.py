"""Planning, starting and finishing a visit, its checklist, and the inspectors' own notes."""

from collections.abc import Mapping
from datetime import date, datetime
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
from compliance.inspections.selectors.visits import inspectors_for, points_for
from compliance.inspections.services import reports
from compliance.inspections.tasks import sign_reports
from compliance.inspections.telling import tell_of_a_visit
from compliance.registry.models import Farm, Stable
from compliance.web.errors import Conflict
from compliance.web.jobs import queue
from compliance.web.once import create_once

IN_THE_PAST = gettext_noop("A visit cannot be planned in the past.")


@transaction.atomic
def plan_visit(*, user: User, farm: Farm, inspector: User | None = None, **fields: Any) -> tuple[Visit, bool]:
    """With a date that has passed it is no plan, but a visit that is recorded afterwards."""
    require_inspector(user)
    is_past = fields["date"] < timezone.localdate()
    new = Visit(farm=farm, inspector=_of_the_area(inspector or user, farm), recorded_afterwards=is_past, **fields)
    visit, created = create_once(new, fields, farm.visits.all())
    if created:
        tell_of_a_visit(visit, by=user)
    return visit, created


@transaction.atomic
def change_visit(*, user: User, visit: Visit, date: date | None = None, inspector: User | None = None) -> Visit:
    """Move a plan, or hand a visit over. That can also be done while it is under way."""
    visit = _unfinished(user, visit)
    was = (visit.date, visit.inspector)
    if date and date != visit.date:
        if visit.started_at:
            raise Conflict([Message(("date",), gettext_noop("A visit that has started cannot be moved."))])
        if date < timezone.localdate():
            raise refusal(IN_THE_PAST, "date")
        visit.date, visit.recorded_afterwards = date, False
    visit.inspector = _of_the_area(inspector, visit.farm) if inspector else visit.inspector
    visit.full_clean()
    visit.save()
    if (visit.date, visit.inspector) != was:
        tell_of_a_visit(visit, by=user)
    return visit


@transaction.atomic
def cancel_visit(*, user: User, visit: Visit) -> None:
    visit = _locked(user, visit)
    if visit.started_at:
        raise Conflict([Message((), gettext_noop("A visit that has started cannot be cancelled."))])
    visit.delete()


@transaction.atomic
def start_visit(*, user: User, visit: Visit, at: datetime | None = None) -> Visit:
    """From now on the farm sees it. Recording anything starts it too. `at` is when that was done on a phone."""
    visit = _unfinished(user, visit)
    if visit.started_at is None:
        visit.started_at, visit.inspector = at or timezone.now(), user
        visit.date = visit.date if visit.recorded_afterwards else timezone.localdate(visit.started_at)
        visit.save()
    return visit


@transaction.atomic
def finish_visit(
    *, user: User, visit: Visit, conclusion: str = "", present: str = "", remarks: str = "", at: datetime | None = None
) -> Visit:
    visit, now = start_visit(user=user, visit=visit, at=at), timezone.now()
    visit.finished_at, visit.finish_received_at, visit.finished_by = at or now, now, user
    visit.conclusion, visit.present, visit.remarks = conclusion, present, remarks
    visit.save()
    reports.freeze(visit)
    transaction.on_commit(partial(queue, sign_reports, visit.id), robust=True)
    return visit


@transaction.atomic
def fill_in_checklist(
    *,
    user: User,
    visit: Visit,
    stable: Stable,
    outcomes: Mapping[str, object],
    only: str | None = None,
    at: datetime | None = None,
) -> None:
    """Replace a stable's checklist, or `only` one of its points. A point that is left out was not checked."""
    visit = start_visit(user=user, visit=visit, at=at)
    require_of_the_farm(visit, stable)
    points = points_for(visit, stable)
    given = read_fields(outcomes, required={}, optional={point.code: one_of(Check.Outcome) for point in points})
    earlier = {check.point: check for check in visit.checks.filter(stable=stable)}
    for point in (point for point in points if only in (None, point.code)):
        old, outcome = earlier.get(point.code), given.get(point.code)
        if at and old and old.made_at and old.made_at > at:
            continue  # A later answer got here first.
        if old and old.outcome != outcome:
            old.delete()
        if outcome and not (old and old.outcome == outcome):
            made = {"author": user, "made_at": at or timezone.now()}
            visit.checks.create(stable=stable, point=point.code, terms=point.terms, outcome=outcome, **made)


def add_note(*, user: User, farm: Farm, **fields: Any) -> tuple[InternalNote, bool]:
    require_inspector(user)
    return create_once(InternalNote(farm=farm, author=user, **fields), fields, InternalNote.objects.filter(farm=farm))


def require_of_the_farm(visit: Visit, stable: Stable) -> None:
    if stable.farm_id != visit.farm_id:
        raise refusal(gettext_noop("This stable belongs to another farm."), "stable")


def _locked(user: User, visit: Visit) -> Visit:
    require_inspector(user)
    return get_object_or_404(Visit.objects.select_for_update(no_key=True), id=visit.id)


def _unfinished(user: User, visit: Visit) -> Visit:
    visit = _locked(user, visit)
    if visit.finished_at:
        raise Conflict([Message((), gettext_noop("This visit is finished. Start another to add to it."))])
    return visit


def _of_the_area(inspector: User, farm: Farm) -> User:
    if inspector not in inspectors_for(farm):
        raise refusal(gettext_noop("This is no inspector of the farm’s area."), "inspector")
    return inspector
