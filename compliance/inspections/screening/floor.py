"""Signals in the cleaning on which a floor's own reduction rests."""

from bisect import bisect_right
from collections import defaultdict
from datetime import date

from calculations.timeline import merge, span_of
from calculations.times import to_micros
from calculations.vocabulary import Kind, Method
from compliance.inspections.screening import thresholds
from compliance.inspections.screening.year import Found, Line, Year


def passes_only_while_out(year: Year) -> Found:
    """The floor is fouled while the herd is in, so that is when it needs its passes."""
    windows = merge(map(span_of, year.windows))

    def is_out(line: Line) -> bool:
        instant = to_micros(line.record.start.instant)
        at = bisect_right(windows, instant, key=lambda window: window.start)
        return at > 0 and instant <= windows[at - 1].end

    by_day = _passes_on_days_that_earn(year)
    count = sum(len(lines) >= thresholds.WHILE_OUT_PASSES and all(map(is_out, lines)) for lines in by_day.values())
    return {"count": count} if count >= thresholds.WHILE_OUT_DAYS else None


def totals_above_timed_passes(year: Year) -> Found:
    totals = [line.record for line in year.own if line.record.kind == Kind.CLEANING_TOTAL and line.is_typed]
    calendar, by_day, days = year.case.calendar, _passes_on_days_that_earn(year), set()
    for is_water in (False, True):
        its_own = (one for one in totals if (one.method == Method.WATER) == is_water)
        largest = calendar.last_covering(sorted(its_own, key=lambda total: total.passes))
        for day, lines in by_day.items():
            timed = [line for line in lines if (line.record.method == Method.WATER) == is_water]
            # One tap after turnout does not claim to be the day's only pass.
            is_a_log = len(timed) > 1 or any(not line.is_typed for line in timed)
            total = largest[calendar.day_of_date(day)]
            if total and is_a_log and len(timed) <= thresholds.TIMED_SHARE * total.passes:
                days.add(day)
    return {"count": len(days)} if len(days) >= thresholds.TOTALS_DAYS else None


def _passes_on_days_that_earn(year: Year) -> dict[date, list[Line]]:
    earning = {date.fromisoformat(day["date"]) for day in year.result["days"] if day.get("floor_percent")}
    by_day = defaultdict(list)
    for line in year.passes:
        if (day := line.record.start.local(year.zone).date()) in earning:
            by_day[day].append(line)
    return by_day
