"""The registry of measures. Each is a package, and all other code asks it instead of knowing it by name."""

from dataclasses import dataclass
from datetime import datetime

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures import continuous_grazing, daily_grazing, floor_cleaning, no_measure, veal_vacancy
from calculations.measures.definition import Definition, MeasureRules
from calculations.measures.outcome import Outcome
from calculations.measures.texts import Texts
from calculations.times import from_micros
from calculations.vocabulary import Kind, Measure

MEASURES: dict[Measure, Definition] = {
    Measure.DAILY_GRAZING: daily_grazing.DEFINITION,
    Measure.FLOOR_CLEANING: floor_cleaning.DEFINITION,
    Measure.CONTINUOUS_GRAZING: continuous_grazing.DEFINITION,
    Measure.VEAL_VACANCY: veal_vacancy.DEFINITION,
    Measure.NONE: no_measure.DEFINITION,
}
IN_EVERY_RULE_SET: dict[Measure, MeasureRules] = {Measure.NONE: no_measure.NoMeasureRules()}
"""These are open to every category, though no rule set lists them."""

KINDS: dict[Measure, tuple[Kind, ...]] = {measure: definition.kinds for measure, definition in MEASURES.items()}
TEXTS = Texts.joined(definition.texts for definition in MEASURES.values())


@dataclass(frozen=True)
class Reach:
    """A record can change a result only from `start` to `end`, both included."""

    start: datetime
    end: datetime


def definition_of(measure: str) -> Definition:
    return MEASURES[Measure(measure)]


def rules_of(enrolment: Enrolment) -> MeasureRules:
    return IN_EVERY_RULE_SET.get(enrolment.measure) or enrolment.rules.measures[enrolment.measure]


def judge(case: Case) -> Outcome:
    return rules_of(case.enrolment).judge(case)


def reach(case: Case) -> Reach:
    """Return the years assessed, widened by the windows or periods that cross their ends.

    It does not depend on `cleaning` records, so a caller can load only those that lie within it.
    """
    return Reach(*map(from_micros, rules_of(case.enrolment).reach(case)))
