"""Short ways to write a case. Times are in 2025 unless they start with a year."""

from datetime import date, datetime, timedelta

from calculations import assess


def when(text):
    return text if text[:4].isdigit() else f"2025-{text}"


def record(kind, start, end=None, **fields):
    return {"kind": kind, "start": when(start), **({"end": when(end)} if end else {}), **fields}


def grazing(start, end=None, *, herd=100, out=100, **fields):
    return record("grazing", start, end, herd=herd, out=out, **fields)


def cleaning(start, method="scraper", litres=None):
    return record("cleaning", start, method=method, **({} if litres is None else {"litres_per_m2": litres}))


def total(start, end=None, *, passes, method="scraper", litres=None):
    water = {} if litres is None else {"litres_per_m2": litres}
    return record("cleaning_total", start, end, method="water" if water else method, passes=passes, **water)


def vacancy(start, end=None):
    return record("vacancy", start, end)


def disallowed(start, end, **scope):
    return record("disallowed", start, end, **scope)


def empty_for(days, start="2025-04-05T10:00", **extra):
    return vacancy(start, (datetime.fromisoformat(start) + timedelta(days=days, **extra)).isoformat())


def grazing_season(days, hours, *, flushed=False, first=date(2025, 4, 1)):
    """Out at 06:00 each day, and scraped at 06:30."""
    records = []
    for day in (first + timedelta(days=number) for number in range(days)):
        records += [grazing(f"{day}T06:00", f"{day}T{6 + hours:02}:00"), cleaning(f"{day}T06:30")]
        if flushed:
            records.append(cleaning(f"{day}T06:40", "water", "0.5"))
    return records


def case(measure, stable, records, *, year=2025, **fields):
    top = {name: fields.pop(name) for name in ("rules", "rules_version", "as_of", "averaging_years") if name in fields}
    return {"year": year, "measure": measure, "stable": {"places": 100, **stable, **fields}, "records": records, **top}


def daily_case(*records, **fields):
    return case("daily_grazing", {"category": "R-1", "floor": "a_slatted"}, list(records), **fields)


def continuous_case(*records, **fields):
    return case("continuous_grazing", {"category": "R-2", "floor": "littered"}, list(records), **fields)


def veal_case(*records, **fields):
    return case("veal_vacancy", {"category": "R-4"}, list(records), **fields)


def daily(*records, **fields):
    return assess(daily_case(*records, **fields))


def continuous(*records, **fields):
    return assess(continuous_case(*records, **fields))


def veal(*records, **fields):
    return assess(veal_case(*records, **fields))


def codes(result):
    return {finding["code"] for finding in result["findings"]}


def finding(result, code):
    return next(finding for finding in result["findings"] if finding["code"] == code)


def day(result, text):
    return next(day for day in result["days"] if day["date"] == when(text))
