"""What the measures look ahead with: made-up records, and the forms of their answers."""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from typing import NamedTuple
from zoneinfo import ZoneInfo

from calculations import rulesets
from calculations.case import Case
from calculations.records import SHAPES, Record
from calculations.times import Moment, from_micros, midnight, to_moment
from calculations.vocabulary import INSPECTORS_KINDS, Kind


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
    first_day: date | None = None


@dataclass(frozen=True)
class Pace:
    case: Case
    assumption: str
    """`recent_days` repeat, the stable `stays_empty` for the season, or the rest is like `last_year` or, for the
    grazing alone, like `last_season`.
    """
    recent_days: int = 0
    grazing_until: date | None = None


class Option(NamedTuple):
    """This is a made-up year in which every condition is met, for so many hours or days."""

    case: Case
    hours: int | None = None
    days: int | None = None


def supposing(case: Case, records: list[Record], *, until: int | None = None) -> Case:
    """Return the case with more records, assessed at `until` or at the year's end."""
    return replace(case, records=[*case.records, *records], as_of=None if until is None else from_micros(until))


def least_amount(amounts: range, earns: Callable[[int], Fraction], target: Fraction) -> tuple[int | None, Fraction]:
    """Return the least amount that reaches the target, and what it earns. If none does, what the greatest earns."""
    if (most := earns(amounts[-1])) < target:
        return None, most
    least = amounts[bisect_left(amounts, target, key=earns)]
    return least, earns(least)


def starting_between(case: Case, kinds: tuple[Kind, ...], first: date, stop: date) -> Iterator[Record]:
    """Yield the closed records that start on these dates. A range of dates is cut to them instead."""
    zone = case.enrolment.timezone
    begin, end = midnight(first, zone), midnight(stop, zone)
    for record in case.records:
        if record.is_open or record.kind not in kinds or record.kind in INSPECTORS_KINDS:
            continue
        if SHAPES[record.kind].whole_days and record.end:
            start = max(record.start, to_moment(first, zone))
            last = min(record.end, to_moment(stop - timedelta(days=1), zone))
            if start <= last:
                yield record._replace(start=start, end=last)
        elif begin <= record.start.instant < end:
            yield record


def shifted(record: Record, days: timedelta, zone: ZoneInfo) -> Record:
    """Return the same local times on later dates."""

    def later(moment: Moment) -> Moment:
        return to_moment(moment.local(zone) + days, zone)._replace(date_only=moment.date_only)

    return record._replace(start=later(record.start), end=later(record.end) if record.end else None)


def moment_at(instant: int) -> Moment:
    return Moment(from_micros(instant))


def rest_of_year(case: Case, first: date) -> tuple[Moment, Moment]:
    zone = case.enrolment.timezone
    return to_moment(first, zone), to_moment(max(first, date(case.year, 12, 31)), zone)


def last_month_of_season(rules: rulesets.RuleSet) -> int:
    return _season_month(rules, "last_season_month")


def grazing_season(rules: rulesets.RuleSet, year: int) -> tuple[date, date]:
    """Return its first and its last date."""
    last_month = last_month_of_season(rules)
    return date(year, _season_month(rules, "first_season_month"), 1), date(
        year, last_month, monthrange(year, last_month)[1]
    )


def in_season(case: Case, start: int) -> int:
    """Return `start`, or the beginning of the grazing season if that is still to come."""
    first, _last = grazing_season(case.enrolment.rules, case.year)
    return max(start, case.calendar.start_of(case.calendar.day_of_date(first)))


def _season_month(rules: rulesets.RuleSet, name: str) -> int:
    """A rule set that names no grazing season is taken to have the default one's."""
    parts = (part for known in (rules, rulesets.load(rulesets.DEFAULT)) for part in known.measures.values())
    return next(int(month.value) for part in parts if (month := getattr(part, name, None)))


def end_of_grazing(case: Case, today: date) -> date:
    """Nobody's summer pace lasts through winter. A herd that is still out after the season stays out until New Year."""
    years_on, month = divmod(last_month_of_season(case.enrolment.rules), 12)
    winter = date(case.year + years_on, month + 1, 1)
    return winter if today < winter else date(case.year + 1, 1, 1)
