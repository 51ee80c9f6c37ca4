"""Instants, and how a written time becomes one."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from calculations import limits
from calculations.messages import InvalidInput, Message, gettext_noop, quoted, refusal

# The calculation counts whole microseconds, so that it is exact and fits integer arrays.
SECOND = 1_000_000
HOUR = 3_600 * SECOND
DAY = 24 * HOUR
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)

DEFAULT_ZONE = ZoneInfo("Europe/Brussels")
NOON = time(12)
TIME_OF_DAY = re.compile(r"(\d\d?)(?:[:.,uh ]?(\d\d)(?::(\d\d))?|[uh])?", re.ASCII | re.IGNORECASE)
ISO_8601 = re.compile(
    r"\d{4}-\d\d-\d\d(?P<time>[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d(?::?\d\d)?)?)?", re.ASCII
)


class Moment(NamedTuple):
    instant: datetime
    """It is in UTC: Python compares two times in one zone by their clock faces, which misleads at a clock change."""
    date_only: bool = False

    def local(self, zone: ZoneInfo) -> datetime:
        return self.instant.astimezone(zone)

    def isoformat(self, zone: ZoneInfo) -> str:
        local = self.local(zone)
        return local.date().isoformat() if self.date_only else local.isoformat()


def to_micros(instant: datetime) -> int:
    return (instant - EPOCH) // MICROSECOND


def from_micros(micros: int) -> datetime:
    return EPOCH + micros * MICROSECOND


def midnight(day: date, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, time.min, zone).astimezone(UTC)


def parse_time_of_day(text: str) -> time | None:
    """Read 8:30, 8.30, 8u30, 8u and 830: a phone's number pad has no colon."""
    with suppress(ValueError):
        if match := TIME_OF_DAY.fullmatch(text.strip()):
            hour, minute, second = (int(part or 0) for part in match.groups())
            return time(hour, minute, second)
    return None


def read_written_time(value: object) -> date | datetime:
    written = value if isinstance(value, date) else _from_text(value)
    if not limits.FIRST_YEAR <= written.year <= limits.LAST_YEAR:
        raise refusal(
            gettext_noop("Dates must lie in the years %(first)s to %(last)s."),
            first=limits.FIRST_YEAR,
            last=limits.LAST_YEAR,
        )
    return written


def to_moment(written: date | datetime, zone: ZoneInfo) -> Moment:
    if not isinstance(written, datetime):
        return Moment(datetime.combine(written, NOON, zone).astimezone(UTC), date_only=True)
    if written.tzinfo is None:
        # With fold 0, a time that occurs twice is the first, and one that is skipped moves on.
        written = datetime.combine(written, written.time().replace(fold=0) if written.fold else written.time(), zone)
    return Moment(written.astimezone(UTC))


def read_moment(value: object, zone: ZoneInfo, field: str) -> Moment:
    try:
        return to_moment(read_written_time(value), zone)
    except InvalidInput as error:
        raise InvalidInput(error.under(field)) from None


def clock_change_notice(written: date | datetime, zone: ZoneInfo) -> Message | None:
    """Say how we read a local time that the clocks skipped or showed twice."""
    if not isinstance(written, datetime) or written.tzinfo is not None:
        return None
    if zone.utcoffset(written.replace(fold=0)) == zone.utcoffset(written.replace(fold=1)):
        return None
    taken = to_moment(written, zone).local(zone)
    if taken.replace(tzinfo=None) == written:
        template = gettext_noop("%(written)s occurred twice, as the clocks went back. It is read as the first.")
    else:
        template = gettext_noop("%(written)s did not occur, as the clocks went forward. It is read as %(taken)s.")
    return Message((), template, {"written": f"{written:%Y-%m-%d %H:%M}", "taken": f"{taken:%H:%M}"})


def read_zone(value: object) -> ZoneInfo:
    if value == DEFAULT_ZONE.key:
        return DEFAULT_ZONE
    if not isinstance(value, str) or value not in _zone_names():
        raise refusal(gettext_noop("%(value)s is not a time zone, such as Europe/Brussels."), value=quoted(value))
    return ZoneInfo(value)


@cache
def _zone_names() -> set[str]:
    # "localtime" would mean another zone on each machine.
    return available_timezones() - {"localtime"}


def _from_text(value: object) -> date | datetime:
    try:
        if isinstance(value, str) and (match := ISO_8601.fullmatch(text := value.strip())):
            return datetime.fromisoformat(text) if match.lastindex else date.fromisoformat(text)
    except ValueError:
        pass
    raise refusal(
        gettext_noop("Expected a date or time such as 2025-06-02 or 2025-06-02T08:30, not %(value)s."),
        value=quoted(value),
    )
