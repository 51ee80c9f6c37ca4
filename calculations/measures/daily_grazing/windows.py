"""The windows in which the whole herd was outside."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import Any

import numpy as np

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.local_year import Integers, LocalYear
from calculations.measures import disallowed
from calculations.measures.daily_grazing import groups
from calculations.measures.sheet import Sheet
from calculations.records import Record
from calculations.rulesets.schema import Figure
from calculations.timeline import Span, merge, span_of
from calculations.times import HOUR
from calculations.vocabulary import Correction, Kind, Scope

Failure = tuple[str, dict[str, Any], dict[str, Any]]
"""A finding's code, what was required and what was found."""

KINDS = (Kind.GRAZING, Kind.CLEANING, Kind.CLEANING_TOTAL, Kind.SOILING, Kind.ANIMALS_INSIDE, Kind.DISALLOWED)
READING_OF_FINDING = {"sick_bay_over_capacity": "sick-bay-capacity", "animals_seen_inside": "seen-inside"}


def standing_windows(case: Case, sick_bay_share: Figure, sheet: Sheet) -> list[Span]:
    """Return the year's windows against which nothing speaks. The sheet gets the reasons for the rest."""
    year, places = case.calendar, sick_bay_capacity(case.enrolment, sick_bay_share)
    windows, failed = _whole_herd_windows(case, places)
    _note_failed_records(case, failed, places, sheet)
    sightings, rulings = case.timeline.events(Kind.ANIMALS_INSIDE), disallowed.rulings(case, Scope.ABSENCE)
    denials = [span_of(one) for one in failed if one.end and (not one.group_key or one.sick_bay > places)]
    denials = denials if case.heeds(Correction.RECORDS_DISAGREE) else []
    windows = [window for window in windows if window.end > year.start and window.start < year.end]
    if not (len(sightings.instants) or rulings or denials):
        return windows

    def objections(window: Span) -> Iterator[tuple[str, list[Record], dict[str, Any], dict[str, Any]]]:
        if seen := sightings.inside(window.start, window.end):
            found: dict[str, Any] = {"sightings": len(seen), "at": year.isoformat(sightings.instant(seen[0]))}
            yield "animals_seen_inside", list(sightings.named(seen)), {"sightings": 0}, found
        if records := _overlapping(denials, window):
            found = {"inside": records[0].herd - records[0].out, "at": records[0].start.isoformat(year.zone)}
            yield "records_disagree", records, {}, found
        if records := _overlapping(rulings, window):
            yield disallowed.CODE, records, {}, {}

    standing = []
    for window in windows:
        against = list(objections(window))
        for code, records, required, found in against:
            sheet.lose(code, year.days_between(window.start, window.end), [*records, *window.records], required, found)
        standing += [] if against else [window]
    return standing


def _overlapping(spans: list[Span], window: Span) -> list[Record]:
    return [span.records[0] for span in spans if span.start < window.end and window.start < span.end]


def window_readings(sheet: Sheet) -> set[str]:
    return {reading for code, reading in READING_OF_FINDING.items() if sheet.has(code)}


def factor_readings(case: Case) -> set[str]:
    return set() if case.enrolment.emission_factor is None else {"own-factor"}


def edges(windows: list[Span]) -> tuple[Integers, Integers]:
    starts = np.array([window.start for window in windows], dtype=np.int64)
    return starts, np.array([window.end for window in windows], dtype=np.int64)


def time_per_day(windows: list[Span], year: LocalYear) -> Integers:
    return year.time_per_day(*edges(windows))


def reach(case: Case, sick_bay_share: Figure, cleaning_hours: Fraction) -> tuple[int, int]:
    start, end = case.calendar.start, case.calendar.end
    windows, _ = _whole_herd_windows(case, sick_bay_capacity(case.enrolment, sick_bay_share))
    if touching := [window for window in windows if window.start < end and window.end > start]:
        first, last = touching[0], touching[-1]
        return min(start, first.start), max(end, last.end, last.start + ceil(cleaning_hours * HOUR))
    return start, end


def _whole_herd_windows(case: Case, sick_bay_places: int) -> tuple[list[Span], list[Record]]:
    """Return the windows with the whole herd out, and also the records that are open or fail a condition."""
    records = case.timeline.of(Kind.GRAZING)
    spans = [span_of(one) for one in records if one.end and not one.group and not _failures(one, sick_bay_places)]
    spans += groups.whole_herd_spans(
        [one for one in records if one.end and one.group and one.sick_bay <= sick_bay_places]
    )
    used = {id(record) for span in spans for record in span.records}
    return merge(spans), [record for record in records if id(record) not in used]


def sick_bay_capacity(enrolment: Enrolment, share: Figure) -> int:
    declared = enrolment.sick_bay_places
    return ceil(enrolment.places * share.value) if declared is None else declared


def _failures(record: Record, sick_bay_places: int) -> list[Failure]:
    """A group's record comes here only if it was part of no window."""
    failures: list[Failure] = []
    if record.group:
        found = {"out": record.out, "sick_bay": record.sick_bay, "group": record.group}
        failures += [("animals_left_inside", {"herd": record.herd}, found)] if record.end else []
    elif not record.out or record.out + record.sick_bay < record.herd:
        failures.append(
            ("animals_left_inside", {"herd": record.herd}, {"out": record.out, "sick_bay": record.sick_bay})
        )
    if record.sick_bay > sick_bay_places:
        failures.append(("sick_bay_over_capacity", {"sick_bay": sick_bay_places}, {"sick_bay": record.sick_bay}))
    return failures


def _note_failed_records(case: Case, failed: list[Record], sick_bay_places: int, sheet: Sheet) -> None:
    year = case.calendar
    copies = defaultdict(list)
    for record in failed:
        copies[
            record.start, record.end or record.start, record.herd, record.out, record.sick_bay, record.group_key
        ].append(record)
    for _, records in sorted(copies.items()):
        record = records[0]
        span = span_of(record, open_until=case.now)
        days = year.days_between(span.start, max(span.end, span.start + 1))
        if not days:
            continue
        if record.is_open:
            # Nobody knows yet how long it lasted, so it marks only its first day.
            days = days[:1]
            found = {"closed": False, "since": year.isoformat(span.start)}
            sheet.lose("open_window", days, records, {"closed": True}, found, for_now=True)
        for code, required, found in _failures(record, sick_bay_places):
            if code == "animals_left_inside" and case.heeds(Correction.RECORDS_DISAGREE):
                found |= {"could_be_groups": True} if any(groups.would_add_up(record, one) for one in failed) else {}
            sheet.lose(code, days, records, required, found)
