"""An analyser's file as readings of NH3 and CO2: one row for each time, quantity and sampling point."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pandas as pd

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.models.measuring_day import MG_PER_M3_PER_PPM
from calculations.reading.grid import Sheet
from calculations.reading.moments import Written, is_day_first, parse_moment
from calculations.reading.sheets import open_file
from calculations.reading.words import all_words
from calculations.times import to_moment

GASES = {"nh3": {"nh3", "ammonia", "ammoniak"}, "co2": {"co2", "kooldioxide", "koolstofdioxide"}}
# Air that goes in is the outside air.
SIDES = {
    "outside": {"outside", "outdoor", "background", "ambient", "inlet", "buiten", "achtergrond", "ingaand", "ingaande"},
    "inside": {"inside", "indoor", "barn", "stable", "outlet", "exhaust", "binnen", "stal", "uitgaand", "uitgaande"},
}
BARE_SIDES = {"outside": {"out", "uit"}, "inside": {"in"}}
TIMES = {"timestamp", "datetime", "date", "time", "datum", "tijd", "tijdstip", "uur", "datumtijd"}
POINTS = {"point", "location", "channel", "position", "meetpunt", "punt", "locatie", "kanaal", "plaats"}
NO_HEADER = gettext_noop("No header was found with a time, and NH₃ and CO₂ inside and outside.")


class Column(NamedTuple):
    at: int
    title: str
    gas: str
    to_ppm: float


def read_analyser(content: bytes, zone: ZoneInfo, name: str = "") -> tuple[pd.DataFrame, list[Message]]:
    """With the columns `time`, `quantity`, `point` and `ppm`, and notices on how the file was read."""
    for sheet in (sheet for sheet in open_file(content, name) if not sheet.is_hidden):
        for top in range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER)):
            header = sheet.grid.row(top)
            if {_gas(title) for title in header} >= GASES.keys() and any(_has(title, TIMES) for title in header):
                return _Table(sheet, top, zone).read()
    raise refusal(NO_HEADER)


class _Table:
    def __init__(self, sheet: Sheet, top: int, zone: ZoneInfo) -> None:
        self.sheet, self.zone, self.header, self.first = sheet, zone, sheet.grid.row(top), top + 1
        self.notices: list[Message] = []
        below = sheet.grid.row(self.first) if self.first < len(sheet.grid) else []
        if any(re.search("ppm|ppb|g/m", cell, re.IGNORECASE) for cell in below) and not any(map(parse_moment, below)):
            units = [*below, *[""] * len(self.header)]
            self.header, self.first = (
                [f"{title} {unit}".strip() for title, unit in zip(self.header, units, strict=False)],
                top + 2,
            )

    def read(self) -> tuple[pd.DataFrame, list[Message]]:
        times = self._times()
        point_at = next((at for at, title in enumerate(self.header) if _has(title, POINTS) and not _gas(title)), None)
        parts = []
        for column in self._columns():
            is_wide = point_at is None or _side(column.title)
            points = (
                pd.Series(column.title, times.index)
                if is_wide or point_at is None
                else self._cells(point_at)[times.index]
            )
            sides = points.map({point: self._side_of(point) for point in points.unique()})
            readings = {
                "time": times,
                "quantity": column.gas + "_" + sides + "_ppm",
                "point": points,
                "ppm": self._numbers(column)[times.index],
            }
            parts.append(pd.DataFrame(readings)[sides != ""])
        frame = pd.concat(parts, ignore_index=True)
        if frame["quantity"].nunique() < len(GASES) * len(SIDES):
            raise refusal(NO_HEADER)
        return frame, list({str(notice): notice for notice in self.notices}.values())[: limits.MAX_PROBLEMS]

    def _cells(self, at: int) -> "pd.Series[str]":
        return pd.Series(self.sheet.grid.column(at, self.first, len(self.sheet.grid)), dtype=str).str.strip()

    def _columns(self) -> Iterator[Column]:
        for at, title in enumerate(self.header):
            if not (gas := _gas(title)):
                continue
            per_mg = 1 / MG_PER_M3_PER_PPM[gas]
            units = {
                "ppm": 1,
                "ppb": 0.001,
                "mg": per_mg,
                "[µμu]g": per_mg / 1000,
                r"\bg\W*m": per_mg * 1000,
                "%": 10_000,
            }
            to_ppm = next((factor for unit, factor in units.items() if re.search(unit, title, re.IGNORECASE)), None)
            if to_ppm is None:
                self._notice(gettext_noop("%(name)s names no unit, and was read as ppm."), name=quoted(title))
            yield Column(at, title if self.header.count(title) == 1 else f"{title} {at + 1}", gas, to_ppm or 1)

    def _side_of(self, point: str) -> str:
        if not (side := _side(point)):
            self._notice(
                gettext_noop("%(name)s is not named as inside or outside, and was left out."), name=quoted(point)
            )
        elif not _has(point, SIDES[side]):
            self._notice(gettext_noop("“In” was read as inside the stable, and “out” as outside it."))
        return side

    def _numbers(self, column: Column) -> "pd.Series[float]":
        cells = self._cells(column.at).str.replace(r"\s", "", regex=True)
        # With both marks in a number, the first groups the thousands.
        cells = cells.str.replace(r"[.,](?=\d{3}[.,])", "", regex=True).str.replace(",", ".")
        return pd.to_numeric(cells, errors="coerce").astype(float) * column.to_ppm

    def _times(self) -> "pd.Series[pd.Timestamp]":
        """For the rows that have one. The date and the time may each have a column."""
        columns = [
            self._cells(at).tolist() for at, title in enumerate(self.header) if _has(title, TIMES) and not _gas(title)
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


def _has(title: str, words: set[str]) -> bool:
    found = all_words(title)
    return not words.isdisjoint([*found.split(), *re.findall("[a-z]+", found)])


def _gas(title: str) -> str:
    return next((gas for gas, words in GASES.items() if _has(title, words)), "")


def _side(title: str) -> str:
    without_unit = re.sub(r"\bin (ppm|ppb|[mµμu]?g)", " ", title, flags=re.IGNORECASE)
    return next(
        (side for sides in (SIDES, BARE_SIDES) for side, words in sides.items() if _has(without_unit, words)), ""
    )
