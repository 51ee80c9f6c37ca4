"""The one place that writes entries."""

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
    entry = Entry(
        stable=stable,
        uid=uid,
        record_id=supersedes.record_id if supersedes else uid,
        action=action,
        supersedes=supersedes.uid if supersedes else None,
        kind=kind,
        details=details,
        origin=origin.as_dict(),
        **_columns("start", start, stable.zone),
        **(_columns("end", end, stable.zone) if end else {}),
        **fields,
    )
    entry.content_key = chain.content_key(**entry.content())
    return entry


def draft_record(stable: Stable, record: Record, **fields: Any) -> Entry:
    return draft(stable, record.kind, record.start, record.end, record.details(), **fields)


def append(stable: Stable, drafts: Sequence[Entry], *, author: Author, at: datetime) -> None:
    """Chain and store entries. The caller holds `lock_stable`, so that no other writer takes the same place."""
    if not drafts:
        return
    if author.role != AuthorRole.INSPECTOR:
        closed_years.require_no_change(stable, drafts)
    length, previous = selectors.head(stable)
    for sequence, entry in enumerate(drafts, start=length + 1):
        entry.author_id, entry.author_role, entry.recorded_at = author.id, author.role, at
        entry.sequence, entry.previous_hash = sequence, previous
        entry.hash = previous = chain.digest(entry.canonical())
    Entry.objects.bulk_create(drafts, batch_size=1000)
    entries_appended.send(Entry, stable_id=stable.id)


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
