"""Path converters that match only what a logbook can be about, so that views need not check."""

from datetime import date

from calculations import limits


def _checked(year: int) -> int:
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        raise ValueError(year)
    return year


class DateConverter:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        day = date.fromisoformat(value)
        _checked(day.year)
        return day

    def to_url(self, value: date | str) -> str:
        return str(value)


class YearConverter:
    regex = "[0-9]{4}"

    def to_python(self, value: str) -> int:
        return _checked(int(value))

    def to_url(self, value: int) -> str:
        return str(value)
