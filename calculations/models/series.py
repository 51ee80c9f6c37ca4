"""From an analyser's readings to a day's means. The thresholds are ours: the protocol says nothing of series."""

from dataclasses import dataclass
from datetime import datetime

import pandas as pd

from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.models.measuring_day import CONCENTRATIONS
from calculations.models.parameters import inputs

HOUR = pd.Timedelta(hours=1)
LONGEST = pd.Timedelta(days=7)
STUCK_AFTER = pd.Timedelta(hours=3)
COMPLETE_SHARE = 0.9
POINTS_NAMED = 20
PEAK_TIMES_THE_MEDIAN = 5
ERROR_CODES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99)
# Unlike a day's mean, one reading of clean air can be just under zero. No stable is free of NH3.
LOWEST = {"nh3_outside_ppm": -1, "nh3_inside_ppm": 0.001}
# Clean air can read the same for hours, at an analyser's resolution. Air with more NH3 than this cannot.
CLEAN_AIR_PPM = 0.2
# Such a point measures no stable air, and averaging it in would lower the factor.
DEAD_UNDER_SHARE_OF_THE_OTHERS = 0.1
DEAD = gettext_noop("%(name)s was dead, and was left out.")


@dataclass(frozen=True)
class MeasuredSeries:
    start: datetime
    hours: float
    means: dict[str, float]
    """Each concentration is averaged over the hours that have all four."""
    hourly: dict[str, list[float | None]]
    faults: list[str]
    notices: list[Message]


def summarise(readings: pd.DataFrame) -> MeasuredSeries:
    """Hour by hour and point by point, so that a point or an hour with more readings weighs no more."""
    readings = readings.sort_values("time", kind="stable").drop_duplicates()
    start, last = readings["time"].iloc[[0, -1]]
    if last - start > LONGEST:
        raise refusal(
            gettext_noop(
                "The file spans more than %(days)s days. Upload one measuring day, with dates as year-month-day."
            ),
            days=LONGEST.days,
        )
    # The last reading stands for an interval, as all the others do.
    interval = readings["time"].drop_duplicates().diff().median()
    # To a tenth, as an analyser's clock drifts.
    hours = round((last - start + (min(interval, HOUR) if pd.notna(interval) else pd.Timedelta(0))) / HOUR, 1)
    notices: list[Message] = []
    sound = pd.concat(_sound(sensor, notices) for _, sensor in readings.groupby(["quantity", "point"]))
    sound = _without_faint_points(sound, notices)
    for _, points in sound.groupby("quantity")["point"]:
        if points.nunique() > 1:
            template = gettext_noop("These sampling points were averaged: %(names)s.")
            notices.append(Message((), template, {"names": ", ".join(map(quoted, points.unique()[:POINTS_NAMED]))}))
    by_point = sound.groupby([(sound["time"] - start) // HOUR, "quantity", "point"])["ppm"].mean()
    hourly = by_point.groupby(["time", "quantity"]).mean().unstack()
    # A reading on the closing hour starts no new one.
    hourly = hourly.reindex(index=range(max(int(hours), 1)), columns=list(CONCENTRATIONS))
    complete = hourly.dropna()
    if gaps := len(hourly) - len(complete):
        template = gettext_noop("Hours that lack a concentration, and are left out: %(count)s of %(total)s.")
        notices.append(Message((), template, {"count": gaps, "total": len(hourly)}))
    if no_rise := int((complete["co2_inside_ppm"] <= complete["co2_outside_ppm"]).sum()):
        template = gettext_noop("Hours in which the CO₂ inside was not above that outside: %(count)s of %(total)s.")
        notices.append(Message((), template, {"count": no_rise, "total": len(hourly)}))
    has_nothing = bool(hourly.isna().all().any())
    faults = {
        "sensor_fault": has_nothing,
        "gaps": not has_nothing and len(complete) < COMPLETE_SHARE * len(hourly),
        "co2_not_above_outside": len(hourly) - no_rise < COMPLETE_SHARE * len(hourly),
    }
    return MeasuredSeries(
        start=start.to_pydatetime(),
        hours=hours,
        means={str(name): round(max(mean, 0), 4) for name, mean in complete.mean().dropna().items()},
        hourly={
            name: [None if pd.isna(ppm) else round(ppm, 3) for ppm in hourly[name].tolist()] for name in CONCENTRATIONS
        },
        faults=[code for code, holds in faults.items() if holds],
        notices=notices,
    )


def _without_faint_points(sound: pd.DataFrame, notices: list[Message]) -> pd.DataFrame:
    is_inside = sound["quantity"] == "nh3_inside_ppm"
    medians = sound[is_inside].groupby("point")["ppm"].median()
    faint = [
        point
        for point in medians.index
        if medians[point] < DEAD_UNDER_SHARE_OF_THE_OTHERS * medians.drop(point).median()
    ]
    notices += [Message((), DEAD, {"name": _name("nh3", point)}) for point in faint]
    return sound[~(is_inside & sound["point"].isin(faint))]


def _name(gas: str, point: str) -> str:
    return quoted(point if gas in point.lower() else f"{gas.upper()} {point}")


def _sound(sensor: pd.DataFrame, notices: list[Message]) -> pd.DataFrame:
    """Return one sensor's readings, without those that are impossible or in which it stood still."""
    quantity, point = sensor.iloc[0][["quantity", "point"]]
    name = _name(quantity[:3], point)
    lowest, highest = inputs("campaign")[quantity].possible
    valid = sensor[sensor["ppm"].between(LOWEST.get(quantity, lowest), highest)]
    # 999 ppm of CO2 can be real, if the sensor's other readings reach that far.
    may_be_code = valid["ppm"].isin(ERROR_CODES)
    others = valid["ppm"][~may_be_code]
    valid = valid[~may_be_code | valid["ppm"].between(others.min(), others.max())]
    # Any other peak stays in: it may be real, and leaving it out would lower the factor.
    is_peak = valid["ppm"] > PEAK_TIMES_THE_MEDIAN * max(valid["ppm"].median(), 1)
    runs = valid["time"].groupby(valid["ppm"].diff().ne(0).cumsum())
    is_clean_air = (valid["ppm"] <= CLEAN_AIR_PPM) & (quantity == "nh3_outside_ppm")
    is_stuck = (runs.transform("last") - runs.transform("first") >= STUCK_AFTER) & ~is_clean_air
    for count, template in (
        (len(sensor) * valid.empty, DEAD),
        (
            (len(sensor) - len(valid)) * (not valid.empty),
            gettext_noop("%(name)s has empty or impossible measurements, which were left out: %(count)s."),
        ),
        (int(is_stuck.sum()), gettext_noop("%(name)s was stuck. Measurements left out: %(count)s.")),
        (int(is_peak.sum()), gettext_noop("%(name)s has very high measurements, which were kept: %(count)s.")),
        (len(valid) * (valid["ppm"] == 0).all(), gettext_noop("%(name)s read 0 throughout. Check that it worked.")),
    ):
        if count:
            notices.append(Message((), template, {"name": name, "count": int(count)}))
    return valid.drop(valid.index[is_stuck])
