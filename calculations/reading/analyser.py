"""An analyser's file as readings of NH3 and CO2: one row for each time, quantity and sampling point."""

import re
from collections.abc import Collection, Iterator
from datetime import datetime, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pandas as pd

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.models.parameters import GROUPED, inputs
from calculations.reading import zones
from calculations.reading.analyser_columns import CONCENTRATIONS, find_table, has_a_row_of_units, unit_column
from calculations.reading.analyser_words import (
    GASES,
    NO_CONCENTRATION,
    POINTS,
    SIDES,
    VARIANTS,
    gas_of,
    has,
    number_of,
    side_of,
    to_ppm,
)
from calculations.reading.headers import lines_above
from calculations.reading.moments import Written, is_day_first, parse_moment
from calculations.reading.options import Options
from calculations.reading.sheets import open_file
from calculations.reading.tables import Table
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
    """Only the rows that are about this gas have a value."""
    side: str = ""
    """Where a user said that it was measured."""


def read_analyser(
    content: bytes, zone: ZoneInfo, name: str = "", outside: Collection[int] = (), options: Options | None = None
) -> tuple[pd.DataFrame, list[Message]]:
    """Return the columns `time`, `quantity`, `point` and `ppm`, and notices on how the file was read.

    Given the numbers of the points `outside`, the other points that have only a number are inside.
    """
    table = find_table(open_file(content, name), options or Options())
    if table is None or table.assignment is None:
        raise refusal(NO_HEADER)
    return _Table(table, table.assignment.roles, zone, outside).read()


