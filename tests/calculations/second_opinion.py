"""The rules once more, record by record and day by day, sharing nothing with the package. Plain, but not wasteful."""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from math import ceil, floor
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Brussels")
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
FLOOR_COLUMN = {"a_slatted": 0, "a_other": 0, "b": 1, "c": 2, "d": 3}
WAYS = {"scraper": "mechanical", "robot": "mechanical", "water": "water", "manual": "manual"}
INCLUDES = {"water_6l": "water_3l", "rubber_90": "rubber_40"}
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
    return datetime.combine(day, time.min, ZONE).astimezone(UTC)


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
    return judge_daily_grazing(load(case))


def load(case):
    """With times and litres parsed, which a benchmark leaves out of its count."""

    def parsed(record):
        times = {name: instant(record[name]) for name in ("start", "end") if name in record}
        litres = {"litres_per_m2": Fraction(record.get("litres_per_m2", 0))}
        return record | litres | ({} if record["kind"] == "cleaning_total" else times)

    return case | {"records": list(map(parsed, case["records"]))}


def judge_daily_grazing(case):
    stable, year = case["stable"], case["year"]
    spans, seen, soiled, totals = [], [], [], []
    passes = defaultdict(lambda: {"mechanical": {}, "water": {}, "manual": {}})
    for record in case["records"]:
        kind, start = record["kind"], record["start"]
        if kind == "cleaning":
            by = passes[start.astimezone(ZONE).date()][WAYS[record["method"]]]
            by[start] = max(by.get(start, 0), record["litres_per_m2"]) if record["method"] == "water" else 0
        elif kind == "grazing" and "end" in record:
            sick_bay = record.get("sick_bay", 0)
            if 0 < record["out"] == record["herd"] - sick_bay and sick_bay <= ceil(stable["places"] / 10):
                spans.append((start, record["end"]))
        elif kind in ("animals_inside", "soiling"):
            (soiled if kind == "soiling" else seen).append(start)
        elif kind == "cleaning_total":
            totals.append(record)
    windows = [(start, end) for start, end in joined(spans) if not any(start < at < end for at in seen)]

    outside, judged = defaultdict(timedelta), []
    for start, end in windows:
        day = clock(start).date()
        after = {way: [] for way in ("mechanical", "water", "manual")}
        for near in {day, clock(start + 2 * HOUR).date()}:
            for way, by in passes[near].items():
                after[way] += [litres for at, litres in by.items() if start <= at <= start + 2 * HOUR]
        in_the_year = timedelta()
        while midnight(day) < end:
            part = min(end, midnight(day + DAY)) - max(start, midnight(day))
            outside[day] += part
            in_the_year += part * (day.year == year)
            day += DAY
        if end - start >= 4 * HOUR and not any(start < at < end for at in soiled):
            judged.append(
                (in_the_year, bool(after["mechanical"]), sum(after["water"]) >= Fraction(1, 2), any(after.values()))
            )

    days = [
        needs_met(day, passes[day], [one for one in totals if covers(one, day)], outside[day]) for day in dates(year)
    ]
    claim, water, scraping = set(stable.get("interventions", [])), {"water_3l", "water_6l"}, {"scrape_12x"}
    claims = dict.fromkeys(map(frozenset, (claim, claim - water, claim - scraping, claim - water - scraping)))
    return max((under_claim(stable["floor"], judged, days, claim) for claim in claims), key=lambda result: result[1])


def needs_met(day, passes, totals, outside):
    out_all_day = outside >= 23 * HOUR and outside == midnight(day + DAY) - midnight(day)
    share = 0 if out_all_day else Fraction(max(DAY - outside, timedelta()) // timedelta(seconds=1), 86400)
    watered = [record for record in totals if record["method"] == "water"]
    scraped = max(
        [len(passes["mechanical"]), *(one["passes"] for one in totals if WAYS[one["method"]] == "mechanical")]
    )
    flushes = max([len(passes["water"]), *(one["passes"] for one in watered)])
    litres = max([sum(passes["water"].values()), *(one["litres_per_m2"] for one in watered)])
    met = {
        "scrape_12x": scraped >= ceil(12 * share),
        "water_3l": flushes >= ceil(6 * share) and litres >= 3 * share,
        "water_6l": flushes >= ceil(12 * share) and litres >= 6 * share,
    }
    return {"rubber_40", "rubber_90", *(name for name, is_met in met.items() if is_met)}


def under_claim(floor_type, windows, days, claim):
    counted = timedelta()
    for time_outside, scraped, flushed, anyhow in windows:
        if (
            {"a_slatted": anyhow, "b": scraped and flushed}.get(floor_type, scraped or flushed)
            and (scraped or "scrape_12x" not in claim)
            and (flushed or not claim & {"water_3l", "water_6l"})
        ):
            counted += time_outside
    claimed = claim | {smaller for larger, smaller in INCLUDES.items() if larger in claim}
    rows = [(set(needs), row[FLOOR_COLUMN[floor_type]]) for needs, row in FLOOR_ROWS.items() if claimed >= set(needs)]
    by_floor = Fraction(
        sum(max((percent for needs, percent in rows if needs <= met), default=0) for met in days), len(days)
    )
    hours = Fraction(counted // timedelta(seconds=1), 3600)
    rate = 1 if floor_type.startswith("a") else Fraction("1.53")
    by_grazing = rate * Fraction("1.075") * min(hours, 2800) / 365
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
