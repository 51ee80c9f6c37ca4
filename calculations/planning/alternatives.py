"""What a whole year would earn under the other measures and interventions that fit a stable."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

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


def recommended(options: Sequence[Alternative], enrolled: Enrolment, target: Fraction | None) -> Alternative | None:
    """Return the option that reaches the target with the least change, or else the one that comes closest.

    Without a target, it is the one that earns most with what the stable has already.
    """

    def earns(option: Alternative) -> Fraction:
        return Fraction(option.result["reduction_percent"])

    def change(option: Alternative) -> tuple[bool, int]:
        return option.enrolment.measure != enrolled.measure, len(
            option.enrolment.interventions - enrolled.interventions
        )

    if not target:
        return min(options, key=lambda one: (change(one), -earns(one)), default=None)
    enough = [one for one in options if earns(one) >= target]
    return min(
        enough,
        key=lambda one: (change(one), one.hours or one.days or 0, earns(one)),
        default=max(options, key=earns, default=None),
    )
