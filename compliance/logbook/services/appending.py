"""Drafting entries, and chaining them on. Every entry passes through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID, uuid4
from zoneinfo import ZoneInfo

from calculations.messages import Message
from calculations.records import Record
from calculations.times import Moment
from compliance.accounts.models import User
from compliance.logbook import chain, closed_years, selectors
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.services.inserting import Row, as_rows, insert
from compliance.logbook.services.reserving import require_unreserved
from compliance.logbook.signals import entries_appended
from compliance.registry.access import require_member
from compliance.registry.models import Stable


@dataclass(frozen=True)
class Origin:
    channel: str
    file_sha256: str | None = None
    sheet: str | None = None
    row: int | None = None
    counts_declared: bool = False
    batch: str | None = None
    """Records that were entered together share this id."""
    sensor: str | None = None
    """This sensor saw the pass, or gave the window its times."""

    def as_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value or name not in ("batch", "sensor")}


FORM = Origin("form")
API = Origin("api")
DEFAULTS = {field.attname: field.get_default() for field in Entry._meta.concrete_fields}


class Author(NamedTuple):
    id: UUID
    role: AuthorRole


class Logged(NamedTuple):
    entry: Entry
    created: bool
    """False for a repeat of something that was stored already."""
    notices: Sequence[Message] = ()


def as_member(user: User, stable: Stable) -> Author:
    return Author(user.id, AuthorRole(require_member(user, stable.farm).value))


def draft(
    stable: Stable,
    kind: str,
    start: Moment,
    end: Moment | None,
    details: dict[str, Any],
    *,
    origin: Origin,
    uid: UUID | None = None,
    action: Action = Action.ADD,
    supersedes: Entry | None = None,
    **fields: Any,
) -> Entry:
    """Return an entry that still lacks its author and its place in the chain."""
    uid = uid or uuid4()
    values = {
        **DEFAULTS,
        "stable_id": stable.id,
        "uid": uid,
        "record_id": supersedes.record_id if supersedes else uid,
        "action": action,
        "supersedes": supersedes.uid if supersedes else None,
        "kind": kind,
        "details": details,
        "origin": origin.as_dict(),
        **_columns("start", start, stable.zone),
        **(_columns("end", end, stable.zone) if end else {}),
        **fields,
    }
    # By position, Django builds it in a third of the time.
    entry = Entry(*values.values())  # type: ignore[misc]
    entry.stable = stable
    entry.content_key = chain.content_key(**entry.content())
    return entry


def draft_record(stable: Stable, record: Record, **fields: Any) -> Entry:
    return draft(stable, record.kind, record.start, record.end, record.details(), **fields)


def append(stable: Stable, drafts: Sequence[Entry], *, author: Author, at: datetime) -> None:
    """Chain and store entries. The caller holds `lock_stable`, so that no other writer takes the same place."""
    if not drafts:
        return
    require_unreserved(stable.id)
    before = selectors.head(stable)
    insert(chained(stable, drafts, before, author=author, at=at))
    stored = Entry.objects.of(stable.id).filter(sequence__gt=before.length).order_by("sequence")
    for entry, entry_id in zip(drafts, stored.values_list("id", flat=True), strict=True):
        entry.id, entry._state.adding, entry._state.db = entry_id, False, stored.db
    entries_appended.send(Entry, stable_id=stable.id)


def chained(
    stable: Stable, drafts: Sequence[Entry], after: selectors.Head, *, author: Author, at: datetime
) -> list[Row]:
    """Give entries their author, place and hash."""
    if author.role != AuthorRole.INSPECTOR:
        closed_years.require_no_change(stable, drafts)
    previous = after.hash
    for sequence, entry in enumerate(drafts, start=after.length + 1):
        entry.author_id, entry.author_role, entry.recorded_at = author.id, author.role, at
        entry.sequence, entry.previous_hash = sequence, previous
        entry.hash = previous = chain.digest(entry.canonical())
    return as_rows(drafts)


def key_of(record: Record, zone: ZoneInfo) -> str:
    """Return the `content_key` that an entry for this record would have."""
    start, end = (
        one and chain.moment(one.instant, _offset(one, zone), one.date_only) for one in (record.start, record.end)
    )
    assert start is not None
    return chain.content_key(record.kind, start, end, record.details())


def _columns(name: str, moment: Moment, zone: ZoneInfo) -> dict[str, object]:
    return {name: moment.instant, f"{name}_offset": _offset(moment, zone), f"{name}_date_only": moment.date_only}


def _offset(moment: Moment, zone: ZoneInfo) -> int:
    offset = moment.local(zone).utcoffset()
    return int(offset.total_seconds()) if offset else 0
