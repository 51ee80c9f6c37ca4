"""What the rows of one table share while they are read: the answers, the year, and the time zone."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, tzinfo
from functools import cached_property
from zoneinfo import ZoneInfo

from calculations.messages import Message, gettext_noop, quoted
from calculations.reading import periods, zones
from calculations.reading.cells import Cells
from calculations.reading.columns import MOMENT_ROLES
from calculations.reading.options import Options
from calculations.reading.questions import OPTIONS, Question, Source
from calculations.reading.results import Part, Reading, Span
from calculations.reading.rows import Row

ENDS_LOOKED_AT = 100


@dataclass
class Context:
    reading: Reading
    part: Part
    zone: ZoneInfo
    day_first: bool
    options: Options
    last_months: dict[tuple[str, int], int] = field(default_factory=dict)
    """This holds, by sheet and year, the month of the latest date without a year. A file's tables share it."""

    def rows(self, indexes: Iterable[int] | None = None) -> Iterator[Row]:
        """Yield each row that could count, and account for it once the caller has read it."""
        for index in range(len(self.part.table.lines)) if indexes is None else indexes:
            row = Row(self, index)
            if not row.is_void:
                yield row
            row.finish()

    @contextmanager
    def all_rows(self) -> Iterator[list[Row]]:
        """Give every row at once, for a layout in which one row's meaning depends on the others."""
        rows = [Row(self, index) for index in range(len(self.part.table.lines))]
        yield rows
        for row in rows:
            row.finish()

    def ask(
        self, option: str, template: str, *, assuming: str = "", holds: Callable[[str], bool] = bool, **values: object
    ) -> str:
        """Return the answer that is given, remembered or assumed. Without one that `holds`, the question is open."""
        signature, kind = self.part.table.signature, OPTIONS[option]
        answers = {
            Source.GIVEN: self.options.answers.get(option),
            Source.REMEMBERED: self.options.remembered.get(signature, {}).get(option) if kind.is_remembered else "",
            Source.ASSUMED: assuming,
        }
        source, answer = next(((source, one) for source, one in answers.items() if one), (Source.OPEN, ""))
        if answer and not holds(answer):
            source, answer = Source.OPEN, ""
        self.reading.put(Question(option, Message((), template, values), signature, kind.choices, answer, source))
        return answer

    def notice(self, template: str, **values: object) -> None:
        self.reading.notice(Message((), template, values))

    @cached_property
    def year(self) -> int:
        table = self.part.table
        stated = periods.years_in(table.titles) if table.titles[-1:] != table.preamble[-1:] else set()
        stated = stated or periods.years_in([table.title, *table.header])
        template = gettext_noop("The dates have no year. Which year are they in?")
        return int(self.ask("year", template, assuming=str(*stated) if len(stated) == 1 else "") or periods.LEAP_YEAR)

    @cached_property
    def month(self) -> int | None:
        table = self.part.table
        nearest_first = [*reversed(table.titles), table.header[table.places[table.date_role]], table.sheet.name]
        return next(filter(None, map(periods.month_in, [*nearest_first, *table.preamble])), None)

    def is_past_new_year(self, day: date) -> bool:
        """Return whether dates without a year leapt from autumn to spring or back, so that one year cannot hold for
        all.
        """
        key = self.part.table.sheet.name, day.year
        last = self.last_months.get(key, day.month)
        if last - day.month >= 9 or (last, day.month) == (1, 12):
            return True
        self.last_months[key] = day.month
        return False

    @cached_property
    def stated_zone(self) -> tzinfo | None:
        """Return the zone of the table's times, if a header, a title or the user gives one."""
        table = self.part.table
        headers = [table.header[at] for role, at in table.places.items() if role in MOMENT_ROLES]
        stated = next(filter(None, map(zones.statement_in, [*headers, *table.titles, *table.preamble])), "")
        if not stated and "timezone" not in self.options.answers:
            return None
        if "timezone" in self.options.answers or zones.parse_zone(stated, self.zone) is None:
            template = gettext_noop("In which time zone are the times? Give one such as UTC or Europe/London.")
            stated = self.ask("timezone", template)
        return self.zone_named(stated)

    def zone_named(self, name: str) -> tzinfo | None:
        zone = zones.parse_zone(name, self.zone)
        if zone and zone != self.zone:
            self.notice(gettext_noop("Times were read in the zone %(zone)s."), zone=quoted(zone))
        return zone

    def spans(self, positions: Iterable[int], *, to_the_second: bool) -> list[Span]:
        """Return the time that each of these rows is about, without asking or noting anything."""
        aside = replace(self, reading=Reading(), last_months={})
        return list(filter(None, (Cells(aside, at).span(to_the_second=to_the_second) for at in positions)))

    def span(self, *, to_the_second: bool) -> Span | None:
        """Return the time from the table's first row to its last, going by both its ends."""
        positions = range(len(self.part.table.lines))
        ends = sorted({*positions[:ENDS_LOOKED_AT], *positions[-ENDS_LOOKED_AT:]})
        spans = self.spans(ends, to_the_second=to_the_second)
        return (min(start for start, _ in spans), max(end for _, end in spans)) if spans else None
