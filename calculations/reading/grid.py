"""Any file as rows of text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import repeat

import numpy as np

from calculations import limits
from calculations.local_year import Integers
from calculations.messages import gettext_noop, refusal
from calculations.reading.moments import SERIAL_ZERO, SERIAL_ZERO_1904


class Grid:
    """Rows of text, which need not be equally wide."""

    def __init__(self, rows: list[list[str]]) -> None:
        self._rows = rows
        self.widths: Integers = np.fromiter(map(len, rows), np.int64, len(rows))

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, index: int) -> list[str]:
        return self._rows[index]

    def column(self, at: int, first: int, stop: int) -> list[str]:
        return [row[at] if at < len(row) else "" for row in self._rows[first:stop]]


class UnquotedGrid(Grid):
    """Delimited text without quotes, as machines write it. One split gives all columns, with no list per row."""

    def __init__(self, lines: list[str], delimiter: str) -> None:
        self._lines, self._delimiter = lines, delimiter
        self.widths = np.fromiter(map(str.count, lines, repeat(delimiter)), np.int64, len(lines)) + 1

    def row(self, index: int) -> list[str]:
        return self._lines[index].split(self._delimiter)

    def column(self, at: int, first: int, stop: int) -> list[str]:
        width = self._width
        return self._cells[first * width + at : stop * width : width] if at < width else [""] * (stop - first)

    @cached_property
    def _width(self) -> int:
        return int(self.widths.max())

    @cached_property
    def _cells(self) -> list[str]:
        lines = self._lines
        if self.widths.min() < self._width:
            lines = [
                line + self._delimiter * (self._width - width)
                for line, width in zip(lines, self.widths.tolist(), strict=True)
            ]
        return self._delimiter.join(lines).split(self._delimiter)


@dataclass
class Marks:
    """What a workbook shows of a sheet besides its values. Rows and columns count from 0."""

    hidden: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """An error such as #REF!, or a formula that has no value."""
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """The first and last row, and the column, of cells that are merged downwards."""
    is_1904: bool = False

    @property
    def crossed_out(self) -> set[int]:
        return self.hidden | {row for row, _ in self.struck}


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a file that has no sheets."""
    grid: Grid
    lines: Sequence[int]
    format: str
    is_hidden: bool = False
    marks: Marks = field(default_factory=Marks)

    @property
    def serial_zero(self) -> date:
        return SERIAL_ZERO_1904 if self.marks.is_1904 else SERIAL_ZERO

    @property
    def is_workbook(self) -> bool:
        return bool(self.name)


def check_size(rows: int, columns: int) -> None:
    if rows > limits.MAX_RECORDS + limits.MAX_ROWS_ABOVE_HEADER:
        raise refusal(gettext_noop("The file has more than %(limit)s rows."), limit=limits.MAX_RECORDS)
    if columns > limits.MAX_COLUMNS:
        raise refusal(gettext_noop("The file has more than %(limit)s columns."), limit=limits.MAX_COLUMNS)
    if rows * columns > limits.MAX_CELLS:
        raise refusal(gettext_noop("The file has more than %(limit)s cells."), limit=limits.MAX_CELLS)
