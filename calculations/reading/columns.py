"""What each column of a table holds, and which role it could have in a layout."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from calculations.day_row import COUNTS
from calculations.fields import NUMBER
from calculations.moved import moved
from calculations.reading import periods, words
from calculations.reading.directions import direction_of
from calculations.reading.moments import DAY_FRACTION, parse_moment
from calculations.records import LOGGED_FIELDS

moved(__name__, "calculations.reading.layouts", "recognise")

RECORD_LIST, DAY_SHEET, PASS_LOG, VACANCY_SHEET = "record_list", "day_sheet", "pass_log", "vacancy_sheet"
ROUND_SHEET, GATE_LOG, MOVE_LOG = "round_sheet", "gate_log", "move_log"
CHORES = ("floor_cleared", "pit_emptied", "ventilation_from", "ventilation_to")
ROLES = {
    RECORD_LIST: tuple(LOGGED_FIELDS),
    DAY_SHEET: ("date", "start", "end", *COUNTS, "scraped_at", "flushed_at", "litres_per_m2", "note"),
    PASS_LOG: ("date", "start", "end", "status", "method", "note"),
    VACANCY_SHEET: ("start", "end", *CHORES, "note"),
    ROUND_SHEET: ("start", "end", *CHORES, "note"),
    GATE_LOG: ("animal", "date", "start", "direction", "note"),
    MOVE_LOG: ("date", "start", "direction", *COUNTS, "note"),
}
"""The columns of each layout's template."""
_ANYWHERE = ("stable", "zone", "weekday", "month", "year")
FURTHER_ROLES = dict.fromkeys(ROLES, _ANYWHERE) | {
    DAY_SHEET: (*_ANYWHERE, "group", "times", "grazed", "stayed_in", "activity", "status", "paddock"),
    ROUND_SHEET: (*_ANYWHERE, "round"),
    MOVE_LOG: (*_ANYWHERE, "status", "paddock"),
}
"""Columns that other files have. They get their role only if their values suit it."""
TIMES_BESIDE = {"start_time": "start", "end_time": "end"}
"""A moment can be spread over two columns: its date, and its time of day next to that."""
DATE_ROLES = ("date", "start", "end", *CHORES)
MOMENT_ROLES = (*DATE_ROLES, "scraped_at", "flushed_at", "times", *TIMES_BESIDE)
NUMBER_ROLES = tuple(name for name, field in LOGGED_FIELDS.items() if field.is_a_number)

BLANK = ("", "-", "–", "—", "/")
# 8.05 is a time, but 18.00 may be a count and 0.25 a volume.
DOTTED_TIME = re.compile(r"(0?[1-9]|[12]\d)[.,](?!00)\d\d")
ZERO = re.compile(r"0[0:.,]*")
CELL_ERROR = re.compile(r"#[A-Z/0.]+[!?]?|#{3,}|Err:\d+")
FORMULA = re.compile(r"=.*", re.DOTALL)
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
    def values(self) -> list[str]:
        """Return the cells of the sample that have a value of their own."""
        cells = (cell.strip() for cell in self.sample if cell.strip() not in BLANK and not words.is_ditto(cell))
        return [cell for cell in cells if not CELL_ERROR.fullmatch(cell) and not FORMULA.fullmatch(cell)]

    @cached_property
    def holds(self) -> str:
        """Return what most of its values are: "date", "moment", "time", "number", "text" or "nothing"."""
        kinds = Counter(map(_kind_of, self.values))
        if kinds["time"]:
            kinds["time"] += kinds.pop("number", 0)
        return kinds.most_common(1)[0][0] if kinds else "nothing"

    @cached_property
    def could_be_times(self) -> bool:
        """Numbers such as 8, 830, 16.00 or 0.75 can be."""
        return self.holds == "time" or (self.holds == "number" and self.mostly(periods.parse_clock))

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(value)) for value in self.values) > len(self.values)

    def mentions(self, subject: str) -> bool:
        return any(words.is_about(subject, value) for value in self.values)

    @property
    def is_a_duration(self) -> bool:
        return self.name == words.A_MONTH or words.is_about("duration", self.header)

    def may_mean(self, role: str) -> bool:
        has_other_unit = "%" in self.header or not words.NO_COUNTS.isdisjoint(words.all_words(self.header).split())
        return self.name in words.HEADERS.get(role, ()) and not (role in COUNTS and has_other_unit)

    def suits(self, role: str) -> bool:
        if role in NUMBER_ROLES:
            return self.holds in ("number", "nothing")
        if role == "date":
            return self.holds in ("date", "moment", "nothing")
        return role not in MOMENT_ROLES or self.holds in ("date", "moment", "time", "nothing")

    def shows(self, role: str) -> bool:
        """Return whether header and values together show that it has one of the `FURTHER_ROLES`."""
        if role == "weekday":
            is_named = not self.name or self.may_mean("date") or self.may_mean(role)
            return is_named and self.mostly(lambda value: words.all_words(value) in words.WEEKDAYS)
        if role == "times":
            is_named = self.may_mean(role) or self.name in (words.A_MONTH, *words.GRAZING_HEADERS)
            return is_named and self.mostly(periods.parse_time_ranges)
        if role in ("grazed", "stayed_in"):
            return self.may_mean(role) and self._has_marks()
        if role == "stable":
            is_numbered = set(self.values) in ({"1", "2"}, {"1", "2", "3"})
            is_named = self.may_mean(role) and (self.holds == "text" or is_numbered or not self.may_mean("herd"))
            return bool(self.values) and (is_named or self._names_stables())
        if role == "group":
            # Only the counts can tell a group from a herd: see `take_groups_as_one_herd`.
            return False
        if role == "paddock":
            return self.may_mean(role) and (self.holds == "text" or not self.may_mean("out"))
        if role == "activity":
            is_unnamed = not words.is_header_word(self.header) and self.mostly(lambda value: len(value.split()) < 3)
            is_shown = self.mentions("grazing") if self.may_mean("kind") else is_unnamed and self.mentions("field_work")
            return self.holds == "text" and (self.may_mean(role) or is_shown)
        return self.may_mean(role) and bool(self.values)

    def _has_marks(self) -> bool:
        """Among unknown words, one yes or no is enough: skipping the column would count the days that say no."""

        def is_a_mark(value: str) -> bool:
            return words.yes_or_no(value) is not None

        is_text = self.holds == "text" and not self.may_mean("paddock")
        are_symbols = is_text and max(map(len, self.values)) == 1
        is_among_words = is_text and any(map(is_a_mark, self.values)) and set(map(_kind_of, self.values)) == {"text"}
        return are_symbols or is_among_words or self.mostly(is_a_mark)

    def _names_stables(self) -> bool:
        is_a_device = self.name in words.MACHINE_HEADERS - words.HEADERS["status"] and "route" not in self.name
        has_other_meaning = words.is_header_word(self.header) or words.is_about("cleaner", self.header)
        return (is_a_device or not has_other_meaning) and all(map(words.names_a_stable, self.values))


