"""One module per layout. Each judges how well a table fits it, and turns the table's rows into records."""

from collections.abc import Callable
from typing import NamedTuple

from calculations.reading import columns
from calculations.reading.columns import Column
from calculations.reading.context import Context
from calculations.reading.fitting import Certainty, Fit
from calculations.reading.layouts import (
    day_sheet,
    gate_log,
    move_log,
    pass_log,
    record_list,
    round_sheet,
    vacancy_sheet,
)
from calculations.reading.options import Assignment


class Layout(NamedTuple):
    fit: Callable[[list[Column], str], Fit]
    """It is given a table's columns and title."""
    read: Callable[[Context], None]
    is_log: bool = False
    """Whether a row is about an instant, and not about whole dates."""


LAYOUTS = {
    columns.RECORD_LIST: Layout(record_list.fit, record_list.read),
    columns.VACANCY_SHEET: Layout(vacancy_sheet.fit, vacancy_sheet.read),
    columns.ROUND_SHEET: Layout(round_sheet.fit, round_sheet.read),
    columns.DAY_SHEET: Layout(day_sheet.fit, day_sheet.read),
    columns.GATE_LOG: Layout(gate_log.fit, gate_log.read, is_log=True),
    columns.MOVE_LOG: Layout(move_log.fit, move_log.read, is_log=True),
    columns.PASS_LOG: Layout(pass_log.fit, pass_log.read, is_log=True),
}
READERS = {name: layout.read for name, layout in LAYOUTS.items()}


def fits(columns: list[Column], title: str) -> dict[str, Fit]:
    return {name: layout.fit(columns, title) for name, layout in LAYOUTS.items()}


def recognise(columns: list[Column], title: str = "") -> Assignment | None:
    """Return the one layout that fits best, unless there is doubt."""
    found = fits(columns, title)
    highest = max(Certainty.LIKELY, *(fit.certainty for fit in found.values()))
    best = [Assignment(name, fit.roles) for name, fit in found.items() if fit.certainty == highest]
    return best[0] if len(best) == 1 else None
