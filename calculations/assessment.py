"""From a case to its result."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, cast

from calculations import measures
from calculations.case import Case, parse_case
from calculations.enrolment import Enrolment
from calculations.exact import fixed, plain, round_down
from calculations.measures.outcome import Outcome, step
from calculations.result import Day, Result, Step
from calculations.times import HOUR
from calculations.vocabulary import Verdict
from calculations.wording import worded

CALCULATION_VERSION = 1
"""Goes up whenever the same case and rule set can give another result. Stored assessments are then made again."""

VERDICT_CODES = {verdict: verdict.value for verdict in Verdict}


def assess(case: Case | Mapping[str, Any]) -> Result:
    """Return the reduction that a case proves, explained in English. A mapping is read as a case file."""
    return worded(judge(case if isinstance(case, Case) else parse_case(case)))


def judge(case: Case) -> Result:
    """Return the result in codes and numbers alone, fit to be stored and worded later in any language."""
    enrolment = case.enrolment
    outcome = measures.judge(case)
    percent = round_down(outcome.reduction, 1)
    kilograms, kilogram_steps = _kilograms(enrolment, percent)
    readings = outcome.readings | ({"places-without-sick-bay"} if enrolment.sick_bay_places else set())
    findings = sorted(outcome.findings, key=lambda finding: (finding["until"] is None, finding["date"]))
    result = {
        "year": case.year,
        "measure": enrolment.measure.value,
        "rules": enrolment.rules.id,
        "rules_version": enrolment.rules.version,
        "calculation_version": CALCULATION_VERSION,
        "as_of": case.calendar.isoformat(case.now),
        "reduction_percent": fixed(percent, 1),
        **kilograms,
        **outcome.figures,
        "findings": findings,
        "steps": [*outcome.steps, *kilogram_steps],
        "readings": [reading for reading in enrolment.rules.readings if reading in readings],
        "caveats": list(enrolment.rules.caveats),
        "days": _days(case, outcome),
    }
    return cast(Result, result)


def _kilograms(enrolment: Enrolment, percent: Fraction) -> tuple[dict[str, str], list[Step]]:
    if enrolment.emission_factor is None:
        figure = enrolment.rules.emission_factors[enrolment.category]
        factor, code, source = figure.value, "baseline", figure.source
    else:
        factor, code, source = Fraction(enrolment.emission_factor), "own_baseline", None
    baseline = factor * enrolment.places
    avoided = baseline * percent / 100
    shown = {"baseline": fixed(baseline, 1), "avoided": fixed(avoided, 1)}
    emitted = round_down(baseline, 1) - round_down(avoided, 1)
    steps = [
        step(code, baseline, "kg", source, places=1, factor=plain(factor), animal_places=enrolment.places),
        step("avoided", avoided, "kg", places=1, baseline=plain(baseline), reduction=fixed(percent, 1)),
        step("emitted", emitted, "kg", None, places=1, baseline=shown["baseline"], avoided=shown["avoided"]),
    ]
    return {"baseline_kg": shown["baseline"], "avoided_kg": shown["avoided"], "emitted_kg": fixed(emitted, 1)}, steps


def _days(case: Case, outcome: Outcome) -> list[Day]:
    sheet = outcome.sheet
    counted = sheet.counted.tolist()
    hours = {time: _hours(time) for time in set(counted)}
    columns = zip(case.calendar.dates, sheet.verdicts(case.now), counted, sheet.reasons(), strict=True)
    days: list[Day] = [
        {"date": date, "verdict": VERDICT_CODES[verdict], "hours": hours[time], "reasons": reasons}
        for date, verdict, time, reasons in columns
    ]
    if sheet.floor_percent is not None:
        for day, floor_percent in zip(days, sheet.floor_percent.tolist(), strict=True):
            day["floor_percent"] = floor_percent
    return days


def _hours(time: int) -> str:
    whole, hundredths = divmod(time * 100 // HOUR, 100)
    return f"{whole}.{hundredths:02}"
