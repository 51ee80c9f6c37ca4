"""One row of a table, and what becomes of it: records, problems, or a reason to skip it."""

import re
from datetime import datetime
from typing import TYPE_CHECKING

from calculations.messages import InvalidInput, Message, gettext_noop, quoted
from calculations.moved import moved
from calculations.reading import periods, words
from calculations.reading.cells import Cells
from calculations.reading.columns import CELL_ERROR, FORMULA, MOMENT_ROLES
from calculations.reading.moments import parse_moment
from calculations.reading.results import RowNote
from calculations.reading.words import DONE, NOT_DONE, VALUES, plain_words
from calculations.records import SHAPES, Record, parse_record

if TYPE_CHECKING:
    from calculations.reading.context import Context

moved(__name__, "calculations.reading.cells", "BAD_DATE", "BAD_MOMENT", "BAD_TIME", "BLANK", "ONE_DECIMAL")
moved(__name__, "calculations.reading.context", "Context")

NO_DATE = gettext_noop("No date or time in this row.")


class Row(Cells):
    def __init__(self, context: "Context", index: int) -> None:
        super().__init__(context, index)
        self._records: list[Record] = []
        self._skipped: Message | None = None
        self._is_used = False
        self._index = self.table.indexes[index]
        self._heed_marks()
        self.is_void = bool(self.problems or self._skipped)
        """It is hidden, struck through or has a cell in error, so no layout should read it."""

    def skip(self, template: str, **values: object) -> None:
        self._skipped = Message((), template, values)

    def mark_used(self) -> None:
        """Say that the row went into the records of other rows."""
        self._is_used = True

    def add(self, fields: dict[str, object], roles: dict[str, str] | None = None) -> None:
        """Validate a record as any other way of entering it does. `roles` are those not named as their field."""

        def at_its_cell(message: Message) -> RowNote:
            field = str(message.path[0]) if message.path else ""
            return self._note((roles or {}).get(field, field), Message((), message.template, message.values))

        if self._zone and not any(shape.whole_days for kind, shape in SHAPES.items() if kind == fields["kind"]):
            fields = fields | {name: self._zoned(at) for name, at in fields.items() if isinstance(at, datetime)}
        try:
            record, notices = parse_record(fields, self.context.zone)
        except InvalidInput as error:
            self.problems += [problem for problem in map(at_its_cell, error.problems) if problem not in self.problems]
        else:
            self._records.append(record)
            self._notices += map(at_its_cell, notices)

    def finish(self) -> None:
        """A row counts whole or not at all."""
        reading, part = self.context.reading, self.context.part
        is_read = bool(self._records or self._is_used)
        if is_read and "".join(self.cells[len(self.table.header) :]).strip():
            self.refuse("", gettext_noop("This row has more cells than the header."))
        if is_read and self._index in self.table.nameless_rows:
            self.refuse("stable", gettext_noop("This row does not say which stable or herd it is about."))
        if not is_read and (reason := self.why_no_data()):
            self._skipped, self.problems = Message((), reason), []
        if self.problems:
            reading.problems += self.problems
        elif is_read:
            part.records += self._records
            part.lines += [self.line] * len(self._records)
            reading.row_notices += self._notices
        else:
            reading.skipped.append(self._note("", self._skipped or Message((), gettext_noop("A day indoors."))))

    def why_no_data(self) -> str | None:
        filled = [cell.strip() for cell in self.cells if cell.strip()]
        if not filled:
            return gettext_noop("An empty row.")
        if all(plain_words(self.raw(role)) == plain_words(self.header(role)) for role in self.table.places):
            return gettext_noop("The header again.")
        if self._sums_up(filled[0]):
            return gettext_noop("A row of totals.")
        names_a_record = (
            self.code("kind") in VALUES["kind"].values() or plain_words(self.raw("status")) in DONE | NOT_DONE
        )
        times = [self.raw(role).strip() for role in MOMENT_ROLES]
        is_title = (
            len(filled) == 1
            and filled[0][0].isalpha()
            and not re.search(r"\d[-/.:u]\d", filled[0])
            and not parse_moment(filled[0])
        )
        has_time = any(map(str.isdigit, "".join(times))) or any(map(_is_in_error, times))
        if not names_a_record and (is_title or not has_time):
            return NO_DATE
        return None

    def _sums_up(self, first_cell: str) -> bool:
        labels = [first_cell, *map(self.raw, ("date", "start", "end", "times"))]
        has_both_times = all(periods.parse_clock(self.raw(role)) for role in ("start", "end"))
        is_a_week = words.is_about("week", self.raw(self.table.date_role) or first_cell) and not has_both_times
        return is_a_week or any(map(words.says_total, labels))

    def _heed_marks(self) -> None:
        marks = self.table.sheet.marks
        read = {role: at for role, at in self.table.places.items() if role != "note"}
        if self._index in marks.hidden:
            self.skip(gettext_noop("This row is hidden."))
        elif marks.struck and any((self._index, at) in marks.struck for at in read.values() if self.cells[at].strip()):
            self.skip(gettext_noop("This row is struck through."))
        else:
            for role, at in read.items():
                if CELL_ERROR.fullmatch(cell := self.cells[at].strip()):
                    self.refuse(role, gettext_noop("The cell holds the error %(value)s."), value=quoted(cell))
                elif FORMULA.fullmatch(cell):
                    self.refuse(role, gettext_noop("This formula has no value. Open the workbook and save it again."))


def _is_in_error(cell: str) -> bool:
    return bool(CELL_ERROR.fullmatch(cell) or FORMULA.fullmatch(cell))
