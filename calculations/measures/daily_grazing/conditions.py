"""Whether a window counts: all of its conditions together."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from calculations.case import Case
from calculations.local_year import Flags
from calculations.measures.daily_grazing.cleaned_in_time import CleanedInTime
from calculations.measures.daily_grazing.condition import Condition
from calculations.measures.daily_grazing.floor_stays_clean import FloorStaysClean
from calculations.measures.daily_grazing.long_enough import LongEnough
from calculations.measures.daily_grazing.windows import edges
from calculations.measures.sheet import Sheet
from calculations.moved import moved
from calculations.timeline import Span
from calculations.vocabulary import CleaningNeed, Floor, Intervention

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules

moved(__name__, "calculations.measures.daily_grazing.condition", "Evidence")

CONDITIONS: tuple[type[Condition], ...] = (LongEnough, FloorStaysClean, CleanedInTime)
"""A window's findings come in this order."""
IN_ORDER_OF_A_VISIT = sorted(CONDITIONS, key=lambda condition: condition is FloorStaysClean)


def cleaning_need(rules: DailyGrazingRules, floor: Floor, claim: Iterable[Intervention]) -> CleaningNeed:
    """Return what must happen after turnout: the floor's own need, and each kind of cleaning that is claimed."""
    own = rules.floors[floor].cleaning
    claimed = [rules.interventions[intervention] for intervention in claim]
    mechanical = any(needs.mechanical_passes for needs in claimed)
    water = any(needs.water_passes for needs in claimed)
    if own == CleaningNeed.MECHANICAL_AND_WATER or (mechanical and water):
        return CleaningNeed.MECHANICAL_AND_WATER
    if mechanical:
        return CleaningNeed.MECHANICAL
    return CleaningNeed.WATER if water else own


def counted_windows(
    case: Case, rules: DailyGrazingRules, need: CleaningNeed, windows: list[Span], sheet: Sheet
) -> list[Span]:
    return WindowConditions(case, rules, windows).enter(need, sheet)


class WindowConditions:
    """All of a year's windows are decided at once. Only those that fail are then looked at singly."""

    def __init__(self, case: Case, rules: DailyGrazingRules, windows: list[Span]) -> None:
        self.case, self.rules, self.windows = case, rules, windows
        self.starts, self.ends = edges(windows)
        self._conditions = [condition(case, rules, self.starts, self.ends) for condition in CONDITIONS]

    def counts(self, need: CleaningNeed) -> Flags:
        holds: Flags = np.logical_and.reduce([condition.holds(need) for condition in self._conditions])
        return holds

    def enter(self, need: CleaningNeed, sheet: Sheet, among: Flags | None = None) -> list[Span]:
        """Return the windows that count, and give the sheet every reason for each of the others.

        With `among`, only those windows have this need, and the rest are left alone.
        """
        counts, judged = self.counts(need), [(condition, condition.holds(need)) for condition in self._conditions]
        among = np.ones_like(counts) if among is None else among
        for index in np.flatnonzero(~counts & among).tolist():
            window = self.windows[index]
            days = self.case.calendar.days_between(window.start, window.end)
            for condition in (condition for condition, holds in judged if not holds[index]):
                sheet.lose(condition.code, days, *condition.evidence(window, need))
        return list(compress(self.windows, (counts & among).tolist()))
