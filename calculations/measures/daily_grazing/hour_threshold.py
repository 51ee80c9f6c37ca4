"""Daily grazing as a flat percentage for enough hours outside, as the former Dutch rule had it."""

from dataclasses import dataclass
from fractions import Fraction

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.exact import fixed
from calculations.measures import disallowed
from calculations.measures.chores import DailyCleaning, Routine
from calculations.measures.daily_grazing.grazing_rules import ALL_GO_OUT, GrazingRules
from calculations.measures.daily_grazing.planning import year_of_grazing
from calculations.measures.daily_grazing.windows import (
    factor_readings,
    reach,
    sick_bay_capacity,
    standing_windows,
    time_per_day,
    window_readings,
)
from calculations.measures.definition import ControlPoint
from calculations.measures.forecasting import Option
from calculations.measures.outcome import Outcome, climb, step
from calculations.measures.sheet import Sheet
from calculations.messages import gettext_noop
from calculations.rulesets.schema import Figure, Fit, Steps
from calculations.rulesets.tables import MeasureTable
from calculations.times import HOUR
from calculations.vocabulary import Kind, Scope
from calculations.wording.language import Language


@dataclass(frozen=True)
class HourThresholdRules(GrazingRules):
    sick_bay_share: Figure
    steps: Steps

    def judge(self, case: Case) -> Outcome:
        return judge(case, self)

    def reach(self, case: Case) -> tuple[int, int]:
        return reach(case, self.sick_bay_share, Fraction())

    def rewards_interventions(self) -> bool:
        return False

    def in_brief(self, language: Language) -> list[str]:
        enough = gettext_noop("That adds up to at least %(hours)s hours a year.")
        return [language.say(ALL_GO_OUT), language.say(enough, hours=self.steps.minimum)]

    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        return []

    def routine(self, enrolment: Enrolment) -> Routine:
        return Routine(Kind.GRAZING, sick_bay_places=sick_bay_capacity(enrolment, self.sick_bay_share))

    def control_points(self, enrolment: Enrolment) -> list[ControlPoint]:
        return [ControlPoint("herd_out")]

    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> list[Option]:
        return [year_of_grazing(blank, threshold) for threshold, _percent in self.steps.rows]


def parse(table: MeasureTable) -> HourThresholdRules:
    return HourThresholdRules(steps=table.steps(), **table.figures())


def judge(case: Case, rules: HourThresholdRules) -> Outcome:
    sheet = Sheet(case.calendar)
    disallowed.enter(case, sheet, Scope.ABSENCE)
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
        readings=window_readings(sheet) | factor_readings(case) | ({"dutch-hours"} if windows else set()),
        earned_by=lambda days: rules.steps.reached(Fraction(sheet.counted_in_first(days), HOUR))[1],
    )
