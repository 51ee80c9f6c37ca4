"""Which layout a header belongs to, and what each of its columns means."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from statistics import median

from calculations.day_row import COUNTS
from calculations.fields import NUMBER
from calculations.reading import words
from calculations.reading.moments import DAY_FRACTION, parse_moment
from calculations.reading.options import Assignment

RECORD_LIST, DAY_SHEET, PASS_LOG, VACANCY_SHEET = "record_list", "day_sheet", "pass_log", "vacancy_sheet"
ROLES = {
    RECORD_LIST: ("kind", "start", "end", *COUNTS, "method", "passes", "litres_per_m2", "state", "note"),
    DAY_SHEET: ("date", "start", "end", *COUNTS, "scraped_at", "flushed_at", "litres_per_m2", "note"),
    PASS_LOG: ("date", "start", "end", "status", "method", "note"),
    VACANCY_SHEET: ("start", "end", "floor_cleared", "pit_emptied", "ventilation_from", "ventilation_to", "note"),
}
TIMES_BESIDE = {"start_time": "start", "end_time": "end"}
"""For a moment that is spread over two columns: its date, and its time of day next to that."""
DATE_ROLES = ("date", "start", "end", "floor_cleared", "pit_emptied", "ventilation_from", "ventilation_to")
MOMENT_ROLES = (*DATE_ROLES, "scraped_at", "flushed_at", *TIMES_BESIDE)
NUMBER_ROLES = (*COUNTS, "passes", "litres_per_m2")

# 8.05 is a time, but 18.00 may be a count and 0.25 a volume.
DOTTED_TIME = re.compile(r"(0?[1-9]|[12]\d)[.,](?!00)\d\d")
LONGEST_PASS = timedelta(hours=2)
LONGEST_WINDOW = timedelta(days=2)


@dataclass
class Column:
    header: str
    sample: list[str]

    @property
    def name(self) -> str:
        return words.plain_words(self.header)

    @cached_property
    def holds(self) -> str:
        """What most of its values are: "date", "moment", "time", "number", "text" or "nothing"."""
        kinds = Counter(_kind_of(cell) for cell in self.sample if cell.strip() not in ("", "-"))
        if kinds["time"]:
            kinds["time"] += kinds.pop("number", 0)
        return kinds.most_common(1)[0][0] if kinds else "nothing"

    def suits(self, role: str) -> bool:
        if role in NUMBER_ROLES:
            return self.holds in ("number", "nothing")
        if role == "date":
            return self.holds in ("date", "moment", "nothing")
        return role not in MOMENT_ROLES or self.holds in ("date", "moment", "time", "nothing")


def _kind_of(cell: str) -> str:
    text = cell.strip()
    written = parse_moment(text) or parse_moment(text, day_first=False)
    if written and written.day:
        return "date" if written.clock is None else "moment"
    if written and (not NUMBER.fullmatch(text) or DOTTED_TIME.fullmatch(text) or DAY_FRACTION.fullmatch(text)):
        return "time"
    return "number" if NUMBER.fullmatch(text) else "text"


def is_complete(layout: str, roles: tuple[str, ...]) -> bool:
    if layout == PASS_LOG:
        return not {"start", "end", "date"}.isdisjoint(roles)
    return set(("kind", "start") if layout == RECORD_LIST else ("start", "end")) <= set(roles)


def recognise(columns: list[Column]) -> Assignment | None:
    found = {layout: Assignment(layout, _assign(layout, columns)) for layout in ROLES}
    layout = _choose(columns, found)
    return found[layout] if layout and is_complete(layout, found[layout].roles) else None


def _choose(columns: list[Column], found: dict[str, Assignment]) -> str | None:
    names = {column.name for column in columns}

    def column(layout: str, role: str) -> Column | None:
        return columns[found[layout].roles.index(role)] if role in found[layout].roles else None

    kinds = column(RECORD_LIST, "kind")
    if kinds and (
        kinds.name in ("kind", "soort") or any(words.plain_words(cell) in words.VALUES["kind"] for cell in kinds.sample)
    ):
        return RECORD_LIST
    if names & words.VACANCY_HEADERS:
        return VACANCY_SHEET
    start, end = column(PASS_LOG, "start"), column(PASS_LOG, "end")
    if start and end and {start.holds, end.holds} == {"date"} and "start_time" not in found[PASS_LOG].roles:
        return VACANCY_SHEET
    length = _usual_length(start, end) if start and end else None
    if not {*COUNTS, "scraped_at", "flushed_at"}.isdisjoint(found[DAY_SHEET].roles) or names & words.GRAZING_HEADERS:
        return VACANCY_SHEET if length and length > LONGEST_WINDOW and not column(DAY_SHEET, "herd") else DAY_SHEET
    if length and length > LONGEST_PASS and not names & words.MACHINE_HEADERS:
        return VACANCY_SHEET if length > LONGEST_WINDOW else DAY_SHEET
    day = column(PASS_LOG, "date")
    held = {one.holds for one in (day, start, end) if one}
    has_times = (
        "moment" in held or held >= {"date", "time"} or not TIMES_BESIDE.keys().isdisjoint(found[PASS_LOG].roles)
    )
    return PASS_LOG if has_times or (held == {"nothing"} and (start or end)) else None


def _assign(layout: str, columns: list[Column]) -> tuple[str, ...]:
    """Values decide between the meanings of a header. Where they suit none, the header wins and the rows get errors."""
    roles = [""] * len(columns)
    for by_values in (True, False):
        for index, column in enumerate(columns):
            beside = next((role for role, of in TIMES_BESIDE.items() if index and roles[index - 1] == of), "")
            is_its_time = beside and (columns[index - 1].holds, column.holds) == ("date", "time")
            meanings = [role for role in ROLES[layout] if column.name in words.HEADERS[role] and role not in roles]
            if not roles[index] and is_its_time and column.name in words.HEADERS["start"] | words.HEADERS["end"]:
                roles[index] = beside
            elif not roles[index]:
                roles[index] = next((role for role in meanings if column.suits(role) or not by_values), "")
    if layout == PASS_LOG and "status" not in roles:
        # Overlooking a status would count the passes that failed.
        for index, column in enumerate(columns):
            said = {words.plain_words(cell) for cell in column.sample}
            if not roles[index] and "status" not in roles and said & (words.DONE | words.NOT_DONE):
                roles[index] = "status"
    return tuple(roles)


def _usual_length(start: Column, end: Column) -> timedelta | None:
    lengths = []
    for cells in zip(start.sample, end.sample, strict=True):
        first, last = (written and written.on(date(2000, 1, 1)) for written in map(parse_moment, cells))
        if isinstance(first, datetime) and isinstance(last, datetime):
            length = last.replace(tzinfo=None) - first.replace(tzinfo=None)
            lengths.append(length.total_seconds() if length >= timedelta() else length.seconds)
    return timedelta(seconds=median(lengths)) if lengths else None
