"""A row is a date with times out and in, the counts, and perhaps the cleaning."""

import re
from collections import defaultdict
from datetime import date, datetime, time, timedelta

from calculations.day_row import COUNTS, Clock, DayRow
from calculations.messages import gettext_noop, quoted
from calculations.moved import moved
from calculations.reading import periods, titles, words
from calculations.reading.cells import BAD_DATE, BAD_TIME
from calculations.reading.columns import DAY_SHEET, LONGEST_PASS, LONGEST_WINDOW, ZERO, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.contradictions import CONTRADICTION
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.layouts import counts, day_meanings
from calculations.reading.moments import WHOLE_DAY, Written
from calculations.reading.rows import Row
from calculations.vocabulary import Kind

moved(__name__, "calculations.reading.layouts.counts", "NEEDS_COUNTS")

ROLE_OF_COLUMN = {"out_at": "start", "in_at": "end", "scraped_at": "scraped_at", "flushed_at": "flushed_at"}
LONGEST_RANGE = timedelta(days=366)
MOST_DAYS = 100_000


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(DAY_SHEET, columns))
    if not is_complete(DAY_SHEET, tuple(table.roles)) or table.names & words.VACANCY_HEADERS:
        return NO_FIT
    has_times = table.has("times", "start_time", "end_time") or "date" not in table.holds("start", "end")
    if not has_times or not (table.has("date") or table.column("start").holds in ("date", "moment", "nothing")):
        return NO_FIT
    counts.count_the_paddocks_animals_as_out(table)
    counts.take_groups_as_one_herd(table)
    if animal := next((column for column in table.unexplained if column.may_mean("animal")), None):
        doubt = gettext_noop(
            "The rows are about single animals, in %(column)s. The rules need the times of the whole herd."
        )
        return table.fit(Certainty.CONTRADICTED, doubt, animal)
    length = abs(table.usual_length or timedelta())
    is_at_pasture = table.has("paddock") and (table.has("activity") or not _has_other_words(table))
    names_grazing = is_at_pasture or table.has("times", "grazed") or bool(table.names & words.GRAZING_HEADERS)
    names_grazing = names_grazing or table.column("activity").mentions("grazing") or words.is_about("grazing", title)
    is_a_machines = any(words.names_a_cleaner(column.header) for column in table.unexplained) or table.has("status")
    if length > LONGEST_WINDOW:
        is_likely = names_grazing and (table.has(*COUNTS) or table.column("start_time").name in words.GRAZING_HEADERS)
    elif names_grazing:
        is_likely = not (is_a_machines and timedelta() < length <= LONGEST_PASS)
    elif table.has(*COUNTS, "scraped_at"):
        is_likely = not is_a_machines and not table.about("yields", "other_machine")
    else:
        has_a_title = any(map(titles.subject_of, title.splitlines()[1:]))
        is_bare = not (has_a_title or table.unexplained or table.has("activity", "status"))
        is_likely = length > LONGEST_PASS and is_bare
    if is_likely:
        return table.fit(Certainty.SURE if names_grazing else Certainty.LIKELY)
    return table.fit(
        Certainty.POSSIBLE, gettext_noop("The file does not say what its times are. Was the herd out in them?")
    )


def _has_other_words(table: Attempt) -> bool:
    return any(column.holds == "text" and not column.mentions("grazing") for column in table.unexplained)


def read(context: Context) -> None:
    day_meanings.settle_in_and_out(context)
    marked = day_meanings.columns_of_yes_and_no(context)
    counts.refuse_to_overlook_less_grazing(context)
    if "group" in context.part.table.places:
        context.notice(
            gettext_noop("The groups were read as parts of one herd. They count while all are out together.")
        )
    has_counts = counts.has_counts(context)
    with context.all_rows() as rows:
        days: list[tuple[Row, DayRow]] = []
        indoors: list[Row] = []
        for row in (row for row in rows if not row.is_void and not is_other_activity(row)):
            if _says_indoors(row, marked) or not _has_times(row):
                indoors.append(row)
            if not _says_indoors(row, marked):
                days += [(row, day) for day in _read_row(row, room=MOST_DAYS - len(days) + len(rows))]
        for row, day in day_meanings.on_the_right_clock(context, days):
            if has_counts:
                _add(row, day)
        day_meanings.remark_on_odd_nights(days)
        _name_days_both_in_and_out(indoors, days, marked)


