"""One line of a paper calendar: a date with times out and in, the counts, and the cleaning."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from calculations.vocabulary import Kind, Method

COUNTS = ("herd", "out", "sick_bay")

Clock = time | datetime
"""A time on the row's date, or a whole moment, which is taken as it is."""


@dataclass(frozen=True, kw_only=True)
class DayRow:
    day: date
    out_at: Clock | None = None
    in_at: Clock | None = None
    herd: object = None
    out: object = None
    sick_bay: object = None
    scraped_at: Clock | None = None
    flushed_at: Clock | None = None
    litres_per_m2: object = None

    @property
    def ends_next_day(self) -> bool:
        return isinstance(self.out_at, time) and isinstance(self.in_at, time) and self.in_at < self.out_at

    def records(self) -> Iterator[tuple[dict[str, object], dict[str, str]]]:
        """Yield each record's fields, still to be validated, and the columns that its times came from."""
        if self.out_at is not None:
            counts = {"herd": self.herd, "out": self.out, "sick_bay": self.sick_bay}
            window = {"kind": Kind.GRAZING, "start": self._on(self.out_at), "end": self._end(), **counts}
            yield window, {"start": "out_at", "end": "in_at"}
        if self.scraped_at is not None:
            yield self._cleaning(self.scraped_at) | {"method": Method.SCRAPER}, {"start": "scraped_at"}
        if self.flushed_at is not None:
            water = {"method": Method.WATER, "litres_per_m2": self.litres_per_m2}
            yield self._cleaning(self.flushed_at) | water, {"start": "flushed_at"}

    def _cleaning(self, at: Clock) -> dict[str, object]:
        in_the_night = self.ends_next_day and isinstance(at, time) and isinstance(self.in_at, time) and at < self.in_at
        return {"kind": Kind.CLEANING, "start": self._on(at, next_day=in_the_night)}

    def _end(self) -> datetime | None:
        return None if self.in_at is None else self._on(self.in_at, next_day=self.ends_next_day)

    def _on(self, at: Clock, *, next_day: bool = False) -> datetime:
        return at if isinstance(at, datetime) else datetime.combine(self.day + timedelta(days=next_day), at)
