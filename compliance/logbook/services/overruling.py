"""An inspector's entries. They prevail, and the farm cannot amend them."""

from collections.abc import Collection, Mapping
from contextlib import suppress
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
from compliance.logbook.services import holds
from compliance.logbook.services.appending import Author, Origin, append, draft_record
from compliance.logbook.services.checks import timing_problems
from compliance.logbook.services.enrolments import draft_enrolment, factor_basis
from compliance.logbook.services.holds import SEEN_ON_THE_FARM
from compliance.logbook.wording import TERMS
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict
from compliance.web.readers import read_reason


@transaction.atomic
def log_as_inspector(*, user: User, stable: Stable, data: object, origin: Origin) -> Entry:
    stable = lock_stable(stable.id)
    return _store(user, stable, draft_record(stable, parse_record(data, stable.zone).record, origin=origin))


@transaction.atomic
def overrule(
    *, user: User, stable: Stable, record_id: UUID, changes: object, reason: str, origin: Origin, slip: bool = False
) -> Entry:
    """Change some fields of a record or enrolment. Correcting a rejected one restores it. A `slip` holds nothing."""
    stable = lock_stable(stable.id)
    old = selectors.deciding_entry(stable, record_id)
    fields = {"origin": origin, "action": Action.CORRECT, "supersedes": old, "reason": _reason(reason)}
    if old.is_enrolment:
        _refuse_if_replaced(old)
        entry = draft_enrolment(stable, old.enrolled_year, _corrected_details(old, as_mapping(changes)), **fields)
    else:
        data = {**old.record.as_dict(stable.zone), **as_mapping(changes), "kind": old.kind}
        entry = draft_record(stable, parse_record(data, stable.zone).record, **fields)
        if entry.record.is_open:
            template = gettext_noop("The farm could not end a record of yours. Give the end, or record an observation.")
            raise refusal(template, "end")
    if entry.content() == old.content() and not old.is_withdrawn:
        raise refusal(gettext_noop("This changes nothing."))
    _store(user, stable, entry)
    if entry.is_enrolment:
        holds.hold_corrections(user, old, entry, slip=slip)
        _carry_into_later_years(user, entry, origin)
    return entry


@transaction.atomic
def reject(
    *,
    user: User,
    stable: Stable,
    record_id: UUID,
    reason: str,
    origin: Origin,
    fields: Collection[str] = (),
    slip: bool = False,
) -> Entry:
    """An enrolment is rejected for its measure, unless other `fields` are named. Those cannot come back."""
    stable = lock_stable(stable.id)
    old = selectors.deciding_entry(stable, record_id)
    _refuse_if_withdrawn(old)
    about = {"origin": origin, "action": Action.WITHDRAW, "supersedes": old, "reason": _reason(reason)}
    if not old.is_enrolment:
        if fields:
            raise refusal(gettext_noop("Only an enrolment is rejected by field."), "fields")
        entry = _store(user, stable, draft_record(stable, old.record, **about))
        if slip:
            stable.slips.create(sequence=entry.sequence)
        return entry
    _refuse_if_replaced(old)
    entry = _store(user, stable, draft_enrolment(stable, old.enrolled_year, old.details, **about))
    holds.hold_rejection(entry, () if slip else set(fields) or ["measure"])
    _carry_into_later_years(user, entry, origin)
    return entry


def _carry_into_later_years(user: User, ruling: Entry, origin: Origin) -> None:
    """Correct the years that were enrolled already or, where no correction will do, reject them."""
    stable = ruling.stable
    for later in selectors.enrolments([stable]).filter(year__gt=ruling.enrolled_year):
        broken = [one for one in selectors.holds_in(stable, later.enrolled_year) if one.is_broken_by(later.enrolment)]
        changes = {hold.field: hold.value for hold in broken}
        if "interventions" in changes:
            changes["interventions"] = sorted({*later.latest_details["interventions"]} & {*changes["interventions"]})
        details, action = later.details, Action.WITHDRAW
        if not any(hold.is_barred for hold in broken):
            with suppress(InvalidInput):
                details, action = _corrected_details(later, changes), Action.CORRECT
        if broken:
            about = {"origin": origin, "action": action, "supersedes": later, "reason": ruling.reason}
            _store(user, stable, draft_enrolment(stable, later.enrolled_year, details, **about))


def _corrected_details(old: Entry, changes: Mapping[str, object]) -> dict[str, object]:
    if not changes.keys() <= set(SEEN_ON_THE_FARM):
        raise refusal(
            gettext_noop("In an enrolment, an inspector can correct: %(known)s."), known=", ".join(SEEN_ON_THE_FARM)
        )
    try:
        # What an inspector finds of the floor or the claim holds for the whole year.
        as_seen = chain.enrolment_in({**old.latest_details, **changes})
        terms = {} if changes.keys() & TERMS else {name: getattr(old.enrolment, name) for name in (*TERMS, "changes")}
        enrolment = under_rules(replace(as_seen, **terms), as_seen.rules)
    except InvalidInput as error:
        way_out = Message((), gettext_noop("If the measure does not fit the stable as it is, reject the enrolment."))
        raise InvalidInput([*error.problems, way_out]) from None
    basis = factor_basis(old.stable, old.enrolled_year, enrolment.emission_factor)
    return {
        **old.latest_details,
        **enrolment.as_dict(),
        "declarations": enrolment.declarations(),
        "factor_basis": basis,
    }


def _reason(reason: str) -> str:
    try:
        return read_reason(reason)
    except InvalidInput as error:
        raise InvalidInput(error.under("reason")) from None


def _refuse_if_withdrawn(entry: Entry) -> None:
    if entry.is_withdrawn:
        raise Conflict([Message((), gettext_noop("This record was withdrawn."))])


def _refuse_if_replaced(enrolment: Entry) -> None:
    current = selectors.enrolment(enrolment.stable, enrolment.enrolled_year)
    if current and current.record_id != enrolment.record_id:
        raise Conflict([Message((), gettext_noop("The stable has since been enrolled anew for that year."))])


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
