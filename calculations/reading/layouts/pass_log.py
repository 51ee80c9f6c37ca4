"""A row is one mechanical pass. Logs are long, so the ordinary rows are read in bulk and only the rest one by one."""

from collections.abc import Callable
from datetime import datetime

import numpy as np

from calculations import limits
from calculations.local_year import Flags, Integers
from calculations.messages import gettext_noop, quoted
from calculations.reading.columns import MOMENT_ROLES
from calculations.reading.moments import WHOLE_DAY
from calculations.reading.results import RobotPasses
from calculations.reading.rows import BAD_DATE, BAD_MOMENT, Context, Row
from calculations.reading.tables import Table
from calculations.reading.words import VALUES, plain_words, says_done, says_failed
from calculations.vocabulary import MECHANICAL, Kind, Method

BULK_FROM_ROWS = 500
ORDINARY_CELLS: dict[str, Callable[[str], bool]] = {
    "status": says_done,
    "method": lambda cell: VALUES["method"].get(plain_words(cell)) == Method.ROBOT,
    "note": lambda cell: not cell,
}
TIME_FORMATS = (" %H:%M:%S", "T%H:%M:%S", " %H:%M")


def read(context: Context) -> None:
    table = context.part.table
    # A pass counts from the time at which it was finished.
    role = next(role for role in ("end", "start", "date") if role in table.places)
    is_read = (
        _read_in_bulk(context, role) if len(table.lines) >= BULK_FROM_ROWS else np.zeros(len(table.lines), np.bool_)
    )
    for row in context.rows(np.flatnonzero(~is_read).tolist()):
        _read_row(row, role)


def _read_row(row: Row, role: str) -> None:
    failure = next((row.cells[at] for at in _telling(row.table) if says_failed(row.cells[at])), None)
    if failure or ("status" in row.table.places and not says_done(row.text("status"))):
        row.skip(gettext_noop("No pass: its status is %(status)s."), status=quoted(failure or row.text("status")))
        return
    method = row.code("method") or Method.ROBOT
    if method not in MECHANICAL:
        row.refuse(
            "method", gettext_noop("A pass log holds scraper and robot passes, not %(value)s."), value=quoted(method)
        )
    row.require(role)
    finished = _finished(row, role)
    if not row.problems:
        row.add(
            {"kind": Kind.CLEANING, "start": finished, "method": method, "note": row.note().strip()}, {"start": role}
        )


def _telling(table: Table) -> list[int]:
    """The columns that could tell of a failure: any but the times, whatever it is called."""
    times = {at for role, at in table.places.items() if role in MOMENT_ROLES}
    return [at for at in range(len(table.header)) if at not in times]


def _finished(row: Row, role: str) -> object:
    written = row.written(role, BAD_MOMENT)
    if written is None:
        return None
    if written.day:
        return row.with_midnight(role, written).on(written.day)
    started = row.written("start", BAD_MOMENT) if role == "end" else None
    dated = started if started and started.day else row.written("date", BAD_DATE)
    if dated is None or dated.day is None:
        if not row.problems:
            row.refuse(role, BAD_MOMENT, value=quoted(row.text(role)))
        return None
    past_midnight = started and started.clock and written.clock is not None and written.clock < started.clock
    return written.on(dated.day + WHOLE_DAY if past_midnight else dated.day)


def _read_in_bulk(context: Context, role: str) -> Flags:
    """Read the rows that need no more than a look at their time and status, and say which those were."""
    table, part = context.part.table, context.part
    seconds, is_plain = _instants(context, role)
    is_plain &= table.widths == len(table.header)
    for other, is_ordinary in ORDINARY_CELLS.items():
        if other in table.places:
            cells = table.cells(other)
            ordinary = {cell for cell in set(cells) if is_ordinary(cell)}
            is_plain &= np.fromiter(map(ordinary.__contains__, cells), np.bool_, len(cells))

    for at in set(_telling(table)) - {table.places.get(other) for other in ORDINARY_CELLS}:
        cells = table.cells_at(at)
        if failures := set(filter(says_failed, set(cells))):
            is_plain &= ~np.fromiter(map(failures.__contains__, cells), np.bool_, len(cells))

    lines = table.lines
    numbers = np.arange(lines.start, lines.stop) if isinstance(lines, range) else np.array(lines)
    part.robot_passes = RobotPasses(seconds[is_plain], numbers[is_plain])
    return is_plain


def _instants(context: Context, role: str) -> tuple[Integers, Flags]:
    """Each row's time in seconds since 1970, and whether it is in the log's usual format and clear of clock changes."""
    # Here and not at the top: importing pandas takes longer than assessing a case.
    import pandas as pd

    table = context.part.table
    cells = table.cells(role)
    if role == "start" and "date" in table.places and role not in table.moment_roles:
        cells = list(map(" ".join, zip(table.cells("date"), cells, strict=True)))
    numeric = [separator.join(("%d", "%m", "%Y") if context.day_first else ("%m", "%d", "%Y")) for separator in "/-."]
    formats = [day + clock for day in ("%Y-%m-%d", *numeric) for clock in TIME_FORMATS]
    sample = cells[:: len(cells) // 5]
    usual = next((format for format in formats if sum(_is_in(format, cell) for cell in sample) > 2), formats[0])
    local = pd.to_datetime(np.array(cells, dtype=object), format=usual, errors="coerce", cache=False)
    in_range = (local >= pd.Timestamp(limits.FIRST_YEAR, 1, 2)) & (local < pd.Timestamp(limits.LAST_YEAR, 1, 1))
    instants = pd.DatetimeIndex(local.where(in_range)).tz_localize(context.zone, ambiguous="NaT", nonexistent="NaT")
    seconds = instants.tz_convert(None).to_numpy("datetime64[s]").astype(np.int64)
    is_plain = ~np.asarray(instants.isna()) & (f"{role}_time" not in table.places and not table.utc_roles)
    # pandas takes "now" and "today" for times, and lets a 60th second roll over into the next minute.
    has_words = "now" in cells or "today" in cells
    for index in np.flatnonzero(is_plain & (has_words | (seconds % 60 < 2))).tolist():
        is_plain[index] = cells[index][0].isdigit() and cells[index][-2] < "6"
    return seconds, is_plain


def _is_in(format: str, cell: str) -> bool:
    try:
        datetime.strptime(cell, format)  # noqa: DTZ007
    except ValueError:
        return False
    return True
