"""A row's cells as texts, dates and times, with a note for each that cannot be read."""

import re
from datetime import date, datetime, timedelta, tzinfo
from functools import cached_property
from typing import TYPE_CHECKING

from calculations import limits
from calculations.fields import REQUIRED
from calculations.messages import Message, gettext_noop, quoted, shortened
from calculations.reading import periods
from calculations.reading.columns import BLANK
from calculations.reading.formulas import unguard
from calculations.reading.moments import WHOLE_DAY, Written, parse_moment
from calculations.reading.results import RowNote
from calculations.reading.words import VALUES, plain_words
from calculations.times import midnight, to_moment

if TYPE_CHECKING:
    from calculations.reading.context import Context

BAD_DATE = gettext_noop("Expected a date such as 2/06/2025 or 2025-06-02, not %(value)s.")
BAD_TIME = gettext_noop("Expected a time such as 8:05 or 8u05, not %(value)s.")
BAD_MOMENT = gettext_noop("Expected a date and time such as 2/06/2025 8:05, not %(value)s.")
ONE_DECIMAL = re.compile(r"\d\d?[.,][1-5]")
YEARS = range(limits.FIRST_YEAR, limits.LAST_YEAR + 1)


class Cells:
    def __init__(self, context: "Context", index: int) -> None:
        self.context, self.table, self.position = context, context.part.table, index
        self.cells, self.line = self.table.row(index), self.table.lines[index]
        self.problems: list[RowNote] = []
        self._notices: list[RowNote] = []

    def raw(self, role: str) -> str:
        return self.cells[self.table.places[role]] if role in self.table.places else ""

    def header(self, role: str) -> str:
        return self.table.header[self.table.places[role]].strip() if role in self.table.places else role

    def text(self, role: str) -> str:
        text = self.raw(role).strip()
        return "" if text in BLANK else text

    def code(self, role: str) -> str:
        return VALUES[role].get(plain_words(self.text(role)), self.text(role))

    def note(self, role: str = "note") -> str:
        """Return free text as it was written, without the guard that a CSV export gives it."""
        return unguard(self.raw(role)) if self.table.sheet.format == "csv" else self.raw(role)

    def written(self, role: str, expected: str) -> Written | None:
        """Read a cell's date or time, together with the time of day in the column beside it, if there is one."""
        if not (text := self.text(role)):
            return None
        fractions, zero = self.table.has_day_fractions, self.table.sheet.serial_zero
        written = parse_moment(text, day_first=self.context.day_first, day_fractions=fractions, serial_zero=zero)
        if written is None and expected != BAD_DATE:
            written = periods.parse_clock(text)
        if written is None or (expected == BAD_DATE and not written.day):
            written, expected = self._in_its_year(role, expected)
        if written is None or (written.day and not 1 < written.day.year < 9000):
            self.refuse(role, expected, value=quoted(text))
            return None
        if not fractions and not written.day and ONE_DECIMAL.fullmatch(text):
            self.context.notice(gettext_noop("A time such as 8.3 was read as 8:30."))
        if written.day:
            self._check_weekday(role, written.day)
        beside = self.written(f"{role}_time", BAD_TIME) if f"{role}_time" in self.table.places else None
        return beside._replace(day=written.day) if beside else written

    def moment(self, role: str, *, needs_time: bool = False) -> date | datetime | None:
        written = self.written(role, BAD_DATE)
        if written is None or written.day is None:
            return None
        return (self.with_midnight(role, written) if needs_time else written).on(written.day)

    def dates(self, role: str) -> tuple[date, date] | None:
        """Read the first and last date of a cell that may hold a range."""
        text, day_first = self.text(role), self.context.day_first
        is_one_date = "/" not in text and (parse_moment(text, day_first=day_first) or Written()).day
        if not is_one_date and periods.parse_date_range(text, periods.LEAP_YEAR, day_first=day_first):
            year = periods.LEAP_YEAR if periods.FULL_DATE.search(periods.halves(text)[-1][1]) else self._year()
            if dates := periods.parse_date_range(text, year, day_first=day_first):
                return dates
        written = self.written(role, BAD_DATE)
        return (written.day, written.day) if written and written.day else None

    def logged_at(self) -> date | datetime | None:
        """Read the time of a row in a log. Of a start and an end, that is the end."""
        role = self.table.log_role
        self.require(role)
        if (written := self.written(role, BAD_MOMENT)) is None:
            return None
        if written.day:
            return self.with_midnight(role, written).on(written.day)
        started = self.written("start", BAD_MOMENT) if role == "end" else None
        dated = started if started and started.day else self.written("date", BAD_DATE)
        if dated is None or dated.day is None:
            if not self.problems:
                self.refuse(role, BAD_MOMENT, value=quoted(self.text(role)))
            return None
        past_midnight = started and started.clock and written.clock is not None and written.clock < started.clock
        return written.on(dated.day + WHOLE_DAY if past_midnight else dated.day)

    def instant(self) -> datetime | None:
        """Read the time of a row in a log as an instant in UTC."""
        at = self.logged_at()
        if isinstance(at, datetime) and at.year in YEARS:
            return to_moment(self._zoned(at), self.context.zone).instant
        if at:
            self.refuse(self.table.log_role, BAD_MOMENT, value=quoted(self.text(self.table.log_role)))
        return None

    def span(self, *, to_the_second: bool) -> tuple[datetime, datetime] | None:
        """Return the time that the row is about, as far as it can be read: an instant, or whole dates."""
        if to_the_second:
            at = self.instant()
            return (at, at + timedelta(seconds=1)) if at else None
        roles = [self.table.date_role, *["end"] * (self.table.holds("end") == "date")]
        days = [day for role in roles for day in self.dates(role) or () if day.year in YEARS]
        zone = self.context.zone
        return (midnight(min(days), zone), midnight(max(days) + WHOLE_DAY, zone)) if days else None

    def with_midnight(self, role: str, written: Written) -> Written:
        """A workbook does not tell midnight from a bare date. Among moments, it is midnight."""
        if written.clock is None and self.table.sheet.is_workbook and role in self.table.moment_roles:
            self.remark(role, gettext_noop("This was read as 00:00."))
            return written._replace(clock=timedelta())
        return written

    def require(self, *roles: str) -> None:
        for role in roles:
            if not self.text(role):
                self.refuse(role, REQUIRED)

    def refuse(self, role: str, template: str, **values: object) -> None:
        if (problem := self._note(role, Message((), template, values))) not in self.problems:
            self.problems.append(problem)

    def remark(self, role: str, template: str, **values: object) -> None:
        if (notice := self._note(role, Message((), template, values))) not in self._notices:
            self._notices.append(notice)

    def _in_its_year(self, role: str, expected: str) -> tuple[Written | None, str]:
        """Read a date that has no year. The text is what to say if that fails."""
        text, day_first, named = self.text(role), self.context.day_first, self.text("month")
        month = int(named) if named.isdecimal() and len(named) < 3 else periods.month_in(named) or self.context.month
        found = periods.parse_without_year(text, periods.LEAP_YEAR, month, day_first=day_first)
        if expected == BAD_DATE and month is None and periods.is_day_number(text):
            return None, gettext_noop("No title, worksheet or column says in which month day %(value)s is.")
        if found is None or (expected != BAD_DATE and found.clock is None):
            return None, expected
        found = periods.parse_without_year(text, self._year(), month, day_first=day_first)
        if found and found.day and role == self.table.date_role and self.context.is_past_new_year(found.day):
            return None, gettext_noop("The dates run past New Year at %(value)s. Write the year with them.")
        return found, expected

    def _year(self) -> int:
        stated = periods.years_in([self.text("year"), self.text("month")])
        return stated.pop() if len(stated) == 1 else self.context.year

    def _check_weekday(self, role: str, day: date) -> None:
        text = self.text(role) + " " + self.text("weekday") * (role == self.table.date_role)
        has_words = not (text[0].isdigit() and text.rstrip()[-1].isdigit())
        if has_words and periods.weekday_in(text) not in (None, day.weekday()):
            template = gettext_noop("The weekday does not go with %(date)s. The date was taken.")
            self.remark(role, template, date=day.isoformat())

    @cached_property
    def _zone(self) -> tzinfo | None:
        if not (name := self.text("zone")):
            zone = self.context.stated_zone
        elif (zone := self.context.zone_named(name)) is None:
            self.refuse(
                "zone", gettext_noop("%(value)s is not a time zone, such as Europe/Brussels."), value=quoted(name)
            )
        return None if zone == self.context.zone else zone

    def _zoned(self, at: datetime) -> datetime:
        return at if at.tzinfo else at.replace(tzinfo=self._zone)

    def _note(self, role: str, message: Message) -> RowNote:
        return RowNote(
            self.table.sheet.name, self.line, message, shortened(self.header(role)), shortened(self.raw(role))
        )
