"""The rules once more, record by record and day by day, sharing nothing with the package. Slow, and plain to check."""

from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from math import ceil, floor
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Brussels")
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
FLOOR_COLUMN = {"a_slatted": 0, "a_other": 0, "b": 1, "c": 2, "d": 3}
FLOOR_ROWS = {
    ("scrape_12x",): (10, 0, 13, 17),
    ("water_6l",): (10, 0, 13, 17),
    ("scrape_12x", "water_3l"): (12, 15, 15, 18),
    ("scrape_12x", "rubber_40"): (15, 18, 18, 22),
    ("water_6l", "rubber_90"): (19, 22, 22, 25),
    ("scrape_12x", "rubber_90"): (19, 22, 22, 25),
    ("scrape_12x", "water_3l", "rubber_40"): (18, 22, 22, 25),
    ("scrape_12x", "water_3l", "rubber_90"): (22, 25, 25, 28),
}


def instant(text):
    written = datetime.fromisoformat(text if "T" in text else f"{text}T12:00")
    return (written if written.tzinfo else written.replace(tzinfo=ZONE)).astimezone(UTC)


def clock(moment):
    return moment.astimezone(ZONE).replace(tzinfo=None)


def midnight(day):
    return instant(f"{day}T00:00")


def dates(year):
    return [day for number in range(366) if (day := date(year, 1, 1) + number * DAY).year == year]


def overlap(start, end, other_start, other_end):
    return Fraction(max(min(end, other_end) - max(start, other_start), timedelta()) // timedelta(seconds=1), 3600)


def joined(spans):
    result = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def of(case, *kinds):
    return [record for record in case["records"] if record["kind"] in kinds]


def times(case, *kinds):
    return sorted(instant(record["start"]) for record in of(case, *kinds))


def covers(record, day):
    return record["start"] <= day.isoformat() <= record.get("end", record["start"])


def daily_grazing(case):
    """Counted hours, and the reduction before rounding."""
    stable = case["stable"]
    windows = joined(
        (instant(record["start"]), instant(record["end"]))
        for record in of(case, "grazing")
        if "end" in record
        and 0 < record["out"] == record["herd"] - record.get("sick_bay", 0)
        and record.get("sick_bay", 0) <= ceil(stable["places"] / 10)
    )
    windows = [(a, b) for a, b in windows if not any(a < seen < b for seen in times(case, "animals_inside"))]
    claim, water, scraping = set(stable.get("interventions", [])), {"water_3l", "water_6l"}, {"scrape_12x"}
    claims = (claim, claim - water, claim - scraping, claim - water - scraping)
    return max((under_claim(case, windows, claim) for claim in claims), key=lambda result: result[1])


def under_claim(case, windows, claim):
    year, floor_type = case["year"], case["stable"]["floor"]
    scrapes, flushes = set(), {}
    for record in of(case, "cleaning"):
        at = instant(record["start"])
        if record["method"] in ("scraper", "robot"):
            scrapes.add(at)
        elif record["method"] == "water":
            flushes[at] = max(flushes.get(at, 0), Fraction(record["litres_per_m2"]))

    def counts(start, end):
        scraped = any(start <= at <= start + 2 * HOUR for at in scrapes)
        flushed = sum(litres for at, litres in flushes.items() if start <= at <= start + 2 * HOUR) >= Fraction(1, 2)
        anyhow = any(start <= at <= start + 2 * HOUR for at in times(case, "cleaning"))
        return (
            end - start >= 4 * HOUR
            and not any(start < at < end for at in times(case, "soiling"))
            and {"a_slatted": anyhow, "b": scraped and flushed}.get(floor_type, scraped or flushed)
            and (scraped or "scrape_12x" not in claim)
            and (flushed or not claim & {"water_3l", "water_6l"})
        )

    def floor_percent(day):
        start, end = midnight(day), midnight(day + DAY)
        outside = sum(overlap(*window, start, end) for window in windows)
        share = 0 if outside == overlap(start, end, start, end) else max(Fraction(24 - outside, 24), 0)
        totals = [record for record in of(case, "cleaning_total") if covers(record, day)]
        watered = [record for record in totals if record["method"] == "water"]
        volumes = [litres for at, litres in flushes.items() if start <= at < end]
        scraped = max(
            [sum(start <= at < end for at in scrapes)]
            + [record["passes"] for record in totals if record["method"] in ("scraper", "robot")]
        )
        passes = max([len(volumes)] + [record["passes"] for record in watered])
        litres = max([sum(volumes)] + [Fraction(record["litres_per_m2"]) for record in watered])
        met = {
            "scrape_12x": "scrape_12x" in claim and scraped >= ceil(12 * share),
            "water_3l": claim & {"water_3l", "water_6l"} and passes >= ceil(6 * share) and litres >= 3 * share,
            "water_6l": "water_6l" in claim and passes >= ceil(12 * share) and litres >= 6 * share,
            "rubber_40": claim & {"rubber_40", "rubber_90"},
            "rubber_90": "rubber_90" in claim,
        }
        earned = [row[FLOOR_COLUMN[floor_type]] for needs, row in FLOOR_ROWS.items() if all(map(met.get, needs))]
        return max(earned, default=0)

    whole_year = midnight(date(year, 1, 1)), midnight(date(year + 1, 1, 1))
    hours = sum(overlap(*window, *whole_year) for window in windows if counts(*window))
    rate = 1 if floor_type.startswith("a") else Fraction("1.53")
    by_grazing = rate * Fraction("1.075") * min(hours, 2800) / 365
    by_floor = Fraction(sum(map(floor_percent, dates(year))), len(dates(year))) if claim else 0
    return hours, by_floor + by_grazing * (100 - by_floor) / 100


def empty_days(case):
    """Counted days under either vacancy measure."""
    is_veal, is_littered = case["measure"] == "veal_vacancy", case["stable"].get("floor") == "littered"
    as_of = instant(case.get("as_of", f"{case['year'] + 1}-01-01T00:00"))
    spans = [(instant(r["start"]), instant(r["end"]) if "end" in r else as_of) for r in of(case, "vacancy")]
    totals = []
    for out, back in joined(span for span in spans if span[0] < span[1]):
        moved = [at for at in times(case, "litter_disturbed") if clock(at).date() > clock(out).date() + 2 * DAY]
        splits = sorted(
            {at for at in times(case, "animals_inside", "soiling") + moved * is_littered if out < at < back}
        )
        for start, end in zip([out, *splits], [*splits, back], strict=True):
            days = [day for day in dates(case["year"]) if day not in {clock(at).date() for at in splits}]
            if not is_littered:
                done = first_date(case, "floor_cleared" if is_veal else "pit_emptied", start, end)
                days = [day for day in days if done and (is_prompt(done, start) or day > done)]
            if is_veal and not is_prompt(first_date(case, "pit_emptied", start, end), start):
                states = {day: {r["state"] for r in of(case, "ventilation") if covers(r, day)} for day in days}
                days = [day for day in days if states[day] and "active" not in states[day]]
            begins = [datetime.combine(day, time.min) for day in days]
            totals.append(sum(overlap(clock(start), clock(end), begin, begin + DAY) for begin in begins))
    return floor(Fraction(sum(totals) if is_veal else max(totals, default=0), 24))


def first_date(case, kind, start, end):
    return next((clock(at).date() for at in times(case, kind) if midnight(clock(start).date()) <= at < end), None)


def is_prompt(done, start):
    return done is not None and done <= clock(start).date() + 2 * DAY
