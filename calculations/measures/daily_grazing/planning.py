"""Looking ahead, with made-up windows in which every condition is met."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil

from calculations import limits
from calculations.case import Case
from calculations.exact import round_down
from calculations.measures.daily_grazing.windows import KINDS
from calculations.measures.definition import MeasureRules
from calculations.measures.forecasting import (
    Need,
    Option,
    Pace,
    end_of_grazing,
    in_season,
    least_amount,
    moment_at,
    rest_of_year,
    shifted,
    starting_between,
    supposing,
)
from calculations.records import Record
from calculations.times import DAY, HOUR, Moment, to_micros
from calculations.vocabulary import Kind, Method

PLENTY_OF_WATER = Decimal(limits.MAX_LITRES)
USUAL_HOURS_WITHOUT_RECORDS = 6
RECENT_DAYS = 28


def hours_needed(rules: MeasureRules, case: Case, target: Fraction, start: int) -> Need:
    year = case.calendar
    today = year.date_of(year.day_of(start))
    cleaning = cleaning_every_day(case, today)
    so_far = with_todays_window(case)
    is_out = so_far is not case
    turnout = start if is_out else in_season(case, start)

    def with_hours(hours: int) -> Fraction:
        # A herd that is out now stays out or, if that window is beyond saving, comes in and goes out again.
        starts = (turnout, turnout + 1) if is_out else (turnout,)
        years = (supposing(so_far, [*cleaning, *grazing(at, at + hours * HOUR)]) for at in starts)
        return round_down(max(rules.judge(year).reduction for year in years), 1)

    hours, percent = least_amount(range((year.end - turnout) // HOUR + 1), with_hours, target)
    if hours is None:
        return Need(state="out_of_reach", percent=percent)
    if not hours:
        return cleaning_needed(rules, so_far, target, start)

    usual, first = _usual_hours(rules, case), year.date_of(year.day_of(turnout))
    days_left = (end_of_grazing(case, first) - first).days
    if hours * HOUR > days_left * DAY:
        days_left = year.length - year.day_of(turnout)
    hours_a_day = max(usual, -round_down(Fraction(-hours, days_left), 1))
    days_needed = ceil(hours / hours_a_day)
    return Need(
        state="hours",
        percent=percent,
        hours=hours,
        days=days_needed,
        hours_a_day=hours_a_day,
        longer_than_usual=hours_a_day > usual,
        first_day=first,
        last_day=first + timedelta(days=days_needed - 1),
    )


def cleaning_needed(rules: MeasureRules, case: Case, target: Fraction, start: int) -> Need:
    """Return until when the floor must be cleaned, if nothing else is done."""
    year = case.calendar
    days = range(year.day_of(start), year.length)
    outcome = rules.judge(supposing(case, cleaning_every_day(case, year.date_of(days[0]))))
    day, most = least_amount(days, lambda day: round_down(outcome.earned_by(day + 1), 1), target)
    if day is None:
        return Need(state="out_of_reach", percent=most)
    return Need(state="cleaning", percent=round_down(outcome.reduction, 1), last_day=year.date_of(day))


def _usual_hours(rules: MeasureRules, case: Case) -> Fraction:
    """The mean of the days that counted, this year or else last season, but no less than a window needs."""
    counted = rules.judge(case).sheet.counted
    if not counted.any():
        counted = rules.judge(supposing(case, _last_season(case, case.calendar.date_of(0)))).sheet.counted
    days = int((counted > 0).sum())
    mean = round_down(Fraction(int(counted.sum()), days * HOUR), 1) if days else USUAL_HOURS_WITHOUT_RECORDS
    steps = rules.routine(case.enrolment)
    shortest = steps.counts_after if steps and steps.counts_after else timedelta(hours=1)
    return max(Fraction(mean), Fraction(shortest // timedelta(minutes=1), 60))


def repeating_recent_days(case: Case, today: date) -> Pace:
    season_end = end_of_grazing(case, today)
    zone, new_year = case.enrolment.timezone, date(case.year + 1, 1, 1)
    first_logged = min((record.start.local(zone).date() for record in case.records), default=today)
    first = min(max(today - timedelta(days=RECENT_DAYS), date(case.year, 1, 1), first_logged), today)
    cycle = (today - first).days
    recent = list(starting_between(case, KINDS, first, today))
    repeats = []
    for days_on in range(cycle, (new_year - first).days, cycle) if cycle else ():
        for record in (shifted(record, timedelta(days=days_on), zone) for record in recent):
            if record.start.local(zone).date() < (season_end if record.kind == Kind.GRAZING else new_year):
                repeats.append(record)
    return Pace(supposing(case, repeats), "recent_days", cycle, season_end - timedelta(days=1))


def with_last_season(pace: Pace, case: Case, today: date) -> Pace:
    """Until the herd first goes out, the days to come are taken to have last year's grazing."""
    has_grazed = any(starting_between(case, (Kind.GRAZING,), date(case.year, 1, 1), today + timedelta(days=1)))
    if has_grazed or not (records := _last_season(case, today)):
        return pace
    return replace(pace, case=supposing(pace.case, records), assumption="last_season")


def _last_season(case: Case, first: date) -> list[Record]:
    """Return last year's windows from this date on, a year later. Its passes are not in a case, so they are made up."""
    a_year = date(case.year, 12, 31) - date(case.year - 1, 12, 31)
    earlier = starting_between(case, (Kind.GRAZING,), first - a_year, date(case.year, 1, 1))
    windows = [shifted(window, a_year, case.enrolment.timezone) for window in earlier]
    return [record for window in windows for record in (window, *_cleaned_at(window.start))]


def year_of_grazing(blank: Case, hours: int) -> Option:
    year = blank.calendar
    records = [*cleaning_every_day(blank, year.date_of(0)), *grazing(year.start, year.start + hours * HOUR)]
    return Option(supposing(blank, records), hours=hours)


def with_todays_window(case: Case) -> Case:
    """Return the case with the hours so far of a herd that is out.

    A window older than a day is more likely forgotten.
    """

    def is_out_now(record: Record) -> bool:
        return record.kind == Kind.GRAZING and record.is_open and 0 < case.now - to_micros(record.start.instant) < DAY

    if not any(map(is_out_now, case.records)):
        return case
    return replace(
        case, records=[one._replace(end=moment_at(case.now)) if is_out_now(one) else one for one in case.records]
    )


def grazing(start: int, end: int) -> list[Record]:
    """Return one long window. The sum adds up hours, however they are spread over the days."""
    if end <= start:
        return []
    out = moment_at(start)
    return [Record(Kind.GRAZING, out, moment_at(end), herd=1, out=1), *_cleaned_at(out)]


def _cleaned_at(moment: Moment) -> list[Record]:
    return [
        Record(Kind.CLEANING, moment, method=Method.SCRAPER),
        Record(Kind.CLEANING, moment, method=Method.WATER, litres_per_m2=PLENTY_OF_WATER),
    ]


def cleaning_every_day(case: Case, first: date) -> list[Record]:
    total = Record(Kind.CLEANING_TOTAL, *rest_of_year(case, first), passes=limits.MAX_PASSES)
    return [total._replace(method=Method.SCRAPER), total._replace(method=Method.WATER, litres_per_m2=PLENTY_OF_WATER)]
