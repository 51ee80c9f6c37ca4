"""The year as it would end if things go on as they have been going."""

from calculations import rulesets
from calculations.case import Case
from calculations.measures import rules_of
from calculations.measures.forecasting import Pace, last_month_of_season
from calculations.moved import moved

moved(__name__, "calculations.measures.daily_grazing.planning", "RECENT_DAYS")

FIRST_WINTER_MONTH = last_month_of_season(rulesets.load(rulesets.DEFAULT)) + 1


def at_present_pace(case: Case) -> Pace | None:
    """Return nothing for a year that is not under way."""
    year = case.calendar
    if not year.start <= case.now < year.end:
        return None
    return rules_of(case.enrolment).pace(case, year.date_of(year.day_of(case.now)))
