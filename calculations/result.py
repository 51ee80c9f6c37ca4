"""The result of an assessment: the same plain data in the library, the command line, the database and the API."""

from fractions import Fraction
from typing import Any, NotRequired, TypedDict


class RecordName(TypedDict):
    kind: str
    start: str
    end: NotRequired[str]
    id: NotRequired[str]


class Finding(TypedDict):
    code: str
    date: str
    until: str | None
    """The last date concerned; `None` for a finding about the year as a whole."""
    records: list[RecordName]
    required: dict[str, Any]
    found: dict[str, Any]
    message: NotRequired[str]


class Day(TypedDict):
    date: str
    verdict: str
    hours: str
    floor_percent: NotRequired[int]
    reasons: list[str]


class Citation(TypedDict):
    document: str
    where: str


class Step(TypedDict):
    code: str
    terms: dict[str, Any]
    value: str
    exact: str
    unit: str
    sources: list[Citation]
    label: NotRequired[str]
    sum: NotRequired[str]


class NewerRules(TypedDict):
    version: int
    reduction_percent: str


class Result(TypedDict):
    year: int
    measure: str
    rules: str
    rules_version: int
    calculation_version: int
    as_of: str
    reduction_percent: str
    baseline_kg: str
    avoided_kg: str
    emitted_kg: str
    counted_hours: NotRequired[str]
    grazing_percent: NotRequired[str]
    floor_percent: NotRequired[str]
    counted_days: NotRequired[int]
    findings: list[Finding]
    steps: list[Step]
    readings: list[str]
    caveats: list[str]
    days: list[Day]
    timely_percent: NotRequired[str]
    """The service adds what the records earn as far as they were received in time."""
    late_points: NotRequired[dict[str, str]]
    """This divides the rest of the reduction over what came late."""
    newer_rules: NotRequired[NewerRules]
    """The service adds this to a year that it keeps under the rules of its statement."""


def exact_baseline(result: Result) -> Fraction:
    """Return the kilograms without the measure, before they are rounded for display."""
    return next(Fraction(step["exact"]) for step in result["steps"] if step["code"] in ("baseline", "own_baseline"))
