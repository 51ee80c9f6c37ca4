"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple

from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.reading.words import MONTHS, WEEKDAYS, without_accents

DATE = re.compile(
    r"""(?:(?P<weekday>[a-z]+)\.?,?\ )??(?:
        (?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)
      | (?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<last>\d{4}|\d\d)
      | (?P<day_before>\d\d?)(?:st|nd|rd|th|e|ste|de|er)?[-/.\ ]+(?P<name_after>[a-z]+)
        [-/.,\ ]+'?(?P<year_after>\d{4}|\d\d)
      | (?P<name_before>[a-z]+)\.?\ (?P<day_after>\d\d?)(?:st|nd|rd|th)?,?\ (?P<year_last>\d{4})
    )(?:$|t|,?\ (?:om\ |at\ |-\ )?)""",
    re.VERBOSE | re.ASCII,
)
CLOCK = re.compile(
    r"""(?P<hour>\d\d?)
        (?:(?::|\.|\ ?[uh]\ ?)(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?)?
        (?:\ ?(?P<unit>uur|uhr|u|h)\.?)?(?:\ ?(?P<half>[ap])\.?m\.?)?
        (?:\ ?(?P<offset>z|utc|[+-]\d\d(?::?\d\d)?))?""",
    re.VERBOSE | re.ASCII,
)
SERIAL = re.compile(r"[3-7]\d{4}([.,]\d+)?", re.ASCII)
DAY_FRACTION = re.compile(r"0[.,]\d{3,}", re.ASCII)
NUMBER_AS_TIME = re.compile(r"(\d\d?)(?:[.,](\d\d?))?", re.ASCII)
NUMERIC_DATE = re.compile(r"\n[^\d\n]*((\d\d?)[-/.](\d\d?)[-/.](?:\d{4}|\d\d))(?!\d)")
NUMBERS_WITHOUT_YEAR = re.compile(r"\n[^\d\n]*((\d\d?)[-/](\d\d?))(?![-/.\d]| ?[a-zA-Z]{3})")
ISO_DATE = re.compile(r"\d{4}-(\d\d)-(\d\d)")
ISO_WITH_OFFSET = re.compile(r"\d{4}-\d\d-\d\d(?:t| \d\d:\d\d:)")
NOT_ISO = re.compile(r"\n(?!20[0-9][0-9])")
SERIAL_ZERO = date(1899, 12, 30)
SERIAL_ZERO_1904 = date(1904, 1, 1)
WHOLE_DAY = timedelta(days=1)


class Written(NamedTuple):
    day: date | None = None
    clock: timedelta | None = None
    """Since midnight, so that 24:00 can be told from 0:00."""
    offset: tzinfo | None = None

    def on(self, day: date) -> date | datetime:
        day = self.day or day
        return day if self.clock is None else datetime.combine(day, time.min, self.offset) + self.clock


def parse_moment(
    cell: str, *, day_first: bool = True, day_fractions: bool = False, serial_zero: date = SERIAL_ZERO
) -> Written | None:
    """Read a date, a time or both. With `day_fractions`, 0.25 is 06:00 instead of 0:25."""
    text = " ".join((cell if cell.isascii() else without_accents(cell)).lower().split())
    # The end of "8:30-16:00" is no offset from UTC.
    if "-" in text[-6:] and re.search(r":\d\d ?-\d", text) and not ISO_WITH_OFFSET.match(text):
        return None
    with suppress(ValueError, KeyError):
        if SERIAL.fullmatch(text):
            days, seconds = divmod(round(float(text.replace(",", ".")) * 86400), 86400)
            return Written(serial_zero + timedelta(days), None if text.isdigit() else timedelta(seconds=seconds))
        if DAY_FRACTION.fullmatch(text) or (day_fractions and re.fullmatch(r"0([.,]\d+)?|1", text)):
            return Written(clock=timedelta(seconds=round(float(text.replace(",", ".")) * 86400)))
        if number := NUMBER_AS_TIME.fullmatch(text):
            # A spreadsheet that takes 8.30 for a number keeps 8.3, and 8 of 8.00.
            return _clock(f"{number[1]}:{number[2] or '':0<2}")
        if (found := DATE.match(text)) and (found["weekday"] is None or found["weekday"] in WEEKDAYS):
            rest = text[found.end() :]
            return (_clock(rest) if rest else Written())._replace(day=_date(found, day_first=day_first))
        return _clock(text)
    return None


