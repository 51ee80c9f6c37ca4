"""Logging new records."""

from functools import partial
from typing import Any, cast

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


@transaction.atomic
def log_records(
    *, user: User, stable: Stable, data: object, origin: Origin, machine: Token | None = None
) -> list[Logged]:
    """Store all of a list, or nothing. A machine logs for as long as the user who made its token may."""
    stable = lock_stable(stable.id)
    member = as_member(user, stable)
    author = Author(machine.id, AuthorRole.MACHINE) if machine else member
    sent = list_of(partial(_read, stable=stable, origin=origin), longest=MAX_RECORDS_PER_REQUEST)(data)
    now = timezone.now()
    chosen = [one.entry.uid for one, fields in zip(sent, cast(list[Any], data), strict=True) if "id" in fields]
    known = {entry.uid: entry for entry in selectors.entries(stable).filter(uid__in=chosen)} if chosen else {}
    logged = []
    problems: list[Message] = []
    conflicts: list[Message] = []
    # A machine that sends a slip again has not thought better of it.
    overruled = selectors.overruled(stable, slips_too=machine is not None)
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
    if machine:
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
