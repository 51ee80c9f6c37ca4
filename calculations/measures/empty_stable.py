"""What the measures share that count the days on which a stable stands empty."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from math import ceil

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.exact import round_down
from calculations.measures import empty_periods
from calculations.measures.chores import Chore, DailyCleaning
from calculations.measures.definition import MeasureRules
from calculations.measures.empty_periods import EmptyPeriods
from calculations.measures.forecasting import (
    Need,
    Option,
    Pace,
    least_amount,
    moment_at,
    rest_of_year,
    shifted,
    starting_between,
    supposing,
)
from calculations.records import Record
from calculations.result import Finding
from calculations.rulesets.schema import Figure, Fit, Steps
from calculations.times import DAY, SECOND, Moment, from_micros, midnight
from calculations.vocabulary import Correction, Kind, VentilationState

MINUTE = 60 * SECOND


class EmptyStableRules(MeasureRules):
    prompt_days: Figure
    steps: Steps

    @abstractmethod
    def litter_matters(self, enrolment: Enrolment) -> bool: ...

    def prompt_chore(self, code: str, kind: Kind) -> Chore:
        return Chore(code, kind, within_dates=int(self.prompt_days.value))

    def pit_chore(self, enrolment: Enrolment) -> Chore:
        outlasts_soiling = Correction.SOILING_KEEPS_THE_PIT in enrolment.rules.corrections
        return replace(self.prompt_chore("empty_pit", Kind.PIT_EMPTIED), outlasts_soiling=outlasts_soiling)

    def reach(self, case: Case) -> tuple[int, int]:
        return empty_periods.reach(case)

    def rewards_interventions(self) -> bool:
        return False

    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        return []

    def chores_start(self, case: Case, away: Record) -> datetime:
        """An interruption starts the clock anew."""
        if not away.is_open:
            return away.start.instant
        litter_matters = self.litter_matters(case.enrolment)
        periods = EmptyPeriods(case, case.calendar, int(self.prompt_days.value), litter_matters=litter_matters).periods
        return next((from_micros(period.start) for period in periods if period.is_open), away.start.instant)

    def spoilers(self, case: Case, away: Record) -> list[Finding]:
        """Whatever has happened, the days to come can still count."""
        return []

    def need(self, case: Case, target: Fraction, start: int) -> Need:
        def earned_by(until: int) -> Fraction:
            return round_down(self.judge(supposing(case, records, until=until)).reduction, 1)

        # A new period starts on a whole minute, so that the answer is one too.
        start = start if is_empty_now(case) else start // MINUTE * MINUTE
        records = standing_empty(case, start)
        minutes = range(start // MINUTE * MINUTE + MINUTE, case.calendar.end + 1, MINUTE)
        until, percent = least_amount(minutes, earned_by, target)
        if until is None:
            return Need(state="out_of_reach", percent=percent)
        days = ceil(Fraction(case.calendar.clock(until) - case.calendar.clock(start), DAY))
        first = case.calendar.date_of(case.calendar.day_of(start))
        return Need(state="days", percent=percent, days=days, first_day=first, moment=from_micros(until))

    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> Iterator[Option]:
        year = blank.calendar
        for days, _percent in self.steps.rows:
            yield Option(supposing(blank, standing_empty(blank, year.start), until=year.start_of(days)), days=days)


def is_empty_now(case: Case) -> bool:
    return any(record.is_open for record in case.timeline.of(Kind.VACANCY))


def standing_empty(case: Case, start: int) -> list[Record]:
    """Empty from `start` on, with floor and pit done at once. An open vacancy simply runs on into it."""
    first = from_micros(start).astimezone(case.enrolment.timezone).date()
    return [
        *(Record(kind, moment_at(start)) for kind in (Kind.VACANCY, Kind.FLOOR_CLEARED, Kind.PIT_EMPTIED)),
        Record(Kind.VENTILATION, *rest_of_year(case, first), state=VentilationState.OFF),
    ]


def back_in_at(case: Case, moment: datetime) -> Case:
    return replace(case, records=[one._replace(end=Moment(moment)) if one.is_open else one for one in case.records])


def like_last_year(case: Case, today: date, kinds: tuple[Kind, ...]) -> Pace:
    zone, a_year = case.enrolment.timezone, date(case.year, 12, 31) - date(case.year - 1, 12, 31)
    last_year = starting_between(case, kinds, today - a_year, date(case.year, 1, 1))
    closed = back_in_at(case, case.as_of or midnight(today, zone))
    return Pace(supposing(closed, [shifted(record, a_year, zone) for record in last_year]), "last_year")
