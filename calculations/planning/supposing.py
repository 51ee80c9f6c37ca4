"""What a case earns, as the planner compares it."""

from fractions import Fraction

from calculations import measures
from calculations.case import Case
from calculations.exact import round_down
from calculations.moved import moved

moved(__name__, "calculations.measures.forecasting", "supposing")
moved(__name__, "calculations.measures.empty_stable", "standing_empty")
moved(
    __name__,
    "calculations.measures.daily_grazing.planning",
    "PLENTY_OF_WATER",
    "cleaning_every_day",
    "grazing",
    "with_todays_window",
)


def earned(case: Case) -> Fraction:
    return round_down(measures.judge(case).reduction, 1)
