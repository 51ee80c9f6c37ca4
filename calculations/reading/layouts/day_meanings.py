"""What a day sheet's columns and times mean, where that can be two things."""

import re
from dataclasses import replace
from datetime import time, timedelta
from statistics import median

from calculations.day_row import Clock, DayRow
from calculations.messages import gettext_noop, quoted
from calculations.reading import words
from calculations.reading.columns import Column
from calculations.reading.context import Context
from calculations.reading.fitting import pairs_of_moments
from calculations.reading.rows import Row
from calculations.reading.tables import Table

HALF_A_DAY = timedelta(hours=12)
BARE_IN, BARE_OUT = words.moment_headers("bare_in"), words.moment_headers("bare_out")
IN_MEANS = gettext_noop("Does %(word)s mean into the stable, or onto the paddock?")
AM_OR_PM = re.compile(r"[ap]\.?m", re.IGNORECASE)


def settle_in_and_out(context: Context) -> None:
    """Swap the times if "in" and "out" are about a paddock."""
    table = context.part.table
    roles = ("start_time", "end_time") if {"start_time", "end_time"} <= table.places.keys() else ("start", "end")
    if table.is_assigned or not table.assignment or not set(roles) <= table.places.keys():
        return
    out, back = (table.columns[table.places[role]] for role in roles)
    is_bare = out.name in BARE_OUT and back.name in BARE_IN
    pairs = pairs_of_moments(out.sample, back.sample)
    if not pairs or not (is_bare or ("paddock" in table.places and back.name in words.GRAZING_HEADERS)):
        return
    # On a 12-hour clock, "9 to 4" is no night.
    shift = [HALF_A_DAY * ((two.hour < 7 <= one.hour < 13) - (one.hour < 7 <= two.hour < 13)) for one, two in pairs]
    seconds = median((two - one + more).total_seconds() for (one, two), more in zip(pairs, shift, strict=True))
    is_dated = out.holds == "moment"
    is_out_first, is_by_day = table.places[roles[0]] < table.places[roles[1]], seconds >= 0
    is_shorter = is_by_day if is_dated else seconds % 86400 <= 43200
    if (is_shorter and (is_by_day or is_out_first or "paddock" not in table.places)) or (is_by_day and is_out_first):
        return
    is_plain = "paddock" in table.places and not is_shorter
    if context.ask("in_means", IN_MEANS, assuming="paddock" * is_plain, word=quoted(back.header.strip())) == "paddock":
        other = {"start": "end", "end": "start", "start_time": "end_time", "end_time": "start_time"}
        if roles[0] == "start_time" and table.columns[table.places["start"]].name not in words.GRAZING_HEADERS:
            del other["start"], other["end"]
        swapped = tuple(other.get(role, role) for role in table.assignment.roles)
        context.part.table = replace(table, assignment=table.assignment._replace(roles=swapped))


def columns_of_yes_and_no(context: Context) -> dict[int, tuple[bool, bool]]:
    """Return, by column, whether a yes there means that the herd went out, and whether a blank does."""
    table, meanings = context.part.table, {}
    for at, column in enumerate(table.columns):
        role = table.assignment.roles[at] if table.assignment else ""
        is_other = (
            role or table.is_assigned or words.is_about("weather", column.header) or words.is_header_word(column.header)
        )
        marks = [words.yes_or_no(cell) for cell in set(table.cells_at(at)) if cell.strip()]
        if role in ("grazed", "stayed_in"):
            means = "out" if role == "grazed" else "in"
        elif not _has_only_marks(column) or (is_other and role != "status"):
            continue
        elif role == "status":
            means = "out"
        else:
            template = gettext_noop("The column %(name)s says yes or no. What does a yes mean?")
            means = context.ask("yes_means", template, name=quoted(column.header.strip()))
        if means in ("out", "in"):
            meanings[at] = means == "out", means == "in" or True not in marks
    return meanings


def says_out(cell: str, meaning: tuple[bool, bool]) -> bool | None:
    """Read a cell in one of the `columns_of_yes_and_no`. It is None if the cell says neither."""
    yes_is_out, blank_is_out = meaning
    mark = False if cell in ("-", "–", "—") else words.yes_or_no(cell)
    return blank_is_out if not cell else None if mark is None else mark == yes_is_out


