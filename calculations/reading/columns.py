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
        return words.header_name(self.header)

    @cached_property
    def holds(self) -> str:
        """What most of its values are: "date", "moment", "time", "number", "text" or "nothing"."""
        kinds = Counter(_kind_of(cell) for cell in self.sample if cell.strip() not in ("", "-"))
        if kinds["time"]:
            kinds["time"] += kinds.pop("number", 0)
        return kinds.most_common(1)[0][0] if kinds else "nothing"

    @cached_property
    def could_be_times(self) -> bool:
        """Numbers such as 8, 16.00 or 0.75 can be."""
        return self.holds == "time" or (
            self.holds == "number" and all(parse_moment(cell) for cell in self.sample if cell.strip())
        )

    def may_mean(self, role: str) -> bool:
        has_other_unit = "%" in self.header or not words.NO_COUNTS.isdisjoint(words.all_words(self.header).split())
        return self.name in words.HEADERS[role] and not (role in COUNTS and has_other_unit)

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
    is_a_machines = bool(names & (words.MACHINE_HEADERS - words.HEADERS["state"]))
    has_kinds = kinds and (
        kinds.holds == "nothing" or any(words.plain_words(cell) in words.VALUES["kind"] for cell in kinds.sample)
    )
    if "kind" in names or (has_kinds and not is_a_machines):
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

    def free(role: str) -> list[int]:
        return [at for at, column in enumerate(columns) if not roles[at] and column.may_mean(role)]

    def give(role: str, candidates: list[int]) -> None:
        if candidates and role not in roles:
            roles[candidates[0]] = role

    def suited(role: str) -> list[int]:
        return [at for at in free(role) if columns[at].suits(role)]

    if "date" in ROLES[layout]:
        give("date", suited("date"))
    for role in ("end", "start"):
        candidates = suited(role) or [at for at in free(role) if columns[at].could_be_times]
        dated = [at for at in candidates if columns[at].holds in ("date", "moment")]
        # "Tijd buiten; Van; Tot" starts with a duration: the start is the column that leads up to the end.
        leading = [at for at in candidates if roles[at + 1 : at + 2] == ["end"]]
        give(role, dated or leading or candidates)
    for time_role, role in TIMES_BESIDE.items():
        if role in roles and columns[at := roles.index(role)].holds == "date":
            beside = [at + 1] if at + 1 in free("start") else []
            give(time_role, [one for one in (*beside, *free(role)) if columns[one].could_be_times])
    for candidates_for in (suited, free):
        for role in ROLES[layout]:
            give(role, candidates_for(role))
    if layout == PASS_LOG:
        # Overlooking a status would count the passes that failed.
        says_done = (
            any(not words.DONE.isdisjoint(words.all_words(cell).split()) for cell in column.sample)
            for column in columns
        )
        give("status", [at for at, said in enumerate(says_done) if said and not roles[at]])
    return tuple(roles)


def _usual_length(start: Column, end: Column) -> timedelta | None:
    lengths = []
    for cells in zip(start.sample, end.sample, strict=True):
        first, last = (written and written.on(date(2000, 1, 1)) for written in map(parse_moment, cells))
        if isinstance(first, datetime) and isinstance(last, datetime):
            length = last.replace(tzinfo=None) - first.replace(tzinfo=None)
            lengths.append(length.total_seconds() if length >= timedelta() else length.seconds)
    return timedelta(seconds=median(lengths)) if lengths else None