def is_day_first(columns: Iterable[list[str]]) -> tuple[bool, list[Message]]:
    """Decide once for a whole file: day first unless a value proves otherwise."""
    found: set[tuple[str, str, str]] = set()
    for cells in columns:
        if NOT_ISO.search(text := "\n" + "\n".join(cells)):
            found.update(with_year := NUMERIC_DATE.findall(text), NUMBERS_WITHOUT_YEAR.findall(text))
            if with_year and ISO_DATE.search(text):
                _refuse_swapped(cells)
    # With two kinds of separator it is a range, such as 12-18/05.
    dates = sorted(one for one in found if len(set(re.findall(r"\D", one[0]))) == 1)
    day_first = next((text for text, first, second in dates if int(second) <= 12 < int(first) <= 31), None)
    month_first = next((text for text, first, second in dates if int(first) <= 12 < int(second) <= 31), None)
    if day_first and month_first:
        template = gettext_noop("%(one)s has the day first and %(other)s the month. Write all dates one way.")
        raise refusal(template, one=quoted(day_first), other=quoted(month_first))
    if month_first:
        template = gettext_noop("Dates were read with the month first, as %(example)s shows.")
        return False, [Message((), template, {"example": quoted(month_first)})]
    if dates and not day_first:
        template = gettext_noop("Dates such as %(example)s were read with the day first.")
        return True, [Message((), template, {"example": quoted(dates[0][0])})]
    return True, []


def _refuse_swapped(cells: Sequence[str]) -> None:
    """A spreadsheet that expects the other order swaps day and month where it can, and keeps the rest as text."""
    as_stored, swapped, example, proof = [], [], "", ""
    for cell in cells:
        if iso := ISO_DATE.match(cell):
            month, day = map(int, iso.groups())
            if day > 12:
                return
            example = example or (iso[0] if day != month else "")
            as_stored.append(31 * month + day)
            swapped.append(31 * day + month)
        elif (typed := NUMERIC_DATE.match(f"\n{cell}")) and max(int(typed[2]), int(typed[3])) > 12:
            month, day = sorted([int(typed[2]), int(typed[3])])
            proof = proof or typed[1]
            as_stored.append(31 * month + day)
            swapped.append(31 * month + day)

    def leaps(days: list[int]) -> int:
        return sum(abs(one - other) for one, other in pairwise(days))

    if proof and leaps(swapped) < leaps(as_stored):
        template = gettext_noop(
            "Beside %(proof)s, the date %(example)s seems to have its day and month swapped by a spreadsheet. "
            "Type the dates again, all in one way."
        )
        raise refusal(template, proof=quoted(proof), example=quoted(example))


def _date(found: re.Match[str], *, day_first: bool) -> date:
    if found["year"]:
        year, month, day = found.group("year", "month", "day")
    elif found["first"]:
        year, month, day = (
            found.group("last", "second", "first") if day_first else found.group("last", "first", "second")
        )
    else:
        month = str(MONTHS[found["name_after"] or found["name_before"]])
        year, day = found["year_after"] or found["year_last"], found["day_before"] or found["day_after"]
    century = 0 if len(year) == 4 else 1900 if year >= "90" else 2000
    return date(century + int(year), int(month), int(day))


def _clock(text: str) -> Written:
    found = CLOCK.fullmatch(text)
    if not found or not (found["minute"] or found["unit"] or found["half"]):
        raise ValueError(text)
    hour, minute, second = (int(found[name] or 0) for name in ("hour", "minute", "second"))
    if found["half"] and not 1 <= hour <= 12:
        raise ValueError(text)
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    microseconds = int(f"{found['fraction'] or '':0<6}"[:6])
    clock = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds)
    if minute > 59 or second > 59 or clock > WHOLE_DAY:
        raise ValueError(text)
    offset = {None: "", "z": "Z", "utc": "Z"}.get(found["offset"], found["offset"])
    return Written(clock=clock, offset=time.fromisoformat(f"00:00{offset}").tzinfo)
