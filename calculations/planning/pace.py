"""The year as it would end if things go on as they have been going."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from calculations.case import Case
from calculations.measures import KINDS
from calculations.planning.supposing import supposing
from calculations.records import SHAPES, Record
from calculations.times import Moment, midnight, to_moment
from calculations.vocabulary import Kind, Measure

RECENT_DAYS = 28
# Advice 2023.12a takes the grazing season to end with October. Nobody's summer pace lasts through winter.
FIRST_WINTER_MONTH = 11


@dataclass(frozen=True)
class Pace:
    case: Case
    assumption: str
    """`recent_days` repeat, the stable `stays_empty` for the season, or the rest is like `last_year`."""
    recent_days: int = 0
    grazing_until: date | None = None


def at_present_pace(case: Case) -> Pace | None:
    """Nothing for a year that is not under way."""
    year = case.calendar
    if not year.start <= case.now < year.end or case.enrolment.measure == Measure.NONE:
        return None
    today = year.date_of(year.day_of(case.now))
    winter = date(case.year, FIRST_WINTER_MONTH, 1)
    season_end = winter if today < winter else date(case.year + 1, 1, 1)
    if case.enrolment.measure == Measure.DAILY_GRAZING:
        return _repeating_recent_days(case, today, season_end)

    zone = case.enrolment.timezone
    is_empty_now = any(record.is_open for record in case.timeline.of(Kind.VACANCY))
    stays_empty = is_empty_now and case.enrolment.measure == Measure.CONTINUOUS_GRAZING
    back_in = Moment(midnight(season_end, zone) if stays_empty else case.as_of or midnight(today, zone))
    closed = replace(
        case, records=[record._replace(end=back_in) if record.is_open else record for record in case.records]
    )
    if stays_empty:
        return Pace(supposing(closed, []), "stays_empty", grazing_until=season_end - timedelta(days=1))
    a_year = date(case.year, 12, 31) - date(case.year - 1, 12, 31)
    last_year = _starting_between(case, today - a_year, date(case.year, 1, 1))
    return Pace(supposing(closed, [_shifted(record, a_year, zone) for record in last_year]), "last_year")


def _repeating_recent_days(case: Case, today: date, season_end: date) -> Pace:
    zone, new_year = case.enrolment.timezone, date(case.year + 1, 1, 1)
    first_logged = min((record.start.local(zone).date() for record in case.records), default=today)
    first = min(max(today - timedelta(days=RECENT_DAYS), date(case.year, 1, 1), first_logged), today)
    cycle = (today - first).days
    recent = list(_starting_between(case, first, today))
    repeats = []
    for days_on in range(cycle, (new_year - first).days, cycle) if cycle else ():
        for record in (_shifted(record, timedelta(days=days_on), zone) for record in recent):
            if record.start.local(zone).date() < (season_end if record.kind == Kind.GRAZING else new_year):
                repeats.append(record)
    return Pace(supposing(case, repeats), "recent_days", cycle, season_end - timedelta(days=1))


def _starting_between(case: Case, first: date, stop: date) -> Iterator[Record]:
    """The closed records that start on these dates. A range of dates is cut to them instead."""
    zone = case.enrolment.timezone
    begin, end = midnight(first, zone), midnight(stop, zone)
    for record in case.records:
        if record.is_open or record.kind not in KINDS[case.enrolment.measure]:
            continue
        if SHAPES[record.kind].whole_days and record.end:
            start = max(record.start, to_moment(first, zone))
            last = min(record.end, to_moment(stop - timedelta(days=1), zone))
            if start <= last:
                yield record._replace(start=start, end=last)
        elif begin <= record.start.instant < end:
            yield record


def _shifted(record: Record, days: timedelta, zone: ZoneInfo) -> Record:
    """The same local times on later dates."""

    def later(moment: Moment) -> Moment:
        return to_moment(moment.local(zone) + days, zone)._replace(date_only=moment.date_only)

    return record._replace(start=later(record.start), end=later(record.end) if record.end else None)
