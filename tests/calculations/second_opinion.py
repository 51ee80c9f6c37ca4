"""The rules once more, record by record and day by day, sharing nothing with the package. Plain, but not wasteful."""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise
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


def is_corrected(case):
    return case.get("rules_version", 2) > 1


def ruled_out(case, scope):
    def edge(text, dates_later):
        return instant(text) if "T" in text else midnight(date.fromisoformat(text) + dates_later * DAY)

    rulings = (one for one in of(case, "disallowed") if one.get("scope", "all") in ("all", scope))
    return [(edge(one["start"], 0), edge(one["end"], 1)) for one in rulings]


def meets(spans, start, end):
    return any(first < end and start < last for first, last in spans)


def terms_on(stable, day):
    terms = {"interventions": [], **stable}
    for change in sorted(stable.get("changes", []), key=lambda change: change["from"]):
        terms |= change if change["from"] <= day.isoformat() else {}
    return terms["floor"], set(terms["interventions"])


def groups_together(records):
    edges = sorted({one[name] for one in records for name in ("start", "end")})
    for start, end in pairwise(edges):
        now = [one for one in records if one["start"] <= start < one["end"]]
        names = {one["group"].strip().lower() for one in now}
        out = sum(max(one["out"] for one in now if one["group"].strip().lower() == name) for name in names)
        if out and out + max(one.get("sick_bay", 0) for one in now) == max(one["herd"] for one in now):
            yield start, end


def spread(instants):
    counted = []
    for at in sorted(instants):
        if not counted or at - counted[-1] >= HOUR / 2:
            counted.append(at)
    return counted


def daily_grazing(case):
    """Counted hours, and the reduction before rounding."""
    return judge_daily_grazing(load(case))


def load(case):
    """With times and litres parsed, which a benchmark leaves out of its count."""

    def parsed(record):
        times = {name: instant(record[name]) for name in ("start", "end") if name in record}
        litres = {"litres_per_m2": Fraction(record.get("litres_per_m2", 0))}
        return record | litres | ({} if record["kind"] in ("cleaning_total", "disallowed") else times)

    return case | {"records": list(map(parsed, case["records"]))}


def judge_daily_grazing(case):
    stable, year = case["stable"], case["year"]
    spans, groups, against, seen, soiled, totals = [], [], ruled_out(case, "absence"), [], [], []
    passes = defaultdict(lambda: {"mechanical": {}, "water": {}, "manual": {}})
    for record in case["records"]:
        kind, start = record["kind"], record["start"]
        if kind == "cleaning":
            if record["method"] == "water" and not record["litres_per_m2"] and is_corrected(case):
                continue
            by = passes[start.astimezone(ZONE).date()][WAYS[record["method"]]]
            by[start] = max(by.get(start, 0), record["litres_per_m2"]) if record["method"] == "water" else 0
        elif kind == "grazing" and "end" in record:
            sick_bay = record.get("sick_bay", 0)
            fits = sick_bay <= ceil(stable["places"] / 10)
            if fits and "group" in record:
                groups.append(record)
            elif fits and 0 < record["out"] == record["herd"] - sick_bay:
                spans.append((start, record["end"]))
            elif is_corrected(case):
                against.append((start, record["end"]))
        elif kind in ("animals_inside", "soiling"):
            (soiled if kind == "soiling" else seen).append(start)
        elif kind == "cleaning_total":
            totals.append(record)
    against += [(at, at) for at in seen]
    windows = [window for window in joined([*spans, *groups_together(groups)]) if not meets(against, *window)]

    outside, judged = defaultdict(timedelta), []
    for start, end in windows:
        day = clock(start).date()
        after = {way: [] for way in ("mechanical", "water", "manual")}
        for near in {day, clock(start + 2 * HOUR).date()}:
            for way, by in passes[near].items():
                after[way] += [litres for at, litres in by.items() if start <= at <= start + 2 * HOUR]
        by_day, first = {}, min(max(day, date(year, 1, 1)), date(year, 12, 31))
        while midnight(day) < end:
            part = min(end, midnight(day + DAY)) - max(start, midnight(day))
            outside[day] += part
            by_day[day] = part * (day.year == year)
            day += DAY
        if end - start >= 4 * HOUR and not any(start < at < end for at in soiled):
            flushed = sum(after["water"]) >= Fraction(1, 2)
            judged.append((first, by_day, bool(after["mechanical"]), flushed, any(after.values())))

    no_floor, counting = ruled_out(case, "floor"), spread if is_corrected(case) else list
    days = {
        day: set()
        if meets(no_floor, midnight(day), midnight(day + DAY))
        else needs_met(day, passes[day], [one for one in totals if covers(one, day)], outside[day], counting)
        for day in dates(year)
    }
    water, scraping = {"water_3l", "water_6l"}, {"scrape_12x"}
    sums = (under_claim(stable, judged, days, dropped) for dropped in (set(), water, scraping, water | scraping))
    return max(sums, key=lambda result: result[1])


