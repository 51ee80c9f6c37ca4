"""What the Today page's script is told of the chores. It gets every duration from here, and knows no figure itself."""

from datetime import datetime, timedelta
from typing import Any

from calculations.measures.chores import Chore
from calculations.records import Record


def chore_for_the_phone(chore: Chore, *, left_to_the_robot: bool) -> dict[str, Any]:
    return {
        "code": chore.code,
        "within": in_milliseconds(chore.within),
        "withinDates": chore.within_dates,
        "datesEarly": chore.dates_early,
        "afterTheAnimals": chore.after_the_animals,
        "daily": chore.is_daily,
        "unlessPrompt": chore.unless_prompt,
        "leastLitres": float(chore.least_litres),
        "leftToTheRobot": left_to_the_robot,
    }


def attempt_for_the_phone(chore: Chore, record: Record, now: datetime) -> dict[str, Any]:
    """The phone is given the records that were late or too little as well, since a tap can make them count."""
    litres = None if record.litres_per_m2 is None else float(record.litres_per_m2)
    at = now if chore.is_daily else record.start.instant
    return {
        "chore": chore.code,
        "record": record.id,
        "at": since_1970(at),
        "litres": litres,
        "wholeDay": record.start.date_only,
    }


def since_1970(instant: datetime) -> int:
    return round(instant.timestamp() * 1000)


def in_milliseconds(duration: timedelta | None) -> int | None:
    return None if duration is None else duration // timedelta(milliseconds=1)
