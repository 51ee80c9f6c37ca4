"""What a whole year would earn under the other measures and interventions that fit a stable."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calculations.assessment import judge
from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.result import Result


@dataclass(frozen=True)
class Alternative:
    enrolment: Enrolment
    result: Result
    hours: int | None = None
    days: int | None = None


def alternatives(case: Case, hours: int) -> Iterator[Alternative]:
    """Suppose every condition met on every day, with `hours` of grazing where interventions are compared."""
    enrolled = case.enrolment.states()[-1]
    for measure, rules in enrolled.rules.measures.items():
        fit = enrolled.rules.fits[measure].get(enrolled.category)
        if fit is None or (fit.floors and enrolled.floor not in (None, *fit.floors)):
            continue
        floor = enrolled.floor or next(iter(fit.floors), None)
        bare = replace(enrolled, measure=measure, floor=floor, interventions=frozenset(), averaging_years=1)
        for option in rules.options(Case(year=case.year, enrolment=bare), fit, hours, enrolled):
            yield Alternative(option.case.enrolment, judge(option.case), option.hours, option.days)
