"""The longest period in which the stable stood empty, over an emptied pit or undisturbed litter, decides."""

from __future__ import annotations

from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING

from calculations.case import Case
from calculations.exact import plain
from calculations.local_year import LocalYear
from calculations.measures.empty_periods import EmptyPeriods, Period, Stretch
from calculations.measures.outcome import Outcome, climb, step, working, year_finding
from calculations.times import DAY
from calculations.vocabulary import Kind

if TYPE_CHECKING:
    from calculations.measures.continuous_grazing.rules import ContinuousGrazingRules


def judge(case: Case, rules: ContinuousGrazingRules) -> Outcome:
    year = case.calendar
    is_littered = rules.litter_matters(case.enrolment)
    empty = EmptyPeriods(case, year, int(rules.prompt_days.value), litter_matters=is_littered)
    pit = case.timeline.events(Kind.PIT_EMPTIED)

    def countable(period: Period) -> Stretch:
        if is_littered:
            return period.empty
        return empty.after_required(
            empty.for_the_pit(period),
            pit,
            code="pit_not_emptied",
            late_reading="late-pit",
            dates_early=rules.dates_early,
        )

    candidates = [(run, period) for period in empty.periods for run in empty.allowed_runs(countable(period))]
    longest, deciding = max(candidates, key=lambda candidate: candidate[0].length, default=(Stretch(0, 0), None))
    records = deciding.records if deciding else ()
    empty.sheet.counted[longest.days.start : longest.days.stop] = longest.per_day()
    for stretch, period in candidates:
        if stretch is not longest:
            required, found = {"days": _in_days(longest.length)}, {"days": _in_days(stretch.length)}
            empty.sheet.lose("not_the_longest_period", stretch.days, period.records, required, found)

    days = longest.length // DAY
    percent, last_step, remarks = climb(case, rules.steps, days, records)
    if out_of_season := _time_out_of_season(longest, year, rules):
        months = {"first_month": int(rules.first_season_month.value), "last_month": int(rules.last_season_month.value)}
        remarks.append(year_finding(case, "outside_grazing_season", months, {"days": _in_days(out_of_season)}, records))

    crosses_new_year = deciding is not None and (deciding.start < year.start or deciding.end > year.end)
    applies = {
        "longest-period": len(candidates) > 1 or crosses_new_year,
        "outside-season": out_of_season > 0,
        "printed-steps": days > 0,
        "steps-for-all-categories": percent > 0 and case.enrolment.category not in rules.steps_printed_for,
    }
    counted = step("no_period", 0, "days")
    if deciding:
        first, last = (year.date_of(day).isoformat() for day in (longest.days[0], longest.days[-1]))
        unrounded = working(Fraction(longest.length, DAY))
        counted = step("longest_period", days, "days", first_date=first, last_date=last, days=unrounded)
    return Outcome(
        reduction=percent,
        sheet=empty.sheet,
        findings=[*empty.sheet.findings, *remarks],
        steps=[counted, last_step],
        figures={"counted_days": days},
        readings=empty.readings | {reading for reading, mattered in applies.items() if mattered},
        earned_by=lambda days: rules.steps.reached(empty.sheet.counted_in_first(days) // DAY)[1],
    )


def _in_days(time: int) -> str:
    return plain(Fraction(time, DAY), 2)


def _time_out_of_season(counted: Stretch, year: LocalYear, rules: ContinuousGrazingRules) -> int:
    years_on, month_after = divmod(int(rules.last_season_month.value), 12)
    opens = year.day_of_date(date(year.number, int(rules.first_season_month.value), 1)) * DAY
    closes = year.day_of_date(date(year.number + years_on, month_after + 1, 1)) * DAY
    return counted.length - Stretch(max(counted.start, opens), min(counted.end, closes)).length