def _kind_of(text: str) -> str:
    written = parse_moment(text) or parse_moment(text, day_first=False)
    if written is None and not NUMBER.fullmatch(text):
        year = periods.LEAP_YEAR
        written = periods.parse_without_year(text, year, 1) or periods.parse_without_year(
            text, year, 1, day_first=False
        )
        if written is None and periods.parse_date_range(text, year):
            return "date"
    if written and written.day:
        return "date" if written.clock is None else "moment"
    if written and (not NUMBER.fullmatch(text) or DOTTED_TIME.fullmatch(text) or DAY_FRACTION.fullmatch(text)):
        return "time"
    return "number" if NUMBER.fullmatch(text) else "text"


def is_complete(layout: str, roles: tuple[str, ...]) -> bool:
    """Return whether the roles include one of the sets that the layout cannot do without."""
    needs = {
        RECORD_LIST: [{"kind", "start"}],
        DAY_SHEET: [{"start", "end"}, {"date", "times"}, {"start", "times"}],
        PASS_LOG: [{"start"}, {"end"}, {"date"}],
        GATE_LOG: [{"animal", "direction", "start"}, {"animal", "direction", "date"}],
        MOVE_LOG: [{"direction", "start"}, {"direction", "date"}],
    }
    return any(needed <= set(roles) for needed in needs.get(layout, [{"start", "end"}]))


def assign(layout: str, columns: list[Column], headers: Mapping[str, frozenset[str]] | None = None) -> list[str]:
    """Values decide between the meanings of a header. Where they suit none, the header wins and the rows get errors.

    A layout can give its own `headers` for a role.
    """
    roles = [""] * len(columns)

    def free(role: str) -> list[int]:
        own = (headers or {}).get(role)
        return [
            at
            for at, column in enumerate(columns)
            if not roles[at] and (column.name in own if own else column.may_mean(role))
        ]

    def give(role: str, candidates: list[int]) -> None:
        if candidates and role not in roles:
            roles[candidates[0]] = role

    def suited(role: str) -> list[int]:
        return [at for at in free(role) if columns[at].suits(role)]

    if "date" in ROLES[layout]:
        give("date", [at for at in suited("date") if columns[at].values] or suited("date"))
    if "direction" in ROLES[layout]:
        give("direction", free("direction") or [at for at, column in enumerate(columns) if _has_moves(column)])
    for role in FURTHER_ROLES[layout]:
        if role != "times" or not any(columns[at].could_be_times for at in free("end")):
            give(role, [at for at, column in enumerate(columns) if not roles[at] and column.shows(role)])
    for role in ("end", "start") if "end" in ROLES[layout] else ("start",):
        candidates = suited(role) or [at for at in free(role) if columns[at].could_be_times]
        dated = [at for at in candidates if columns[at].holds in ("date", "moment")]
        # "Tijd buiten; Van; Tot" starts with a duration: the start is the column that leads up to the end.
        leading = [at for at in candidates if roles[at + 1 : at + 2] == ["end"]]
        give(role, dated or leading or candidates)
    # Under "Out", 100 is more likely a count than one o'clock, unless there is such a number under "In" too.
    has_both = layout == DAY_SHEET and all(
        any(columns[at].could_be_times for at in free(it)) for it in ("start", "end")
    )
    for time_role, role in TIMES_BESIDE.items():
        if role in roles and columns[at := roles.index(role)].holds == "date":
            beside = [at + 1] if at + 1 in range(len(roles)) and columns[at + 1].name in words.TIME_HEADERS else []
            named = [one for one in free(role) if has_both or columns[one].holds == "time"]
            give(time_role, [one for one in (*beside, *named) if not roles[one] and columns[one].could_be_times])
    is_dated = "start" in roles and columns[roles.index("start")].holds in ("date", "moment")
    for role in ROLES[layout]:
        give(role, suited(role))
    for role in ROLES[layout]:
        if role != "date" or not is_dated:
            give(role, [at for at in free(role) if columns[at].name not in words.NEUTRAL_HEADERS])
    return roles


def _has_moves(column: Column) -> bool:
    """Where an animal came from is the opposite of where it went."""
    return not column.may_mean("origin") and len(set(map(direction_of, column.values)) - {None}) > 1
