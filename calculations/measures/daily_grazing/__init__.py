"""Daily grazing as WeComV advises it: hours outside, on top of what the floor earns."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from calculations.case import Case
from calculations.exact import fixed, plain
from calculations.measures.daily_grazing.conditions import cleaning_need, counted_windows
from calculations.measures.daily_grazing.floor import Claim, FloorDays
from calculations.measures.daily_grazing.windows import standing_windows, time_per_day, window_readings
from calculations.measures.outcome import Outcome, step, working, year_finding
from calculations.measures.sheet import Sheet
from calculations.result import Finding, Step
from calculations.rulesets.schema import DailyGrazingRules
from calculations.timeline import Span
from calculations.times import HOUR
from calculations.vocabulary import Floor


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
    sheet: Sheet
    windows: list[Span]
    counted: list[Span]
    figures: _Figures


def judge(case: Case, rules: DailyGrazingRules) -> Outcome:
    floor = case.enrolment.floor
    assert floor is not None, "an enrolment in daily grazing has a floor"
    windows = standing_windows(case, rules.sick_bay_share, Sheet(case.calendar))
    floor_days = FloorDays(case, rules, floor, time_per_day(windows, case.calendar))
    claims = _claims_to_try(case.enrolment.interventions, rules)
    sums = [_add_up(case, rules, floor_days, claim) for claim in claims]
    best = max(sums, key=lambda tried: tried.figures.reduction)

    floor_days.enter(best.claim, best.sheet)
    remarks = list(_remarks(case, rules, best, claimed=sums[0]))
    return Outcome(
        reduction=best.figures.reduction,
        sheet=best.sheet,
        findings=[*best.sheet.findings, *remarks],
        steps=list(_steps(case, rules, floor, best)),
        figures={
            "counted_hours": fixed(best.figures.hours, 2),
            "grazing_percent": fixed(best.figures.grazing_percent, 2),
            "floor_percent": fixed(best.figures.floor_percent, 2),
        },
        readings=window_readings(best.sheet) | floor_days.readings(best.claim) | _readings(case, rules, best, remarks),
        earned_by=lambda days: _figures(rules, floor, best.sheet, days).reduction,
    )


def _claims_to_try(claim: Claim, rules: DailyGrazingRules) -> list[Claim]:
    """A claim makes the cleaning after turnout stricter, so a smaller one can earn more. The first wins a tie."""
    water = {intervention for intervention in claim if rules.interventions[intervention].water_passes}
    scraping = {intervention for intervention in claim if rules.interventions[intervention].mechanical_passes}
    return list(dict.fromkeys([claim, claim - water, claim - scraping, claim - water - scraping]))


def _add_up(case: Case, rules: DailyGrazingRules, floor_days: FloorDays, claim: Claim) -> _Sum:
    year, floor = case.calendar, floor_days.floor
    sheet = Sheet(year)
    windows = standing_windows(case, rules.sick_bay_share, sheet)
    counted = counted_windows(case, rules, cleaning_need(rules, floor, claim), windows, sheet)
    sheet.counted = time_per_day(counted, year)
    sheet.floor_percent = floor_days.earned(claim)
    return _Sum(claim, sheet, windows, counted, _figures(rules, floor, sheet, year.length))


def _figures(rules: DailyGrazingRules, floor: Floor, sheet: Sheet, first_days: int) -> _Figures:
    assert sheet.floor_percent is not None
    hours = Fraction(sheet.counted_in_first(first_days), HOUR)
    per_hour = rules.floors[floor].rate.value * rules.summer_factor.value / rules.days_per_year.value
    floor_percent = Fraction(int(sheet.floor_percent[:first_days].sum()), sheet.year.length)
    return _Figures(hours, per_hour * min(hours, rules.most_hours.value), floor_percent)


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
    crosses_midnight = any(year.day_of(window.start) != year.day_of(window.end - 1) for window in best.windows)
    uncounted = time_per_day(best.windows, year) - best.sheet.counted
    applies = {
        "whole-windows": crosses_midnight or bool(((best.sheet.counted > 0) & (uncounted > 0)).any()),
        "hours-cap": "hours_capped" in codes,
        "no-minimum-hours": "below_advised_range" in codes,
        "leap-year": best.figures.hours > 0 and year.length != rules.days_per_year.value,
        "smaller-claim": "smaller_claim_earns_more" in codes,
    }
    return {reading for reading, mattered in applies.items() if mattered}


def _steps(case: Case, rules: DailyGrazingRules, floor: Floor, best: _Sum) -> Iterator[Step]:
    rate, cap, figures = rules.floors[floor].rate, rules.most_hours, best.figures
    conditions = (rules.shortest_window.source, rules.cleaning_deadline.source)
    yield step("counted_hours", figures.hours, "h", *conditions, counted=len(best.counted), windows=len(best.windows))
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
    assert best.sheet.floor_percent is not None
    days_by_percent = sorted(Counter(best.sheet.floor_percent.tolist()).items(), reverse=True)
    earned = [{"percent": percent, "days": days} for percent, days in days_by_percent]
    yield step(
        "floor_percent", figures.floor_percent, "%", rules.floor_source, earned=earned, days=case.calendar.length
    )
    terms = {"floor": working(figures.floor_percent), "grazing": working(figures.grazing_percent)}
    yield step("combined_percent", figures.reduction, "%", rules.combination_source, places=None, **terms)
    yield step(
        "rounded_percent", figures.reduction, "%", rules.combination_source, places=1, sum=working(figures.reduction)
    )
