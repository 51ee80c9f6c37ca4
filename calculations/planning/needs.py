"""What is still needed to reach a percentage."""

from fractions import Fraction

from calculations.case import Case
from calculations.measures import rules_of
from calculations.measures.forecasting import Need
from calculations.moved import moved
from calculations.planning.supposing import earned

moved(__name__, "calculations.measures.empty_stable", "MINUTE")
moved(__name__, "calculations.measures.daily_grazing.planning", "USUAL_HOURS_WITHOUT_RECORDS")

SMALLEST_GAIN = Fraction(1, 10)


def need(case: Case, target: Fraction) -> Need:
    so_far = earned(case)
    if so_far >= target:
        return Need(state="met", percent=so_far)
    if case.now >= case.calendar.end:
        return Need(state="out_of_reach", percent=so_far)
    return rules_of(case.enrolment).need(case, target, max(case.now, case.calendar.start))


def attainable(case: Case) -> Fraction:
    """Return the most that the year can still come to. Any higher target is out of reach."""
    return need(case, Fraction(101)).percent


def next_step(case: Case) -> Need:
    return need(case, earned(case) + SMALLEST_GAIN)
