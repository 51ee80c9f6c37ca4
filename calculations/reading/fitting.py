"""What a layout goes by, and what it answers, when it judges how well a table fits it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import IntEnum
from statistics import median
from typing import NamedTuple

from calculations.messages import Message, quoted
from calculations.reading import periods, words
from calculations.reading.columns import Column
from calculations.reading.moments import parse_moment


class Certainty(IntEnum):
    IMPOSSIBLE = 0
    """The table lacks a column that the layout needs."""
    CONTRADICTED = 1
    """It has those columns, but shows that it is about something else."""
    POSSIBLE = 2
    """It does not say what it is, so the user is asked."""
    LIKELY = 3
    SURE = 4
    SPELLED_OUT = 5
    """Each row says what it is."""


class Fit(NamedTuple):
    certainty: Certainty
    roles: tuple[str, ...] = ()
    doubt: Message | None = None
    """Why the layout is not more certain."""


NO_FIT = Fit(Certainty.IMPOSSIBLE)


def best_of(fits: dict[str, Fit]) -> Fit:
    return max(fits.values(), key=lambda fit: (fit.certainty, sum(map(bool, fit.roles))))


@dataclass
class Attempt:
    """A table's columns with the roles that they would have in one layout."""

    columns: list[Column]
    title: str
    roles: list[str]

    def has(self, *roles: str) -> bool:
        return not set(roles).isdisjoint(self.roles)

    def column(self, role: str) -> Column:
        return self.columns[self.roles.index(role)] if role in self.roles else Column("", [])

    def holds(self, *roles: str) -> set[str]:
        return {self.column(role).holds for role in roles if role in self.roles}

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns}

    @property
    def unexplained(self) -> list[Column]:
        unread = (column for column, role in zip(self.columns, self.roles, strict=True) if not role)
        return [column for column in unread if column.values and column.name not in words.NEUTRAL_HEADERS]

    def about(self, *subjects: str) -> Column | None:
        """Return the first unexplained column whose header is about one of the subjects."""
        return next((one for one in self.unexplained if any(words.is_about(it, one.header) for it in subjects)), None)

    @property
    def has_moments(self) -> bool:
        """Return whether its rows say the date and the time of day, or it is an empty template."""
        held = self.holds("date", "start", "end")
        has_time = self.has("start_time", "end_time") or any(self.column(it).could_be_times for it in ("start", "end"))
        return "moment" in held or ("date" in held and has_time) or (held == {"nothing"} and self.has("start", "end"))

    def guess_moments(self) -> None:
        """Go by the values where the headers are unknown, for a user who will say what the table is."""
        for role, held in (("start", "moment"), ("date", "date"), ("start", "time")):
            unread = [at for at, column in enumerate(self.columns) if not self.roles[at] and not column.is_a_duration]
            free = [at for at in unread if self.columns[at].holds == held]
            if len(free) == 1 and role not in self.roles and not self.has_moments:
                self.roles[free[0]] = role

    @property
    def usual_length(self) -> timedelta | None:
        """Return the median time from start to end. It is negative if the end has the earlier date."""
        lengths = [
            # Without dates, an earlier end is on the next day.
            (last - first).seconds if first.year == last.year == date.min.year else (last - first).total_seconds()
            for first, last in pairs_of_moments(self._moments("start"), self._moments("end"))
        ]
        return timedelta(seconds=median(lengths)) if lengths else None

    def _moments(self, role: str) -> list[str]:
        dates, times = self.column(role).sample, self.column(f"{role}_time").sample
        return [f"{day} {time}" for day, time in zip(dates, times, strict=True)] if times else dates

    def fit(self, certainty: Certainty, doubt: str = "", column: Column | None = None) -> Fit:
        values = {"column": quoted(column.header.strip())} if column else {}
        return Fit(certainty, tuple(self.roles), Message((), doubt, values) if doubt else None)


def pairs_of_moments(starts: Sequence[str], ends: Sequence[str]) -> list[tuple[datetime, datetime]]:
    """Read the rows in which both can be read. A time without a date gets that of the other, or the first of all."""
    day_first = all(parse_moment(cell) or not parse_moment(cell, day_first=False) for cell in (*starts, *ends))
    pairs = []
    for cells in zip(starts, ends, strict=False):
        first, last = (
            parse_moment(cell, day_first=day_first)
            or periods.parse_clock(cell)
            or periods.parse_without_year(cell, periods.LEAP_YEAR, None, day_first=day_first)
            for cell in cells
        )
        if first and last:
            day = first.day or last.day or date.min
            start, end = (datetime.combine(one.day or day, datetime.min.time()) for one in (first, last))
            start, end = start + (first.clock or timedelta()), end + (last.clock or timedelta())
            pairs.append((start, end + timedelta(days=bool(first.day and not last.day and end < start))))
    return pairs
