"""One calendar year at a stable. Days are numbered from 0, on 1 January."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from calculations.records import Record
from calculations.times import DAY, MICROSECOND, from_micros, midnight, to_micros

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class LocalYear:
    number: int
    zone: ZoneInfo
    midnights: Integers
    """The start of each day, and the end of the last."""

    @property
    def length(self) -> int:
        return len(self.midnights) - 1

    @property
    def start(self) -> int:
        return int(self.midnights[0])

    @property
    def end(self) -> int:
        return int(self.midnights[-1])

    @cached_property
    def dates(self) -> list[str]:
        return [self.date_of(day).isoformat() for day in range(self.length)]

    def date_of(self, day: int) -> date:
        return date(self.number, 1, 1) + timedelta(days=day)

    def day_of_date(self, day: date) -> int:
        return (day - date(self.number, 1, 1)).days

    def clock(self, instant: int) -> int:
        """Return the time since New Year as the local clock tells it, on which every day has 24 hours."""
        face = from_micros(instant).astimezone(self.zone).replace(tzinfo=None)
        return (face - datetime.combine(self.date_of(0), time.min)) // MICROSECOND

    def day_of(self, instant: int) -> int:
        """Return the day's number, which is negative or past the last for other years."""
        return self.clock(instant) // DAY

    def start_of(self, day: int) -> int:
        return to_micros(midnight(self.date_of(day), self.zone))

    def clip(self, first: int, stop: int) -> range:
        return range(min(max(first, 0), self.length), min(max(stop, 0), self.length))

    def days_between(self, start: int, end: int) -> range:
        """This year's days that hold any time from `start` up to, not including, `end`."""
        return self.clip(self.day_of(start), self.day_of(end - 1) + 1)

    def last_covering(self, records: Sequence[Record]) -> list[Record | None]:
        """Return, for each day, the last of these date ranges that covers it."""
        covering = np.full(self.length, -1)
        for index, record in enumerate(records):
            first, last = (to_micros(moment.instant) for moment in (record.start, record.end or record.start))
            days = self.days_between(first, last + 1)
            covering[days.start : days.stop] = index
        return [records[index] if index >= 0 else None for index in covering.tolist()]

    def days_ended_by(self, instant: int) -> int:
        return len(self.clip(0, self.day_of(instant)))

    def time_per_day(self, starts: Integers, ends: Integers) -> Integers:
        """Spread sorted spans that do not overlap over the days, without visiting a span once per day."""
        if not len(starts):
            return np.zeros(self.length, dtype=np.int64)
        begun = np.searchsorted(starts, self.midnights, side="right")
        total = np.concatenate(([0], np.cumsum(ends - starts)))[begun]
        still_to_run = np.where(begun > 0, np.maximum(ends[begun - 1] - self.midnights, 0), 0)
        return np.diff(total - still_to_run)

    def isoformat(self, instant: int) -> str:
        return from_micros(instant).astimezone(self.zone).isoformat()


@lru_cache(maxsize=256)
def local_year(number: int, zone: ZoneInfo) -> LocalYear:
    first, after = date(number, 1, 1), date(number + 1, 1, 1)
    days = (first + timedelta(days=day) for day in range((after - first).days + 1))
    midnights = np.array([to_micros(midnight(day, zone)) for day in days], dtype=np.int64)
    midnights.flags.writeable = False
    return LocalYear(number, zone, midnights)
