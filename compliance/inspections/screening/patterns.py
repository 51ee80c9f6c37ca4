"""Signals in what the records say."""

from bisect import bisect_left
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import groupby
from math import ceil
from statistics import median_low

from calculations.measures import definition_of
from calculations.records import Record
from calculations.routine import routine
from calculations.timeline import merge, span_of
from calculations.times import MICROSECOND
from calculations.vocabulary import Category, Method
from compliance.inspections.screening import thresholds
from compliance.inspections.screening.year import Found, Year


def same_times(year: Year) -> Found:
    def clock(window: Record) -> list[str]:
        return [f"{moment.local(year.zone):%H:%M}" for moment in (window.start, window.end) if moment]

    longest = max((len(list(run)) for _, run in groupby(year.windows, clock)), default=0)
    return {"count": longest} if longest >= thresholds.SAME_TIMES_IN_A_ROW else None


def windows_at_the_limit(year: Year) -> Found:
    steps = routine(year.case.enrolment)
    if steps is None or (shortest := steps.counts_after) is None:
        return None
    return _hugging(year, sum(shortest <= length <= shortest + thresholds.HUGGING for length in _lengths(year)))


def cleanings_at_the_limit(year: Year) -> Found:
    steps, count = routine(year.case.enrolment), 0
    if steps is None or (deadline := next((chore.within for chore in steps.chores if chore.within), None)) is None:
        return None
    for window in year.windows:
        position = bisect_left(year.passes, window.start.instant, key=lambda line: line.record.start.instant)
        if position < len(year.passes) and year.passes[position].is_typed:
            after = year.passes[position].record.start.instant - window.start.instant
            count += deadline - thresholds.HUGGING <= after <= deadline
    return _hugging(year, count)


def bunched_passes(year: Year) -> Found:
    by_day = defaultdict(list)
    for line in year.passes:
        start = line.record.start
        by_day[start.local(year.zone).date(), line.record.method == Method.WATER].append(start.instant)
    days = {day for (day, _), instants in by_day.items() if _is_bunched(instants)}
    return {"count": len(days)} if len(days) >= thresholds.BUNCHED_DAYS else None


def gate_never_moved(year: Year) -> Found:
    watched = [
        (window, gates) for window in year.windows if (gates := [one for one in year.gates if one.watched(window)])
    ]
    count = sum(not any(gate.moved_for(window) for gate in gates) for window, gates in watched)
    return {"count": count, "total": len(watched)} if count else None


def large_sick_bay(year: Year) -> Found:
    enrolment = year.case.enrolment
    large = [
        one.sick_bay for one in year.windows if one.sick_bay and one.sick_bay >= thresholds.SICK_BAY_SHARE * one.herd
    ]
    if len(large) >= thresholds.SICK_BAY_WINDOWS:
        return {"count": max(large), "total": enrolment.places}
    if (enrolment.sick_bay_places or 0) >= thresholds.SICK_BAY_PLACES_SHARE * enrolment.places:
        return {"count": enrolment.sick_bay_places or 0, "total": enrolment.places}
    return None


def herd_far_from_places(year: Year) -> Found:
    if len(year.windows) < thresholds.HERD_WINDOWS:
        return None
    herd, places = median_low(window.herd for window in year.windows), year.case.enrolment.places
    lowest, highest = thresholds.HERD_SHARES
    return None if lowest * places <= herd <= highest * places else {"count": herd, "total": places}


def long_dairy_windows(year: Year) -> Found:
    count = sum(length > thresholds.DAIRY_WINDOW for length in _lengths(year))
    return {"count": count} if count and year.case.enrolment.category == Category.DAIRY_COWS else None


def winter_grazing(year: Year) -> Found:
    if not definition_of(year.case.enrolment.measure).is_at_pasture:
        return None
    count = sum(
        int(day["date"][5:7]) in thresholds.WINTER_MONTHS for day in year.result["days"] if day["hours"] != "0.00"
    )
    return {"count": count} if count >= thresholds.WINTER_DAYS else None


def _lengths(year: Year) -> list[timedelta]:
    """Measure the windows as the rules merge them, so that cutting one in two hides nothing."""
    return [(span.end - span.start) * MICROSECOND for span in merge(map(span_of, year.windows))]


def _hugging(year: Year, count: int) -> Found:
    is_many = count >= thresholds.HUGGING_WINDOWS and count >= thresholds.HUGGING_SHARE * len(year.windows)
    return {"count": count, "total": len(year.windows)} if is_many else None


def _is_bunched(instants: list[datetime]) -> bool:
    needed = ceil(thresholds.BUNCHED_SHARE * len(instants))
    return len(instants) >= thresholds.BUNCHED_PASSES and any(
        last - first <= thresholds.BUNCH for first, last in zip(instants, instants[needed - 1 :], strict=False)
    )
