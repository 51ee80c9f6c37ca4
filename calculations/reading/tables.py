"""A table in a sheet: a header, and the rows that belong to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from calculations import limits
from calculations.local_year import Integers
from calculations.moved import moved
from calculations.reading.columns import DATE_ROLES, MOMENT_ROLES, Column
from calculations.reading.grid import Sheet, check_size
from calculations.reading.moments import DAY_FRACTION
from calculations.reading.options import Assignment
from calculations.reading.words import all_words, is_header_word

moved(__name__, "calculations.reading.headers", "find_tables")

ROWS_LOOKED_AT, ROWS_SAMPLED = 400, 40
NO_HEADER = -1


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_index: int
    stop: int
    assignment: Assignment | None
    """It is None for a header that was not recognised, and that a user may yet explain."""
    is_assigned: bool = False
    """Whether a user said what its columns mean."""
    preamble: tuple[str, ...] = ()
    """The lines above the sheet's first header."""
    titles: tuple[str, ...] = ()
    """The lines that head this very block of rows or columns."""
    name: str = ""
    """This names the stable or herd that it is about, if the file says."""
    some_rows: Sequence[int] | None = None
    """A table may have only a share of the rows under its header."""
    nameless_rows: frozenset[int] = frozenset()
    """These rows could as well be another stable's."""
    others_columns: frozenset[int] = frozenset()
    """The columns of the tables beside it."""

    @cached_property
    def header(self) -> list[str]:
        if self.header_index == NO_HEADER:
            return [""] * int(self.sheet.grid.widths.max())
        return self.sheet.grid.row(self.header_index)

    @property
    def header_line(self) -> int:
        return 0 if self.header_index == NO_HEADER else self.sheet.lines[self.header_index]

    @cached_property
    def signature(self) -> str:
        """Without a header, the kinds of values stand for it."""
        return signature([f"({one.holds})" for one in self.columns] if self.header_index == NO_HEADER else self.header)

    @property
    def layout(self) -> str:
        return self.assignment.layout if self.assignment else ""

    @property
    def title(self) -> str:
        return "\n".join([self.sheet.name, *self.preamble, *self.titles])

    @cached_property
    def indexes(self) -> Sequence[int]:
        """Return where its rows are in the sheet's grid."""
        return range(self.header_index + 1, self.stop) if self.some_rows is None else self.some_rows

    @cached_property
    def lines(self) -> Sequence[int]:
        if isinstance(self.indexes, range):
            return self.sheet.lines[self.indexes.start : self.indexes.stop]
        return [self.sheet.lines[index] for index in self.indexes]

    @property
    def widths(self) -> Integers:
        rows = self.indexes
        return self.sheet.grid.widths[slice(rows.start, rows.stop) if isinstance(rows, range) else list(rows)]

    def row(self, index: int) -> list[str]:
        """Return a row that is at least as wide as the header."""
        cells = self.sheet.grid.row(self.indexes[index])
        if self.others_columns:
            cells = ["" if at in self.others_columns else cell for at, cell in enumerate(cells)]
        return cells + [""] * (len(self.header) - len(cells))

    @cached_property
    def places(self) -> dict[str, int]:
        return {role: index for index, role in enumerate(self.assignment.roles if self.assignment else ()) if role}

    @cached_property
    def date_role(self) -> str:
        """Return the role of the column that dates a row."""
        return next((role for role in DATE_ROLES if role in self.places), "")

    @cached_property
    def log_role(self) -> str:
        """Return the role of the column that times a row of a log. A pass counts from when it was finished."""
        return next(role for role in ("end", "start", "date") if role in self.places)

    def holds(self, role: str) -> str:
        return self.columns[self.places[role]].holds if role in self.places else "nothing"

    @cached_property
    def has_day_fractions(self) -> bool:
        """Return whether its times are a spreadsheet's fractions of a day: one is plainly so, or all are below 1."""
        columns = [self.columns[at] for role, at in self.places.items() if role in MOMENT_ROLES]
        times = [cell for column in columns if column.could_be_times for cell in column.values]
        return any(map(DAY_FRACTION.fullmatch, times)) or all(cell[:2] in ("0.", "0,") for cell in times)

    @cached_property
    def utc_roles(self) -> set[str]:
        return {
            role for role, at in self.places.items() if {"utc", "gmt"} & set(all_words(self.header[at]).split()[-1:])
        }

    @cached_property
    def moment_roles(self) -> set[str]:
        """Return the columns that mostly hold a date and a time together."""
        return {role for role, at in self.places.items() if self.columns[at].holds == "moment"}

    @cached_property
    def columns(self) -> list[Column]:
        count = len(self.indexes)
        # Also from further on, as a gate's first few hundred passages are all outward.
        spread = range(ROWS_LOOKED_AT, count, max(count // ROWS_SAMPLED, 1) | 1)
        top, further = (
            [row for row in map(self.row, some) if _has_values(row)] for some in (range(count)[:ROWS_LOOKED_AT], spread)
        )
        # The fullest rows: a year's calendar starts with months in which only the date is filled in.
        fullest = sorted(top, key=lambda row: row.count("") - len(row))[:ROWS_SAMPLED]
        sample = [*fullest, *top[ROWS_SAMPLED :: ROWS_LOOKED_AT // ROWS_SAMPLED], *further]
        return [
            Column("" if at in self.others_columns else name, [row[at] for row in sample])
            for at, name in enumerate(self.header)
        ]

    def cells(self, role: str) -> list[str]:
        return self.cells_at(self.places[role])

    def cells_at(self, at: int) -> list[str]:
        if not (rows := self.indexes):
            return []
        cells = self.sheet.grid.column(at, rows[0], rows[-1] + 1)
        return cells if isinstance(rows, range) else [cells[index - rows[0]] for index in rows]


def check_rows(tables: list[Table]) -> None:
    """Until the headers were found, a sheet was allowed some more, for what stands above them."""
    if sum(len(table.indexes) for table in tables) > limits.MAX_RECORDS:
        filled = sum(any(map(str.strip, table.sheet.grid.row(index))) for table in tables for index in table.indexes)
        check_size(filled + limits.MAX_ROWS_ABOVE_HEADER, 1)


def signature(header: list[str]) -> str:
    names = "\n".join(" ".join(cell.casefold().split()) for cell in header).rstrip("\n")
    return sha256(names.encode(errors="replace")).hexdigest()


def _has_values(row: list[str]) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    if any(cell[0].isdigit() for cell in filled):
        return True
    is_a_title = len(filled) == 1 and filled[0][0].isalpha() and not any(map(str.isdigit, filled[0]))
    return not is_a_title and not any(map(is_header_word, filled))
