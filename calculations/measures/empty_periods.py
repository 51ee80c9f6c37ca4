"""The periods in which a stable stood empty, which both vacancy measures count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calculations import limits
from calculations.case import Case
from calculations.local_year import Integers, LocalYear, local_year
from calculations.measures.sheet import Sheet
from calculations.records import Record
from calculations.timeline import Series, Span, merge, span_of
from calculations.times import DAY, to_micros
from calculations.vocabulary import Kind


class Stretch(NamedTuple):
    """Time by the local clock, counted from New Year and kept within the year."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return max(self.end - self.start, 0)

    @property
    def days(self) -> range:
        return range(self.start // DAY, -(-self.end // DAY)) if self.length else range(0)

    def from_day(self, day: int) -> "Stretch":
        return Stretch(max(self.start, day * DAY), self.end)

    def per_day(self) -> Integers:
        """Return the time on each of its `days`."""
        midnights = np.arange(self.days.start, self.days.stop + 1, dtype=np.int64) * DAY
        return np.diff(midnights.clip(self.start, self.end)).astype(np.int64)


@dataclass(frozen=True)
class Period:
    start: int
    end: int
    records: Sequence[Record]
    is_open: bool
    first_day: int
    empty: Stretch
    """This is its time in the year, without the dates of the interruptions at its ends."""


class EmptyPeriods:
    """One year's periods, and the conditions on them. Findings go to `sheet`."""

    def __init__(self, case: Case, year: LocalYear, prompt_days: int, *, litter_matters: bool = False) -> None:
        self.year, self.prompt_days, self.now = year, prompt_days, case.now
        self.sheet = Sheet(year)
        self.readings: set[str] = set()
        self._disturbances = case.timeline.events(Kind.ANIMALS_INSIDE, Kind.SOILING)
        self._litter_moves = case.timeline.events(Kind.LITTER_DISTURBED) if litter_matters else Series([])
        self.periods = [
            period
            for vacancy in _vacancies(case)
            if vacancy.start < year.end and vacancy.end > year.start
            for period in self._split(vacancy)
        ]
        if any(period.empty.length and (period.empty.start % DAY or period.empty.end % DAY) for period in self.periods):
            self.readings.add("clock-days")

    def first_event(self, period: Period, events: Series) -> tuple[Record, int] | None:
        """Return the event that decides for a period, with its day."""
        belonging = events.within(self.year.start_of(period.first_day), period.end - 1)
        if not belonging:
            return None
        day = self.year.day_of(events.instant(belonging[0]))
        if day > period.first_day:
            self.readings.add("prompt")
        return events.records[belonging[0]], day

    def is_prompt(self, period: Period, day: int) -> bool:
        return day <= period.first_day + self.prompt_days

    def can_still_be_prompt(self, period: Period) -> bool:
        return period.is_open and self.is_prompt(period, self.year.day_of(self.now))

    def after_required(self, period: Period, events: Series, *, code: str, late_reading: str) -> Stretch:
        """Return what counts of a period that needs an event: all if it was prompt, the dates after it if late, or
        none.
        """
        required = {"by": self.year.date_of(period.first_day + self.prompt_days).isoformat()}
        first = self.first_event(period, events)
        if first is None:
            for_now = self.can_still_be_prompt(period)
            self.sheet.lose(code, period.empty.days, period.records, required, {"date": None}, for_now=for_now)
            return Stretch(0, 0)
        event, day = first
        if self.is_prompt(period, day):
            return period.empty
        lost = Stretch(period.empty.start, min(period.empty.end, (day + 1) * DAY))
        found = {"date": self.year.date_of(day).isoformat()}
        self.sheet.lose(code, lost.days, [event, *period.records], required, found)
        self.readings.add(late_reading)
        return period.empty.from_day(day + 1)

    def _split(self, vacancy: Span) -> Iterator[Period]:
        year = self.year
        records = list(dict.fromkeys(vacancy.records))[: limits.MAX_RECORDS_NAMED]
        is_open = vacancy.end == self.now and any(record.is_open for record in vacancy.records)
        interruptions = self._interruptions(vacancy)
        for instant, event in sorted(interruptions.items()):
            if days := year.days_between(instant, instant + 1):
                found = {"interruptions": 1, "by": event.kind.value, "at": event.start.isoformat(year.zone)}
                self.sheet.lose("period_interrupted", days, [event, *records], {"interruptions": 0}, found)
        for start, end in pairwise([vacancy.start, *sorted(interruptions), vacancy.end]):
            if start >= year.end or end <= year.start:
                continue
            empty_from = (year.day_of(start) + 1) * DAY if start in interruptions else year.clock(start)
            empty_until = year.day_of(end) * DAY if end in interruptions else year.clock(end)
            empty = Stretch(max(empty_from, 0), min(empty_until, year.length * DAY))
            if start in interruptions or end in interruptions:
                self.readings.add("interruption")
            yield Period(start, end, records, is_open and end == vacancy.end, year.day_of(start), empty)

    def _interruptions(self, vacancy: Span) -> dict[int, Record]:
        mucked_out_by = self.year.start_of(self.year.day_of(vacancy.start) + self.prompt_days + 1)
        if self._litter_moves.inside(vacancy.start, vacancy.end):
            self.readings.add("litter")
        return {
            events.instant(position): events.records[position]
            for events, after in ((self._litter_moves, mucked_out_by - 1), (self._disturbances, vacancy.start))
            for position in events.inside(after, vacancy.end)
        }


def reach(case: Case) -> tuple[int, int]:
    zone = case.enrolment.timezone
    first_year = local_year(case.year - case.enrolment.averaging_years + 1, zone)
    start, end = first_year.start, case.calendar.end
    for vacancy in _vacancies(case):
        if vacancy.start < case.calendar.end and vacancy.end > first_year.start:
            is_open = any(record.is_open for record in vacancy.records)
            start = min(start, first_year.start_of(first_year.day_of(vacancy.start)))
            end = max(end, local_year(limits.LAST_YEAR, zone).end if is_open else vacancy.end)
    return start, end


def _vacancies(case: Case) -> list[Span]:
    records = case.timeline.of(Kind.VACANCY)
    begun = (record for record in records if record.end or to_micros(record.start.instant) < case.now)
    return merge(span_of(record, open_until=case.now) for record in begun)
