"""What is still needed to reach a percentage."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from fractions import Fraction
from math import ceil

from calculations import measures
from calculations.case import Case
from calculations.exact import round_down
from calculations.planning import supposing as made_up
from calculations.planning.supposing import earned, supposing
from calculations.routine import routine
from calculations.times import DAY, HOUR, SECOND, from_micros
from calculations.vocabulary import Kind, Measure

MINUTE = 60 * SECOND
SMALLEST_GAIN = Fraction(1, 10)
USUAL_HOURS_WITHOUT_RECORDS = 6


@dataclass(frozen=True, kw_only=True)
class Need:
    """`state` is "met", "out_of_reach", or what it takes: "cleaning" alone, more "hours", or more "days" empty."""

    state: str
    percent: Fraction
    """What is earned then or, if out of reach, the most that can be."""
    hours: int = 0
    days: int = 0
    hours_a_day: Fraction = Fraction()
    longer_than_usual: bool = False
    last_day: date | None = None
    moment: datetime | None = None


def need(case: Case, target: Fraction) -> Need:
    so_far = earned(case)
    if so_far >= target:
        return Need(state="met", percent=so_far)
    if case.now >= case.calendar.end or case.enrolment.measure == Measure.NONE:
        return Need(state="out_of_reach", percent=so_far)
    start = max(case.now, case.calendar.start)
    return (_hours if case.enrolment.measure == Measure.DAILY_GRAZING else _empty_days)(case, target, start)


def next_step(case: Case) -> Need:
    return need(case, earned(case) + SMALLEST_GAIN)


def _hours(case: Case, target: Fraction, start: int) -> Need:
    year = case.calendar
    today = year.date_of(year.day_of(start))
    cleaning = made_up.cleaning_every_day(case, today)
    so_far = made_up.with_todays_window(case)
    is_out = so_far is not case

    def with_hours(hours: int) -> Fraction:
        # A herd that is out now stays out or, if that window is beyond saving, comes in and goes out again.
        starts = (start, start + 1) if is_out else (start,)
        return max(earned(supposing(so_far, [*cleaning, *made_up.grazing(at, at + hours * HOUR)])) for at in starts)

    hours, percent = _least(range((year.end - start) // HOUR + 1), with_hours, target)
    if hours is None:
        return Need(state="out_of_reach", percent=percent)
    if not hours:
        days = range(year.day_of(start), year.length)
        outcome = measures.judge(supposing(so_far, cleaning))
        day, _ = _least(days, lambda day: round_down(outcome.earned_by(day + 1), 1), target)
        return Need(state="cleaning", percent=percent, last_day=year.date_of(days[-1] if day is None else day))

    usual, days_left = _usual_hours(case), year.length - year.day_of(start)
    hours_a_day = max(usual, -round_down(Fraction(-hours, days_left), 1))
    days_needed = ceil(hours / hours_a_day)
    return Need(
        state="hours",
        percent=percent,
        hours=hours,
        days=days_needed,
        hours_a_day=hours_a_day,
        longer_than_usual=hours_a_day > usual,
        last_day=today + timedelta(days=days_needed - 1),
    )


def _usual_hours(case: Case) -> Fraction:
    """The mean of the days that counted, but no less than a window needs."""
    counted = measures.judge(case).sheet.counted
    days = int((counted > 0).sum())
    mean = round_down(Fraction(int(counted.sum()), days * HOUR), 1) if days else USUAL_HOURS_WITHOUT_RECORDS
    steps = routine(case.enrolment)
    shortest = steps.counts_after if steps and steps.counts_after else timedelta(hours=1)
    return max(Fraction(mean), Fraction(shortest // timedelta(minutes=1), 60))


def _empty_days(case: Case, target: Fraction, start: int) -> Need:
    is_empty_now = any(record.is_open for record in case.timeline.of(Kind.VACANCY))
    # A new period starts on a whole minute, so that the answer is one too.
    start = start if is_empty_now else start // MINUTE * MINUTE
    records = made_up.standing_empty(case, start)
    minutes = range(start // MINUTE * MINUTE + MINUTE, case.calendar.end + 1, MINUTE)
    until, percent = _least(minutes, lambda until: earned(supposing(case, records, until=until)), target)
    if until is None:
        return Need(state="out_of_reach", percent=percent)
    days = ceil(Fraction(case.calendar.clock(until) - case.calendar.clock(start), DAY))
    return Need(state="days", percent=percent, days=days, moment=from_micros(until))


def _least(amounts: range, earns: Callable[[int], Fraction], target: Fraction) -> tuple[int | None, Fraction]:
    """The least amount that reaches the target, and what it earns. If none does, what the greatest earns."""
    if (most := earns(amounts[-1])) < target:
        return None, most
    least = amounts[bisect_left(amounts, target, key=earns)]
    return least, earns(least)
