"""The floor's own reduction (ERvl), earned day by day."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import ceil
from operator import and_
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from calculations.case import Case
from calculations.exact import plain, round_down
from calculations.local_year import Flags, Integers
from calculations.measures.daily_grazing.cleaning import mechanical_cleaning, water_cleaning
from calculations.measures.sheet import Sheet
from calculations.records import Record
from calculations.times import DAY, SECOND
from calculations.vocabulary import Floor, Intervention

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules

Claim = frozenset[Intervention]
Amount = TypeVar("Amount", int, Integers)
Rounding = Callable[[Integers], Integers]


def _up(passes_times_day: Amount) -> Amount:
    return -(-passes_times_day // DAY)


def _down(passes_times_day: Integers) -> Integers:
    return passes_times_day // DAY


def with_included(claim: Claim, rules: DailyGrazingRules) -> Claim:
    return claim | {included for intervention in claim if (included := rules.interventions[intervention].includes)}


def table_percent(rules: DailyGrazingRules, floor: Floor, claim: Claim) -> int:
    """Return what a claim earns on a day when all of it is met."""
    claimed = with_included(claim, rules)
    return max((row.percent[floor] for row in rules.floor_rows if row.interventions <= claimed), default=0)


class FloorDays:
    """What each day's cleaning earns, given how long the herd was outside."""

    def __init__(
        self, case: Case, rules: DailyGrazingRules, floor: Floor, time_outside: Integers, days: Flags | None = None
    ) -> None:
        """Only the given `days` earn, and by default all do."""
        self.case, self.rules, self.floor = case, rules, floor
        self.days = np.ones(case.calendar.length, np.bool_) if days is None else days
        gap = ceil(rules.pass_gap.value * 60 * SECOND) if rules.pass_gap else 0
        self.mechanical = mechanical_cleaning(case, gap)
        self.water = water_cleaning(case, gap)
        out_all_day = time_outside == np.diff(case.calendar.midnights)
        self.time_inside: Integers = np.where(out_all_day, 0, np.maximum(DAY - time_outside, 0))
        self._earned: dict[Claim, Integers] = {}
        self._enough_litres: dict[int, Flags] = {}

    def earned(self, claim: Claim) -> Integers:
        if claim not in self._earned:
            self._earned[claim] = self._best_rows(with_included(claim, self.rules))
        return self._earned[claim]

    def readings(self, claim: Claim) -> set[str]:
        """Return the readings without which some day would earn otherwise."""
        earned, claimed = self.earned(claim), with_included(claim, self.rules)
        otherwise = {
            "floor-by-day": self.days * table_percent(self.rules, self.floor, claim),
            "larger-includes-smaller": self._best_rows(claim),
            "passes-rounded-up": self._best_rows(claimed, rounding=_down),
            "water-passes": self._best_rows(claimed, passes=(self.mechanical.passes, self.mechanical.passes)),
            "spread-passes": self._best_rows(claimed, passes=(self.mechanical.logged_passes, self.water.logged_passes)),
        }
        return {reading for reading, days in otherwise.items() if (days != earned).any()}

    def enter(self, claim: Claim, sheet: Sheet) -> None:
        """Give each past day that earns less than the claim a finding."""
        earned, full = self.earned(claim), table_percent(self.rules, self.floor, claim)
        sheet.cleaning_logged = (self.mechanical.passes > 0) | (self.water.passes > 0)
        past = self.case.calendar.days_ended_by(self.case.now)
        for day in np.flatnonzero(((earned < full) & self.days)[:past]).tolist():
            sheet.floor_short[day] = True
            records, required, found = self._shortfall(claim, day)
            required["percent"], found["percent"] = full, int(earned[day])
            sheet.note("cleaning_frequency_short", range(day, day + 1), records, required, found)

    def _best_rows(
        self, claimed: Claim, rounding: Rounding = _up, passes: tuple[Integers, Integers] | None = None
    ) -> Integers:
        mechanical, water = passes or (self.mechanical.passes, self.water.passes)
        met = {intervention: self._met(intervention, rounding, mechanical, water) for intervention in claimed}
        best = np.zeros_like(self.time_inside)
        for row in self.rules.floor_rows:
            if row.interventions <= claimed:
                all_met = reduce(and_, (met[intervention] for intervention in row.interventions))
                best = np.maximum(best, all_met * row.percent[self.floor])
        return best * self.days

    def _met(self, intervention: Intervention, rounding: Rounding, mechanical: Integers, water: Integers) -> Flags:
        needs = self.rules.interventions[intervention]
        met = mechanical >= rounding(needs.mechanical_passes * self.time_inside)
        met &= water >= rounding(needs.water_passes * self.time_inside)
        return met & self._has_litres(needs.litres_per_m2) if needs.litres_per_m2 else met

    def _has_litres(self, per_day: int) -> Flags:
        if per_day not in self._enough_litres:
            days = zip(self.water.litres, self.time_inside.tolist(), strict=True)
            self._enough_litres[per_day] = np.array([litres * DAY >= per_day * inside for litres, inside in days])
        return self._enough_litres[per_day]

    def _shortfall(self, claim: Claim, day: int) -> tuple[list[Record], dict[str, Any], dict[str, Any]]:
        """Each need of the claim that the day fell short of."""
        claimed = [self.rules.interventions[intervention] for intervention in claim]
        inside = int(self.time_inside[day])
        records: list[Record] = []
        required: dict[str, Any] = {}
        found: dict[str, Any] = {}
        for name, cleaning in (("mechanical_passes", self.mechanical), ("water_passes", self.water)):
            needed = _up(max(getattr(needs, name) for needs in claimed) * inside)
            if cleaning.passes[day] < needed:
                required[name], found[name] = needed, int(cleaning.passes[day])
                records += cleaning.records(day)
                if self.rules.pass_gap and (too_close := int(cleaning.logged_passes[day] - cleaning.passes[day])):
                    required["minutes_apart"] = plain(self.rules.pass_gap.value)
                    found["too_close"] = found.get("too_close", 0) + too_close
        litres = Fraction(max(needs.litres_per_m2 for needs in claimed) * inside, DAY)
        if litres and self.water.litres[day] < litres:
            # Rounded up, or the need could read the same as the volume that fell short of it.
            required["litres_per_m2"] = plain(-round_down(-litres, 3))
            found["litres_per_m2"] = plain(self.water.litres[day], 3)
            records += self.water.records(day)
        return records, required, found
