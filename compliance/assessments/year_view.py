"""A result, arranged for the pages of a stable's year and its days."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.dates import WEEKDAYS_ABBR

from calculations.result import Day, Finding, Result, Step
from calculations.vocabulary import Verdict
from calculations.wording import labels, worded
from calculations.wording.steps import step_sum, step_value
from compliance.web.language import LANGUAGE, SHORT, say

NOT_FILLED_IN = "not_filled_in"


class CalendarDay(NamedTuple):
    date: date
    verdict: str
    description: str
    reasons: list[str]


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
    started_on: date | None = None
    """Given the day on which the farm began its logbook, days with nothing logged say whose turn it is."""

    weekdays = WEEKDAYS_ABBR

    @cached_property
    def result(self) -> Result:
        return worded(self.stored, LANGUAGE)

    @cached_property
    def days(self) -> list[Day]:
        """The calculation stops at a stable's retirement, and takes the days after it for days to come."""
        first_retired = (self.retired_on or date.max).isoformat()
        days = self.stored["days"]
        return [{**day, "verdict": "retired"} if day["date"] >= first_retired else self._shown(day) for day in days]

    def _shown(self, day: Day) -> Day:
        if self.started_on is None or day["verdict"] != Verdict.NOT_LOGGED:
            return day
        if day["date"] < self.started_on.isoformat():
            return {**day, "verdict": NOT_FILLED_IN, "reasons": []}
        return {**day, "verdict": "missed"} if day["reasons"] else day

    @cached_property
    def not_filled_in(self) -> set[str]:
        return {day["date"] for day in self.days if day["verdict"] == NOT_FILLED_IN}

    def on(self, day: date) -> CalendarDay:
        return _calendar_day(self.day(day))

    def months(self) -> list[Month]:
        days = map(_calendar_day, self.days)
        months = [list(month) for _, month in groupby(days, key=lambda day: day.date.month)]
        return [Month(month[0].date, range(month[0].date.weekday()), month) for month in months]

    def legend(self) -> list[tuple[str, int]]:
        counts = Counter(day["verdict"] for day in self.days)
        return [(str(verdict), counts[verdict]) for verdict in labels.VERDICTS if counts[verdict]]

    def steps(self) -> list[tuple[Step, str]]:
        return [(step, step_value(step, LANGUAGE)) for step in self.result["steps"]]

    def short_steps(self) -> list[tuple[Step, str, str]]:
        """Return each step with its sum and its value, in numbers that a person would say."""
        return [(step, step_sum(step, SHORT), step_value(step, SHORT)) for step in self.result["steps"]]

    def remarks(self) -> list[Finding]:
        return [finding for finding in self.result["findings"] if finding["until"] is None]

    def causes(self) -> list[Cause]:
        """Return the findings about days, by what went wrong, commonest first."""
        by_code = _by_cause(self._findings)
        causes = [Cause(code, _count_days(findings), findings) for code, findings in by_code.items()]
        return sorted(causes, key=lambda cause: (-cause.days, cause.code))

    def day(self, day: date) -> Day:
        return self.days[day.timetuple().tm_yday - 1]

    def findings_on(self, day: date) -> list[Finding]:
        return [found for found in self._findings if found["date"] <= day.isoformat() <= (found["until"] or "")]

    @cached_property
    def _findings(self) -> list[Finding]:
        return [found for found in self.result["findings"] if not {found["date"], found["until"]} <= self.not_filled_in]


def days_lost(result: Result) -> dict[str, int]:
    return {code: _count_days(findings) for code, findings in _by_cause(result["findings"]).items()}


def _by_cause(findings: list[Finding]) -> dict[str, list[Finding]]:
    """A chore that an interruption made needed again counts under that interruption."""
    by_code = defaultdict(list)
    for finding in findings:
        if finding["until"]:
            by_code[finding["found"].get("blames", finding["code"])].append(finding)
    return by_code


def _calendar_day(day: Day) -> CalendarDay:
    reasons = [say(labels.FINDINGS[code]) for code in day["reasons"]]
    description = f"{LANGUAGE.day(day['date'])}: {'; '.join([say(labels.VERDICTS[day['verdict']]), *reasons])}"
    return CalendarDay(date.fromisoformat(day["date"]), day["verdict"], description, reasons)


def _count_days(findings: list[Finding]) -> int:
    """Return the days that any of these findings is about, which for an averaged year lie in earlier years too."""
    count = counted_until = 0
    for finding in sorted(findings, key=lambda finding: finding["date"]):
        first, last = (date.fromisoformat(day or "").toordinal() for day in (finding["date"], finding["until"]))
        count += max(last - max(first - 1, counted_until), 0)
        counted_until = max(counted_until, last)
    return count
