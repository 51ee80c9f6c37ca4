"""Dates and times as spreadsheets write them, rewritten as ISO 8601. What is not recognised stays, to be refused."""

import re

import pandas as pd

from calculations.messages import Message, gettext_noop, quoted, refusal

DATE_AND_TIME = re.compile(
    r"(?:(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)"
    r"|(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<last_year>\d{4}|\d\d))"
    r"(?:[\sT]+(?P<hour>\d\d?)(?:[:.u](?P<minute>\d\d)(?P<seconds>:\d\d)?|u)\s*(?P<half>[AP]M)?)?",
    re.IGNORECASE,
)


def to_iso(cells: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """Rewrite all of a file's times at once, since the order of day and month is decided per file."""
    matches = {cell: match for cell in pd.unique(cells.to_numpy().ravel()) if (match := DATE_AND_TIME.fullmatch(cell))}
    day_first, notices = _is_day_first([match for match in matches.values() if match["first"]])
    rewritten = {cell: _iso(match, day_first=day_first) for cell, match in matches.items()}
    return cells.map(lambda cell: rewritten.get(cell, cell)), notices


def _is_day_first(dates: list[re.Match[str]]) -> tuple[bool, list[Message]]:
    day_first = next((match[0] for match in dates if int(match["first"]) > 12), None)
    month_first = next((match[0] for match in dates if int(match["second"]) > 12), None)
    if day_first and month_first:
        template = gettext_noop("%(one)s has the day first and %(other)s the month. Write all dates one way.")
        raise refusal(template, one=quoted(day_first), other=quoted(month_first))
    if dates and not day_first and not month_first:
        template = gettext_noop("Dates such as %(example)s were read with the day first.")
        return True, [Message((), template, {"example": quoted(dates[0][0])})]
    return not month_first, []


def _iso(match: re.Match[str], *, day_first: bool) -> str:
    if match["year"]:
        year, month, day = match.group("year", "month", "day")
    else:
        year = match["last_year"] if len(match["last_year"]) == 4 else f"20{match['last_year']}"
        day, month = match.group("first", "second") if day_first else match.group("second", "first")
    date = f"{year}-{month:0>2}-{day:0>2}"
    if match["hour"] is None:
        return date
    hour = int(match["hour"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    return f"{date}T{hour:02}:{match['minute'] or '00'}{match['seconds'] or ''}"
