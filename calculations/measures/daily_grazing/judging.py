"""The sum as WeComV advises it: the hours that count, on top of what the floor earns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from calculations.case import Case
from calculations.exact import fixed, plain
from calculations.local_year import Flags, Integers
from calculations.measures import disallowed
from calculations.measures.daily_grazing.conditions import WindowConditions, cleaning_need
from calculations.measures.daily_grazing.floor import Claim
from calculations.measures.daily_grazing.floor_year import FloorYear, mean_percent
from calculations.measures.daily_grazing.windows import factor_readings, standing_windows, window_readings
from calculations.measures.outcome import Outcome, step, working, year_finding
from calculations.measures.sheet import Sheet
from calculations.result import Finding, Step
from calculations.times import HOUR
from calculations.vocabulary import CleaningNeed, Scope

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules


class _Figures(NamedTuple):
    hours: Fraction
    earning: dict[Fraction, Fraction]
    """These are the hours that earn, by their rate."""
    grazing_percent: Fraction
    floor_percent: Fraction

    @property
    def reduction(self) -> Fraction:
        return self.floor_percent + self.grazing_percent * (100 - self.floor_percent) / 100


@dataclass
class _Sum:
    """This is the year with some interventions dropped from its claims."""

    dropped: Claim
    windows: WindowConditions
    floor: FloorYear

    @cached_property
    def needs(self) -> list[tuple[CleaningNeed, Flags]]:
        """Return each need with its windows. A window has the terms of the date on which it starts, or the nearest."""
        year, rules = self.windows.case.calendar, self.windows.rules
        days = (year.midnights.searchsorted(self.windows.starts, side="right") - 1).clip(0, year.length - 1)
        return [
            (cleaning_need(rules, floor, claim - self.dropped), self.floor.of_day[days] == at)
            for at, (floor, claim) in enumerate(self.floor.terms)
        ]

    @cached_property
    def counts(self) -> Flags:
        counts: Flags = np.logical_or.reduce([self.windows.counts(need) & among for need, among in self.needs])
        return counts

    @cached_property
    def counted(self) -> Integers:
        windows = self.windows
        return windows.case.calendar.time_per_day(windows.starts[self.counts], windows.ends[self.counts])

    @cached_property
    def figures(self) -> _Figures:
        return self.figures_by(len(self.counted))

    def figures_by(self, first_days: int) -> _Figures:
        rules, counted = self.windows.rules, self.counted[:first_days]
        by_rate: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
        for at, terms in enumerate(self.floor.terms):
            its_own = counted[self.floor.of_day[:first_days] == at]
            by_rate[rules.floors[terms.floor].rate.value] += Fraction(int(its_own.sum()), HOUR)
        earning: dict[Fraction, Fraction] = {}
        for rate in sorted(by_rate, reverse=True):
            earning[rate] = min(by_rate[rate], rules.most_hours.value - sum(earning.values()))
        grazing = sum((rules.percent_per_hour_at(rate) * hours for rate, hours in earning.items()), Fraction())
        floor = mean_percent(self.floor.earned(self.dropped), first_days)
        return _Figures(sum(by_rate.values(), Fraction()), earning, grazing, floor)


def judge(case: Case, rules: DailyGrazingRules) -> Outcome:
    sheet = Sheet(case.calendar)
    disallowed.enter(case, sheet, Scope.ABSENCE, Scope.FLOOR)
    windows = WindowConditions(case, rules, standing_windows(case, rules.sick_bay_share, sheet))
    floor = FloorYear(case, rules, case.calendar.time_per_day(windows.starts, windows.ends))
    sums = [_Sum(dropped, windows, floor) for dropped in _parts_to_drop(floor.claimed, rules)]
    best = max(sums, key=lambda tried: tried.figures.reduction)

    sheet.counted = best.counted
    for need, among in best.needs:
        windows.enter(need, sheet, among)
    floor.enter(sheet, best.dropped)
    remarks = list(_remarks(case, rules, best, claimed=sums[0]))
    return Outcome(
        reduction=best.figures.reduction,
        sheet=sheet,
        findings=[*sheet.findings, *remarks],
        steps=list(_steps(rules, best)),
        figures={
            "counted_hours": fixed(best.figures.hours, 2),
            "grazing_percent": fixed(best.figures.grazing_percent, 2),
            "floor_percent": fixed(best.figures.floor_percent, 2),
        },
        readings=window_readings(sheet)
        | factor_readings(case)
        | floor.readings(best.dropped)
        | _readings(case, rules, best, remarks),
        earned_by=lambda days: best.figures_by(days).reduction,
    )


def _parts_to_drop(claim: Claim, rules: DailyGrazingRules) -> list[Claim]:
    """A claim makes the cleaning after turnout stricter, so a smaller one can earn more. The first wins a tie."""
    water = frozenset(intervention for intervention in claim if rules.interventions[intervention].water_passes)
    scraping = frozenset(intervention for intervention in claim if rules.interventions[intervention].mechanical_passes)
    return list(dict.fromkeys([frozenset(), water, scraping, water | scraping]))


def _remarks(case: Case, rules: DailyGrazingRules, best: _Sum, claimed: _Sum) -> Iterator[Finding]:
    hours = {"hours": plain(best.figures.hours, 2)}
    if best.figures.hours > rules.most_hours.value:
        yield year_finding(case, "hours_capped", {"hours": plain(rules.most_hours.value)}, hours)
    if 0 < best.figures.hours < rules.advised_hours.value:
        yield year_finding(case, "below_advised_range", {"hours": plain(rules.advised_hours.value)}, hours)
    if best is not claimed:
        required, found = (
            {
                "interventions": sorted(map(str, tried.floor.claimed - tried.dropped)),
                "percent": fixed(tried.figures.reduction, 2),
            }
            for tried in (claimed, best)
        )
        yield year_finding(case, "smaller_claim_earns_more", required, found)


def _readings(case: Case, rules: DailyGrazingRules, best: _Sum, remarks: list[Finding]) -> set[str]:
    year = case.calendar
    codes = {remark["code"] for remark in remarks}
    starts, ends = best.windows.starts, best.windows.ends
    crosses_midnight = bool(
        (year.midnights.searchsorted(starts, side="right") != year.midnights.searchsorted(ends)).any()
    )
    uncounted = year.time_per_day(starts, ends) - best.counted
    applies = {
        "whole-windows": crosses_midnight or bool(((best.counted > 0) & (uncounted > 0)).any()),
        "hours-cap": "hours_capped" in codes,
        "best-hours": "hours_capped" in codes and len(best.figures.earning) > 1,
        "no-minimum-hours": "below_advised_range" in codes,
        "leap-year": best.figures.hours > 0 and year.length != rules.days_per_year.value,
        "smaller-claim": "smaller_claim_earns_more" in codes,
    }
    return {reading for reading, mattered in applies.items() if mattered}


def _steps(rules: DailyGrazingRules, best: _Sum) -> Iterator[Step]:
    cap, figures = rules.most_hours, best.figures
    conditions = (rules.shortest_window.source, rules.cleaning_deadline.source)
    yield step(
        "counted_hours", figures.hours, "h", *conditions, counted=int(best.counts.sum()), windows=len(best.counts)
    )
    if figures.hours > cap.value:
        yield step("capped_hours", cap.value, "h", cap.source, hours=working(figures.hours), most=plain(cap.value))
    yield _grazing_step(rules, best)
    yield best.floor.step(best.dropped)
    terms = {"floor": working(figures.floor_percent), "grazing": working(figures.grazing_percent)}
    yield step("combined_percent", figures.reduction, "%", rules.combination_source, places=None, **terms)
    yield step(
        "rounded_percent", figures.reduction, "%", rules.combination_source, places=1, sum=working(figures.reduction)
    )


def _grazing_step(rules: DailyGrazingRules, best: _Sum) -> Step:
    sources = (rules.floors[terms.floor].rate.source for terms in best.floor.terms)
    parts = [{"rate": plain(rate), "hours": working(hours)} for rate, hours in best.figures.earning.items()]
    factor, days = plain(rules.summer_factor.value), plain(rules.days_per_year.value)
    code, terms = ("grazing_percent", parts[0]) if len(parts) == 1 else ("grazing_by_floor", {"rates": parts})
    return step(
        code, best.figures.grazing_percent, "%", *sources, places=None, **terms, summer_factor=factor, days=days
    )
