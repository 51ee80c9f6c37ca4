"""An analyser's file as readings of NH3 and CO2: one row for each time, quantity and sampling point."""

import re
from collections.abc import Collection, Iterator
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pandas as pd

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.models.parameters import GROUPED, inputs
from calculations.reading.analyser_words import (
    GAS_COLUMNS,
    GASES,
    NO_CONCENTRATION,
    POINTS,
    SIDES,
    TIMES,
    UNITS,
    VALUES,
    gas_of,
    has,
    number_of,
    side_of,
    to_ppm,
)
from calculations.reading.grid import Sheet
from calculations.reading.moments import Written, is_day_first, parse_moment
from calculations.reading.sheets import open_file
from calculations.times import to_moment

LEAST_CO2_PPM = inputs("campaign")["co2_inside_ppm"].possible[0]
NO_HEADER = gettext_noop("No header was found with a time, and NH₃ and CO₂ inside and outside.")
UNNAMED_POINTS = gettext_noop(
    "NH₃ and CO₂ are each needed inside and outside. Name the points so, as in “inside 1” and “outside”, "
    "or give the numbers of those outside."
)


class Column(NamedTuple):
    title: str
    gas: str
    ppm: "pd.Series[float]"
    """For the rows that are about this gas."""


def read_analyser(
    content: bytes, zone: ZoneInfo, name: str = "", outside: Collection[int] = ()
) -> tuple[pd.DataFrame, list[Message]]:
    """With the columns `time`, `quantity`, `point` and `ppm`, and notices on how the file was read.

    Given the numbers of the points `outside`, the other points that have only a number are inside.
    """
    for sheet in (sheet for sheet in open_file(content, name) if not sheet.is_hidden):
        for top in range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER)):
            header = sheet.grid.row(top)
            is_long = all(any(has(title, words) for title in header) for words in (GAS_COLUMNS, VALUES))
            if (is_long or set(map(gas_of, header)) >= GASES.keys()) and any(has(title, TIMES) for title in header):
                return _Table(sheet, top, zone, outside).read()
    raise refusal(NO_HEADER)


