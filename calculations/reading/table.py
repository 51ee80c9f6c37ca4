"""A record list as delimited text, the way people and spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from zoneinfo import ZoneInfo

import pandas as pd

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.reading.dates import to_iso
from calculations.reading.record_list import TOO_MANY_RECORDS, RecordFile, parse_rows
from calculations.records import READERS

DELIMITERS = ",;\t"
ROWS_BEFORE_HEADER = 50
CODE_COLUMNS = ("kind", "method", "state")


def records_from_table(text: str, zone: ZoneInfo) -> RecordFile:
    table, notices = _read_table(text)
    for name in table.columns.difference(["note"]):
        table[name] = table[name].str.strip()
    for name in table.columns.intersection(list(CODE_COLUMNS)):
        table[name] = table[name].str.lower()
    if "sick_bay" in table:
        table["sick_bay"] = table["sick_bay"].replace("-", "")
    times = table.columns.intersection(["start", "end"])
    table[times], date_notices = to_iso(table[times])
    file = parse_rows(zip((f"line {line}" for line in table.index), table.to_dict("records"), strict=True), zone)
    file.notices[:0] = [*notices, *date_notices]
    return file


def _read_table(text: str) -> tuple[pd.DataFrame, list[Message]]:
    """The known columns as text, indexed by the line on which each row starts."""
    header, rows = _find_header(text)
    names = [_column_name(cell) for cell in header]
    if doubled := next((name for name in READERS if names.count(name) > 1), None):
        raise refusal(gettext_noop("The column %(name)s occurs twice."), name=quoted(doubled))
    cells: dict[int, list[str]] = {}
    for line, row in rows:
        if len(cells) >= limits.MAX_RECORDS:
            raise refusal(TOO_MANY_RECORDS, limit=limits.MAX_RECORDS)
        if "".join(row[len(names) :]).strip():
            raise refusal(gettext_noop("This row has more cells than the header."), f"line {line}")
        if "".join(row).strip() and row != header:
            padded = row + [""] * (len(names) - len(row))
            cells[line] = [cell for name, cell in zip(names, padded, strict=False) if name in READERS]
    table = pd.DataFrame(list(cells.values()), list(cells), [name for name in names if name in READERS], dtype=str)
    skipped = gettext_noop("The column %(name)s is no field of a record, and was skipped.")
    return table, [Message((), skipped, {"name": quoted(name)}) for name in names if name and name not in READERS]


def _find_header(text: str) -> tuple[list[str], Iterator[tuple[int, list[str]]]]:
    for delimiter in DELIMITERS:
        # Not strict while trying: a quoted cell looks broken under the wrong delimiter.
        for count, (_, row) in enumerate(islice(_rows(text, delimiter, strict=False), ROWS_BEFORE_HEADER), start=1):
            if {"kind", "start"} <= set(map(_column_name, row)):
                if len(row) > limits.MAX_COLUMNS:
                    raise refusal(gettext_noop("The file has more than %(limit)s columns."), limit=limits.MAX_COLUMNS)
                return row, islice(_rows(text, delimiter, strict=True), count, None)
    raise refusal(gettext_noop("No header with the columns kind and start was found. Only record lists can be read."))


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line. pandas' own reader would lose the line numbers, and refuse title rows."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=strict)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise refusal(gettext_noop("The row cannot be read: %(reason)s."), f"line {line}", reason=error) from None


def _column_name(cell: str) -> str:
    without_unit = re.sub(r"[(\[].*", "", cell)
    return re.sub(r"[\s-]+", "_", without_unit.strip().lower())
