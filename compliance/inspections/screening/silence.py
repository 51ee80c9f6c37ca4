"""Whether a stable that needs daily records has stopped logging them."""

from datetime import date, timedelta

from calculations.enrolment import Enrolment
from calculations.measures import definition_of
from calculations.measures.forecasting import grazing_season
from calculations.result import Result
from calculations.vocabulary import Kind, Verdict
from compliance.inspections.screening import thresholds


def quiet_since(enrolment: Enrolment, result: Result, *, is_short: bool) -> date | None:
    """Once the season is over, having stopped early matters only for a stable that fell short."""
    if Kind.CLEANING not in definition_of(enrolment.measure).kinds:
        return None
    year, today = result["year"], date.fromisoformat(result["as_of"][:10])
    is_all_year = bool(enrolment.states()[-1].interventions)
    first, last = (date(year, 1, 1), date(year, 12, 31)) if is_all_year else grazing_season(enrolment.rules, year)
    logged = [day["date"] for day in result["days"] if day["verdict"] not in (Verdict.NOT_LOGGED, Verdict.TO_COME)]
    since = max([first, *(date.fromisoformat(day) + timedelta(days=1) for day in logged[-1:])])
    return since if min(today, last) - since >= thresholds.QUIET_FOR and (today <= last or is_short) else None
