"""Why a file holds no table that can be read."""

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted
from calculations.reading import periods, words
from calculations.reading.columns import Column
from calculations.reading.fitting import Fit
from calculations.reading.grid import Sheet
from calculations.reading.tables import NO_HEADER, Table

NOT_RECOGNISED = gettext_noop("No rows with dates or times were found in this file.")
NO_TIMES = gettext_noop(
    "This file has hours or crosses per day, but no times. The rules need the time out and the time in, "
    "to judge the four hours and the cleaning."
)
ONLY_DATES = gettext_noop(
    "This file has dates but no times. Grazing and cleaning need a time of day, and an empty period two dates."
)
NAMES_SHOWN = 8
SHORTEST_MONTH = list(map(str, range(1, 29)))


def cause_of_refusal(sheets: list[Sheet], table: Table | None, fits: list[Fit]) -> Message:
    if any(map(_has_days_across, sheets)):
        template = gettext_noop("The days run across this sheet. Give each day a row, with its times out and in.")
        return Message((), template if any(map(_has_time_ranges, sheets)) else NO_TIMES)
    if table is None:
        return Message((), NOT_RECOGNISED)
    doubts = [fit.doubt for fit in sorted(fits, key=lambda fit: -fit.certainty) if fit.doubt]
    if doubts:
        return doubts[0]
    filled = [column for column in table.columns if column.values]
    has_days = any(column.holds == "date" or column.may_mean("date") or column.may_mean("month") for column in filled)
    if has_days and not any(map(_has_times, filled)):
        return Message((), NO_TIMES if any(map(_has_hours_or_crosses, filled)) else ONLY_DATES)
    if table.header_index == NO_HEADER:
        return Message(("columns",), gettext_noop("The file has no header. Say what its columns mean."))
    if not has_days and not any(column.holds == "moment" for column in filled):
        template = gettext_noop("None of the columns %(names)s holds dates.")
    elif unknown := [column for column in filled if not words.is_header_word(column.header)]:
        template, filled = gettext_noop("Stalboek does not know the columns %(names)s. Say what they mean."), unknown
    else:
        template = gettext_noop("The columns %(names)s do not give both a start and an end. Say what they mean.")
    return Message(
        ("columns",), template, {"names": ", ".join(quoted(one.header.strip()) for one in filled[:NAMES_SHOWN])}
    )


def _has_times(column: Column) -> bool:
    if column.holds in ("time", "moment"):
        return not column.is_a_duration
    return column.holds == "text" and column.mostly(periods.parse_time_ranges)


def _has_hours_or_crosses(column: Column) -> bool:
    is_marked = column.mostly(lambda value: words.yes_or_no(value) is not None)
    return not any(map(column.may_mean, ("date", "round", "passes"))) and (
        column.holds in ("number", "time") or is_marked
    )


def _top(sheet: Sheet) -> list[list[str]]:
    return [sheet.grid.row(index) for index in range(len(sheet.grid))[: limits.MAX_ROWS_ABOVE_HEADER]]


def _has_days_across(sheet: Sheet) -> bool:
    def counts_days(row: list[str]) -> bool:
        numbers = [cell.strip() for cell in row if cell.strip().isdecimal()]
        weekdays = sum(words.all_words(cell) in words.WEEKDAYS for cell in row)
        return (len(numbers) >= 3 and numbers[:28] == SHORTEST_MONTH[: len(numbers)] and row[0] != "1") or weekdays >= 5

    return any(map(counts_days, _top(sheet)[:10]))


def _has_time_ranges(sheet: Sheet) -> bool:
    return any(":" in cell and periods.parse_time_ranges(cell) for row in _top(sheet) for cell in row)