def needs_met(day, passes, totals, outside, counting):
    out_all_day = outside >= 23 * HOUR and outside == midnight(day + DAY) - midnight(day)
    share = 0 if out_all_day else Fraction(max(DAY - outside, timedelta()) // timedelta(seconds=1), 86400)
    watered = [record for record in totals if record["method"] == "water"]
    scraped = max(
        [len(counting(passes["mechanical"])), *(one["passes"] for one in totals if WAYS[one["method"]] == "mechanical")]
    )
    flushes = max([len(counting(passes["water"])), *(one["passes"] for one in watered)])
    litres = max([sum(passes["water"].values()), *(one["litres_per_m2"] for one in watered)])
    met = {
        "scrape_12x": scraped >= ceil(12 * share),
        "water_3l": flushes >= ceil(6 * share) and litres >= 3 * share,
        "water_6l": flushes >= ceil(12 * share) and litres >= 6 * share,
    }
    return {"rubber_40", "rubber_90", *(name for name, is_met in met.items() if is_met)}


def under_claim(stable, windows, days, dropped):
    hours_by_rate = {Fraction("1.53"): Fraction(), Fraction(1): Fraction()}
    for first, by_day, scraped, flushed, anyhow in windows:
        floor_type, claim = terms_on(stable, first)
        if (
            {"a_slatted": anyhow, "b": scraped and flushed}.get(floor_type, scraped or flushed)
            and (scraped or "scrape_12x" not in claim - dropped)
            and (flushed or not (claim - dropped) & {"water_3l", "water_6l"})
        ):
            for day, part in by_day.items():
                rate = Fraction(1 if terms_on(stable, day)[0].startswith("a") else "1.53")
                hours_by_rate[rate] += Fraction(part // timedelta(seconds=1), 3600)
    earned = 0
    for day, met in days.items():
        floor_type, claim = terms_on(stable, day)
        claimed = (claim - dropped) | {smaller for larger, smaller in INCLUDES.items() if larger in claim - dropped}
        rows = (row[FLOOR_COLUMN[floor_type]] for needs, row in FLOOR_ROWS.items() if set(needs) <= claimed & met)
        earned += max(rows, default=0)
    by_floor, (best, other) = Fraction(earned, len(days)), hours_by_rate.values()
    weighted = Fraction("1.53") * min(best, 2800) + min(other, max(2800 - best, 0))
    return best + other, by_floor + weighted * Fraction("1.075") / 365 * (100 - by_floor) / 100


def empty_days(case):
    """Counted days under either vacancy measure."""
    is_veal, is_littered = case["measure"] == "veal_vacancy", case["stable"].get("floor") == "littered"
    as_of = instant(case.get("as_of", f"{case['year'] + 1}-01-01T00:00"))
    spans = [(instant(r["start"]), instant(r["end"]) if "end" in r else as_of) for r in of(case, "vacancy")]
    rulings, corrected = ruled_out(case, "absence"), is_corrected(case)
    allowed = [day for day in dates(case["year"]) if not meets(rulings, midnight(day), midnight(day + DAY))]
    totals = []
    for out, back in joined(span for span in spans if span[0] < span[1]):
        moved = [at for at in times(case, "litter_disturbed") if clock(at).date() > clock(out).date() + 2 * DAY]
        splits = sorted(
            {at for at in times(case, "animals_inside", "soiling") + moved * is_littered if out < at < back}
        )
        for start, end in zip([out, *splits], [*splits, back], strict=True):
            days = [day for day in allowed if day not in {clock(at).date() for at in splits}]
            left = max([out, *(at for at in times(case, "animals_inside") if at <= start)]) if corrected else start
            early = corrected and not is_veal and left == out
            pit = first_date(case, "pit_emptied", left, end, early=early, strict=corrected and not early)
            if is_veal:
                cleared = first_date(case, "floor_cleared", start, end, strict=corrected)
                days = [day for day in days if cleared and (is_prompt(cleared, start) or day > cleared)]
                states = {day: {r["state"] for r in of(case, "ventilation") if covers(r, day)} for day in days}
                if is_prompt(pit, left):
                    days = [day for day in days if not (corrected and day < pit and "active" in states[day])]
                else:
                    days = [day for day in days if states[day] and "active" not in states[day]]
            elif not is_littered:
                days = [day for day in days if pit and (is_prompt(pit, left) or day > pit)]
            for first, stop in joined((day, day + DAY) for day in days):
                totals.append(
                    overlap(clock(start), clock(end), *(datetime.combine(at, time.min) for at in (first, stop)))
                )
    return floor(Fraction(sum(totals) if is_veal else max(totals, default=0), 24))


def first_date(case, kind, start, end, *, early=False, strict=False):
    for one in sorted(of(case, kind), key=lambda one: instant(one["start"])):
        at = instant(one["start"])
        earliest = start if strict and "T" in one["start"] else midnight(clock(start).date() - early * DAY)
        if earliest <= at < end:
            return clock(at).date()
    return None


def is_prompt(done, start):
    return done is not None and done <= clock(start).date() + 2 * DAY
