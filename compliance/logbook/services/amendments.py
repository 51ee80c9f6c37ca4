"""Correcting, closing and withdrawing a record, each by a new entry."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.fields import read_fields
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import SHAPES, ParsedRecord, parse_record
from calculations.times import read_written_time
from compliance.accounts.models import Token, User
from compliance.logbook import selectors
from compliance.logbook.clashes import warnings_for
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.services.appending import Author, Logged, Origin, append, as_member, draft_record
from compliance.logbook.services.checks import (
    ID_IN_USE,
    device_readers,
    problems_from_a_farm,
    read_enveloped,
    says_the_same,
)
from compliance.logbook.services.reserving import patiently
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict
from compliance.web.readers import read_reason, read_uuid

Rewrite = Callable[[Entry, dict[str, object]], ParsedRecord]
"""It turns the superseded entry and the fields that were sent into the record as it should read."""


def correct_record(*, user: User, stable: Stable, record_id: UUID, data: object, origin: Origin) -> Logged:
    """Replace a record by the whole of `data`. Correcting a withdrawn record restores it."""

    def corrected(old: Entry, fields: dict[str, object]) -> ParsedRecord:
        if fields.setdefault("kind", old.kind) != old.kind:
            raise refusal(gettext_noop("A correction keeps the kind. Withdraw the record and log another."), "kind")
        return parse_record(fields, stable.zone)

    return _amend(user, stable, record_id, data, origin, Action.CORRECT, corrected)


def close_record(
    *, user: User, stable: Stable, record_id: UUID, data: object, origin: Origin, machine: Token | None = None
) -> Logged:
    """Give an open window or vacancy its `end`. A machine can do so only for one that it opened."""
    if machine and not selectors.history(stable, record_id).filter(action=Action.ADD, author_id=machine.id).exists():
        raise PermissionDenied(_("A machine can only close what it opened itself."))

    def closed(old: Entry, fields: dict[str, object]) -> ParsedRecord:
        if not SHAPES[old.record.kind].can_be_open:
            raise refusal(gettext_noop("Only grazing and vacancy records can be closed."))
        if not old.record.is_open:
            raise Conflict([Message((), gettext_noop("This record has an end already. Correct it instead."))])
        end = read_fields(fields, required={"end": read_written_time}, optional={})
        return parse_record(old.record.as_dict(stable.zone) | end, stable.zone)

    return _amend(user, stable, record_id, data, origin, Action.CLOSE, closed, machine)


def withdraw_record(*, user: User, stable: Stable, record_id: UUID, data: object, origin: Origin) -> Logged:
    def unchanged(old: Entry, fields: dict[str, object]) -> ParsedRecord:
        if fields:
            raise refusal(gettext_noop("A withdrawal takes only a reason."))
        return ParsedRecord(old.record, [])

    return _amend(user, stable, record_id, data, origin, Action.WITHDRAW, unchanged)


def require_not_an_inspectors(entry: Entry) -> None:
    if entry.author_role == AuthorRole.INSPECTOR:
        raise PermissionDenied(_("An inspector’s entry cannot be changed by the farm."))


@patiently
@transaction.atomic
def _amend(
    user: User,
    stable: Stable,
    record_id: UUID,
    data: object,
    origin: Origin,
    action: Action,
    rewrite: Rewrite,
    machine: Token | None = None,
) -> Logged:
    stable = lock_stable(stable.id)
    member, now = as_member(user, stable), timezone.now()
    author = Author(machine.id, AuthorRole.MACHINE) if machine else member
    deciding = selectors.get_record(stable, record_id)
    reason = {"reason": read_reason}
    optional = {**device_readers(stable), "supersedes": read_uuid, **reason}
    fields, envelope = read_enveloped(data, dict, required={} if action == Action.CLOSE else reason, optional=optional)

    repeated = selectors.entries(stable).filter(uid=envelope["id"]).first() if "id" in envelope else None
    old = _superseded(deciding, action, envelope, repeated)
    require_not_an_inspectors(old)
    record, notices = rewrite(old, fields)
    entry = draft_record(
        stable,
        record,
        origin=origin,
        uid=envelope.get("id"),
        action=action,
        supersedes=old,
        reason=envelope.get("reason", ""),
        device_time=envelope.get("device_time"),
    )
    if repeated and not says_the_same(repeated, entry):
        raise Conflict([ID_IN_USE])
    if repeated or ("id" not in envelope and deciding.author_id == author.id and says_the_same(deciding, entry)):
        return Logged(repeated or deciding, False, notices)
    if action != Action.WITHDRAW and (problems := list(problems_from_a_farm(record, stable, now))):
        raise InvalidInput(problems)
    if action != Action.WITHDRAW:
        notices += [warning for _at, warning in warnings_for(stable, [record], without=[str(record_id)])]
    append(stable, [entry], author=author, at=now)
    return Logged(entry, True, notices)


def _superseded(deciding: Entry, action: Action, envelope: dict[str, Any], repeated: Entry | None) -> Entry:
    """Return the version that the sender was looking at.

    If that is not the latest, both entries are kept as a conflict.
    """
    seen = envelope.get("supersedes") or (repeated and repeated.record_id == deciding.record_id and repeated.supersedes)
    if not seen and action == Action.CLOSE:
        if deciding.is_withdrawn:
            raise Conflict([Message((), gettext_noop("This record was withdrawn."))])
        seen = deciding.supersedes if deciding.action == Action.CLOSE else None
    if not seen:
        return deciding
    if version := selectors.history(deciding.stable, deciding.record_id).filter(uid=seen).first():
        return version
    raise refusal(gettext_noop("This is not one of the record’s entries."), "supersedes")
