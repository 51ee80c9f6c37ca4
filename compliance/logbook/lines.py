"""A whole logbook as the very bytes that were hashed, several times faster than through `Entry.canonical`.

The database hands over text, which is set into format 1 as it is. Each line is held against its stored hash, so a slip
here cannot go unnoticed.
"""

import json
from collections.abc import Iterator
from functools import lru_cache
from hashlib import sha256
from typing import Any
from uuid import UUID

from django.db.models import TextField
from django.db.models.functions import Cast

from compliance.logbook import chain
from compliance.logbook.models import Entry

AT_A_TIME = 2000
AS_STORED = (
    *("action", "author_role", "content_key", "format", "kind", "reason", "year", "hash", "previous_hash"),
    *("start_offset", "start_date_only", "end_offset", "end_date_only"),
)
AS_TEXT = (
    *("author_id", "uid", "record_id", "supersedes", "details", "origin"),
    *("start", "end", "recorded_at", "device_time"),
)


class BrokenChain(Exception):
    def __init__(self, stable_id: UUID, sequence: int) -> None:
        super().__init__(f"The chain of stable {stable_id} is broken at entry {sequence}")


def hashed_lines(stable_id: UUID, *, length: int, head: str) -> Iterator[bytes]:
    """Raises `BrokenChain` unless the lines form the chain that had this length and head."""
    stable, previous, sequence = str(stable_id), chain.first_link(stable_id), 0
    for sequence, row in enumerate(_rows(stable_id, length), start=1):
        action, role, key, format_, kind, reason, year, stored_hash, stored_previous = row[:9]
        start_offset, start_is_date, end_offset, end_is_date = row[9:13]
        author, uid, record, supersedes, details, origin, start, end, recorded_at, device_time = row[13:]
        line = (
            f'{{"action":"{action}","author":{{"id":{_uuid(author)},"role":"{role}"}},"content_key":"{key}",'
            f'"details":{_json(details)},"device_time":{_instant(device_time)},'
            f'"end":{_moment(end, end_offset, end_is_date)},"format":{format_},"id":{_uuid(uid)},"kind":"{kind}",'
            f'"origin":{_json(origin)},"previous":"{stored_previous}","reason":{chain.as_text(reason)},'
            f'"record":{_uuid(record)},"recorded_at":{_instant(recorded_at)},"sequence":{sequence},'
            f'"stable":"{stable}","start":{_moment(start, start_offset, start_is_date)},'
            f'"supersedes":{_uuid(supersedes)},"year":{year or "null"}}}'
        ).encode()
        if stored_previous != previous or (previous := sha256(line).hexdigest()) != stored_hash:
            raise BrokenChain(stable_id, sequence)
        yield line
    if (sequence, previous) != (length, head):
        raise BrokenChain(stable_id, sequence + 1)


def _rows(stable_id: UUID, length: int) -> Iterator[tuple[Any, ...]]:
    """A query for each stretch: a cursor that stays open would keep SQLite's log growing, and upsets PgBouncer."""
    rows = Entry.objects.values_list(*AS_STORED, *(Cast(name, TextField()) for name in AS_TEXT)).order_by("sequence")
    for done in range(0, length, AT_A_TIME):
        yield from rows.of(stable_id).filter(sequence__gt=done, sequence__lte=min(done + AT_A_TIME, length))


def _uuid(text: str | None) -> str:
    if text is None:
        return "null"
    # SQLite leaves out the hyphens.
    return f'"{text}"' if "-" in text else f'"{text[:8]}-{text[8:12]}-{text[12:16]}-{text[16:20]}-{text[20:]}"'


def _instant(text: str | None) -> str:
    if text is None:
        return "null"
    # Both databases write UTC. PostgreSQL adds "+00", and drops trailing zeros.
    return f'"{text[:10]}T{text[11:19]}.{text.removesuffix("+00")[20:]:0<6}Z"'


def _moment(text: str | None, offset: int, is_date: bool) -> str:
    if text is None:
        return "null"
    return f'{{"date_only":{"true" if is_date else "false"},"offset":{offset},"utc":{_instant(text)}}}'


@lru_cache(maxsize=256)
def _json(text: str) -> str:
    return chain.as_text(json.loads(text))
