"""A row is a date with times out and in, the counts, and perhaps the cleaning."""

import re
from datetime import date, datetime
from typing import Any

from calculations.day_row import COUNTS, Clock, DayRow
from calculations.fields import number
from calculations.limits import MAX_ANIMALS
from calculations.messages import InvalidInput, Message, gettext_noop, quoted
from calculations.reading.moments import WHOLE_DAY
from calculations.reading.options import DeclaredCounts
from calculations.reading.rows import BAD_DATE, BAD_TIME, Context, Row
from calculations.reading.words import all_words
from calculations.vocabulary import Kind

NEEDS_COUNTS = Message(
    (), gettext_noop("The sheet does not say how many animals there were and went out. Declare that.")
)
ROLE_OF_COLUMN = {"out_at": "start", "in_at": "end", "scraped_at": "scraped_at", "flushed_at": "flushed_at"}


def read(context: Context) -> None:
    missing, declared = {"herd", "out"} - set(context.part.table.places), context.options.counts
    context.reading.missing_counts |= missing
    if missing and (declared is None or ("herd" in missing and declared.herd is None)):
        if NEEDS_COUNTS not in context.reading.obstacles:
            context.reading.obstacles.append(NEEDS_COUNTS)
        return
    context.part.counts_declared = bool(missing)
    for row in context.rows():
        _read_row(row, declared if missing else None)


def _read_row(row: Row, declared: DeclaredCounts | None) -> None:
    has_date_column = "date" in row.table.places
    dated = row.written("date" if has_date_column else "start", BAD_DATE)
    if dated is None or dated.day is None:
        row.require("date" if has_date_column else "start")
        return
    times: dict[str, Any] = {column: _clock(row, role, dated.day) for column, role in ROLE_OF_COLUMN.items()}
    if row.text("end"):
        row.require("start")
    if row.text("litres_per_m2").strip("0.,"):
        row.require("flushed_at")
    is_a_total = re.match(r"\d{3}|[5-9]\d", row.text("litres_per_m2")) and "m2" not in all_words(
        row.header("litres_per_m2")
    )
    if is_a_total:
        row.refuse("litres_per_m2", gettext_noop("Expected litres per m², and this looks like a total."))
    if row.problems:
        return
    line = DayRow(day=dated.day, litres_per_m2=row.text("litres_per_m2"), **times, **_counts(row, declared))
    for fields, columns in line.records():
        note = {"note": row.note().strip()} if fields["kind"] == Kind.GRAZING else {}
        row.add(fields | note, {field: ROLE_OF_COLUMN[column] for field, column in columns.items()})


def _clock(row: Row, role: str, day: date) -> Clock | None:
    written = row.written(role, BAD_TIME)
    if written is None:
        return None
    moment = row.with_midnight(role, written).on(day)
    if not isinstance(moment, datetime):
        row.refuse(role, BAD_TIME, value=quoted(row.text(role)))
        return None
    is_plain = written.day is None and written.offset is None and written.clock != WHOLE_DAY
    return moment.time() if is_plain else moment


def _counts(row: Row, declared: DeclaredCounts | None) -> dict[str, Any]:
    counts: dict[str, Any] = {role: row.text(role) for role in COUNTS}
    if declared is None:
        return counts
    counts |= {role: count for role, count in declared._asdict().items() if role not in row.table.places}
    if counts["out"] is None:
        read = number(0, MAX_ANIMALS)
        try:
            counts["out"] = max(read(counts["herd"]) - read(counts["sick_bay"] or 0), 0)
        except InvalidInput:
            # The record's own validation names the cell that is at fault.
            counts["out"] = 0
    return counts
