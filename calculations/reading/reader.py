"""A file's sheets, table by table."""

from zoneinfo import ZoneInfo

from calculations.messages import Message, gettext_noop, quoted
from calculations.reading import words
from calculations.reading.bulk import without_collecting
from calculations.reading.columns import DATE_ROLES
from calculations.reading.grid import Sheet
from calculations.reading.layouts import READERS
from calculations.reading.moments import is_day_first
from calculations.reading.options import Options
from calculations.reading.results import Part, Reading, RowNote
from calculations.reading.rows import Context
from calculations.reading.sheets import open_file
from calculations.reading.tables import Table, find_tables

NOT_RECOGNISED = gettext_noop("The header was not recognised as a record list, day sheet, pass log or vacancy sheet.")
SKIPPED_COLUMN = gettext_noop("The column %(name)s was skipped.")


@without_collecting()
def read_file(content: bytes, zone: ZoneInfo, *, name: str = "", options: Options | None = None) -> Reading:
    return read_sheets(open_file(content, name), zone, options or Options())


@without_collecting()
def read_sheets(sheets: list[Sheet], zone: ZoneInfo, options: Options) -> Reading:
    reading = Reading()
    found = [table for sheet in sheets if not sheet.is_hidden for table in find_tables(sheet, options)]
    tables = [table for table in found if table.assignment]
    if not tables:
        reading.unknown = max(found, key=lambda table: len(table.lines), default=None)
        reading.obstacles.append(Message((), NOT_RECOGNISED))
        return reading

    for sheet in sheets:
        _note_what_is_no_table(reading, sheet, next((table for table in tables if table.sheet is sheet), None))
    day_first, notices = is_day_first(
        table.cells(role) for table in tables for role in DATE_ROLES if role in table.places
    )
    reading.notices += notices
    for table in tables:
        assert table.assignment is not None
        reading.parts.append(Part(table))
        _note_unread_columns(reading, table, is_assigned=table.signature in options.assignments)
        READERS[table.assignment.layout](Context(reading, reading.parts[-1], zone, day_first, options))
    return reading


def _note_what_is_no_table(reading: Reading, sheet: Sheet, first: Table | None) -> None:
    if first:
        above = Message((), gettext_noop("Above the header."))
        reading.skipped += [RowNote(sheet.name, line, above) for line in sheet.lines[: first.header_index]]
    elif len(sheet.grid):
        hidden = gettext_noop("The sheet %(name)s is hidden, and was skipped.")
        unknown = gettext_noop("The sheet %(name)s has no known header, and was skipped.")
        reading.notice(Message((), hidden if sheet.is_hidden else unknown, {"name": quoted(sheet.name)}))


def _note_unread_columns(reading: Reading, table: Table, *, is_assigned: bool) -> None:
    read = {words.header_name(table.header[at]) for role, at in table.places.items() if role != "note"}
    for at, header in enumerate(table.header):
        name = words.header_name(header)
        if at in table.places.values() or not header.strip() or name in words.OWN_HEADERS:
            continue
        if name in read and not is_assigned:
            reading.obstacles.append(
                Message((), gettext_noop("The column %(name)s occurs twice."), {"name": quoted(header)})
            )
        else:
            reading.notice(Message((), SKIPPED_COLUMN, {"name": quoted(header.strip())}))
