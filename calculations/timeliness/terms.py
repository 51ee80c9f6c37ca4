"""The terms that were known in time for each date of a year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from calculations.case import Case
from calculations.enrolment import Change, Enrolment, Stretch
from calculations.measures import definition_of
from calculations.records import Record
from calculations.routine import routine
from calculations.times import to_moment
from calculations.vocabulary import Kind, Scope


class Terms(NamedTuple):
    """A version of a year's enrolment. One that was rejected has none."""

    year: int
    enrolment: Enrolment | None
    received: datetime
    by_inspector: bool


@dataclass(frozen=True)
class KnownTerms:
    stretches: list[Stretch]
    """On these dates the stable was known to take its measure, with these terms."""
    unclaimed: list[Record]
    """These rule out the other dates."""
    agreed: Enrolment

    @property
    def differ(self) -> bool:
        return any(one.terms != self.agreed.on(one.first) for one in self.stretches)

    def applied_to(self, case: Case) -> Case:
        first = self.stretches[0].terms
        changes = [Change(one.first, one.terms.floor, one.terms.interventions) for one in self.stretches[1:]]
        is_as_agreed = first.averaging_years == self.agreed.averaging_years
        enrolment = replace(
            case.enrolment,
            floor=first.floor,
            interventions=first.interventions,
            changes=tuple(changes) if definition_of(first.measure).takes_changes else (),
            averaging_years=case.enrolment.averaging_years if is_as_agreed else first.averaging_years,
        )
        return replace(case, enrolment=enrolment, records=[one for one in case.records if self._had_room(one)])

    def _had_room(self, record: Record) -> bool:
        if not record.sick_bay:
            return True
        day = record.start.local(self.agreed.timezone).date()
        routines = (routine(one.terms) for one in self.stretches if one.first <= day <= one.last)
        return all(steps is None or record.sick_bay <= (steps.sick_bay_places or 0) for steps in routines)


def known_terms(case: Case, versions: Sequence[Terms]) -> KnownTerms | None:
    """Return nothing if the year's terms were all known in time. Until it is enrolled, last year's go on."""
    zone, grace = case.enrolment.timezone, timedelta(days=case.enrolment.rules.timely_days)
    new_year, next_year = date(case.year, 1, 1), date(case.year + 1, 1, 1)
    ranked = sorted((one for one in versions if case.year - 1 <= one.year <= case.year), key=lambda one: one.year)
    holding_from = [((one.received - grace).astimezone(zone).date(), one) for one in ranked]
    agreed = ranked[-1].enrolment
    assert agreed is not None, "the case has an enrolment"
    rules_were_corrected = any(one.by_inspector for one in ranked)

    def known_on(day: date) -> Enrolment | None:
        version = next((one for since, one in reversed(holding_from) if since <= day), None)
        terms = version.enrolment.on(day) if version and version.enrolment else None
        is_alike = (
            terms and terms.measure == agreed.measure and (terms.rules.id == agreed.rules.id or rules_were_corrected)
        )
        return terms if is_alike else None

    changed_on = (change.since for one in ranked if one.enrolment for change in one.enrolment.changes)
    moments = {new_year, *changed_on, *(since for since, _version in holding_from)}
    starts = sorted(day for day in moments if new_year <= day < next_year)
    spans = [(first, stop - timedelta(days=1)) for first, stop in zip(starts, [*starts[1:], next_year], strict=True)]
    known = KnownTerms(
        [Stretch(first, last, terms) for first, last in spans if (terms := known_on(first))],
        [
            Record(Kind.DISALLOWED, to_moment(first, zone), to_moment(last, zone), scope=Scope.ALL)
            for first, last in spans
            if not known_on(first)
        ],
        agreed,
    )
    return known if known.differ or known.unclaimed else None
