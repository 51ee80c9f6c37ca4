"""From a logbook, as it stood at one length, to the case that the calculation takes."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from calculations import Case
from calculations.measures import KINDS, Reach, reach
from calculations.records import Record
from calculations.times import from_micros, midnight
from calculations.vocabulary import Kind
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
    without: Container[str] = (),
) -> LoadedCase:
    """With `adding`, and the record ids in `without`, the case as it would be after a change."""
    enrolments = {entry.year: entry for entry in logbook.enrolments([stable], up_to=length)}
    agreed = enrolments[year].enrolment
    current = logbook.entries(stable).current(up_to=length)
    kinds = set(KINDS[agreed.measure])
    # A retired stable earns nothing more, even if its last vacancy was never closed.
    as_of = min(now, midnight(stable.retired_on, stable.zone)) if stable.retired_on else now

    def loaded(entries: QuerySet[Entry]) -> list[Record]:
        return [record for record in logbook.as_records(entries) if record.id not in without]

    # Passes are nearly all of a logbook. The few other records say which of them can matter.
    records = [*loaded(current.filter(kind__in=kinds - {Kind.CLEANING})), *adding]
    case = Case(year=year, enrolment=agreed, records=records, as_of=as_of)
    # By the agreed years, so that enrolling an earlier year later on outdates this one.
    within = reach(case)
    passes = current.filter(kind__in=kinds & {Kind.CLEANING}, start__range=(within.start, within.end))

    same_animals = {year for year, entry in enrolments.items() if entry.details["category"] == agreed.category}
    years_enrolled = 1
    while years_enrolled < agreed.averaging_years and year - years_enrolled in same_animals:
        years_enrolled += 1
    enrolment = replace(agreed, averaging_years=years_enrolled)
    complete = replace(case, enrolment=enrolment, records=[*records, *loaded(passes)])
    return LoadedCase(complete, within, _expiry(case, within, now))


def current_case(stable: Stable, year: int) -> Case:
    """For looking ahead, which starts from this very moment and not from a stored result."""
    return load_case(stable, year, length=logbook.head(stable).length, now=timezone.now()).case


def _expiry(case: Case, within: Reach, now: datetime) -> datetime | None:
    """The next midnight in the year, or sooner if a record lies ahead: today's bare date means noon."""
    moments = [record.start.instant for record in case.records if now < record.start.instant <= within.end]
    if now < from_micros(case.calendar.end):
        zone = case.enrolment.timezone
        tomorrow = midnight(now.astimezone(zone).date() + timedelta(days=1), zone)
        moments.append(max(tomorrow, from_micros(case.calendar.start)))
    return min(moments, default=None)
