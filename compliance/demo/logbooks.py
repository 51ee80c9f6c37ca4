"""Made-up years in made-up stables, with the slips that real logbooks have."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from random import Random
from typing import Any

Fields = dict[str, Any]
HOUR, DAY = timedelta(hours=1), timedelta(days=1)


def dairy_year(year: int, *, herd: int, robot: bool) -> Iterator[Fields]:
    random = Random(f"{year} {herd}")
    breakdown = date(year, 8, random.randint(5, 20))
    for day in _days(date(year, 1, 1), date(year, 12, 31)):
        if robot:
            passes = 5 if breakdown <= day <= breakdown + 2 * DAY else 11 if random.random() < 0.015 else 12
            for number in range(passes):
                yield {"kind": "cleaning", "method": "robot", "start": _at(day, 1 + 2 * number, random.randint(0, 15))}
        if date(year, 4, 12) <= day <= date(year, 10, 20) and random.random() < 0.88:
            yield from _grazing_day(day, herd, random, scrapes=not robot)


def pasture_season(year: int) -> Iterator[Fields]:
    yield {"kind": "vacancy", "start": _at(date(year, 4, 22), 10), "end": _at(date(year, 10, 18), 16)}
    yield {"kind": "pit_emptied", "start": _at(date(year, 4, 23 if year % 2 else 30), 14)}


def veal_rounds(year: int) -> Iterator[Fields]:
    first, second = date(year, 2, 10), date(year, 9, 8)
    yield {"kind": "vacancy", "start": _at(first, 7), "end": _at(first + 26 * DAY, 11)}
    yield {"kind": "floor_cleared", "start": _at(first + DAY, 16)}
    yield {"kind": "pit_emptied", "start": _at(first + 2 * DAY, 9)}
    yield {"kind": "vacancy", "start": _at(second, 7), "end": _at(second + 27 * DAY, 10)}
    yield {"kind": "floor_cleared", "start": _at(second + DAY, 15)}
    for number, day in enumerate(_days(second, second + 27 * DAY)):
        drying = {"state": "active", "note": "Drying after disinfection."}
        yield {"kind": "ventilation", "start": day, **(drying if 2 <= number <= 6 else {"state": "off"})}


def _grazing_day(day: date, herd: int, random: Random, *, scrapes: bool) -> Iterator[Fields]:
    out = _at(day, 7, random.randrange(25, 100, 5))
    sick_bay = random.choice([0, 0, 1, 2])
    window = {"kind": "grazing", "start": out, "end": out + random.randrange(390, 510, 5) * HOUR / 60}
    window |= {"herd": herd, "out": herd - sick_bay, "sick_bay": sick_bay}
    slip = random.random()
    if slip < 0.03:
        window |= {"end": out + 200 * HOUR / 60, "note": "Thunderstorm."}
    elif slip < 0.06:
        window |= {"out": herd - sick_bay - 4, "note": "Hoof trimming."}
    yield window
    if scrapes:
        minutes = 150 if slip > 0.93 else random.randrange(10, 90, 5)
        yield {"kind": "cleaning", "method": "scraper", "start": out + minutes * HOUR / 60}


def _days(first: date, last: date) -> Iterator[date]:
    return (first + number * DAY for number in range((last - first).days + 1))


def _at(day: date, hour: int, minutes: int = 0) -> datetime:
    return datetime.combine(day, time(hour)) + timedelta(minutes=minutes)
