"""How often, and with how much water, the floor was cleaned on each day."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from calculations.case import Case
from calculations.local_year import Integers
from calculations.records import Record
from calculations.timeline import Series
from calculations.vocabulary import MECHANICAL, Kind, Method


class DailyCleaning:
    """One way of cleaning over a year. A day has the larger of its timed passes and its largest total."""

    def __init__(self, case: Case, timed: Series, methods: frozenset[Method], gap: int = 0) -> None:
        """A timed pass counts only `gap` microseconds or more after the last one that counted that day."""
        self._year, self._gap = case.calendar, gap
        self._timed = timed
        self._edges = timed.instants.searchsorted(self._year.midnights)
        self._totals = [record for record in case.timeline.of(Kind.CLEANING_TOTAL) if record.method in methods]

    @cached_property
    def passes(self) -> Integers:
        timed, instants = np.diff(self._edges), self._timed.instants
        too_close = np.flatnonzero(np.diff(instants) < self._gap)
        for day in set((self._edges.searchsorted(too_close, side="right") - 1).tolist()) & set(range(len(timed))):
            timed[day] = _spread(instants[self._edges[day] : self._edges[day + 1]].tolist(), self._gap)
        return self._or_totals(timed)

    @cached_property
    def logged_passes(self) -> Integers:
        """Return the passes of each day, however close together they were."""
        return self._or_totals(np.diff(self._edges))

    def _or_totals(self, timed: Integers) -> Integers:
        totals = [total.passes if total else 0 for total in self._most_passes] if self._totals else 0
        return np.maximum(timed, totals).astype(np.int64)

    @cached_property
    def litres(self) -> list[Fraction]:
        days = zip(self._timed.per_day(self._year.midnights), self._most_litres, strict=True)
        return [max(self._timed.litres(timed), _litres(total) if total else Fraction()) for timed, total in days]

    def records(self, day: int) -> Sequence[Record]:
        totals = [total for total in (self._most_passes[day], self._most_litres[day]) if total]
        return [*totals, *self._timed.named(range(self._edges[day], self._edges[day + 1]))]

    @cached_property
    def _most_passes(self) -> list[Record | None]:
        return self._year.last_covering(sorted(self._totals, key=lambda total: (total.passes, _litres(total))))

    @cached_property
    def _most_litres(self) -> list[Record | None]:
        return self._year.last_covering(sorted(self._totals, key=lambda total: (_litres(total), total.passes)))


def _spread(instants: list[int], gap: int) -> int:
    counted = instants[:1]
    for instant in instants[1:]:
        counted += [instant] * (instant - counted[-1] >= gap)
    return len(counted)


def mechanical_cleaning(case: Case, gap: int = 0) -> DailyCleaning:
    return DailyCleaning(case, case.timeline.mechanical, MECHANICAL, gap)


def water_cleaning(case: Case, gap: int = 0) -> DailyCleaning:
    return DailyCleaning(case, case.timeline.water, frozenset({Method.WATER}), gap)


def _litres(total: Record) -> Fraction:
    return Fraction(total.litres_per_m2 or 0)
