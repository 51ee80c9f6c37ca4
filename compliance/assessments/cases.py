"""From a logbook, as it stood at one length, to the case that the calculation takes."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.utils import timezone

from calculations import Case
from calculations.assessment import judge
from calculations.enrolment import under_rules
from calculations.measures import KINDS, Reach
from calculations.records import Record
from calculations.result import Result
from calculations.rulesets import RuleSet
from calculations.times import from_micros, midnight
from calculations.vocabulary import Kind
from compliance.assessments.assembly import assemble_case
from compliance.assessments.packing import packed_span, passes_of
from compliance.assessments.year_view import YearView
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Stable


@dataclass(frozen=True)
class LoadedCase:
    case: Case
    reach: Reach
    expires_at: datetime | None


def load_case(
    stable: Stable,
    year: int,
    *,
    length: int,
    now: datetime,
    adding: Sequence[Record] = (),
    without: Collection[str] = (),
    packed: bool = False,
    rules: RuleSet | None = None,
    enrolments: dict[int, Entry] | None = None,
) -> LoadedCase:
    """Load a year's case, or with `adding`, the record ids in `without` or other `rules`, the case after a change.

    With `packed`, the year's passes come from their copy, and are in the case's `passes` instead of its `records`.
    A caller that has read the `enrolments` at this length can spare a query.
    """
    enrolments = enrolments or logbook.enrolments_by_year(stable, length)
    agreed = enrolments[year].enrolment

    def load(kinds: set[Kind], within: Reach | None) -> list[Record]:
        rows: Iterable[logbook.RecordRow]
        if within is None:
            rows = logbook.record_rows(logbook.entries(stable).filter(kind__in=kinds).current(length))
        else:
            rows = _rows_within(stable, kinds, length, within, outside=packed_span(stable, year) if packed else None)
        return [record for record in logbook.records_in(rows) if record.id not in without]

    case, within = assemble_case(
        year,
        under_rules(agreed, rules) if rules else agreed,
        load,
        enrolled={year: entry.details for year, entry in enrolments.items()},
        retired_on=stable.retired_on,
        now=now,
        adding=adding,
    )
    if packed and Kind.CLEANING in KINDS[case.enrolment.measure]:
        case = replace(case, passes=passes_of(stable, year, length).without([UUID(one) for one in without]))
    return LoadedCase(case, within, _expiry(case, within, now))


def current_case(stable: Stable, year: int, **options: Any) -> Case:
    """Looking ahead starts from this very moment, and not from a stored result."""
    return load_case(stable, year, length=logbook.head(stable).length, now=timezone.now(), **options).case


def current_view(stable: Stable, year: int, adding: Sequence[Record] = ()) -> YearView | None:
    """Judge a year now, for a page that cannot wait for a job. There is nothing to judge without an enrolment."""
    if logbook.enrolment(stable, year) is None:
        return None
    return view_of(stable, judge(current_case(stable, year, adding=adding, packed=True)))


def view_of(stable: Stable, result: Result) -> YearView:
    return YearView(result, stable.retired_on, logbook.started_on(stable))


def _rows_within(
    stable: Stable, kinds: set[Kind], length: int, within: Reach, outside: tuple[datetime, datetime] | None
) -> Iterable[logbook.RecordRow]:
    if not kinds or (outside and outside[0] <= within.start and within.end <= outside[1]):
        return []
    found = logbook.entries(stable).current(length).filter(kind__in=kinds, start__range=(within.start, within.end))
    return logbook.record_rows(found.exclude(start__range=outside) if outside else found)


def _expiry(case: Case, within: Reach, now: datetime) -> datetime | None:
    """Return the next midnight in the year, or sooner if a record lies ahead: today's bare date means noon."""
    moments = [record.start.instant for record in case.records if now < record.start.instant <= within.end]
    if now < from_micros(case.calendar.end):
        zone = case.enrolment.timezone
        tomorrow = midnight(now.astimezone(zone).date() + timedelta(days=1), zone)
        moments.append(max(tomorrow, from_micros(case.calendar.start)))
    return min(moments, default=None)