class _Table:
    def __init__(self, sheet: Sheet, top: int, zone: ZoneInfo, outside: Collection[int]) -> None:
        self.outside, self.numbers = set(outside), set[int]()
        self.sheet, self.zone, self.header, self.first = sheet, zone, sheet.grid.row(top), top + 1
        self.notices: list[Message] = []
        self.preamble = " ".join(cell for row in range(top) for cell in sheet.grid.row(row))
        below = sheet.grid.row(self.first) if self.first < len(sheet.grid) else []
        if any(re.search("ppm|ppb|g/m", cell, re.IGNORECASE) for cell in below) and not any(map(parse_moment, below)):
            units = [*below, *[""] * len(self.header)]
            self.header, self.first = (
                [f"{title} {unit}".strip() for title, unit in zip(self.header, units, strict=False)],
                top + 2,
            )

    def read(self) -> tuple[pd.DataFrame, list[Message]]:
        times, point_column, parts = self._times(), self._named(POINTS), []
        for column in self._columns():
            rows = times.index.intersection(column.ppm.index)
            if point_column is None or side_of(column.title):
                points = pd.Series(column.title, rows)
            else:
                points = point_column[rows]
            sides = points.map({point: self._side_of(point) for point in points.unique()}).astype(str)
            readings = {"time": times[rows], "quantity": column.gas + "_" + sides + "_ppm", "point": points}
            parts.append(pd.DataFrame(readings | {"ppm": column.ppm[rows]})[sides != ""])
        self._account_for_numbers()
        frame = pd.concat(parts, ignore_index=True) if parts else None
        if frame is None or frame["quantity"].nunique() < len(GASES) * len(SIDES):
            raise refusal(UNNAMED_POINTS)
        return frame, list({str(notice): notice for notice in self.notices}.values())[: limits.MAX_PROBLEMS]

    def _named(self, words: set[str]) -> "pd.Series[str] | None":
        named = (at for at, title in enumerate(self.header) if has(title, words) and not gas_of(title))
        return next(map(self._cells, named), None)

    def _cells(self, at: int) -> "pd.Series[str]":
        return pd.Series(self.sheet.grid.column(at, self.first, len(self.sheet.grid)), dtype=str).str.strip()

    def _columns(self) -> Iterator[Column]:
        titled = [(at, title, gas) for at, title in enumerate(self.header) if (gas := gas_of(title))]
        with_a_unit = {gas for _, title, gas in titled if to_ppm(gas, title) and not has(title, NO_CONCENTRATION)}
        for at, title, gas in titled:
            if has(title, NO_CONCENTRATION) or (gas in with_a_unit and not to_ppm(gas, title)):
                self._notice(gettext_noop("%(name)s names no concentration, and was left out."), name=quoted(title))
            else:
                name = title if self.header.count(title) == 1 else f"{title} {at + 1}"
                yield Column(name, gas, self._ppm(self._cells(at), gas, title))
        gases, values = self._named(GAS_COLUMNS), self._named(VALUES)
        if not titled and gases is not None and values is not None:
            value_title = next(title for title in self.header if has(title, VALUES))
            for name in filter(gas_of, gases.unique()):
                yield Column(
                    name, gas_of(name), self._ppm(values[gases == name], gas_of(name), f"{name} {value_title}")
                )

    def _ppm(self, cells: "pd.Series[str]", gas: str, title: str) -> "pd.Series[float]":
        cells = cells.str.normalize("NFKC").str.replace(r"\s", "", regex=True)
        # With both marks in a number, the first groups the thousands.
        cells = cells.str.replace(r"[.,](?=\d{3}[.,])", "", regex=True).str.replace(",", ".")
        if (is_under_the_limit := cells.str.startswith("<")).any():
            self._notice(
                gettext_noop("%(name)s has readings such as “<0.1”, taken as half that limit."), name=quoted(title)
            )
        numbers = pd.to_numeric(cells.str.removeprefix("<"), errors="coerce").astype(float) / (1 + is_under_the_limit)
        ppm = self._in_ppm(numbers, gas, title)
        # No air has so little CO2, so the one mark groups the thousands.
        return ppm.mask(cells.str.fullmatch(GROUPED.pattern) & (ppm < LEAST_CO2_PPM) & (gas == "co2"), ppm * 1000)

    def _in_ppm(self, numbers: "pd.Series[float]", gas: str, title: str) -> "pd.Series[float]":
        if factor := to_ppm(gas, title):
            return numbers * factor
        if (units := self._named(UNITS)) is not None:
            return numbers * units[numbers.index].map({unit: to_ppm(gas, unit) for unit in units.unique()}).astype(
                float
            )
        if re.search(r"ppb|g\W*m[3³]|vol\W*%", self.preamble, re.IGNORECASE):
            raise refusal(gettext_noop("A unit stands above the header. Put each column’s unit in its own title."))
        self._notice(gettext_noop("%(name)s names no unit, and was read as ppm."), name=quoted(title))
        return numbers

    def _side_of(self, point: str) -> str:
        side, number = side_of(point), number_of(point)
        if self.outside and not side and number is not None:
            self.numbers.add(number)
            return "outside" if number in self.outside else "inside"
        if not side:
            self._notice(
                gettext_noop("%(name)s is not named as inside or outside, and was left out."), name=quoted(point)
            )
        elif not has(point, SIDES[side]):
            self._notice(gettext_noop("“In” was read as inside the stable, and “out” as outside it."))
        return side

    def _account_for_numbers(self) -> None:
        if absent := self.outside - self.numbers:
            raise refusal(
                gettext_noop("No point in the file is known only by the number %(number)s."), number=min(absent)
            )
        if self.outside:
            outside, inside = (
                ", ".join(map(str, sorted(one))) or "–" for one in (self.outside, self.numbers - self.outside)
            )
            template = gettext_noop("Numbered points read as outside: %(outside)s. As inside: %(inside)s.")
            self._notice(template, outside=outside, inside=inside)

    def _times(self) -> "pd.Series[pd.Timestamp]":
        """For the rows that have one. The date and the time may each have a column."""
        columns = [
            self._cells(at).tolist() for at, title in enumerate(self.header) if has(title, TIMES) and not gas_of(title)
        ][:2]
        day_first, notices = is_day_first(columns)
        self.notices += notices
        parsed = {
            cell: parse_moment(cell, day_first=day_first) for cell in {cell for column in columns for cell in column}
        }
        # A workbook's cell at midnight reads as a bare date.
        is_timed = len(columns) == 1 and any(one and one.clock is not None for one in parsed.values())
        midnight = [parse_moment("00:00")] * is_timed
        times, unread = {}, []
        for row, cells in enumerate(zip(*columns, strict=True)):
            if instant := self._instant([*midnight, *(parsed[cell] for cell in cells)]):
                times[row] = instant
            elif any(map(str.strip, self.sheet.grid.row(self.first + row))):
                unread.append(self.sheet.lines[self.first + row])
        if not times:
            raise refusal(gettext_noop("No row has a date and a time that can be read."))
        if unread:
            template = gettext_noop("Rows without a readable time were left out: %(count)s, from line %(line)s.")
            self._notice(template, count=len(unread), line=unread[0])
        return pd.Series(pd.to_datetime(list(times.values()), utc=True), list(times))

    def _instant(self, parts: list[Written | None]) -> datetime | None:
        day = next((part.day for part in parts if part and part.day), None)
        # The last, as a spreadsheet gives a date its midnight.
        clock = next((part for part in reversed(parts) if part and part.clock is not None), None)
        if day is None or clock is None or not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
            return None
        return to_moment(clock._replace(day=day).on(day), self.zone).instant

    def _notice(self, template: str, **values: object) -> None:
        self.notices.append(Message((), template, values))
