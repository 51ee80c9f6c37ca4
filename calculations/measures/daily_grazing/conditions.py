"""Whether a window counts: long enough, the floor cleaned in time and not soiled."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import floor

from calculations.case import Case
from calculations.exact import plain
from calculations.measures.sheet import Sheet
from calculations.rulesets.schema import DailyGrazingRules
from calculations.timeline import Series, Span
from calculations.times import HOUR, SECOND
from calculations.vocabulary import CleaningNeed, Floor, Intervention, Kind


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
    conditions = _Conditions(case, rules, need, case.timeline.events(Kind.SOILING), sheet)
    return [window for window in windows if conditions.all_hold(window)]


@dataclass
class _Conditions:
    case: Case
    rules: DailyGrazingRules
    need: CleaningNeed
    soilings: Series
    sheet: Sheet

    def all_hold(self, window: Span) -> bool:
        # A list, so that each condition gets to report.
        return all([self.is_long_enough(window), self.stayed_clean(window), self.was_cleaned(window)])

    def is_long_enough(self, window: Span) -> bool:
        shortest = self.rules.shortest_window.value * HOUR
        if window.end - window.start >= shortest:
            return True
        required, found = {"seconds": shortest // SECOND}, {"seconds": (window.end - window.start) // SECOND}
        self.sheet.lose("too_short", self.days(window), window.records, required, found)
        return False

    def stayed_clean(self, window: Span) -> bool:
        soiled = self.soilings.inside(window.start, window.end)
        if not soiled:
            return True
        found = {"soilings": len(soiled), "at": self.case.calendar.isoformat(self.soilings.instant(soiled[0]))}
        records = [*self.soilings.named(soiled), *window.records]
        self.sheet.lose("floor_soiled", self.days(window), records, {"soilings": 0}, found)
        return False

    def was_cleaned(self, window: Span) -> bool:
        timeline, year = self.case.timeline, self.case.calendar
        deadline = window.start + floor(self.rules.cleaning_deadline.value * HOUR)
        all_series = (timeline.mechanical, timeline.water, timeline.manual)
        mechanical, water, manual = passes = [series.within(window.start, deadline) for series in all_series]
        litres = timeline.water.litres(water)
        flushed = litres >= self.rules.flush_volume.value
        if {
            CleaningNeed.ANY: mechanical or water or manual,
            CleaningNeed.MECHANICAL: mechanical,
            CleaningNeed.WATER: flushed,
            CleaningNeed.MECHANICAL_OR_WATER: mechanical or flushed,
            CleaningNeed.MECHANICAL_AND_WATER: mechanical and flushed,
        }[self.need]:
            return True

        in_time = [record for series, at in zip(all_series, passes, strict=True) for record in series.named(at)]
        late = [record for series in all_series for record in series.named(series.inside(deadline, window.end)[:1])]
        first_late = sorted(late, key=lambda record: record.start)[:1]
        required = {
            "cleaning": self.need.value,
            "litres_per_m2": plain(self.rules.flush_volume.value),
            "from": year.isoformat(window.start),
            "by": year.isoformat(deadline),
        }
        found = {
            "mechanical_passes": len(mechanical),
            "water_passes": len(water),
            "manual_passes": len(manual),
            "litres_per_m2": plain(litres),
            "next_pass": first_late[0].start.isoformat(year.zone) if first_late else None,
        }
        records = [*window.records, *in_time, *first_late]
        self.sheet.lose("not_cleaned_in_time", self.days(window), records, required, found)
        return False

    def days(self, window: Span) -> range:
        return self.case.calendar.days_between(window.start, window.end)
