"""Signals in what a farm changed once an inspector had been, a case was opened or a statement was out."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from calculations.assessment import judge
from calculations.vocabulary import INSPECTORS_KINDS
from compliance.inspections.screening import thresholds
from compliance.inspections.screening.year import Found, Line, Year, current
from compliance.logbook.models import Entry
from compliance.logbook.querysets import Action

MEASURED_BY = ("reduction_percent", "counted_hours", "floor_percent", "counted_days")


def favourable_changes(year: Year) -> Found:
    """Return whether the year is worth more with the entries made in hindsight than without them."""
    others = [line for line in year.lines if not _is_hindsight(line, year)]
    if len(others) == len(year.lines):
        return None
    pairs = zip(_worth(year, year.lines), _worth(year, others), strict=True)
    return {"count": len(year.lines) - len(others)} if any(now > without for now, without in pairs) else None


def changed_enrolment(year: Year) -> Found:
    count = sum(any(milestone < one.recorded_at for milestone in year.milestones) for one in year.enrolments[1:])
    return {"count": count} if count else None


def favourable_correction(year: Year) -> Found:
    """Count the corrections of the enrolment that made the year look better, whether or not anyone had come by."""
    versions = year.enrolments
    records = [line.record for line in current(year.lines)] if len(versions) > 1 else []

    def worth(entry: Entry, until: date) -> list[Decimal]:
        """Higher is better for the farm. A change that was entered in time is no correction, and is left out."""
        earlier = tuple(change for change in entry.enrolment.changes if change.since < until)
        result = judge(replace(year.case, enrolment=replace(entry.enrolment, changes=earlier), records=records))
        percent, avoided, emitted = map(
            Decimal, (result["reduction_percent"], result["avoided_kg"], result["emitted_kg"])
        )
        return [percent, avoided, -emitted, -(entry.committed_percent or Decimal(0))]

    count = 0
    for old, new in pairwise(versions):
        until = (new.recorded_at - thresholds.BACKDATED).astimezone(year.zone).date()
        count += any(now > was for was, now in zip(worth(old, until), worth(new, until), strict=True))
    return {"count": count} if count else None


def _is_hindsight(line: Line, year: Year) -> bool:
    """The evening's logging and the month's import are about the time before a visit too, and are no hindsight.

    Logging another of what an inspector rejected, for the same day, is. So is ending a window by the time that an
    inspector saw something in it.
    """
    record = line.record
    if line.by_inspector or not year.milestones:
        return False
    if line.action == Action.ADD and not line.is_hindsight:
        return any(
            (one.record.kind, one.record.start.local(year.zone).date())
            == (record.kind, record.start.local(year.zone).date())
            and record.start.instant < one.recorded_at < line.recorded_at
            for one in year.rejections
        )
    if line.action == Action.CLOSE and not line.is_hindsight and record.end:
        return any(record.end.instant <= one.record.start.instant < line.recorded_at for one in year.sightings)
    about = record.end if line.action == Action.CLOSE and record.end else record.start
    return any(about.instant < milestone < line.recorded_at for milestone in year.milestones)


def _worth(year: Year, lines: Iterable[Line]) -> list[Decimal]:
    """Time that was ruled out is left aside, so that an attempt shows even though it earned nothing."""
    records = [line.record for line in current(lines) if line.record.kind not in INSPECTORS_KINDS]
    result = judge(replace(year.case, records=records))
    return [Decimal(str(result.get(name, 0))) for name in MEASURED_BY]
