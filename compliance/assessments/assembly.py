"""Which of a logbook's records make a year's case. Free of Django, so that a bundle's checker goes the same way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime

from calculations import Case
from calculations.enrolment import Enrolment
from calculations.measures import KINDS, Reach, reach
from calculations.records import Record
from calculations.times import midnight
from calculations.vocabulary import Kind

Loader = Callable[[set[Kind], Reach | None], Sequence[Record]]
"""Gives the current records of some kinds: all of them, or those that start within a reach."""


def assemble_case(
    year: int,
    agreed: Enrolment,
    load: Loader,
    *,
    categories: Mapping[int | None, str],
    retired_on: date | None,
    now: datetime,
    adding: Sequence[Record] = (),
) -> tuple[Case, Reach]:
    """`categories` holds the animals of each enrolled year."""
    kinds = set(KINDS[agreed.measure])
    # A retired stable earns nothing more, even if its last vacancy was never closed.
    as_of = min(now, midnight(retired_on, agreed.timezone)) if retired_on else now
    # Passes are nearly all of a logbook. The few other records say which of them can matter.
    records = [*load(kinds - {Kind.CLEANING}, None), *adding]
    case = Case(year=year, enrolment=agreed, records=records, as_of=as_of)
    # By the agreed years, so that enrolling an earlier year later on outdates this one.
    within = reach(case)
    years_enrolled = 1
    while years_enrolled < agreed.averaging_years and categories.get(year - years_enrolled) == agreed.category:
        years_enrolled += 1
    enrolment = replace(agreed, averaging_years=years_enrolled)
    return replace(case, enrolment=enrolment, records=[*records, *load(kinds & {Kind.CLEANING}, within)]), within
