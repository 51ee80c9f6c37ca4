"""Which time a sighting, a rejection or a correction rules out, so that logging it anew earns nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby

from django.utils import timezone

from calculations import Case
from calculations.assessment import judge
from calculations.records import SHAPES, USUALLY_OVER_AFTER, Record
from calculations.result import Day
from calculations.timeline import Span, merge, span_of
from calculations.times import Moment, from_micros, midnight, to_micros, to_moment
from calculations.vocabulary import Kind, Scope
from compliance.assessments.cases import load_case
from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable

DAY = timedelta(days=1)


def by_a_sighting(stable: Stable, seen: Moment) -> list[Record]:
    """A vacancy loses only that date, which the rules take from it anyway unless it is split there."""
    day = seen.local(stable.zone).date()
    windows = _window_around(stable, seen, _claims(stable, Kind.GRAZING), day)
    vacancies = _claims(stable, Kind.VACANCY)
    is_empty = any(one.start < seen and (one.end is None or seen.instant < one.end.instant) for one in vacancies)
    return [*windows, *([_dates(stable, day, day, Scope.ABSENCE)] if is_empty else [])]


def by_overruling(stable: Stable, was: Record, now: Record | None) -> list[Record]:
    """Return the time for which the farm's record earned, and the inspector's version of it, if any, does not."""
    if SHAPES[was.kind].can_be_open:
        others = [one for one in _claims(stable, was.kind) if one.id != was.id]
        if now is None:
            return [_ruling(was.start, _end_of(stable, was, others, stable.today()), Scope.ABSENCE)]
        cuts = _cut_off(was, now) if was.kind == Kind.GRAZING else _dates_cut_off(stable, was, now)
        return [cut for cut in cuts if not any(cut.overlaps(one) for one in others if one.end)]
    if was.kind == Kind.CLEANING_TOTAL and now is None:
        return [_ruling(was.start, was.end or was.start, Scope.FLOOR)]
    hours, floor = _days_lost(stable, was, now)
    # Whole dates would take the neighbouring windows of a herd that goes out overnight.
    window = _window_around(stable, was.start, _claims(stable, Kind.GRAZING), stable.today()) if hours else []
    return [*(window or as_runs(stable, hours, Scope.ABSENCE)), *as_runs(stable, floor, Scope.FLOOR)]


def as_runs(stable: Stable, days: Iterable[date], scope: Scope) -> list[Record]:
    numbered = enumerate(sorted(set(days)))
    runs = ([day for _, day in run] for _, run in groupby(numbered, lambda pair: pair[1].toordinal() - pair[0]))
    return [_dates(stable, run[0], run[-1], scope) for run in runs]


def _claims(stable: Stable, kind: Kind) -> list[Record]:
    return logbook.as_records(logbook.entries(stable).filter(kind=kind).current())


def _end_of(stable: Stable, record: Record, others: Sequence[Record], day: date) -> Moment:
    """An open record lasts through the day, unless a later one shows that it was only never closed."""
    later = (one.start for one in others if one.start > record.start and one.group_key == record.group_key)
    return record.end or min(later, default=to_moment(max(day, record.start.local(stable.zone).date()), stable.zone))


def _window_around(stable: Stable, moment: Moment, records: list[Record], day: date) -> list[Record]:
    """Return the window as it stands: records that follow on are one, and groups count while all of them are out."""
    zone, instant, closed = stable.zone, to_micros(moment.instant), []
    for one in records:
        end = _end_of(stable, one, records, day)
        closed.append(one._replace(end=Moment(_ruling(one.start, end, Scope.ABSENCE).covered(zone)[1])))
    around: dict[str, Span] = {}
    for group in {one.group_key for one in closed}:
        spans = merge(span_of(one) for one in closed if one.group_key == group)
        around.update((group, span) for span in spans if span.start <= instant < span.end)
    whole = [around.pop("")] if "" in around else []
    counts = [span.records[0] for span in around.values()]
    if not whole and counts and sum(one.out for one in counts) + counts[0].sick_bay >= counts[0].herd:
        whole = list(around.values())
    if not whole:
        return []
    start, stop = from_micros(max(span.start for span in whole)), from_micros(min(span.end for span in whole))
    is_through_the_day = stop == midnight(day + DAY, zone)
    return [_ruling(Moment(start), to_moment(day, zone) if is_through_the_day else Moment(stop), Scope.ABSENCE)]


def _cut_off(was: Record, now: Record) -> Iterator[Record]:
    if was.end and now.end:
        for start, end in ((was.start, min(now.start, was.end)), (max(now.end, was.start), was.end)):
            yield from [_ruling(start, end, Scope.ABSENCE)] * (start < end)


def _dates_cut_off(stable: Stable, was: Record, now: Record) -> list[Record]:
    """A ruling takes whole dates from a vacancy, so those that the inspector's version touches are spared."""

    def dates(record: Record) -> set[date]:
        first = record.start.local(stable.zone).date()
        last = record.end.local(stable.zone).date() if record.end else stable.today()
        return {first + number * DAY for number in range((last - first).days + 1)}

    return as_runs(stable, dates(was) - dates(now), Scope.ABSENCE)


def _days_lost(stable: Stable, was: Record, now: Record | None) -> tuple[list[date], list[date]]:
    """Ask the calculation on which dates the hours, and on which the floor, rested on the record."""
    first, last = (one.local(stable.zone).year for one in (was.start, was.end or was.start))
    length = logbook.head(stable).length
    pairs: list[tuple[Day, Day]] = []

    def days(year: int, record: Record | None) -> list[Day]:
        adding = [record] if record else []
        loaded = load_case(stable, year, length=length, now=timezone.now() + DAY, adding=adding, without=[was.id])
        return judge(_with_windows_closed(loaded.case))["days"]

    for year in logbook.enrolments_by_year(stable).keys() & set(range(first, last + 2)):
        pairs += zip(days(year, was), days(year, now), strict=True)

    def lost(amount: str) -> list[date]:
        less = (one for one, other in pairs if Decimal(str(other.get(amount, 0))) < Decimal(str(one.get(amount, 0))))
        return [day for one in less if (day := date.fromisoformat(one["date"])) <= stable.today()]

    return lost("hours"), lost("floor_percent")


def _with_windows_closed(case: Case) -> Case:
    """An open window earns nothing yet, but a cleaning that was logged for it is meant to."""

    def closed(one: Record) -> Record:
        usual = USUALLY_OVER_AFTER.get(one.kind) if one.is_open else None
        return one._replace(end=Moment(one.start.instant + usual)) if usual else one

    return replace(case, records=list(map(closed, case.records)))


def _dates(stable: Stable, first: date, last: date, scope: Scope) -> Record:
    return _ruling(to_moment(first, stable.zone), to_moment(last, stable.zone), scope)


def _ruling(start: Moment, end: Moment, scope: Scope) -> Record:
    return Record(Kind.DISALLOWED, start, end, scope=scope)
