"""One module per measure. Each judges a case, and says how far outside the year its records can matter."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from calculations.case import Case
from calculations.measures import continuous_grazing, daily_grazing, empty_periods, veal_vacancy
from calculations.measures.daily_grazing import hour_threshold, windows
from calculations.measures.outcome import Outcome, step
from calculations.measures.sheet import Sheet
from calculations.rulesets import schema
from calculations.times import from_micros
from calculations.vocabulary import Kind, Measure

KINDS: dict[Measure, tuple[Kind, ...]] = {
    Measure.DAILY_GRAZING: (Kind.GRAZING, Kind.CLEANING, Kind.CLEANING_TOTAL, Kind.SOILING, Kind.ANIMALS_INSIDE),
    Measure.CONTINUOUS_GRAZING: (
        Kind.VACANCY,
        Kind.PIT_EMPTIED,
        Kind.LITTER_DISTURBED,
        Kind.SOILING,
        Kind.ANIMALS_INSIDE,
    ),
    Measure.VEAL_VACANCY: (
        Kind.VACANCY,
        Kind.FLOOR_CLEARED,
        Kind.PIT_EMPTIED,
        Kind.VENTILATION,
        Kind.SOILING,
        Kind.ANIMALS_INSIDE,
    ),
    Measure.NONE: (),
}
"""The kinds of record that each measure looks at."""


@dataclass(frozen=True)
class Reach:
    """The time in which a record can change a result, both ends included."""

    start: datetime
    end: datetime


def judge(case: Case) -> Outcome:
    match case.enrolment.rules.measures.get(case.enrolment.measure):
        case schema.DailyGrazingRules() as rules:
            return daily_grazing.judge(case, rules)
        case schema.HourThresholdRules() as rules:
            return hour_threshold.judge(case, rules)
        case schema.ContinuousGrazingRules() as rules:
            return continuous_grazing.judge(case, rules)
        case schema.VealVacancyRules() as rules:
            return veal_vacancy.judge(case, rules)
        case None:
            return Outcome(Fraction(), Sheet(case.calendar), [], [step("no_measure", 0, "%", places=1)])


def reach(case: Case) -> Reach:
    """The years assessed, widened by the windows or periods that cross their ends.

    It does not depend on `cleaning` records, so a caller can load only those that lie within it.
    """
    match case.enrolment.rules.measures.get(case.enrolment.measure):
        case schema.DailyGrazingRules() as rules:
            start, end = windows.reach(case, rules.sick_bay_share, rules.cleaning_deadline.value)
        case schema.HourThresholdRules() as rules:
            start, end = windows.reach(case, rules.sick_bay_share, Fraction())
        case schema.ContinuousGrazingRules() | schema.VealVacancyRules():
            start, end = empty_periods.reach(case)
        case None:
            start, end = case.calendar.start, case.calendar.end
    return Reach(from_micros(start), from_micros(end))
