"""A result, arranged for the pages of a stable's year and its days."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.dates import WEEKDAYS_ABBR

from calculations.result import Day, Finding, Result, Step
from calculations.wording import labels, worded
from calculations.wording.steps import step_value
from compliance.web.language import LANGUAGE, say


class CalendarDay(NamedTuple):
    date: date
    verdict: str
    has_reasons: bool
    description: str


class Month(NamedTuple):
    first: date
    blanks: range
    days: list[CalendarDay]


class Cause(NamedTuple):
    code: str
    days: int
    findings: list[Finding]


@dataclass
class YearView:
    stored: Result
    retired_on: date | None = None

    weekdays = WEEKDAYS_ABBR

    @cached_property
    def result(self) -> Result:
        return worded(self.stored, LANGUAGE)

    @cached_property
    def days(self) -> list[Day]:
        """The calculation stops at a stable's retirement, and takes the days after it for days to come."""
        first_retired = (self.retired_on or date.max).isoformat()
        return [{**day, "verdict": "retired"} if day["date"] >= first_retired else day for day in self.stored["days"]]

    def months(self) -> list[Month]:
        days = map(_calendar_day, self.days)
        months = [list(month) for _, month in groupby(days, key=lambda day: day.date.month)]
        return [Month(month[0].date, range(month[0].date.weekday()), month) for month in months]

    def legend(self) -> list[tuple[str, int]]:
        counts = Counter(day["verdict"] for day in self.days)
        return [(str(verdict), counts[verdict]) for verdict in labels.VERDICTS if counts[verdict]]

    def steps(self) -> list[tuple[Step, str]]:
        return [(step, step_value(step, LANGUAGE)) for step in self.result["steps"]]

    def remarks(self) -> list[Finding]:
        return [finding for finding in self.result["findings"] if finding["until"] is None]

    def causes(self) -> list[Cause]:
        """Return the findings about days, by what went wrong, commonest first."""
        by_code = _by_cause(self.result)
        causes = [Cause(code, _count_days(findings), findings) for code, findings in by_code.items()]
        return sorted(causes, key=lambda cause: (-cause.days, cause.code))

    def day(self, day: date) -> Day:
        return self.days[day.timetuple().tm_yday - 1]

    def findings_on(self, day: date) -> list[Finding]:
        return [
            found for found in self.result["findings"] if found["date"] <= day.isoformat() <= (found["until"] or "")
        ]


def days_lost(result: Result) -> dict[str, int]:
    return {code: _count_days(findings) for code, findings in _by_cause(result).items()}


def _by_cause(result: Result) -> dict[str, list[Finding]]:
    """A chore that an interruption made needed again counts under that interruption."""
    by_code = defaultdict(list)
    for finding in result["findings"]:
        if finding["until"]:
            by_code[finding["found"].get("blames", finding["code"])].append(finding)
    return by_code


def _calendar_day(day: Day) -> CalendarDay:
    words = [say(labels.VERDICTS[day["verdict"]]), *(say(labels.FINDINGS[code]) for code in day["reasons"])]
    return CalendarDay(
        date.fromisoformat(day["date"]),
        day["verdict"],
        bool(day["reasons"]),
        f"{LANGUAGE.day(day['date'])}: {'; '.join(words)}",
    )


def _count_days(findings: list[Finding]) -> int:
    """Return the days that any of these findings is about, which for an averaged year lie in earlier years too."""
    count = counted_until = 0
    for finding in sorted(findings, key=lambda finding: finding["date"]):
        first, last = (date.fromisoformat(day or "").toordinal() for day in (finding["date"], finding["until"]))
        count += max(last - max(first - 1, counted_until), 0)
        counted_until = max(counted_until, last)
    return count
