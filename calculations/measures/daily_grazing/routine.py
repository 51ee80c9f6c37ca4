"""What is due after turnout."""

from __future__ import annotations

from datetime import timedelta
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING

from calculations.enrolment import Enrolment
from calculations.measures.chores import Chore, Routine
from calculations.measures.daily_grazing.conditions import cleaning_need
from calculations.measures.daily_grazing.windows import sick_bay_capacity
from calculations.rulesets.schema import Figure
from calculations.times import HOUR, MICROSECOND
from calculations.vocabulary import CleaningNeed, Kind, Method

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules

SCRAPING = (Method.SCRAPER, Method.ROBOT)
METHODS_PER_NEED: dict[CleaningNeed, dict[str, tuple[Method, ...]]] = {
    CleaningNeed.ANY: {"clean": (*SCRAPING, Method.MANUAL, Method.WATER)},
    CleaningNeed.MECHANICAL: {"scrape": SCRAPING},
    CleaningNeed.WATER: {"flush": (Method.WATER,)},
    CleaningNeed.MECHANICAL_OR_WATER: {"scrape_or_flush": (*SCRAPING, Method.WATER)},
    CleaningNeed.MECHANICAL_AND_WATER: {"scrape": SCRAPING, "flush": (Method.WATER,)},
}


def routine(enrolment: Enrolment, rules: DailyGrazingRules) -> Routine:
    sick_bay_places = sick_bay_capacity(enrolment, rules.sick_bay_share)
    return Routine(Kind.GRAZING, _cleaning_chores(enrolment, rules), _duration(rules.shortest_window), sick_bay_places)


def _cleaning_chores(enrolment: Enrolment, rules: DailyGrazingRules) -> tuple[Chore, ...]:
    assert enrolment.floor is not None
    need = cleaning_need(rules, enrolment.floor, enrolment.interventions)
    litres = Fraction() if need == CleaningNeed.ANY else rules.flush_volume.value
    return tuple(
        Chore(code, Kind.CLEANING, within=_duration(rules.cleaning_deadline), methods=methods, least_litres=litres)
        for code, methods in METHODS_PER_NEED[need].items()
    )


def _duration(hours: Figure) -> timedelta:
    return floor(hours.value * HOUR) * MICROSECOND
