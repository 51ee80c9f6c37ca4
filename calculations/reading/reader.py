"""A file's sheets, table by table."""

import re
from collections import Counter
from dataclasses import replace
from zoneinfo import ZoneInfo

from calculations.messages import Message, gettext_noop, quoted
from calculations.moved import moved
from calculations.reading import choosing, stables, words, zones
from calculations.reading.columns import DATE_ROLES
from calculations.reading.context import Context
from calculations.reading.contradictions import name_overlaps
from calculations.reading.dittos import without_dittos
from calculations.reading.grid import Sheet
from calculations.reading.headers import find_tables, line_of_text
from calculations.reading.layouts import LAYOUTS
from calculations.reading.moments import is_day_first
from calculations.reading.options import Options
from calculations.reading.results import Part, Reading, RowNote, Span
from calculations.reading.sheets import open_file
from calculations.reading.side_by_side import side_by_side
from calculations.reading.tables import Table, check_rows

moved(__name__, "calculations.reading.causes", "NOT_RECOGNISED")

SKIPPED_COLUMN = gettext_noop("The column %(name)s was skipped.")


def read_file(content: bytes, zone: ZoneInfo, *, name: str = "", options: Options | None = None) -> Reading:
    return read_sheets(open_file(content, name), zone, options or Options())


def read_sheets(sheets: list[Sheet], zone: ZoneInfo, options: Options) -> Reading:
    reading = Reading()
    shown = [sheet for sheet in sheets if not sheet.is_hidden]
    real = [sheet for sheet in shown if not words.is_about("not_real", sheet.name)] or shown
    found = [table for sheet in real for table in find_tables(sheet, options)]
    for sheet in real:
        check_rows([table for table in found if table.sheet is sheet])
    found = [one for table in found for one in side_by_side(table)]
    if not (tables := choosing.with_layouts(found, reading, options, sheets)):
        return reading
    _note_what_is_not_read(reading, sheets, found, tables)
    zone_notes = _notes_on_the_zone(shown, tables)
    tables = [replace(table, preamble=(*zone_notes, *table.preamble)) if zone_notes else table for table in tables]
    tables = [table if LAYOUTS[table.layout].is_log else without_dittos(table) for table in tables]
    day_first, notices = is_day_first(
        table.cells(role) for table in tables for role in DATE_ROLES if table.holds(role) not in ("time", "nothing")
    )
    reading.notices += notices
    shared = Context(reading, Part(tables[0]), zone, day_first, options)

    def span_of(table: Table) -> Span | None:
        return replace(shared, part=Part(table)).span(to_the_second=LAYOUTS[table.layout].is_log)

    blocks = stables.named([block for table in tables for block in stables.blocks_of(table)], span_of)
    for table in choosing.of_one_stable(blocks, reading, options):
        reading.parts.append(Part(table, span=span_of(table)))
        _note_unread_columns(reading, table)
        LAYOUTS[table.layout].read(replace(shared, part=reading.parts[-1]))
    name_overlaps(reading)
    for part in reading.parts:
        _note_unreadable_spans(replace(shared, part=part))
    if any(not question.answer for question in reading.questions):
        # What was read on a guess must not be mistaken for a result.
        reading.parts, reading.problems = [Part(part.table) for part in reading.parts], []
    _account_for_each_line_once(reading)
    return reading


def rows_outside(reading: Reading, year: int | None, zone: ZoneInfo) -> Message | None:
    """Count the rows that are about another year than this one, or than most of the rows."""
    years = {
        (one.table.sheet.name, one.line): {at.local(zone).year for at in (one.record.start, one.record.end) if at}
        for one in reading.found()
    }
    counts = Counter(map(min, years.values()))
    main = year or max(counts, key=counts.__getitem__, default=0)
    others = [min(its) for its in years.values() if not min(its) <= main <= max(its)]
    template = gettext_noop("Rows that are not about %(year)s: %(count)s, in %(others)s.")
    values = {"year": main, "count": len(others), "others": ", ".join(map(str, sorted(set(others))))}
    return Message((), template, values) if others else None


def _notes_on_the_zone(sheets: list[Sheet], tables: list[Table]) -> list[str]:
    """Return what a footer, or a worksheet without a table, says of the time zone."""
    lines = []
    for sheet in sheets:
        rows = range(len(sheet.grid))
        for row in map(sheet.grid.row, rows[-3:] if any(one.sheet is sheet for one in tables) else rows[:30]):
            lines += [line_of_text(row)] * (sum(map(bool, row)) <= 2 and not re.search(r"\d[-/.:]\d", "".join(row[:1])))
    return [line for line in lines if line[:1].isalpha() and zones.statement_in(line)]


def _note_unreadable_spans(context: Context) -> None:
    table = context.part.table
    unreadable = {problem.line for problem in context.reading.problems if problem.sheet == table.sheet.name}
    positions = [at for at, line in enumerate(table.lines) if line in unreadable] if unreadable else []
    context.part.unreadable_spans = context.spans(positions, to_the_second=LAYOUTS[table.layout].is_log)


def _note_what_is_not_read(reading: Reading, sheets: list[Sheet], found: list[Table], tables: list[Table]) -> None:
    read = {(table.sheet.name, table.header_index) for table in tables}
    for sheet in sheets:
        own = [table for table in found if table.sheet is sheet]
        if any((sheet.name, table.header_index) in read for table in own):
            above = Message((), gettext_noop("Above the header."))
            other = Message((), gettext_noop("In a table about something else."))
            reading.skipped += [RowNote(sheet.name, line, above) for line in sheet.lines[: max(own[0].header_index, 0)]]
            for table in (table for table in own if (sheet.name, table.header_index) not in read):
                reading.skipped += [RowNote(sheet.name, line, other) for line in (table.header_line, *table.lines)]
        elif len(sheet.grid):
            hidden = gettext_noop("The worksheet %(name)s is hidden, and was skipped.")
            unknown = gettext_noop("The worksheet %(name)s has no known header, and was skipped.")
            if words.is_about("not_real", sheet.name):
                unknown = gettext_noop("The worksheet %(name)s is a plan or an example, and was skipped.")
            reading.notice(Message((), hidden if sheet.is_hidden else unknown, {"name": quoted(sheet.name)}))


def _note_unread_columns(reading: Reading, table: Table) -> None:
    read = {words.header_name(table.header[at]) for role, at in table.places.items() if role != "note"}
    for at, column in enumerate(table.columns):
        if at in table.places.values() or not column.header.strip() or column.name in words.OWN_HEADERS:
            continue
        is_another_unit = "%" in column.header or zones.statement_in(column.header)
        if column.name in read and not is_another_unit and not table.is_assigned:
            reading.obstruct(
                Message((), gettext_noop("The column %(name)s occurs twice."), {"name": quoted(column.header)})
            )
        else:
            reading.notice(Message((), SKIPPED_COLUMN, {"name": quoted(column.header.strip())}))


def _account_for_each_line_once(reading: Reading) -> None:
    """With tables side by side, a line can be a day indoors in April and a day outside in May."""
    if not any(part.table.others_columns for part in reading.parts):
        return
    taken = {(one.table.sheet.name, one.line) for one in reading.found()} | {note[:2] for note in reading.problems}
    reading.skipped = list({note[:2]: note for note in reading.skipped if note[:2] not in taken}.values())
