"""What earlier files of the same header put in the logbook, and a corrected file no longer has."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import F

from calculations.reading import Reading
from calculations.reading.layouts import LAYOUTS
from calculations.reading.results import Span
from calculations.reading.tables import Table
from calculations.records import NEVER, SHAPES
from calculations.vocabulary import Kind
from compliance.files.models import CHANNEL, Import
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.querysets import AMENDING
from compliance.registry.models import Stable

# A row's cleaning or pit can lie this far past the start of its window or vacancy.
LONGEST_ROW = timedelta(days=366)


class Removal(NamedTuple):
    stored: Entry
    table: Table
    back_to: Entry | None
    """The version that a person or machine entered before a file corrected it, if there was one."""


def removals(stable: Stable, reading: Reading, accounted_for: Collection[Hashable]) -> list[Removal]:
    """`accounted_for` has the ids of the records that the file confirms or contradicts."""
    name = next((question.answer for question in reading.questions if question.option == "only"), "")
    earlier = [upload for upload in stable.imports.filter(state=Import.State.IMPORTED) if _may_be_of(upload, name)]
    unreadable = [span for part in reading.parts for span in part.unreadable_spans]
    found: dict[Hashable, Removal] = {}
    for part, span in ((part, part.span) for part in reading.parts if part.span):
        own = [entry for upload in earlier for entry in _put_there_by(upload, part.table, span)]
        missing = [
            entry
            for entry, start in _with_their_rows_start(own)
            if entry.record_id not in accounted_for and _covers([span], start) and not _covers(unreadable, start)
        ]
        found |= {removal.stored.record_id: removal for removal in _still_standing(stable, missing, part.table)}
    return sorted(found.values(), key=lambda removal: removal.stored.start)


def _may_be_of(upload: Import, name: str) -> bool:
    its_own = next((one["answer"] for one in upload.report.get("questions", []) if one["option"] == "only"), "")
    return upload.first_entry is not None and (not name or not its_own or name.casefold() == its_own.casefold())


def _put_there_by(upload: Import, table: Table, span: Span) -> list[Entry]:
    tables, signature = upload.report["tables"], table.signature
    if all(one["signature"] != signature for one in tables):
        return []
    margin = timedelta() if LAYOUTS[table.layout].is_log else LONGEST_ROW
    # Said so that the index of kinds and times is taken, and not that of all the rows of the earlier file.
    near = logbook.entries(upload.stable).filter(kind__in=list(Kind), start__range=(span[0] - margin, span[1] + margin))
    entries = near.alias(place=F("sequence") + 0).filter(place__range=(upload.first_entry, upload.last_entry))
    own = (entry for entry in entries if not entry.is_withdrawn and _signature_at(tables, entry.origin) == signature)
    return sorted(own, key=lambda entry: entry.sequence)


def _signature_at(tables: list[dict[str, Any]], origin: dict[str, Any]) -> str:
    above = [table for table in tables if table["sheet"] == (origin["sheet"] or "") and table["line"] < origin["row"]]
    return str((above or tables)[-1]["signature"])


def _with_their_rows_start(entries: list[Entry]) -> Iterator[tuple[Entry, datetime]]:
    """A cleaning after midnight goes with the date on which its window began."""

    def row_of(entry: Entry) -> Hashable:
        return tuple(entry.origin[name] for name in ("file_sha256", "sheet", "row"))

    periods = defaultdict(list)
    for entry in entries:
        if SHAPES[entry.record.kind].can_be_open:
            periods[row_of(entry)].append(entry)
    for entry in entries:
        around = (one for one in periods.get(row_of(entry), ()) if one.start <= entry.start < (one.end or NEVER))
        yield entry, next(around, entry).start


def _covers(spans: list[Span], instant: datetime) -> bool:
    return any(start <= instant < end for start, end in spans)


def _still_standing(stable: Stable, entries: list[Entry], table: Table) -> Iterator[Removal]:
    """Leave out what was changed since by anyone but a file."""
    if not entries:
        return
    versions = defaultdict(list)
    amended = logbook.entries(stable).filter(AMENDING).values("record_id")
    for version in sorted(logbook.entries(stable).filter(record_id__in=amended), key=lambda one: one.sequence):
        versions[version.record_id].append(version)
    for entry in entries:
        history = versions.get(entry.record_id, [entry])
        last, by_hand = history[-1], [one for one in history if one.origin["channel"] != CHANNEL]
        is_untouched = all(one.sequence < entry.sequence for one in by_hand) and last.content_key == entry.content_key
        if is_untouched and not last.is_withdrawn and not (by_hand and by_hand[-1].content_key == last.content_key):
            yield Removal(last, table, by_hand[-1] if by_hand and not by_hand[-1].is_withdrawn else None)
