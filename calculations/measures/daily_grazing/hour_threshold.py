"""Daily grazing as a flat percentage for enough hours outside, as the former Dutch rule had it."""

from fractions import Fraction

from calculations.case import Case
from calculations.exact import fixed
from calculations.measures.daily_grazing.windows import standing_windows, time_per_day, window_readings
from calculations.measures.outcome import Outcome, climb, step
from calculations.measures.sheet import Sheet
from calculations.rulesets.schema import HourThresholdRules
from calculations.times import HOUR


def judge(case: Case, rules: HourThresholdRules) -> Outcome:
    sheet = Sheet(case.calendar)
    windows = standing_windows(case, rules.sick_bay_share, sheet)
    sheet.counted = time_per_day(windows, case.calendar)
    hours = Fraction(int(sheet.counted.sum()), HOUR)
    percent, last_step, shortfall = climb(case, rules.steps, hours)
    steps = [step("counted_hours", hours, "h", counted=len(windows), windows=len(windows))]
    if case.enrolment.interventions:
        steps.append(step("no_floor_percent", 0, "%"))
    return Outcome(
        reduction=percent,
        sheet=sheet,
        findings=[*sheet.findings, *shortfall],
        steps=[*steps, last_step],
        figures={"counted_hours": fixed(hours, 2)},
        readings=window_readings(sheet) | ({"dutch-hours"} if windows else set()),
        earned_by=lambda days: rules.steps.reached(Fraction(sheet.counted_in_first(days), HOUR))[1],
    )