def _has_only_marks(column: Column) -> bool:
    has_marks = column.holds == "text" or set(column.values) == {"0", "1"} or column.may_mean("status")
    return has_marks and all(len(cell) < 7 and words.yes_or_no(cell) is not None for cell in column.values)


def columns_of_hours(table: Table) -> list[int]:
    """Return the unread columns with the hours outside. A zero there overrules printed times."""
    unread = set() if table.is_assigned else set(range(len(table.header))) - set(table.places.values())
    return [at for at in unread if words.header_name(table.header[at]) in words.HEADERS["times"]]


def remark_on_odd_nights(days: list[tuple[Row, DayRow]]) -> None:
    timed = [(row, day.out_at, day.in_at) for row, day in days]
    is_a_night = [(row, back < out) for row, out, back in timed if isinstance(out, time) and isinstance(back, time)]
    nights = [row for row, is_one in is_a_night if is_one]
    for row in nights if 2 * len(nights) < len(is_a_night) else ():
        row.remark("end", gettext_noop("Unlike most rows, this one was read as ending on the next day."))


def on_the_right_clock(context: Context, days: list[tuple[Row, DayRow]]) -> list[tuple[Row, DayRow]]:
    """Read "9u" to "4u" as seven hours, if no time in the sheet shows a 24-hour clock. If one does, ask."""
    days = [(row, _from_the_afternoon(day) if _says_only_pm(row) else day) for row, day in days]
    doubtful = [(row, day) for row, day in days if _could_end_that_day(day) and not _says_am_or_pm(row)]
    if not doubtful:
        return days
    hours = {at.hour for _, day in days for at in (day.out_at, day.in_at) if at}
    row, day = doubtful[0]
    template = gettext_noop("On line %(line)s, does %(start)s to %(end)s end that same day, or on the next?")
    start, end = (f"{at:%H:%M}".removeprefix("0") for at in (day.out_at, day.in_at))
    assumed = "12" if hours <= set(range(1, 13)) and all(one.out_at != one.in_at for _, one in doubtful) else ""
    if context.ask("clock", template, assuming=assumed, line=row.line, start=start, end=end) != "12":
        return days
    moved = {id(day) for _, day in doubtful}
    return [
        (row, _in_the_afternoon(day) if id(day) in moved or (assumed and not _says_am_or_pm(row)) else day)
        for row, day in days
    ]


def _says_am_or_pm(row: Row) -> bool:
    return bool(AM_OR_PM.search(" ".join(map(row.text, ("end", "end_time", "times")))))


def _says_only_pm(row: Row) -> bool:
    halves = AM_OR_PM.findall(" ".join(map(row.text, ("start", "start_time", "end", "end_time", "times"))))
    return len(halves) == 1 and halves[0][0] in "pP" and _says_am_or_pm(row)


def _from_the_afternoon(day: DayRow) -> DayRow:
    """Read "1-5pm" as four hours, and "9-4pm" as seven."""
    out, back = day.out_at, day.in_at
    if isinstance(out, time) and isinstance(back, time) and 1 <= out.hour < 12:
        later = out.replace(hour=out.hour + 12)
        return replace(day, out_at=later) if later < back else day
    return day


def _could_end_that_day(day: DayRow) -> bool:
    out, back = day.out_at, day.in_at
    return isinstance(out, time) and isinstance(back, time) and time(1) <= back <= out < time(13) and back < time(12)


def _in_the_afternoon(day: DayRow) -> DayRow:
    """Move each time that lies before the time out by twelve hours. Nobody turns a herd out before four at night."""

    def later(at: Clock | None, than: time) -> Clock | None:
        return at.replace(hour=at.hour + 12) if isinstance(at, time) and at < min(than, time(12)) else at

    out = later(day.out_at, time(4))
    if not isinstance(out, time):
        return day
    back = later(day.in_at, out.replace(microsecond=1))

    def cleaned(at: Clock | None) -> Clock | None:
        moved = later(at, out)
        return moved if isinstance(moved, time) and isinstance(back, time) and moved <= back else at

    return replace(day, out_at=out, in_at=back, scraped_at=cleaned(day.scraped_at), flushed_at=cleaned(day.flushed_at))
