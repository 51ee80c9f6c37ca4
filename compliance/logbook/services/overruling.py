"""An inspector's entries. They prevail, and the farm cannot amend them."""

from collections.abc import Mapping
from dataclasses import replace
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from calculations.enrolment import under_rules
from calculations.fields import as_mapping
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import parse_record
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.logbook import chain, selectors
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.services.amendments import read_reason
from compliance.logbook.services.appending import Author, Origin, append, draft_record
from compliance.logbook.services.checks import timing_problems
from compliance.logbook.services.enrolments import draft_enrolment
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict

SEEN_ON_THE_FARM = ("category", "places", "sick_bay_places", "floor", "interventions")
"""What an inspector can correct in an enrolment. The measure and the commitment are the farm's choice."""


@transaction.atomic
def log_as_inspector(*, user: User, stable: Stable, data: object, origin: Origin) -> Entry:
    stable = lock_stable(stable.id)
    return _store(user, stable, draft_record(stable, parse_record(data, stable.zone).record, origin=origin))


@transaction.atomic
def overrule(*, user: User, stable: Stable, record_id: UUID, changes: object, reason: str, origin: Origin) -> Entry:
    """Change some fields of a record or enrolment. Correcting a rejected one restores it."""
    stable = lock_stable(stable.id)
    old = selectors.deciding_entry(stable, record_id)
    fields = {"origin": origin, "action": Action.CORRECT, "supersedes": old, "reason": _reason(reason)}
    if old.is_enrolment:
        if old.is_withdrawn and selectors.enrolment(stable, old.enrolled_year):
            raise Conflict([Message((), gettext_noop("The stable has since been enrolled anew for that year."))])
        entry = draft_enrolment(stable, old.enrolled_year, _corrected_details(old, as_mapping(changes)), **fields)
    else:
        data = {**old.record.as_dict(stable.zone), **as_mapping(changes), "kind": old.kind}
        entry = draft_record(stable, parse_record(data, stable.zone).record, **fields)
        if entry.record.is_open:
            template = gettext_noop("The farm could not end a record of yours. Give the end, or record an observation.")
            raise refusal(template, "end")
    if entry.content() == old.content() and not old.is_withdrawn:
        raise refusal(gettext_noop("This changes nothing."))
    return _store(user, stable, entry)


@transaction.atomic
def reject(*, user: User, stable: Stable, record_id: UUID, reason: str, origin: Origin) -> Entry:
    stable = lock_stable(stable.id)
    old = selectors.deciding_entry(stable, record_id)
    _refuse_if_withdrawn(old)
    fields = {"origin": origin, "action": Action.WITHDRAW, "supersedes": old, "reason": _reason(reason)}
    if old.is_enrolment:
        return _store(user, stable, draft_enrolment(stable, old.enrolled_year, old.details, **fields))
    return _store(user, stable, draft_record(stable, old.record, **fields))


def _corrected_details(old: Entry, changes: Mapping[str, object]) -> dict[str, object]:
    if not changes.keys() <= set(SEEN_ON_THE_FARM):
        raise refusal(
            gettext_noop("In an enrolment, an inspector can correct: %(known)s."), known=", ".join(SEEN_ON_THE_FARM)
        )
    try:
        # What an inspector finds of the floor or the claim holds for the whole year.
        as_seen = chain.enrolment_in({**old.latest_details, **changes})
        last, first = old.enrolment.states()[-1], old.enrolment
        is_as_enrolled = (as_seen.floor, as_seen.interventions) == (last.floor, last.interventions)
        terms = {name: getattr(first, name) for name in ("floor", "interventions", "changes") if is_as_enrolled}
        enrolment = under_rules(replace(as_seen, **terms), as_seen.rules)
    except InvalidInput as error:
        way_out = Message((), gettext_noop("If the measure does not fit the stable as it is, reject the enrolment."))
        raise InvalidInput([*error.problems, way_out]) from None
    return {**old.latest_details, **enrolment.as_dict(), "declarations": enrolment.declarations()}


def _reason(reason: str) -> str:
    try:
        return read_reason(reason)
    except InvalidInput as error:
        raise InvalidInput(error.under("reason")) from None


def _refuse_if_withdrawn(entry: Entry) -> None:
    if entry.is_withdrawn:
        raise Conflict([Message((), gettext_noop("This record was withdrawn."))])


def _store(user: User, stable: Stable, entry: Entry) -> Entry:
    require_inspector(user)
    now = timezone.now()
    if (
        not entry.is_enrolment
        and not entry.is_withdrawn
        and (problems := [*timing_problems(entry.record, stable, now)])
    ):
        raise InvalidInput(problems)
    append(stable, [entry], author=Author(user.id, AuthorRole.INSPECTOR), at=now)
    return entry
