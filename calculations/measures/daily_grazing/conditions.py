"""Whether a window counts: long enough, the floor cleaned in time and not soiled."""

from collections.abc import Iterable
from itertools import compress
from math import ceil, floor
from typing import Any

import numpy as np

from calculations.case import Case
from calculations.exact import plain
from calculations.local_year import Flags
from calculations.measures.daily_grazing.windows import edges
from calculations.measures.sheet import Sheet
from calculations.records import Record
from calculations.rulesets.schema import DailyGrazingRules
from calculations.timeline import Span
from calculations.times import HOUR, SECOND
from calculations.vocabulary import CleaningNeed, Floor, Intervention, Kind

Evidence = tuple[list[Record], dict[str, Any], dict[str, Any]]
"""A finding's records, what was required and what was found."""


def cleaning_need(rules: DailyGrazingRules, floor: Floor, claim: Iterable[Intervention]) -> CleaningNeed:
    """What must happen after turnout: the floor's own need, and each kind of cleaning that is claimed."""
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
    """Decided for all of a year's windows at once. Only those that fail are then looked at singly."""

    def __init__(self, case: Case, rules: DailyGrazingRules, windows: list[Span]) -> None:
        self.case, self.rules, self.windows = case, rules, windows
        self.starts, self.ends = edges(windows)
        self._deadlines = self.starts + floor(rules.cleaning_deadline.value * HOUR)
        self._soilings = case.timeline.events(Kind.SOILING)
        self._too_short = self.ends - self.starts < ceil(rules.shortest_window.value * HOUR)
        self._soiled = self._soilings.count_within(self.starts + 1, self.ends - 1) > 0
        self._cleaned = self._cleaned_by_need()

    def counts(self, need: CleaningNeed) -> Flags:
        holds: Flags = ~self._too_short & ~self._soiled & self._cleaned[need]
        return holds

    def enter(self, need: CleaningNeed, sheet: Sheet) -> list[Span]:
        """Return the windows that count, and give the sheet every reason for each of the others."""
        counts = self.counts(need)
        for index in np.flatnonzero(~counts).tolist():
            window = self.windows[index]
            days = self.case.calendar.days_between(window.start, window.end)
            if self._too_short[index]:
                sheet.lose("too_short", days, *self._length(window))
            if self._soiled[index]:
                sheet.lose("floor_soiled", days, *self._soiling(window))
            if not self._cleaned[need][index]:
                sheet.lose("not_cleaned_in_time", days, *self._cleaning(window, int(self._deadlines[index]), need))
        return list(compress(self.windows, counts.tolist()))

    def _cleaned_by_need(self) -> dict[CleaningNeed, Flags]:
        timeline, enough = self.case.timeline, self.rules.flush_volume.value
        mechanical, watered, manual = (
            series.count_within(self.starts, self._deadlines) > 0
            for series in (timeline.mechanical, timeline.water, timeline.manual)
        )
        flushed = watered.copy()
        for index in np.flatnonzero(watered).tolist():
            flushed[index] = (
                timeline.water.litres(timeline.water.within(self.starts[index], self._deadlines[index])) >= enough
            )
        return {
            CleaningNeed.ANY: mechanical | watered | manual,
            CleaningNeed.MECHANICAL: mechanical,
            CleaningNeed.WATER: flushed,
            CleaningNeed.MECHANICAL_OR_WATER: mechanical | flushed,
            CleaningNeed.MECHANICAL_AND_WATER: mechanical & flushed,
        }

    def _length(self, window: Span) -> Evidence:
        required = {"seconds": self.rules.shortest_window.value * HOUR // SECOND}
        return window.records, required, {"seconds": (window.end - window.start) // SECOND}

    def _soiling(self, window: Span) -> Evidence:
        soiled = self._soilings.inside(window.start, window.end)
        found = {"soilings": len(soiled), "at": self.case.calendar.isoformat(self._soilings.instant(soiled[0]))}
        return [*self._soilings.named(soiled), *window.records], {"soilings": 0}, found

    def _cleaning(self, window: Span, deadline: int, need: CleaningNeed) -> Evidence:
        timeline, year = self.case.timeline, self.case.calendar
        all_series = (timeline.mechanical, timeline.water, timeline.manual)
        mechanical, water, manual = passes = [series.within(window.start, deadline) for series in all_series]
        in_time = [record for series, at in zip(all_series, passes, strict=True) for record in series.named(at)]
        late = [record for series in all_series for record in series.named(series.inside(deadline, window.end)[:1])]
        first_late = sorted(late, key=lambda record: record.start)[:1]
        required = {
            "cleaning": need.value,
            "litres_per_m2": plain(self.rules.flush_volume.value),
            "from": year.isoformat(window.start),
            "by": year.isoformat(deadline),
        }
        found = {
            "mechanical_passes": len(mechanical),
            "water_passes": len(water),
            "manual_passes": len(manual),
            "litres_per_m2": plain(timeline.water.litres(water)),
            "next_pass": first_late[0].start.isoformat(year.zone) if first_late else None,
        }
        return [*window.records, *in_time, *first_late], required, found
