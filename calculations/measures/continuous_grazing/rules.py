"""Continuous grazing as a rule set has it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures import empty_periods
from calculations.measures.chores import Routine
from calculations.measures.continuous_grazing.judging import judge
from calculations.measures.definition import ControlPoint
from calculations.measures.empty_stable import EmptyStableRules, back_in_at, is_empty_now, like_last_year
from calculations.measures.forecasting import Need, Pace, end_of_grazing, in_season, supposing
from calculations.measures.outcome import Outcome
from calculations.messages import gettext_noop
from calculations.rulesets.schema import Figure, Steps
from calculations.rulesets.tables import MeasureTable
from calculations.times import midnight
from calculations.vocabulary import Category, Floor, Kind
from calculations.wording.language import Language

KINDS = (Kind.VACANCY, Kind.PIT_EMPTIED, Kind.LITTER_DISTURBED, Kind.SOILING, Kind.ANIMALS_INSIDE, Kind.DISALLOWED)


@dataclass(frozen=True)
class ContinuousGrazingRules(EmptyStableRules):
    prompt_days: Figure
    first_season_month: Figure
    last_season_month: Figure
    steps: Steps
    steps_printed_for: frozenset[Category]
    early_pit_days: Figure | None = None

    @property
    def dates_early(self) -> int:
        return int(self.early_pit_days.value) if self.early_pit_days else 0

    def reach(self, case: Case) -> tuple[int, int]:
        return empty_periods.reach(case, self.dates_early)

    def judge(self, case: Case) -> Outcome:
        return judge(case, self)

    def longest_average(self) -> int:
        return 1

    def in_brief(self, language: Language) -> list[str]:
        lines = (
            gettext_noop("All animals are at pasture day and night, for at least %(least)s days in a row."),
            gettext_noop("You empty the pit within %(prompt)s days. Litter goes at once, or stays untouched."),
            gettext_noop("No animal comes back in between: only the longest period counts."),
        )
        return [language.say(line, least=self.steps.minimum, prompt=int(self.prompt_days.value)) for line in lines]

    def need(self, case: Case, target: Fraction, start: int) -> Need:
        return super().need(case, target, start if is_empty_now(case) else in_season(case, start))

    def litter_matters(self, enrolment: Enrolment) -> bool:
        return enrolment.floor == Floor.LITTERED

    def routine(self, enrolment: Enrolment) -> Routine:
        pit = replace(self.pit_chore(enrolment), dates_early=self.dates_early)
        return Routine(Kind.VACANCY, () if self.litter_matters(enrolment) else (pit,))

    def control_points(self, enrolment: Enrolment) -> list[ControlPoint]:
        manure = "litter_untouched" if self.litter_matters(enrolment) else "pit_empty"
        return [ControlPoint(code, self.steps.source.document) for code in ("stable_empty", manure)]

    def pace(self, case: Case, today: date) -> Pace:
        if not is_empty_now(case):
            return like_last_year(case, today, KINDS)
        winter = end_of_grazing(case, today)
        closed = back_in_at(case, midnight(winter, case.enrolment.timezone))
        return Pace(supposing(closed, []), "stays_empty", grazing_until=winter - timedelta(days=1))


def parse(table: MeasureTable) -> ContinuousGrazingRules:
    printed_for = frozenset(map(Category, table.data["steps"]["printed_for"]))
    return ContinuousGrazingRules(steps=table.steps(), steps_printed_for=printed_for, **table.figures())
