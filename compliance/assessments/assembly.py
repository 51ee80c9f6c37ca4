"""Which of a logbook's records make a year's case. Free of Django, so that a bundle's checker goes the same way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from calculations import Case
from calculations.enrolment import Enrolment
from calculations.measures import KINDS, Reach, reach
from calculations.records import Record
from calculations.times import midnight
from calculations.vocabulary import Correction, Kind

Loader = Callable[[set[Kind], Reach | None], Sequence[Record]]
"""Gives the current records of some kinds: all of them, or those that start within a reach."""


def assemble_case(
    year: int,
    agreed: Enrolment,
    load: Loader,
    *,
    enrolled: Mapping[Any, Mapping[str, Any]],
    retired_on: date | None,
    now: datetime,
    adding: Sequence[Record] = (),
) -> tuple[Case, Reach]:
    """`enrolled` holds the details of each enrolled year."""
    kinds = set(KINDS[agreed.measure])
    # A retired stable earns nothing more, even if its last vacancy was never closed.
    as_of = min(now, midnight(retired_on, agreed.timezone)) if retired_on else now
    # Passes are nearly all of a logbook. The few other records say which of them can matter.
    records = [*load(kinds - {Kind.CLEANING}, None), *adding]
    case = Case(year=year, enrolment=agreed, records=records, as_of=as_of)
    # By the agreed years, so that enrolling an earlier year later on outdates this one.
    within = reach(case)
    same = ("category", "averaging_years") if case.heeds(Correction.AVERAGE_AS_AGREED) else ("category",)
    alike = {one for one, details in enrolled.items() if all(details[name] == getattr(agreed, name) for name in same)}
    years_enrolled = 1
    while years_enrolled < agreed.averaging_years and year - years_enrolled in alike:
        years_enrolled += 1
    enrolment = replace(agreed, averaging_years=years_enrolled)
    return replace(case, enrolment=enrolment, records=[*records, *load(kinds & {Kind.CLEANING}, within)]), within