class _Table:
    def __init__(self, table: Table, roles: tuple[str, ...], zone: ZoneInfo, outside: Collection[int]) -> None:
        self.outside, self.numbers = set(outside), set[int]()
        self.table, self.roles, self.sheet, self.zone = table, roles, table.sheet, zone
        self.header, self.first = table.header, table.header_index + 1
        self.notices: list[Message] = []
        self.preamble = "\n".join(lines_above(table.sheet, table.header_index))
        if has_a_row_of_units(table):
            self.header = [f"{title} {unit}".strip() for title, unit in zip(table.header, table.row(0), strict=False)]
            self.first += 1

    def read(self) -> tuple[pd.DataFrame, list[Message]]:
        times, point_column, parts = self._times(), self._points(), []
        for column in self._columns():
            rows = times.index.intersection(column.ppm.index)
            if point_column is None or column.side or side_of(column.title):
                points = pd.Series(column.title, rows)
            else:
                points = point_column[rows]
            sides = points.map({point: column.side or self._side_of(point) for point in points.unique()}).astype(str)
            readings = {"time": times[rows], "quantity": column.gas + "_" + sides + "_ppm", "point": points}
            parts.append(pd.DataFrame(readings | {"ppm": column.ppm[rows]})[sides != ""])
        self._account_for_numbers()
        frame = pd.concat(parts, ignore_index=True) if parts else None
        if frame is None or frame["quantity"].nunique() < len(GASES) * len(SIDES):
            raise refusal(UNNAMED_POINTS)
        return frame, list({str(notice): notice for notice in self.notices}.values())[: limits.MAX_PROBLEMS]

    def _cells(self, at: int) -> "pd.Series[str]":
        return pd.Series(self.sheet.grid.column(at, self.first, len(self.sheet.grid)), dtype=str).str.strip()

    def _points(self) -> "pd.Series[str] | None":
        if "point" not in self.roles:
            return None
        at = self.roles.index("point")
        if not has(self.header[at], POINTS) and not self.table.is_assigned:
            self._notice(gettext_noop("%(name)s was read as the sampling point."), name=quoted(self.header[at]))
        return self._cells(at)

    def _columns(self) -> Iterator[Column]:
        titled = {at: role.partition("_") for at, role in enumerate(self.roles) if role in CONCENTRATIONS}
        for at, (gas, _, side) in titled.items():
            title = self.header[at]
            siblings = [self.header[other] for other, role in titled.items() if role[0] == gas]
            siblings = [one for one in siblings if side_of(one) == side_of(title)]
            if not self.table.is_assigned and not _is_a_concentration(title, gas, siblings):
                self._notice(gettext_noop("%(name)s names no concentration, and was left out."), name=quoted(title))
            else:
                name = title if title and self.header.count(title) == 1 else f"{title} {at + 1}".strip()
                yield Column(name, gas, self._ppm(self._cells(at), gas, name, at), side)
        if not titled:
            gases, at = self._cells(self.roles.index("gas")), self.roles.index("value")
            for name in filter(gas_of, gases.unique()):
                cells = self._cells(at)[gases == name]
                yield Column(name, gas_of(name), self._ppm(cells, gas_of(name), f"{name} {self.header[at]}", at))

    def _ppm(self, cells: "pd.Series[str]", gas: str, title: str, at: int) -> "pd.Series[float]":
        cells = cells.str.normalize("NFKC").str.replace(r"\s", "", regex=True)
        # With both marks in a number, the first groups the thousands.
        cells = cells.str.replace(r"[.,](?=\d{3}[.,])", "", regex=True).str.replace(",", ".")
        if (is_under_the_limit := cells.str.startswith("<")).any():
            self._notice(
                gettext_noop("%(name)s has values such as “<0.1”, taken as half that limit."), name=quoted(title)
            )
        numbers = pd.to_numeric(cells.str.removeprefix("<"), errors="coerce").astype(float) / (1 + is_under_the_limit)
        ppm = numbers * self._factors(gas, title, at, numbers.index)
        # No air has so little CO2, so the one mark groups the thousands.
        return ppm.mask(cells.str.fullmatch(GROUPED.pattern) & (ppm < LEAST_CO2_PPM) & (gas == "co2"), ppm * 1000)

    def _factors(self, gas: str, title: str, at: int, rows: "pd.Index[int]") -> "float | pd.Series[float]":
        """Return what turns a column's numbers into ppm."""
        if factor := to_ppm(gas, title):
            return factor
        if (place := unit_column(self.roles, self.header, at)) is not None:
            units = self._cells(place)[rows]
            factors = {unit: to_ppm(gas, unit) for unit in units.unique()}
            for unit in (unit for unit, factor in factors.items() if unit and not factor):
                self._notice(gettext_noop("Values in the unknown unit %(name)s were left out."), name=quoted(unit))
            return units.map(factors).astype(float)
        others = {unit for place, role in enumerate(self.roles) if role == "unit" for unit in self._cells(place)}
        if any(to_ppm(gas, unit) not in (1, None) for unit in others):
            raise refusal(
                gettext_noop("No column gives the unit of %(name)s. Put it in its title."), name=quoted(title)
            )
        if re.search(r"ppb|g\W*m[3³]|vol\W*%", self.preamble, re.IGNORECASE):
            raise refusal(gettext_noop("A unit stands above the header. Put each column’s unit in its own title."))
        self._notice(gettext_noop("%(name)s names no unit, and was read as ppm."), name=quoted(title))
        return 1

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
        """Return the time of each row that has one. The date and the time may each have a column."""
        places = [at for at, role in enumerate(self.roles) if role == "time"][:2]
        columns = [self._cells(at).tolist() for at in places]
        stated = zones.statement_in("\n".join([*(self.header[at] for at in places), self.preamble]))
        zone = zones.parse_zone(stated, self.zone) if stated else self.zone
        if zone is None:
            raise refusal(gettext_noop("%(value)s is not a time zone, such as Europe/Brussels."), value=quoted(stated))
        day_first, notices = is_day_first(columns)
        self.notices += notices
        parsed = {
            cell: parse_moment(cell, day_first=day_first, serial_zero=self.sheet.serial_zero)
            for cell in {cell for column in columns for cell in column}
        }
        # A workbook's cell at midnight reads as a bare date.
        is_timed = len(columns) == 1 and any(one and one.clock is not None for one in parsed.values())
        midnight = [parse_moment("00:00")] * is_timed
        times, unread = {}, []
        for row, cells in enumerate(zip(*columns, strict=True)):
            if instant := self._instant([*midnight, *(parsed[cell] for cell in cells)], zone):
                times[row] = instant
            elif any(map(str.strip, self.sheet.grid.row(self.first + row))):
                unread.append(self.sheet.lines[self.first + row])
        if not times:
            raise refusal(gettext_noop("No row has a date and a time that can be read."))
        if unread:
            template = gettext_noop("Rows without a readable time were left out: %(count)s, from line %(line)s.")
            self._notice(template, count=len(unread), line=unread[0])
        return pd.Series(pd.to_datetime(list(times.values()), utc=True), list(times))

    def _instant(self, parts: list[Written | None], zone: tzinfo) -> datetime | None:
        day = next((part.day for part in parts if part and part.day), None)
        # The last, as a spreadsheet gives a date its midnight.
        clock = next((part for part in reversed(parts) if part and part.clock is not None), None)
        if day is None or clock is None or not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
            return None
        return to_moment(clock._replace(day=day, offset=clock.offset or zone).on(day), self.zone).instant

    def _notice(self, template: str, **values: object) -> None:
        self.notices.append(Message((), template, values))


def _is_a_concentration(title: str, gas: str, siblings: list[str]) -> bool:
    """Return whether it is the reading itself, among the columns that name this gas."""
    readings = [one for one in siblings if not has(one, NO_CONCENTRATION)]
    readings = [one for one in readings if not has(one, VARIANTS)] or readings
    return title in ([one for one in readings if to_ppm(gas, one)] or readings)
