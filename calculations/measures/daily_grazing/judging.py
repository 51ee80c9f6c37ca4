"""The sum as WeComV advises it: the hours that count, on top of what the floor earns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from calculations.case import Case
from calculations.exact import fixed, plain
from calculations.local_year import Flags, Integers
from calculations.measures.daily_grazing.conditions import WindowConditions, cleaning_need
from calculations.measures.daily_grazing.floor import Claim, FloorDays
from calculations.measures.daily_grazing.windows import factor_readings, standing_windows, window_readings
from calculations.measures.outcome import Outcome, step, working, year_finding
from calculations.measures.sheet import Sheet
from calculations.result import Finding, Step
from calculations.times import HOUR
from calculations.vocabulary import Floor

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules


class _Figures(NamedTuple):
    hours: Fraction
    grazing_percent: Fraction
    floor_percent: Fraction

    @property
    def reduction(self) -> Fraction:
        return self.floor_percent + self.grazing_percent * (100 - self.floor_percent) / 100


@dataclass
class _Sum:
    """The year under one claim."""

    claim: Claim
    windows: WindowConditions
    counts: Flags
    counted: Integers
    floor_percent: Integers
    figures: _Figures


def judge(case: Case, rules: DailyGrazingRules) -> Outcome:
    floor = case.enrolment.floor
    assert floor is not None, "an enrolment in daily grazing has a floor"
    sheet = Sheet(case.calendar)
    conditions = WindowConditions(case, rules, standing_windows(case, rules.sick_bay_share, sheet))
    floor_days = FloorDays(case, rules, floor, case.calendar.time_per_day(conditions.starts, conditions.ends))
    sums = [_add_up(conditions, floor_days, claim) for claim in _claims_to_try(case.enrolment.interventions, rules)]
    best = max(sums, key=lambda tried: tried.figures.reduction)

    sheet.counted, sheet.floor_percent = best.counted, best.floor_percent
    conditions.enter(cleaning_need(rules, floor, best.claim), sheet)
    floor_days.enter(best.claim, sheet)
    remarks = list(_remarks(case, rules, best, claimed=sums[0]))
    return Outcome(
        reduction=best.figures.reduction,
        sheet=sheet,
        findings=[*sheet.findings, *remarks],
        steps=list(_steps(case, rules, floor, best)),
        figures={
            "counted_hours": fixed(best.figures.hours, 2),
            "grazing_percent": fixed(best.figures.grazing_percent, 2),
            "floor_percent": fixed(best.figures.floor_percent, 2),
        },
        readings=window_readings(sheet)
        | factor_readings(case)
        | floor_days.readings(best.claim)
        | _readings(case, rules, best, remarks),
        earned_by=lambda days: _figures(rules, floor, best.counted, best.floor_percent, days).reduction,
    )


def _claims_to_try(claim: Claim, rules: DailyGrazingRules) -> list[Claim]:
    """A claim makes the cleaning after turnout stricter, so a smaller one can earn more. The first wins a tie."""
    water = {intervention for intervention in claim if rules.interventions[intervention].water_passes}
    scraping = {intervention for intervention in claim if rules.interventions[intervention].mechanical_passes}
    return list(dict.fromkeys([claim, claim - water, claim - scraping, claim - water - scraping]))


def _add_up(windows: WindowConditions, floor_days: FloorDays, claim: Claim) -> _Sum:
    rules, year, floor = windows.rules, windows.case.calendar, floor_days.floor
    counts = windows.counts(cleaning_need(rules, floor, claim))
    counted, earned = year.time_per_day(windows.starts[counts], windows.ends[counts]), floor_days.earned(claim)
    return _Sum(claim, windows, counts, counted, earned, _figures(rules, floor, counted, earned, year.length))


def _figures(rules: DailyGrazingRules, floor: Floor, counted: Integers, earned: Integers, first_days: int) -> _Figures:
    hours = Fraction(int(counted[:first_days].sum()), HOUR)
    floor_percent = Fraction(int(earned[:first_days].sum()), len(earned))
    return _Figures(hours, rules.percent_per_hour(floor) * min(hours, rules.most_hours.value), floor_percent)


def _remarks(case: Case, rules: DailyGrazingRules, best: _Sum, claimed: _Sum) -> Iterator[Finding]:
    hours = {"hours": plain(best.figures.hours, 2)}
    if best.figures.hours > rules.most_hours.value:
        yield year_finding(case, "hours_capped", {"hours": plain(rules.most_hours.value)}, hours)
    if 0 < best.figures.hours < rules.advised_hours.value:
        yield year_finding(case, "below_advised_range", {"hours": plain(rules.advised_hours.value)}, hours)
    if best is not claimed:
        required, found = (
            {"interventions": sorted(map(str, tried.claim)), "percent": fixed(tried.figures.reduction, 2)}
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
        "no-minimum-hours": "below_advised_range" in codes,
        "leap-year": best.figures.hours > 0 and year.length != rules.days_per_year.value,
        "smaller-claim": "smaller_claim_earns_more" in codes,
    }
    return {reading for reading, mattered in applies.items() if mattered}


def _steps(case: Case, rules: DailyGrazingRules, floor: Floor, best: _Sum) -> Iterator[Step]:
    rate, cap, figures = rules.floors[floor].rate, rules.most_hours, best.figures
    conditions = (rules.shortest_window.source, rules.cleaning_deadline.source)
    yield step(
        "counted_hours", figures.hours, "h", *conditions, counted=int(best.counts.sum()), windows=len(best.counts)
    )
    if figures.hours > cap.value:
        yield step("capped_hours", cap.value, "h", cap.source, hours=working(figures.hours), most=plain(cap.value))
    yield step(
        "grazing_percent",
        figures.grazing_percent,
        "%",
        rate.source,
        rate=plain(rate.value),
        summer_factor=plain(rules.summer_factor.value),
        hours=working(min(figures.hours, cap.value)),
        days=plain(rules.days_per_year.value),
    )
    days_by_percent = sorted(Counter(best.floor_percent.tolist()).items(), reverse=True)
    earned = [{"percent": percent, "days": days} for percent, days in days_by_percent]
    yield step(
        "floor_percent", figures.floor_percent, "%", rules.floor_source, earned=earned, days=case.calendar.length
    )
    terms = {"floor": working(figures.floor_percent), "grazing": working(figures.grazing_percent)}
    yield step("combined_percent", figures.reduction, "%", rules.combination_source, places=None, **terms)
    yield step(
        "rounded_percent", figures.reduction, "%", rules.combination_source, places=1, sum=working(figures.reduction)
    )
