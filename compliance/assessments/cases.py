"""From a logbook, as it stood at one length, to the case that the calculation takes."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.db.models import Q
from django.utils import timezone

from calculations import Case
from calculations.enrolment import under_rules
from calculations.measures import KINDS, Reach
from calculations.records import Record
from calculations.rulesets import RuleSet
from calculations.times import from_micros, midnight
from calculations.vocabulary import Kind
from compliance.assessments.assembly import assemble_case
from compliance.assessments.packing import packed_span, passes_of
from compliance.logbook import selectors as logbook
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
    packed: bool = False,
    rules: RuleSet | None = None,
) -> LoadedCase:
    """With `adding`, the record ids in `without`, or other `rules`, the case as it would be after a change.

    With `packed`, the year's passes come from their copy, and are in the case's `passes` instead of its `records`.
    """
    enrolments = {entry.year: entry for entry in logbook.enrolments([stable], up_to=length)}
    agreed = enrolments[year].enrolment
    current = logbook.entries(stable).current(up_to=length)

    def load(kinds: set[Kind], within: Reach | None) -> list[Record]:
        in_time = Q(start__range=(within.start, within.end)) if within else Q()
        if within and packed:
            first, last = packed_span(stable, year)
            if first <= within.start and within.end <= last:
                return []
            in_time &= Q(start__lt=first) | Q(start__gt=last)
        return [one for one in logbook.as_records(current.filter(in_time, kind__in=kinds)) if one.id not in without]

    case, within = assemble_case(
        year,
        under_rules(agreed, rules) if rules else agreed,
        load,
        categories={year: entry.details["category"] for year, entry in enrolments.items()},
        retired_on=stable.retired_on,
        now=now,
        adding=adding,
    )
    if packed and Kind.CLEANING in KINDS[case.enrolment.measure]:
        case = replace(case, passes=passes_of(stable, year, length))
    return LoadedCase(case, within, _expiry(case, within, now))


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
