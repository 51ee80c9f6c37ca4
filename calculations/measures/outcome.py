"""What a measure hands back, and the pieces that it builds that from."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from calculations.case import Case
from calculations.exact import fixed, plain
from calculations.measures.sheet import Sheet, name_records
from calculations.records import Record
from calculations.result import Citation, Finding, Step
from calculations.rulesets.schema import Source, Steps

WORKING_PLACES = 6
"""Enough decimals in a step for a reader to repeat the next one."""


@dataclass
class Outcome:
    reduction: Fraction
    """Before rounding."""
    sheet: Sheet
    findings: list[Finding]
    steps: list[Step]
    figures: dict[str, str | int] = field(default_factory=dict)
    readings: set[str] = field(default_factory=set)
    earned_by: Callable[[int], Fraction] = lambda days: Fraction()
    """The part of the reduction that the year's first so many days earn."""


def working(value: Fraction) -> str:
    return plain(value, WORKING_PLACES)


def step(
    code: str, value: Fraction | int, unit: str, *sources: Source | None, places: int | None = None, **terms: Any
) -> Step:
    return Step(
        code=code,
        terms=terms,
        value=working(Fraction(value)) if places is None else fixed(value, places),
        exact=str(value),
        unit=unit,
        sources=[Citation(document=source.document, where=source.where) for source in dict.fromkeys(sources) if source],
    )


def year_finding(
    case: Case, code: str, required: dict[str, Any], found: dict[str, Any], records: Iterable[Record] = ()
) -> Finding:
    """Return a finding about the year as a whole, dated on the last day assessed."""
    year = case.calendar
    last_day = min(max(year.day_of(case.now - 1), 0), year.length - 1)
    return Finding(
        code=code,
        date=year.date_of(last_day).isoformat(),
        until=None,
        records=name_records(records, year.zone),
        required=required,
        found=found,
    )


def climb(
    case: Case, steps: Steps, amount: Fraction | int, records: Iterable[Record] = ()
) -> tuple[Fraction, Step, list[Finding]]:
    """Look an amount up in a table of thresholds: its percentage, the step of the sum, and `below_minimum`."""
    threshold, percent = steps.reached(amount)
    shown = plain(amount, 2)
    if percent:
        reached = step(f"{steps.unit}_step", percent, "%", steps.source, places=1, amount=shown, at_least=threshold)
        return percent, reached, []
    missed = step(f"{steps.unit}_no_step", percent, "%", steps.source, places=1, amount=shown, at_least=steps.minimum)
    finding = year_finding(case, "below_minimum", {steps.unit: steps.minimum}, {steps.unit: shown}, records)
    return percent, missed, [finding]
