"""One row of a table, read cell by cell."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from calculations.fields import REQUIRED
from calculations.messages import InvalidInput, Message, gettext_noop, quoted, shortened
from calculations.reading.columns import MOMENT_ROLES
from calculations.reading.formulas import unguard
from calculations.reading.moments import Written, parse_moment
from calculations.reading.options import Options
from calculations.reading.results import Part, Reading, RowNote
from calculations.reading.words import DONE, NOT_DONE, TOTALS, VALUES, plain_words
from calculations.records import Record, parse_record

BLANK = ("", "-", "–", "—", "/")
BAD_DATE = gettext_noop("Expected a date such as 2/06/2025 or 2025-06-02, not %(value)s.")
BAD_TIME = gettext_noop("Expected a time such as 8:05 or 8u05, not %(value)s.")
BAD_MOMENT = gettext_noop("Expected a date and time such as 2/06/2025 8:05, not %(value)s.")
ONE_DECIMAL = re.compile(r"\d\d?[.,][1-5]")


@dataclass
class Context:
    reading: Reading
    part: Part
    zone: ZoneInfo
    day_first: bool
    options: Options

    def rows(self, indexes: Iterable[int] | None = None) -> Iterator["Row"]:
        """Each row in turn, accounted for once the caller has read it."""
        for index in range(len(self.part.table.lines)) if indexes is None else indexes:
            row = Row(self, index)
            yield row
            row.finish()


class Row:
    def __init__(self, context: Context, index: int) -> None:
        self.context, self.table = context, context.part.table
        self.cells, self.line = self.table.row(index), self.table.lines[index]
        self.problems: list[RowNote] = []
        self._records: list[Record] = []
        self._notices: list[RowNote] = []
        self._skipped: Message | None = None

    def raw(self, role: str) -> str:
        return self.cells[self.table.places[role]] if role in self.table.places else ""

    def header(self, role: str) -> str:
        return self.table.header[self.table.places[role]].strip() if role in self.table.places else role

    def text(self, role: str) -> str:
        text = self.raw(role).strip()
        return "" if text in BLANK else text

    def code(self, role: str) -> str:
        return VALUES[role].get(plain_words(self.text(role)), self.text(role))

    def note(self) -> str:
        return unguard(self.raw("note")) if self.table.sheet.format == "csv" else self.raw("note")

    def written(self, role: str, expected: str) -> Written | None:
        """A cell's date or time, together with the time of day in the column beside it, if there is one."""
        if not (text := self.text(role)):
            return None
        fractions = self.table.has_day_fractions
        written = parse_moment(text, day_first=self.context.day_first, day_fractions=fractions)
        if written is None or (expected == BAD_DATE and not written.day) or (written.day and written.day.year > 9000):
            self.refuse(role, expected, value=quoted(text))
            return None
        if not fractions and ONE_DECIMAL.fullmatch(text):
            self.context.reading.notice(Message((), gettext_noop("A time such as 8.3 was read as 8:30.")))
        if role in self.table.utc_roles and written.offset is None:
            written = written._replace(offset=UTC)
        beside = self.written(f"{role}_time", BAD_TIME) if f"{role}_time" in self.table.places else None
        return beside._replace(day=written.day) if beside else written

    def moment(self, role: str, *, needs_time: bool = False) -> date | datetime | None:
        written = self.written(role, BAD_DATE)
        if written is None or written.day is None:
            return None
        return (self.with_midnight(role, written) if needs_time else written).on(written.day)

    def with_midnight(self, role: str, written: Written) -> Written:
        """A workbook does not tell midnight from a bare date. Among moments, it is midnight."""
        if written.clock is None and self.table.sheet.is_workbook and role in self.table.moment_roles:
            self._notices.append(self._note(role, Message((), gettext_noop("This was read as 00:00."))))
            return written._replace(clock=timedelta())
        return written

    def require(self, *roles: str) -> None:
        for role in roles:
            if not self.text(role):
                self.refuse(role, REQUIRED)

    def refuse(self, role: str, template: str, **values: object) -> None:
        self.problems.append(self._note(role, Message((), template, values)))

    def skip(self, template: str, **values: object) -> None:
        self._skipped = Message((), template, values)

    def add(self, fields: dict[str, object], roles: dict[str, str] | None = None) -> None:
        """Validate a record as any other way of entering it does. `roles` are those not named as their field."""

        def at_its_cell(message: Message) -> RowNote:
            field = str(message.path[0]) if message.path else ""
            return self._note((roles or {}).get(field, field), Message((), message.template, message.values))

        try:
            record, notices = parse_record(fields, self.context.zone)
        except InvalidInput as error:
            self.problems += map(at_its_cell, error.problems)
        else:
            self._records.append(record)
            self._notices += map(at_its_cell, notices)

    def finish(self) -> None:
        """A row counts whole or not at all."""
        reading, part = self.context.reading, self.context.part
        if self._records and "".join(self.cells[len(self.table.header) :]).strip():
            self.refuse("", gettext_noop("This row has more cells than the header."))
        if not self._records and (reason := self._why_no_data()):
            self._skipped, self.problems = Message((), reason), []
        if self.problems:
            reading.problems += self.problems
        elif self._records:
            part.records += self._records
            part.lines += [self.line] * len(self._records)
            reading.row_notices += self._notices
        else:
            reading.skipped.append(self._note("", self._skipped or Message((), gettext_noop("A day indoors."))))

    def _why_no_data(self) -> str | None:
        filled = [cell.strip() for cell in self.cells if cell.strip()]
        if not filled:
            return gettext_noop("An empty row.")
        if list(map(plain_words, self.cells[: len(self.table.header)])) == list(map(plain_words, self.table.header)):
            return gettext_noop("The header again.")
        if not filled[0][0].isdigit() and not TOTALS.isdisjoint(plain_words(filled[0]).split()):
            return gettext_noop("A row of totals.")
        names_a_record = (
            self.code("kind") in VALUES["kind"].values() or plain_words(self.raw("status")) in DONE | NOT_DONE
        )
        times = "".join(self.raw(role) for role in MOMENT_ROLES)
        is_title = (
            len(filled) == 1
            and filled[0][0].isalpha()
            and not re.search(r"\d[-/.:u]\d", filled[0])
            and not parse_moment(filled[0])
        )
        if not names_a_record and (is_title or not any(map(str.isdigit, times))):
            return gettext_noop("No date or time in this row.")
        return None

    def _note(self, role: str, message: Message) -> RowNote:
        return RowNote(
            self.table.sheet.name, self.line, message, shortened(self.header(role)), shortened(self.raw(role))
        )
