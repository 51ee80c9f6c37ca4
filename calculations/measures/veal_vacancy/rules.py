"""Veal vacancy as a rule set has it."""

from dataclasses import dataclass, replace
from datetime import date

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures.chores import Chore, Routine
from calculations.measures.definition import CONTROL_POINTS, ControlPoint
from calculations.measures.empty_stable import EmptyStableRules, like_last_year
from calculations.measures.forecasting import Pace
from calculations.measures.outcome import Outcome
from calculations.measures.veal_vacancy.judging import judge
from calculations.messages import gettext_noop
from calculations.rulesets.schema import Figure, Steps
from calculations.rulesets.tables import MeasureTable
from calculations.vocabulary import Correction, Kind
from calculations.wording.language import Language

KINDS = (
    Kind.VACANCY,
    Kind.FLOOR_CLEARED,
    Kind.PIT_EMPTIED,
    Kind.VENTILATION,
    Kind.SOILING,
    Kind.ANIMALS_INSIDE,
    Kind.DISALLOWED,
)


@dataclass(frozen=True)
class VealVacancyRules(EmptyStableRules):
    prompt_days: Figure
    most_averaging_years: Figure
    steps: Steps

    def judge(self, case: Case) -> Outcome:
        return judge(case, self)

    def longest_average(self) -> int:
        return int(self.most_averaging_years.value)

    def in_brief(self, language: Language) -> list[str]:
        lines = (
            gettext_noop("The compartment stands empty between rounds, for at least %(least)s days a year."),
            gettext_noop("You clear the floor within %(prompt)s days of the last calf leaving."),
            gettext_noop("You empty the pit as quickly, or else only days without active ventilation count."),
        )
        return [language.say(line, least=self.steps.minimum, prompt=int(self.prompt_days.value)) for line in lines]

    def litter_matters(self, enrolment: Enrolment) -> bool:
        return False

    def routine(self, enrolment: Enrolment) -> Routine:
        is_strict = Correction.CLEANING_AFTER_THE_ANIMALS in enrolment.rules.corrections
        chores = (
            replace(self.prompt_chore("clear_floor", Kind.FLOOR_CLEARED), after_the_animals=is_strict),
            replace(self.pit_chore(enrolment), after_the_animals=is_strict),
            Chore("log_ventilation", Kind.VENTILATION, unless_prompt="empty_pit"),
        )
        return Routine(Kind.VACANCY, chores)

    def control_points(self, enrolment: Enrolment) -> list[ControlPoint]:
        source = f"{self.steps.source.document}, {CONTROL_POINTS}"
        return [ControlPoint(code, source) for code in ("stable_empty", "floor_clear", "no_air_over_the_pit")]

    def pace(self, case: Case, today: date) -> Pace:
        return like_last_year(case, today, KINDS)


def parse(table: MeasureTable) -> VealVacancyRules:
    return VealVacancyRules(steps=table.steps(), **table.figures())
