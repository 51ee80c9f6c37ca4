"""A stable's emission through a grazing day, as van Dooren et al. measured it on slatted floors."""

from dataclasses import dataclass
from math import exp

from calculations.messages import Message
from calculations.models.parameters import constants, read_inputs


@dataclass(frozen=True)
class DayCurve:
    hourly: list[float]
    """Hours 1 to 24 after turnout, in percent of a day indoors."""
    day_percent: float
    year_percent: float
    warnings: list[Message]


def day_curve(*, hours: float, days: float = 365) -> DayCurve:
    given, warnings = read_inputs("day-curve", {"hours": hours, "days": days})
    out, fit = given["hours"], constants("day-curve")

    def curve(phase: str, hour: float) -> float:
        return fit[f"{phase}_level"] + fit[f"{phase}_span"] * exp(fit[f"{phase}_rate"] * hour / 24)

    hourly = [100 * curve("out", hour) / curve("out", 0) for hour in range(1, int(out) + 1)]
    shortfall = 100 - 100 * curve("out", out) / curve("out", 0)
    for back in (hour - out for hour in range(int(out) + 1, 25)):
        # The report does not print this step. It is the one that reproduces its Tabel C.
        shortfall *= 1 - (curve("back", back) - curve("back", max(back - 1, 0))) / curve("back", 0)
        hourly.append(100 - shortfall)
    day_percent = 100 - sum(hourly) / 24
    return DayCurve(hourly, day_percent, day_percent * given["days"] / 365, warnings)
