"""No measure: the stable earns nothing, and is enrolled so that its farm's total is complete."""

from datetime import date, datetime
from fractions import Fraction

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures.chores import DailyCleaning
from calculations.measures.definition import ControlPoint, Definition, MeasureRules
from calculations.measures.forecasting import Need, Option
from calculations.measures.outcome import Outcome, step
from calculations.measures.sheet import Sheet
from calculations.measures.texts import REDUCTION, StepText, Texts
from calculations.messages import gettext_noop
from calculations.records import Record
from calculations.result import Finding
from calculations.rulesets.schema import Fit
from calculations.vocabulary import Habit, Kind
from calculations.wording.language import Language


class NoMeasureRules(MeasureRules):
    def judge(self, case: Case) -> Outcome:
        return Outcome(Fraction(), Sheet(case.calendar), [], [step("no_measure", 0, "%", places=1)])

    def reach(self, case: Case) -> tuple[int, int]:
        return case.calendar.start, case.calendar.end

    def longest_average(self) -> int:
        return 1

    def rewards_interventions(self) -> bool:
        return False

    def in_brief(self, language: Language) -> list[str]:
        return [language.say(gettext_noop("There is nothing to log. The stable counts in full in the farm’s total."))]

    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        return []

    def routine(self, enrolment: Enrolment) -> None:
        return None

    def chores_start(self, case: Case, away: Record) -> datetime:
        return away.start.instant

    def spoilers(self, case: Case, away: Record) -> list[Finding]:
        return []

    def control_points(self, enrolment: Enrolment) -> list[ControlPoint]:
        return []

    def need(self, case: Case, target: Fraction, start: int) -> Need:
        return Need(state="out_of_reach", percent=Fraction())

    def pace(self, case: Case, today: date) -> None:
        return None

    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> list[Option]:
        return []


DEFINITION = Definition(
    name=gettext_noop("No measure"),
    kinds=(),
    parse=lambda table: NoMeasureRules(),
    declarations=lambda floor, interventions: [],
    headline=None,
    is_at_pasture=False,
    suits=frozenset(Habit),
    has_sick_bay=False,
    takes_changes=False,
    # Records are kept either way, and count once the stable takes a measure.
    week_grid=Kind.GRAZING,
    calendar_note="",
    cautions={},
    chores={},
    texts=Texts(
        findings={},
        steps={
            "no_measure": StepText(REDUCTION, gettext_noop("the stable takes no measure")),
        },
        readings={},
        declarations={},
        control_points={},
    ),
    why=None,
)
