"""Signals in how records were entered."""

from collections import Counter
from datetime import date

from calculations.vocabulary import Kind
from compliance.inspections.screening import thresholds
from compliance.inspections.screening.year import Found, Year


def entered_late(year: Year) -> Found:
    # Apart, or thousands of punctual passes would hide a season of windows that was typed in afterwards.
    for lines in ([line for line in year.own if line.record.kind != Kind.CLEANING], year.passes):
        late = [line for line in lines if line.is_late]
        # A monthly import is late, and shows in the figure in time. It is no reason for a visit.
        unusual = sum(line.is_hindsight for line in late)
        if unusual >= thresholds.LATE_RECORDS and unusual > thresholds.LATE_SHARE * len(lines):
            return {"count": len(late), "total": len(lines)}
    return None


def one_sitting(year: Year) -> Found:
    entered = sorted({(line.recorded_at, line.record.start.local(year.zone).date()) for line in year.own})
    days: Counter[date] = Counter()
    first = most = 0
    for at, day in entered:
        days[day] += 1
        while at - entered[first][0] > thresholds.SITTING:
            days -= Counter([entered[first][1]])
            first += 1
        most = max(most, len(days))
    return {"count": most} if most >= thresholds.SITTING_DAYS else None
