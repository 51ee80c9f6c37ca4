"""The hash chain, free of Django so that anyone can check one. `docs/architecture.md` describes the format."""

import json
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any
from uuid import UUID

from calculations.enrolment import Enrolment, parse_enrolment

FORMAT = 1
BESIDE_THE_ENROLMENT = ("committed_percent", "declarations", "factor_basis")

Canonical = Mapping[str, Any]


as_text = json.JSONEncoder(sort_keys=True, separators=(",", ":"), ensure_ascii=False, check_circular=False).encode


def digest(canonical: Canonical) -> str:
    return sha256(as_text(canonical).encode()).hexdigest()


def utc(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat("T", "microseconds")[:-6] + "Z"


def moment(instant: datetime, offset: int, date_only: bool) -> Canonical:
    return {"utc": utc(instant), "offset": offset, "date_only": date_only}


def content_key(kind: str, start: Canonical, end: Canonical | None, details: Canonical) -> str:
    facts = {name: value for name, value in details.items() if name != "note"}
    return digest({"kind": kind, "start": start, "end": end, "details": facts})


def enrolment_in(details: Canonical, rules_version: int | None = None) -> Enrolment:
    fields = {name: value for name, value in details.items() if name not in BESIDE_THE_ENROLMENT}
    return parse_enrolment(fields, rules_version)


def first_link(stable_id: UUID) -> str:
    return sha256(str(stable_id).encode()).hexdigest()


def first_break(stable_id: UUID, entries: Iterable[tuple[Canonical, str]]) -> int | None:
    """Return the first position at which entries and their hashes do not form this stable's chain."""
    previous = first_link(stable_id)
    for sequence, (canonical, stated) in enumerate(entries, start=1):
        if (canonical["sequence"], canonical["previous"], digest(canonical)) != (sequence, previous, stated):
            return sequence
        previous = stated
    return None
