from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.reading.moments import parse_moment

DUTCH_MONTHS = [
    "januari",
    "februari",
    "maart",
    "april",
    "mei",
    "juni",
    "juli",
    "augustus",
    "september",
    "oktober",
    "november",
    "december",
]
DUTCH_DAYS = ["ma", "di", "wo", "do", "vr", "za", "zo"]
DATES = [
    lambda day: day.isoformat(),
    lambda day: f"{day.day}/{day:%m/%Y}",
    lambda day: f"{day:%d-%m-%y}",
    lambda day: f"{day.day}.{day.month}.{day.year}",
    lambda day: f"{day.day} {DUTCH_MONTHS[day.month - 1]} {day.year}",
    lambda day: f"{DUTCH_DAYS[day.weekday()]} {day.day} {DUTCH_MONTHS[day.month - 1][:3]} {day.year}",
    lambda day: f"{day:%A %d %B %Y}",
]
TIMES = [
    lambda at: f"{at.hour}:{at:%M}",
    lambda at: f"{at:%H:%M:%S}",
    lambda at: f"{at.hour}u{at:%M}".removesuffix("00"),
    lambda at: f"{at.hour}.{at:%M}",
    lambda at: f"{at:%I:%M %p}".removeprefix("0"),
]
minutes = st.datetimes(datetime.fromisoformat("1990-01-01"), datetime.fromisoformat("2089-12-31")).map(
    lambda at: at.replace(second=0, microsecond=0)
)


@given(minutes, st.sampled_from(DATES), st.sampled_from(TIMES))
def test_any_moment_is_read_back_from_any_way_of_writing_it(at, write_date, write_time):
    assert parse_moment(write_date(at.date())).on(date.min) == at.date()
    assert parse_moment(write_time(at)).on(at.date()) == at
    assert parse_moment(f"{write_date(at.date())} {write_time(at)}").on(date.min) == at


@given(minutes, st.integers(0, 59))
def test_serial_numbers_are_read_to_the_second(minute, second):
    at = minute.replace(second=second)
    serial = (at - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)

    assert parse_moment(f"{serial:.8f}").on(date.min) == at
    assert parse_moment(f"{serial % 1:.8f}").on(at.date()) == at


@given(minutes, st.integers(-12 * 4, 14 * 4), st.integers(0, 999_999))
def test_iso_keeps_its_instant(at, quarters, microsecond):
    aware = at.replace(microsecond=microsecond, tzinfo=timezone(timedelta(minutes=15 * quarters)))

    assert parse_moment(aware.isoformat()).on(date.min) == aware
    assert parse_moment(aware.astimezone(UTC).isoformat().replace("+00:00", "Z")).on(date.min) == aware


@pytest.mark.parametrize(
    "text", ["24:01", "8:60", "8.7", "13:00 PM", "31/06/2025", "2 foo 2025", "2 juni", "112", "8:05+25:00", "zo"]
)
def test_what_is_no_date_or_time_is_not_guessed(text):
    assert parse_moment(text) is None
