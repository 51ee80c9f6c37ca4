"""The tally that a measure keeps of a year's days, from which each day's verdict follows."""

from collections.abc import Iterable
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from calculations import limits
from calculations.local_year import Flags, Integers, LocalYear
from calculations.records import Record
from calculations.result import Finding, RecordName
from calculations.vocabulary import Verdict


class Sheet:
    def __init__(self, year: LocalYear) -> None:
        self.year = year
        self.findings: list[Finding] = []
        self.counted: Integers = np.zeros(year.length, dtype=np.int64)
        """Each day's counted time outside, or empty."""
        self.floor_percent: Integers | None = None
        self.lost = self._no_days()
        """Days with logged time that does not count."""
        self.open = self._no_days()
        """Days with logged time that is waiting for another record."""
        self.disallowed = self._no_days()
        self.floor_short = self._no_days()
        self.cleaning_logged = self._no_days()
        self._days_by_code: dict[str, Flags] = {}

    def note(
        self, code: str, days: range, records: Iterable[Record], required: dict[str, Any], found: dict[str, Any]
    ) -> None:
        """Add a finding about some days. With none of them in this year, it is a remark on the year."""
        first = min(days.start, self.year.length - 1)
        self.findings.append(
            Finding(
                code=code,
                date=self.year.date_of(first).isoformat(),
                until=self.year.date_of(days[-1]).isoformat() if days else None,
                records=name_records(records, self.year.zone),
                required=required,
                found=found,
            )
        )
        if code not in self._days_by_code:
            self._days_by_code[code] = self._no_days()
        self._days_by_code[code][days.start : days.stop] = True

    def lose(
        self,
        code: str,
        days: range,
        records: Iterable[Record],
        required: dict[str, Any],
        found: dict[str, Any],
        *,
        for_now: bool = False,
    ) -> None:
        self.note(code, days, records, required, found)
        (self.open if for_now else self.lost)[days.start : days.stop] = True

    def counted_in_first(self, days: int) -> int:
        return int(self.counted[:days].sum())

    def has(self, code: str) -> bool:
        return code in self._days_by_code

    def reasons(self) -> list[list[str]]:
        reasons: list[list[str]] = [[] for _ in range(self.year.length)]
        for code, days in sorted(self._days_by_code.items()):
            for day in np.flatnonzero(days).tolist():
                reasons[day].append(code)
        return reasons

    def verdicts(self, now: int) -> list[Verdict]:
        counted = self.counted > 0
        floor_earned = self._no_days() if self.floor_percent is None else self.floor_percent > 0
        not_ended = np.arange(self.year.length) >= self.year.days_ended_by(now)
        first_that_holds = [
            (self.disallowed, Verdict.DISALLOWED),
            (counted & (self.lost | self.floor_short), Verdict.PARTLY),
            (counted, Verdict.COUNTED),
            (self.lost, Verdict.LOST),
            (self.open, Verdict.OPEN),
            (floor_earned & self.floor_short, Verdict.PARTLY),
            (floor_earned, Verdict.FLOOR_ONLY),
            (self.floor_short & self.cleaning_logged, Verdict.LOST),
            (not_ended, Verdict.TO_COME),
            (~not_ended, Verdict.NOT_LOGGED),
        ]
        chosen = np.argmax([holds for holds, _ in first_that_holds], axis=0)
        return [first_that_holds[index][1] for index in chosen.tolist()]

    def _no_days(self) -> Flags:
        return np.zeros(self.year.length, dtype=np.bool_)


def name_records(records: Iterable[Record], zone: ZoneInfo) -> list[RecordName]:
    """Name records by what they say, not by their place in a list, so that their order changes nothing."""
    distinct = dict.fromkeys((record.kind, record.start, record.end, record.id) for record in records)
    names = []
    for kind, start, end, record_id in islice(distinct, limits.MAX_RECORDS_NAMED):
        name = RecordName(kind=kind.value, start=start.isoformat(zone))
        if end:
            name["end"] = end.isoformat(zone)
        if record_id:
            name["id"] = record_id
        names.append(name)
    return names
