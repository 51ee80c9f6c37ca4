"""The floor over a whole year, in which its terms may change and an inspector may rule dates out."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from calculations.case import Case
from calculations.local_year import Integers
from calculations.measures.daily_grazing.floor import Claim, FloorDays
from calculations.measures.disallowed import days_ruled_out
from calculations.measures.outcome import step
from calculations.measures.sheet import Sheet
from calculations.result import Step
from calculations.vocabulary import Floor, Scope

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules


class Terms(NamedTuple):
    floor: Floor
    claim: Claim


class FloorYear:
    """Each method takes the interventions that are `dropped` from every date's claim."""

    def __init__(self, case: Case, rules: DailyGrazingRules, time_outside: Integers) -> None:
        year, self.rules = case.calendar, rules
        positions: dict[Terms, int] = {}
        self.of_day: Integers = np.zeros(year.length, np.int64)
        """Each day has the position of its terms."""
        for first, _last, state in case.enrolment.stretches(case.year):
            assert state.floor is not None, "an enrolment in this measure has a floor"
            position = positions.setdefault(Terms(state.floor, state.interventions), len(positions))
            self.of_day[year.day_of_date(first) :] = position
        self.terms = list(positions)
        allowed = ~days_ruled_out(case, year, Scope.FLOOR)
        self._parts = [
            (FloorDays(case, rules, floor, time_outside, allowed & (self.of_day == at)), claim)
            for at, (floor, claim) in enumerate(self.terms)
        ]

    @property
    def claimed(self) -> Claim:
        return frozenset().union(*(terms.claim for terms in self.terms))

    def earned(self, dropped: Claim = frozenset()) -> Integers:
        total: Integers = np.sum([days.earned(claim - dropped) for days, claim in self._parts], axis=0)
        return total

    def readings(self, dropped: Claim = frozenset()) -> set[str]:
        return set().union(*(days.readings(claim - dropped) for days, claim in self._parts))

    def enter(self, sheet: Sheet, dropped: Claim = frozenset()) -> None:
        sheet.floor_percent = self.earned(dropped)
        for days, claim in self._parts:
            days.enter(claim - dropped, sheet)

    def step(self, dropped: Claim = frozenset()) -> Step:
        earned = self.earned(dropped)
        days_by_percent = sorted(Counter(earned.tolist()).items(), reverse=True)
        parts = [{"percent": percent, "days": days} for percent, days in days_by_percent]
        percent = mean_percent(earned, len(earned))
        return step("floor_percent", percent, "%", self.rules.floor_source, earned=parts, days=len(earned))


def mean_percent(earned: Integers, first_days: int) -> Fraction:
    """Return what the year's first so many days add to the mean over all of it."""
    return Fraction(int(earned[:first_days].sum()), len(earned))
