"""What a calendar leaves out or runs together: dates without a year, and ranges of dates or times in one cell."""

import re
from collections.abc import Iterable
from datetime import date

from calculations import limits
from calculations.reading.moments import Written, parse_moment
from calculations.reading.words import MONTHS, WEEKDAY_NUMBERS, all_words, without_accents

LEAP_YEAR = 2000
"""Stands in for a year that is not known, as it has every date."""
_MONTH = f"(?:{'|'.join(sorted(MONTHS, key=len, reverse=True))})"
NO_YEAR = re.compile(
    rf"""(?:(?P<weekday>[a-z]+)\.?,?\ ?)??(?:
        (?P<numbers>\d\d?[-/.]\d\d?)\.?
      | (?P<named>\d\d?(?:st|nd|rd|th|e|ste|de|er)?[-/.\ ]*{_MONTH}|{_MONTH}\.?\ \d\d?(?:st|nd|rd|th)?)\.?
      | (?P<day>\d\d?)\.?
    )(?:\ (?P<weekday_after>[a-z]+)\.?)?(?P<time>,?\ \d\d?[:uh].*)?""",
    re.VERBOSE | re.ASCII,
)
FULL_DATE = re.compile(rf"\d+[-/.]\d+[-/.]\d+|\b\d\d? {_MONTH}\.? \d{{4}}|\b{_MONTH}\.? \d\d?, \d{{4}}", re.IGNORECASE)
YEAR = re.compile(r"(?<!\d)(?:199\d|20\d\d)(?!\d)")
POSTCODE = re.compile(r"(?<=\d,) *\d{4} +[A-Z][a-z]+")
NUMBERED_MONTH = re.compile(r"\b20\d\d[-/ ](\d\d)\b|\b(\d\d?)[-/]20\d\d\b")
UP_TO = re.compile(r"\s*(?:[-–—→]|\s(?:t/m|t\.e\.m\.|tot en met|tot|to|until|through|au|à|bis)\s)\s*", re.IGNORECASE)
FROM = re.compile(r"^(?:van|from|du|de|von)\s", re.IGNORECASE)
AND = re.compile(r"\s*(?:[;/&+\n]|,\s|\s(?:en|and|et|und)\s)\s*", re.IGNORECASE)
NO_COLON = re.compile(r"(\d\d?)(\d\d)(?:[.,]0)?", re.ASCII)


def parse_without_year(cell: str, year: int, month: int | None, *, day_first: bool = True) -> Written | None:
    """Read "ma 12/5" or "12 mei", and with a month a bare "12"."""
    found = NO_YEAR.fullmatch(" ".join(without_accents(cell).lower().split()))
    if not found or any(name and name not in WEEKDAY_NUMBERS for name in found.group("weekday", "weekday_after")):
        return None
    if found["named"]:
        named = next(MONTHS[word] for word in re.findall(_MONTH, found["named"]))
        day = f"{year}-{named}-{re.sub('[^0-9]', '', found['named'])}"
    else:
        day = f"{found['numbers']}/{year}" if found["numbers"] else f"{year}-{month}-{found['day']}"
    return parse_moment(day + (found["time"] or ""), day_first=day_first)


def is_day_number(cell: str) -> bool:
    found = NO_YEAR.fullmatch(cell.strip().lower())
    return bool(found and found["day"])


def weekday_in(cell: str) -> int | None:
    said = re.findall("[a-z]+", all_words(cell))
    return next((WEEKDAY_NUMBERS[word] for word in said if word in WEEKDAY_NUMBERS and word not in MONTHS), None)


def years_in(titles: Iterable[str]) -> set[int]:
    """A lone date in a title is the day of printing, and says nothing. Two are the period."""
    text = POSTCODE.sub(" ", "\n".join(titles))
    dates = set(FULL_DATE.findall(text))
    years = YEAR.findall(FULL_DATE.sub(" ", text)) or YEAR.findall(" ".join(dates) if len(dates) > 1 else "")
    return {year for year in map(int, years) if limits.FIRST_YEAR <= year <= limits.LAST_YEAR}


def month_in(title: str) -> int | None:
    text = FULL_DATE.sub(" ", title)
    months = {MONTHS[word] for word in re.findall("[a-z]+", all_words(text)) if word in MONTHS}
    months = months or {int(one or other) for one, other in NUMBERED_MONTH.findall(text)} & set(range(1, 13))
    return months.pop() if len(months) == 1 else None


def halves(cell: str) -> list[tuple[str, str]]:
    """Return each way of cutting a cell into a first and a last, as a dash may also be part of a date."""
    text = FROM.sub("", cell.strip()[:100])
    return [(text[: cut.start()], text[cut.end() :]) for cut in UP_TO.finditer(text)]


def parse_date_range(cell: str, year: int, *, day_first: bool = True) -> tuple[date, date] | None:
    """Read "12/05/2025 - 18/05/2025" or "12 t/m 18 mei". The first date may lean on the last."""

    def day(text: str, year: int, month: int | None) -> date | None:
        written = parse_moment(text, day_first=day_first)
        if not (written and written.day):
            written = parse_without_year(text, year, month, day_first=day_first)
        return written.day if written and written.clock is None else None

    for one, other in halves(cell):
        if (last := day(other, year, None)) and (first := day(one, last.year, last.month)) and first < last:
            return first, last
    return None


def parse_clock(cell: str, *, day_fractions: bool = False) -> Written | None:
    """Read a cell that is known to hold a time, where 830 can only be 8:30."""
    digits = NO_COLON.fullmatch(cell.strip())
    return parse_moment(":".join(digits.groups()) if digits else cell, day_fractions=day_fractions)


def parse_time_ranges(cell: str) -> list[tuple[Written, Written]] | None:
    """Read "8:30-16:00" or "8-12 en 13-17"."""
    ranges = []
    for part in AND.split(cell.strip()[:100]):
        cuts = halves(part)
        first, last = map(parse_clock, cuts[0]) if len(cuts) == 1 else (None, None)
        if first is None or last is None or first.day or last.day:
            return None
        ranges.append((first, last))
    return ranges
