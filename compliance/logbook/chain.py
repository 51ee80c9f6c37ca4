"""The hash chain, free of Django so that anyone can check one. `docs/architecture.md` describes the format."""

import json
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any
from uuid import UUID

FORMAT = 1

Canonical = Mapping[str, Any]


def digest(canonical: Canonical) -> str:
    text = json.dumps(canonical, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return sha256(text.encode()).hexdigest()


def utc(instant: datetime) -> str:
    return f"{instant.astimezone(UTC):%Y-%m-%dT%H:%M:%S.%fZ}"


def moment(instant: datetime, offset: int, date_only: bool) -> Canonical:
    return {"utc": utc(instant), "offset": offset, "date_only": date_only}


def content_key(kind: str, start: Canonical, end: Canonical | None, details: Canonical) -> str:
    facts = {name: value for name, value in details.items() if name != "note"}
    return digest({"kind": kind, "start": start, "end": end, "details": facts})


def first_link(stable_id: UUID) -> str:
    return sha256(str(stable_id).encode()).hexdigest()


def first_break(stable_id: UUID, entries: Iterable[tuple[Canonical, str]]) -> int | None:
    """The first position at which entries and their hashes do not form this stable's chain."""
    previous = first_link(stable_id)
    for sequence, (canonical, stated) in enumerate(entries, start=1):
        if (canonical["sequence"], canonical["previous"], digest(canonical)) != (sequence, previous, stated):
            return sequence
        previous = stated
    return None