def is_other_activity(row: Row) -> bool:
    """Skip what a pasture app logs besides grazing, what it only planned, and its stays in a barn."""
    activity, status, paddock = map(row.text, ("activity", "status", "paddock"))
    is_grazing = words.is_about("grazing", activity) and not words.is_about("field_work", activity)
    has_happened = words.says_done(status) or words.yes_or_no(status) or words.is_about("grazing", status)
    other = (
        (not is_grazing and activity)
        or (words.is_about("planned", activity) and activity)
        or ((not has_happened or words.says_failed(status)) and status)
        or (words.is_about("not_out", row.note()) and row.note().strip())
        or (words.is_about("indoors", paddock) and len(paddock.split()) <= 2 and paddock)
    )
    if other:
        row.skip(gettext_noop("No grazing: %(what)s."), what=quoted(other))
    return bool(other)


def _says_indoors(row: Row, marked: dict[int, tuple[bool, bool]]) -> bool:
    for at, meaning in marked.items():
        cell = row.cells[at].strip()
        if (is_out := day_meanings.says_out(cell, meaning)) is None:
            role = row.table.assignment.roles[at] if row.table.assignment else ""
            row.refuse(role, gettext_noop("Expected yes or no, not %(value)s."), value=quoted(cell))
        elif not is_out:
            return True
    hours = (row.cells[at] for at in day_meanings.columns_of_hours(row.table))
    return any(ZERO.fullmatch(cell.strip()) for cell in hours)


def _has_times(row: Row) -> bool:
    timed = [f"{role}_time" if f"{role}_time" in row.table.places else role for role in ("start", "end")]
    return any(map(row.text, ["times"] if "times" in row.table.places else timed))


def _read_row(row: Row, room: int) -> list[DayRow]:
    has_values = _has_times(row) or row.text("scraped_at") or row.text("flushed_at")
    if not has_values and periods.is_day_number(row.text("date")):
        # A grid has a 31st in every month.
        return []
    if not (dates := _dates(row)):
        row.require(row.table.date_role)
        return []
    first, last = dates
    windows, cleaned = _windows(row, first), {role: _clock(row, role, first) for role in ("scraped_at", "flushed_at")}
    _check_litres(row)
    if last - first > LONGEST_RANGE or (last - first).days > room:
        row.refuse(row.table.date_role, gettext_noop("A row can hold the times of one year at most."))
    if row.problems:
        return []
    shared = {"litres_per_m2": row.text("litres_per_m2"), **counts.counts_of(row)}
    if first < last and _is_repeated(row, windows, last - first):
        windows = [(_time_of(out), _time_of(back)) for out, back in windows]
    else:
        last = first
    return [
        DayRow(day=first + timedelta(days=later), out_at=out, in_at=back, **shared, **(cleaned if not number else {}))
        for later in range((last - first).days + 1)
        for number, (out, back) in enumerate(windows)
    ]


def _dates(row: Row) -> tuple[date, date] | None:
    dates = row.dates(row.table.date_role)
    until = row.written("end", BAD_DATE) if dates and row.table.holds("end") == "date" else None
    return (dates[0], max(until.day, dates[1])) if dates and until and until.day else dates


