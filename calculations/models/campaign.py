"""A measured emission factor: which days can be used, and what they come to."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from math import ceil
from statistics import fmean, stdev

import numpy as np

from calculations import limits
from calculations.fields import list_of, one_of, read_fields, text
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.models.measuring_day import SEASONS, Emission, Noted, doubts_about, emission_of, read_date, read_day
from calculations.models.parameters import constants
from calculations.models.protocol import REASONS, SERIES_FAULTS, reasons_of, young_stock_percent

MAX_STABLES = 20
FEWEST_FOR_QUARTILES = 4
ONE_SEASON = gettext_noop(
    "The usable days are all in one season, while the protocol spreads them over a year. "
    "There is no factor with grazing either."
)


@dataclass(frozen=True)
class JudgedDay:
    stable: str
    date: date | None
    season: str
    emission: Emission | None
    reasons: list[str]
    """Codes in `protocol.REASONS`. With none, the day is usable."""


@dataclass(frozen=True)
class CampaignEstimate:
    emission_factor: float | None
    with_grazing: float | None
    winter_mean: float | None
    summer_mean: float | None
    standard_deviation: float | None
    lowest: float | None
    highest: float | None
    provisional: bool
    usable_days: int
    days_lacking: int
    """Usable days that a factor still needs in all."""
    days_lacking_by_stable: dict[str, int]
    stables_lacking: int
    """This many more are needed for a factor that is not provisional."""
    days: list[JudgedDay]
    warnings: list[Message]


def campaign(days: Sequence[Noted], stables: Sequence[str] = ()) -> CampaignEstimate:
    """Each day names its `stable`. Name in `stables` those that have no day yet."""
    known = constants("campaign")
    noted, names, warnings = _read(days, stables)
    judged = [
        JudgedDay(day["stable"], day.get("date"), day["season"], emission_of(day), list(reasons_of(day)))
        for day in noted
    ]
    for index, (given, one) in enumerate(zip(noted, judged, strict=True)):
        warnings += [doubt.under("days", index) for doubt in doubts_about(given, one.emission)]
    for name in names:
        _judge_together([pair for pair in zip(noted, judged, strict=True) if pair[1].stable == name])
    _mark_outliers(judged)
    for day in judged:
        day.reasons.sort(key=list(REASONS).index)

    usable = [(day, day.emission.emission_kg) for day in judged if day.emission and not day.reasons]
    counts, values = Counter(day.stable for day, _ in usable), [value for _, value in usable]
    by_stable = {
        name: int(known["fewest_days"]) - counts[name] for name in names if counts[name] < known["fewest_days"]
    }
    overall = ceil(known["usable_percent"] * known["days"] * max(len(names), 1) / 100) - len(usable)
    lacking = max(overall, sum(by_stable.values()))
    winter, summer = (_mean_of(season, usable) for season in SEASONS)
    if not lacking and None in (winter, summer):
        warnings.append(Message((), ONE_SEASON))
    not_a_year = [] if lacking else _why_not_a_year([day for day, _ in usable])
    warnings += not_a_year
    return CampaignEstimate(
        emission_factor=None if lacking else fmean(values),
        with_grazing=None if lacking else _with_grazing(winter, summer),
        winter_mean=winter,
        summer_mean=summer,
        standard_deviation=stdev(values) if len(values) > 1 else None,
        lowest=min(values, default=None),
        highest=max(values, default=None),
        provisional=len(names) < known["stables"] or bool(not_a_year),
        usable_days=len(usable),
        days_lacking=lacking,
        days_lacking_by_stable=by_stable,
        stables_lacking=max(int(known["stables"]) - len(names), 0),
        days=judged,
        warnings=warnings,
    )


def _why_not_a_year(usable: list[JudgedDay]) -> list[Message]:
    """The application asks for a year of measuring, in each stable."""
    if any(day.date is None for day in usable):
        return [
            Message((), gettext_noop("The factor is provisional: days without a date do not show a year of measuring."))
        ]
    by_stable = defaultdict(list)
    for day in usable:
        by_stable[day.stable].append(day.date or date.min)
    span = min((max(dates) - min(dates)).days for dates in by_stable.values())
    template = gettext_noop(
        "The factor is provisional: a stable’s usable days lie within %(days)s days, and the protocol asks for a year."
    )
    return [Message((), template, {"days": span + 1})] if span < constants("campaign")["shortest_span"] else []


def _read(days: object, stables: object) -> tuple[list[Noted], list[str], list[Message]]:
    name, most = text(limits.MAX_ID_LENGTH), int(constants("campaign")["days"])
    faults = list_of(one_of(SERIES_FAULTS), longest=len(SERIES_FAULTS))
    read_one = partial(read_day, stable=name, in_use_since=read_date, series_faults=faults)
    readers = {"days": list_of(read_one, longest=most * MAX_STABLES), "stables": list_of(name, longest=MAX_STABLES)}
    given = read_fields({"days": days, "stables": stables}, required=readers, optional={})
    noted: list[Noted] = [{"stable": "", **day} for day, _ in given["days"]]
    counts = Counter(day["stable"] for day in noted)
    if crowded := [stable for stable, count in counts.items() if count > most]:
        template = gettext_noop("A stable is measured on %(most)s days, and %(stable)s has more.")
        raise refusal(template, "days", most=most, stable=quoted(crowded[0]))
    warnings = [warning.under("days", index) for index, (_, found) in enumerate(given["days"]) for warning in found]
    return noted, list(dict.fromkeys([*given["stables"], *counts])), warnings


def _judge_together(days: list[tuple[Noted, JudgedDay]]) -> None:
    """Look for what only a stable's days together show."""
    known = constants("campaign")
    if days and fmean(young_stock_percent(day) for day, _ in days) > known["most_young_on_average"]:
        for day, judged in days:
            if young_stock_percent(day) > known["most_young_on_average"]:
                judged.reasons.append("young_stock_on_average")
    last_usable = date.min
    for day, judged in sorted((pair for pair in days if pair[1].date), key=lambda pair: pair[0]["date"]):
        if (day["date"] - last_usable).days < known["fewest_days_apart"]:
            judged.reasons.append("too_close")
        if not judged.reasons:
            last_usable = day["date"]


def _mark_outliers(days: list[JudgedDay]) -> None:
    sound = [(day, day.emission.emission_kg) for day in days if day.emission and not day.reasons]
    if len(sound) < FEWEST_FOR_QUARTILES:
        return
    lower, upper = np.percentile([value for _, value in sound], [25, 75])
    fence = constants("campaign")["outlier_ranges"] * (upper - lower)
    for day, value in sound:
        if not lower - fence <= value <= upper + fence:
            day.reasons.append("outlier")


def _mean_of(season: str, usable: list[tuple[JudgedDay, float]]) -> float | None:
    values = [value for day, value in usable if day.season == season]
    return fmean(values) if values else None


def _with_grazing(winter: float | None, summer: float | None) -> float | None:
    if winter is None or summer is None:
        return None
    known = constants("campaign")
    grazing = summer * (1 - known["per_grazing_hour"] * known["grazing_hours"])
    return (known["winter_days"] * winter + known["summer_days"] * grazing) / 365
