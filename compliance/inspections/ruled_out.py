"""Which time a sighting, a rejection or a correction rules out, so that logging it anew earns nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import groupby
from uuid import UUID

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
from compliance.logbook.querysets import Action, AuthorRole, EntryQuerySet
from compliance.registry.models import Stable

DAY = timedelta(days=1)


def by_a_sighting(stable: Stable, seen: Moment) -> list[Record]:
    """A vacancy loses only that date, which the rules take from it anyway unless it is split there."""
    day = seen.local(stable.zone).date()
    windows = _window_around(stable, seen, _claims(stable, Kind.GRAZING, or_as_at=seen.instant), day)
    vacancies = _claims(stable, Kind.VACANCY, or_as_at=seen.instant)
    is_empty = any(one.start < seen and (one.end is None or seen.instant < one.end.instant) for one in vacancies)
    return [*windows, *([_dates(stable, day, day, Scope.ABSENCE)] if is_empty else [])]


def by_overruling(stable: Stable, was: Record, now: Record | None) -> list[Record]:
    """Return the time for which the farm's record earned, and the inspector's version of it, if any, does not."""
    if SHAPES[was.kind].can_be_open:
        others = [one for one in _claims(stable, was.kind) if one.id != was.id]
        if now is None:
            return [_ruling(was.start, _end_of(stable, was, others, stable.today()), Scope.ABSENCE)]
        if was.kind != Kind.GRAZING:
            kept = (day for one in (now, *others) if one.end for day in _dates_of(stable, one))
            return as_runs(stable, _dates_of(stable, was).difference(kept), Scope.ABSENCE)
        with_other_counts = now._replace(start=was.start, end=was.end)
        is_spoilt = with_other_counts != was and _days_lost(stable, was, with_other_counts)[0]
        return list(_cut_off(was, [] if is_spoilt else [now, *others]))
    if was.kind == Kind.CLEANING_TOTAL and now is None:
        return [_ruling(was.start, was.end or was.start, Scope.FLOOR)]
    hours, floor = _days_lost(stable, was, now)
    # Whole dates would take the neighbouring windows of a herd that goes out overnight.
    window = _window_around(stable, was.start, _claims(stable, Kind.GRAZING), stable.today()) if hours else []
    return [*(window or as_runs(stable, hours, Scope.ABSENCE)), *as_runs(stable, floor, Scope.FLOOR)]


def amended_since(entries: EntryQuerySet, instant: datetime) -> list[Record]:
    """Return the versions that the farm has replaced since, as it may have seen the inspector coming."""
    amendments = entries.filter(recorded_at__gte=instant).exclude(author_role=AuthorRole.INSPECTOR)
    return logbook.as_records(entries.filter(uid__in=amendments.values("supersedes")).exclude(action=Action.WITHDRAW))


def as_runs(stable: Stable, days: Iterable[date], scope: Scope) -> list[Record]:
    numbered = enumerate(sorted(set(days)))
    runs = ([day for _, day in run] for _, run in groupby(numbered, lambda pair: pair[1].toordinal() - pair[0]))
    return [_dates(stable, run[0], run[-1], scope) for run in runs]


def _claims(stable: Stable, kind: Kind, or_as_at: datetime | None = None) -> list[Record]:
    entries = logbook.entries(stable).filter(kind=kind)
    earlier = amended_since(entries, or_as_at) if or_as_at else []
    # An open version says nothing about a moment at which it had not been entered yet.
    stood = set(entries.filter(recorded_at__lte=or_as_at).values_list("record_id", flat=True)) if earlier else set()
    earlier = [one for one in earlier if one.end or UUID(one.id) in stood]
    return [*logbook.as_records(entries.current()), *earlier]


def _end_of(stable: Stable, record: Record, others: Sequence[Record], day: date) -> Moment:
    """An open record lasts through the day, unless a later one of its animals shows that it was only never closed."""
    later = (
        one.start
        for one in others
        if one.start > record.start and (one.group_key == record.group_key or not (one.group and record.group))
    )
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


def _cut_off(was: Record, kept: Iterable[Record]) -> Iterator[Record]:
    """Yield the parts of a window that none of the others covers."""
    if was.end is None:
        return
    start = was.start
    for first, last in [*sorted((one.start, one.end) for one in kept if one.end), (was.end, was.end)]:
        if start < (stop := min(first, was.end)):
            yield _ruling(start, stop, Scope.ABSENCE)
        start = max(start, last)


def _dates_of(stable: Stable, record: Record) -> set[date]:
    """A ruling takes whole dates from a vacancy."""
    first = record.start.local(stable.zone).date()
    last = record.end.local(stable.zone).date() if record.end else stable.today()
    return {first + number * DAY for number in range((last - first).days + 1)}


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

    floor = lost("floor_percent")
    if now and now.passes < was.passes:
        # The farm may claim the floor only afterwards, and type the old number again.
        idle = {date.fromisoformat(day["date"]) for _, day in pairs if not Decimal(str(day.get("floor_percent", 0)))}
        floor += idle & _dates_of(stable, was)
    return lost("hours"), floor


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