def _is_repeated(row: Row, windows: list[tuple[Clock | None, Clock | None]], length: timedelta) -> bool:
    """Return whether the times of a row for several dates hold for each of them, or are those of one long window."""
    table, (out, back) = row.table, map(_time_of, windows[0])
    if "end_time" not in table.places:
        return True
    is_one_night = length == WHOLE_DAY and out and back and back <= out
    if is_one_night or table.columns[table.places["end"]].name in words.GRAZING_HEADERS:
        return False
    is_plain = table.columns[table.places["end_time"]].name in words.GRAZING_HEADERS
    template = gettext_noop(
        "Line %(line)s has several dates. Do its times hold for each, or was the herd out throughout?"
    )
    return row.context.ask("date_range", template, assuming="each_day" * is_plain, line=row.line) != "unbroken"


def _windows(row: Row, day: date) -> list[tuple[Clock | None, Clock | None]]:
    if text := row.text("times"):
        ranges = periods.parse_time_ranges(text)
        if ranges is None:
            row.refuse("times", gettext_noop("Expected times such as 8:30-16:00, not %(value)s."), value=quoted(text))
        return [(_as_clock(out, day), _as_clock(back, day)) for out, back in ranges or ()]
    if not _has_times(row):
        return [(None, None)]
    if row.text("end"):
        row.require("start")
    return [(_clock(row, "start", day), _clock(row, "end", day))]


def _clock(row: Row, role: str, day: date) -> Clock | None:
    is_dated = f"{role}_time" in row.table.places
    written = row.written(role, BAD_DATE) if is_dated and row.text(role) else None
    written = written or row.written(f"{role}_time" if is_dated else role, BAD_TIME)
    if written is None:
        return None
    if (written := row.with_midnight(role, written)).clock is None:
        row.refuse(role, BAD_TIME, value=quoted(row.text(role)))
        return None
    return _as_clock(written, day)


def _as_clock(written: Written, day: date) -> Clock:
    moment = written.on(day)
    assert isinstance(moment, datetime)
    is_plain = written.day is None and written.offset is None and written.clock != WHOLE_DAY
    return moment.time() if is_plain else moment


def _time_of(at: Clock | None) -> time | None:
    return at.time() if isinstance(at, datetime) else at


def _check_litres(row: Row) -> None:
    litres = row.text("litres_per_m2")
    if litres.strip("0.,"):
        row.require("flushed_at")
    if re.match(r"\d{3}|[5-9]\d", litres) and "m2" not in words.all_words(row.header("litres_per_m2")):
        row.refuse("litres_per_m2", gettext_noop("Expected litres per m², and this looks like a total."))


def _add(row: Row, day: DayRow) -> None:
    roles = ROLE_OF_COLUMN | dict.fromkeys(("out_at", "in_at"), "times") if row.text("times") else ROLE_OF_COLUMN
    for fields, columns in day.records():
        note = {"note": row.note().strip(), "group": row.text("group")} if fields["kind"] == Kind.GRAZING else {}
        row.add(fields | note, {field: roles[column] for field, column in columns.items()})


def _name_days_both_in_and_out(
    indoors: list[Row], days: list[tuple[Row, DayRow]], marked: dict[int, tuple[bool, bool]]
) -> None:
    """A blank row may be a date's unused second line. It contradicts a range of dates, as a "no" does any row."""
    outside, dates_of = defaultdict(list), defaultdict(set)
    for row, day in days:
        if day.out_at is not None:
            outside[day.day].append(row)
            dates_of[row].add(day.day)
    for row in (row for row in indoors if not row.problems):
        dates = row.dates(row.table.date_role)
        row.problems.clear()
        for other in (other for day in outside if dates and dates[0] <= day <= dates[1] for other in outside[day]):
            says_no = _says_indoors(row, marked) and row.text("start") in ("", other.text("start"))
            if other is not row and (
                len(dates_of[other]) > 1 or (says_no and any(row.cells[at].strip() for at in marked))
            ):
                for one in (row, other):
                    one.refuse("", CONTRADICTION, one=min(row.line, other.line), other=max(row.line, other.line))
