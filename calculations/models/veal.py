"""An emission factor for veal calves, from a dairy stable's floor and pit."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from calculations.messages import Message
from calculations.models.parameters import constants, read_inputs


@dataclass(frozen=True)
class VealEstimate:
    emission_factor: float
    floor_kg: float
    pit_kg: float
    days_needed: int | None
    """This gives the days for a reduction of `p` percent."""
    warnings: list[Message]


def veal(*, tan_kg: float, pit_m2: float, vacancy_days: float = 0, p: float | None = None) -> VealEstimate:
    given, warnings = read_inputs("veal", {"tan_kg": tan_kg, "pit_m2": pit_m2, "vacancy_days": vacancy_days, "p": p})
    dairy = constants("veal")
    in_use = dairy["dairy_factor"] * (1 - given["vacancy_days"] / 365)
    floor = dairy["floor_share"] * in_use / dairy["dairy_tan"] * given["tan_kg"]
    pit = dairy["pit_share"] * in_use / dairy["dairy_pit"] * given["pit_m2"]
    return VealEstimate(floor + pit, floor, pit, days_needed(given["p"]) if "p" in given else None, warnings)


def days_needed(percent: float) -> int:
    """Work in fractions, as a float could round the answer up by a day."""
    occupied = Fraction(str(constants("veal")["occupied"])) * (1 - Fraction(str(percent)) / 100)
    return ceil(365 * (1 - occupied))
