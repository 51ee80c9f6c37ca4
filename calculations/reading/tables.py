"""Finding the tables in a sheet: a header, and the rows up to the next different one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from calculations import limits
from calculations.local_year import Integers
from calculations.reading.columns import DATE_ROLES, MOMENT_ROLES, Column, recognise
from calculations.reading.grid import Sheet
from calculations.reading.moments import DAY_FRACTION
from calculations.reading.options import Assignment, Options
from calculations.reading.words import all_words, is_header_word, plain_words

ROWS_LOOKED_AT, ROWS_SAMPLED = 400, 40


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_index: int
    stop: int
    assignment: Assignment | None
    """Nothing for a header that was not recognised, and that a user may yet explain."""

    @cached_property
    def header(self) -> list[str]:
        return self.sheet.grid.row(self.header_index)

    @property
    def signature(self) -> str:
        return signature(self.header)

    @cached_property
    def lines(self) -> Sequence[int]:
        return self.sheet.lines[self.header_index + 1 : self.stop]

    @property
    def widths(self) -> Integers:
        return self.sheet.grid.widths[self.header_index + 1 : self.stop]

    def row(self, index: int) -> list[str]:
        """At least as wide as the header."""
        cells = self.sheet.grid.row(self.header_index + 1 + index)
        return cells + [""] * (len(self.header) - len(cells))

    @cached_property
    def places(self) -> dict[str, int]:
        return {role: index for index, role in enumerate(self.assignment.roles if self.assignment else ()) if role}

    @cached_property
    def has_day_fractions(self) -> bool:
        """Whether its times are a spreadsheet's fractions of a day: one is plainly so, or all are below 1."""
        columns = [self.columns[at] for role, at in self.places.items() if role in MOMENT_ROLES]
        times = [cell.strip() for column in columns if column.could_be_times for cell in column.sample if cell.strip()]
        return any(map(DAY_FRACTION.fullmatch, times)) or all(cell[:2] in ("0.", "0,") for cell in times)

    @cached_property
    def utc_roles(self) -> set[str]:
        return {
            role for role, at in self.places.items() if {"utc", "gmt"} & set(all_words(self.header[at]).split()[-1:])
        }

    @cached_property
    def moment_roles(self) -> set[str]:
        """The columns that mostly hold a date and a time together."""
        return {role for role, at in self.places.items() if self.columns[at].holds == "moment"}

    @cached_property
    def columns(self) -> list[Column]:
        return _columns(self.sheet, self.header_index)

    def cells(self, role: str) -> list[str]:
        return self.cells_at(self.places[role])

    def cells_at(self, at: int) -> list[str]:
        return self.sheet.grid.column(at, self.header_index + 1, self.stop)


def signature(header: list[str]) -> str:
    names = "\n".join(" ".join(cell.casefold().split()) for cell in header).rstrip("\n")
    return sha256(names.encode(errors="replace")).hexdigest()


def find_tables(sheet: Sheet, options: Options) -> Iterator[Table]:
    top = range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER))
    found = next((header for index in top if (header := _header_at(sheet, index, options))), None)
    if found is None and (guess := _likely_header(sheet, top)) is not None:
        yield Table(sheet, guess, len(sheet.grid), None)
    while found:
        index, assignment = found
        found = _next_header(sheet, index, assignment, options)
        yield Table(sheet, index, found[0] if found else len(sheet.grid), assignment)


def _header_at(sheet: Sheet, index: int, options: Options) -> tuple[int, Assignment] | None:
    row = sheet.grid.row(index)
    if assigned := options.assignments.get(signature(row)):
        return index, assigned._replace(roles=(*assigned.roles, *[""] * len(row))[: len(row)])
    if not any(map(is_header_word, row)) or sum(cell.strip()[:1].isdigit() for cell in row) > sum(
        map(is_header_word, row)
    ):
        return None
    columns = _columns(sheet, index)
    recognised = recognise(columns)
    if recognised is None:
        return None
    # One word in a title or instruction is no header. A log of nothing but timestamps has values to show for it.
    known = [column for column, role in zip(columns, recognised.roles, strict=True) if role]
    next_row = sheet.grid.row(index + 1) if index + 1 < len(sheet.grid) else []
    is_convincing = len(known) > 1 or (known[0].holds == "moment" and sum(map(is_header_word, next_row)) < 2)
    return (index, recognised) if is_convincing else None


def _next_header(sheet: Sheet, after: int, current: Assignment, options: Options) -> tuple[int, Assignment] | None:
    """A header that merely repeats belongs to the same table."""
    at = next((index for index, role in enumerate(current.roles) if role in DATE_ROLES), 0)
    same = list(map(plain_words, sheet.grid.row(after)))
    dates = sheet.grid.column(at, after + 1, len(sheet.grid))
    if not dates or (min(dates) >= "0" and max(dates) < ":"):
        return None
    for index in [index for index, cell in enumerate(dates, start=after + 1) if not "0" <= cell < ":"]:
        row = sheet.grid.row(index)
        is_wordy = sum(map(is_header_word, row)) > 1 and not any(cell.strip()[:1].isdigit() for cell in row)
        if is_wordy and list(map(plain_words, row)) != same and (found := _header_at(sheet, index, options)):
            return found
    return None


def _likely_header(sheet: Sheet, top: range) -> int | None:
    """The fullest row of words that has numbers under it."""

    def words_in(index: int) -> int:
        return sum(cell.strip()[:1].isalpha() for cell in sheet.grid.row(index))

    def has_digits(index: int) -> bool:
        return any(cell.strip()[:1].isdigit() for cell in sheet.grid.row(index))

    first_values = next((index for index in top if has_digits(index) and any(map(words_in, range(index)))), None)
    return None if first_values is None else max(range(first_values), key=lambda index: (words_in(index), index))


def _columns(sheet: Sheet, header_index: int) -> list[Column]:
    grid = sheet.grid
    header, below = grid.row(header_index), map(grid.row, range(header_index + 1, len(grid))[:ROWS_LOOKED_AT])
    # The fullest rows: a year's calendar starts with months in which only the date is filled in.
    valued = (
        row for row in below if any(cell.strip()[:1].isdigit() for cell in row) or not any(map(is_header_word, row))
    )
    sample = sorted(valued, key=lambda row: row.count("") - len(row))[:ROWS_SAMPLED]
    return [Column(name, [row[at] if at < len(row) else "" for row in sample]) for at, name in enumerate(header)]
