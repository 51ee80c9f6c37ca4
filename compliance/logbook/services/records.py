"""Logging new records."""

from functools import partial
from typing import Any, cast
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from calculations.fields import list_of
from calculations.messages import InvalidInput, Message, gettext_noop
from calculations.records import parse_record
from compliance.accounts.models import Token, User
from compliance.logbook import selectors
from compliance.logbook.clashes import warnings_for
from compliance.logbook.models import AuthorRole
from compliance.logbook.services.appending import Author, Logged, Origin, append, as_member, draft_record
from compliance.logbook.services.checks import (
    ID_IN_USE,
    device_readers,
    problems_from_a_farm,
    read_enveloped,
    says_the_same,
)
from compliance.logbook.services.reserving import patiently
from compliance.logbook.services.waiting import set_aside
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict

MAX_RECORDS_PER_REQUEST = 10_000
OVERRULED = Message((), gettext_noop("An inspector rejected or corrected this very record, so it is not stored again."))


def log_record(*, user: User, stable: Stable, data: object, origin: Origin, machine: Token | None = None) -> Logged:
    try:
        return log_records(user=user, stable=stable, data=[data], origin=origin, machine=machine)[0]
    except InvalidInput as error:
        unnumbered = (Message(problem.path[1:], problem.template, problem.values) for problem in error.problems)
        raise type(error)(unnumbered) from None


@patiently
def log_records(
    *, user: User, stable: Stable, data: object, origin: Origin, machine: Token | None = None
) -> list[Logged]:
    """Store all of a list, or nothing. A machine logs for as long as the user who made its token may."""

    def read(into: Stable) -> list[Logged]:
        return list_of(partial(_read, stable=into, origin=origin), longest=MAX_RECORDS_PER_REQUEST)(data)

    as_member(user, stable)
    sent = read(stable)
    with transaction.atomic():
        locked = lock_stable(stable.id)
        member, sent = as_member(user, locked), sent if locked.timezone == stable.timezone else read(locked)
        chosen = [one.entry.uid for one, fields in zip(sent, cast(list[Any], data), strict=True) if "id" in fields]
        return _store(locked, sent, chosen, Author(machine.id, AuthorRole.MACHINE) if machine else member)


def _store(stable: Stable, sent: list[Logged], chosen: list[UUID], author: Author) -> list[Logged]:
    """The sender has `chosen` these of the ids, so they may be stored already."""
    now, is_a_machine = timezone.now(), author.role == AuthorRole.MACHINE
    known = {entry.uid: entry for entry in selectors.entries(stable).filter(uid__in=chosen)} if chosen else {}
    logged = []
    problems: list[Message] = []
    conflicts: list[Message] = []
    # A machine that sends a slip again has not thought better of it.
    overruled = selectors.overruled(stable, slips_too=is_a_machine)
    for index, one in enumerate(sent):
        if one.entry.uid not in known and one.entry.content_key in overruled:
            # Not a refusal, or a robot that sends its day again would lose the rest of it.
            logged.append(Logged(overruled[one.entry.content_key], False, [OVERRULED]))
            continue
        stored = known.setdefault(one.entry.uid, one.entry)
        if stored is one.entry:
            problems += [problem.under(index) for problem in problems_from_a_farm(stored.record, stable, now)]
        elif not says_the_same(stored, one.entry):
            conflicts.append(ID_IN_USE.under(index))
        logged.append(Logged(stored, stored is one.entry, one.notices))
    if problems:
        raise InvalidInput(problems)
    if conflicts:
        raise Conflict(conflicts)
    if is_a_machine:
        logged = set_aside(stable, logged, author, now)
    new = [at for at, one in enumerate(logged) if one.created]
    for position, warning in warnings_for(stable, [logged[at].entry.record for at in new]):
        one = logged[new[position]]
        logged[new[position]] = one._replace(notices=[*one.notices, warning])
    append(stable, [logged[at].entry for at in new], author=author, at=now)
    return logged


def _read(data: object, stable: Stable, origin: Origin) -> Logged:
    read_record = partial(parse_record, zone=stable.zone)
    (record, notices), envelope = read_enveloped(data, read_record, required={}, optional=device_readers(stable))
    entry = draft_record(stable, record, origin=origin, uid=envelope.get("id"), device_time=envelope.get("device_time"))
    return Logged(entry, True, notices)
