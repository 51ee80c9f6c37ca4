"""The periods in which a stable stood empty, which both vacancy measures count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from calculations import limits
from calculations.case import Case
from calculations.local_year import Integers, LocalYear, local_year
from calculations.measures import disallowed
from calculations.measures.sheet import Sheet
from calculations.records import Record
from calculations.timeline import Series, Span, merge, span_of
from calculations.times import DAY, to_micros
from calculations.vocabulary import Correction, Kind, Scope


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
    left: int | None = None
    """The animals last left at this instant. Soiling starts a new period, but is no leaving."""
    sighting: Record | None = None
    """If that was no turnout, they were seen inside."""
    interruption: Record | None = None


class EmptyPeriods:
    """One year's periods, and the conditions on them. Findings go to `sheet`."""

    def __init__(self, case: Case, year: LocalYear, prompt_days: int, *, litter_matters: bool = False) -> None:
        self.year, self.prompt_days, self.now = year, prompt_days, case.now
        self.sheet = Sheet(year)
        disallowed.enter(case, self.sheet, Scope.ABSENCE)
        self.ruled_out = disallowed.days_ruled_out(case, year, Scope.ABSENCE)
        self._keeps_pit = case.heeds(Correction.SOILING_KEEPS_THE_PIT)
        self._sightings = case.timeline.events(Kind.ANIMALS_INSIDE)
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

    def for_the_pit(self, period: Period) -> Period:
        """Return the period as reckoned from the animals' leaving, since soiling does not fill the pit."""
        if not self._keeps_pit or period.left in (None, period.start):
            return period
        self.readings.add("soiling-keeps-pit")
        left = period.left or 0
        return replace(period, start=left, first_day=self.year.day_of(left), interruption=period.sighting)

    def first_event(
        self, period: Period, events: Series, *, dates_early: int = 0, after_the_animals: bool = False
    ) -> tuple[Record, int] | None:
        """Return the event that decides for a period, with its day."""
        if self._keeps_pit and period.sighting:
            dates_early, after_the_animals = 0, True
        earliest = self.year.start_of(period.first_day - dates_early)
        for position in events.within(earliest, period.end - 1):
            event, instant = events.records[position], events.instant(position)
            if not after_the_animals or event.start.date_only or instant >= period.start:
                if (day := self.year.day_of(instant)) != period.first_day:
                    self.readings.add("prompt" if day > period.first_day else "early-pit")
                return event, day
        return None

    def blame(self, period: Period) -> tuple[list[Record], dict[str, Any]]:
        """Return the interruption that made a chore needed again, as a finding's records and what it found."""
        if not self._keeps_pit or (cause := period.interruption) is None:
            return [], {}
        return [cause], {
            "blames": "period_interrupted",
            "by": cause.kind.value,
            "at": cause.start.isoformat(self.year.zone),
        }

    def is_prompt(self, period: Period, day: int) -> bool:
        return day <= period.first_day + self.prompt_days

    def can_still_be_prompt(self, period: Period) -> bool:
        return period.is_open and self.is_prompt(period, self.year.day_of(self.now))

    def after_required(self, period: Period, events: Series, *, code: str, late_reading: str, **when: Any) -> Stretch:
        """Return what counts of a period that needs an event, which is found as in `first_event`.

        All counts if it was prompt, the dates after it if it was late, and otherwise nothing.
        """
        required = {"by": self.year.date_of(period.first_day + self.prompt_days).isoformat()}
        first, (causes, blamed) = self.first_event(period, events, **when), self.blame(period)
        if first is None:
            for_now, found = self.can_still_be_prompt(period), {"date": None, **blamed}
            self.sheet.lose(code, period.empty.days, [*causes, *period.records], required, found, for_now=for_now)
            return Stretch(0, 0)
        event, day = first
        if self.is_prompt(period, day):
            return period.empty
        lost = Stretch(period.empty.start, min(period.empty.end, (day + 1) * DAY))
        if lost.length or not self._keeps_pit:
            found = {"date": self.year.date_of(day).isoformat(), **blamed}
            self.sheet.lose(code, lost.days, [*causes, event, *period.records], required, found)
        self.readings.add(late_reading)
        return period.empty.from_day(day + 1)

    def allowed_runs(self, stretch: Stretch) -> Iterator[Stretch]:
        """Yield what lies between the dates that an inspector ruled out."""
        for is_ruled_out, run in groupby(stretch.days, key=lambda day: self.ruled_out[day]):
            if not is_ruled_out and (days := list(run)):
                yield Stretch(max(stretch.start, days[0] * DAY), min(stretch.end, (days[-1] + 1) * DAY))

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
            seen = self._sightings.within(vacancy.start + 1, start)
            sighting = self._sightings.records[seen[-1]] if seen else None
            left = self._sightings.instant(seen[-1]) if seen else vacancy.start
            cause = sighting if sighting and left == start else interruptions.get(start)
            is_running = is_open and end == vacancy.end
            yield Period(start, end, records, is_running, year.day_of(start), empty, left, sighting, cause)

    def _interruptions(self, vacancy: Span) -> dict[int, Record]:
        mucked_out_by = self.year.start_of(self.year.day_of(vacancy.start) + self.prompt_days + 1)
        if self._litter_moves.inside(vacancy.start, vacancy.end):
            self.readings.add("litter")
        return {
            events.instant(position): events.records[position]
            for events, after in ((self._litter_moves, mucked_out_by - 1), (self._disturbances, vacancy.start))
            for position in events.inside(after, vacancy.end)
        }


def reach(case: Case, dates_early: int = 0) -> tuple[int, int]:
    zone = case.enrolment.timezone
    first_year = local_year(case.year - case.enrolment.averaging_years + 1, zone)
    start, end = first_year.start, case.calendar.end
    for vacancy in _vacancies(case):
        if vacancy.start < case.calendar.end and vacancy.end > first_year.start:
            is_open = any(record.is_open for record in vacancy.records)
            start = min(start, first_year.start_of(first_year.day_of(vacancy.start) - dates_early))
            end = max(end, local_year(limits.LAST_YEAR, zone).end if is_open else vacancy.end)
    return start, end


def _vacancies(case: Case) -> list[Span]:
    records = case.timeline.of(Kind.VACANCY)
    begun = (record for record in records if record.end or to_micros(record.start.instant) < case.now)
    return merge(span_of(record, open_until=case.now) for record in begun)
