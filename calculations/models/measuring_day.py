"""One day of a measurement campaign: what was noted, and the emission that follows from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from math import exp
from typing import Any

from calculations import limits
from calculations.fields import Reader, one_of, text
from calculations.messages import Message, gettext_noop, refusal
from calculations.models.parameters import constants, read_inputs
from calculations.times import read_written_time

SEASONS = ("winter", "summer")
MONTHS_OUT_OF_SEASON = {"winter": (6, 7, 8), "summer": (12, 1, 2)}
USUAL_KG = (1, 40)
CONCENTRATIONS = ("nh3_inside_ppm", "nh3_outside_ppm", "co2_inside_ppm", "co2_outside_ppm")
FLAGS = ("herd_indoors", "calibrated", "welfare_met", "closed_off")
MOLAR_VOLUME = 24
"""It is in litres, as the source takes it."""
MG_PER_M3_PER_PPM = {"nh3": 17 / MOLAR_VOLUME, "co2": 44 / MOLAR_VOLUME}

Noted = Mapping[str, Any]


def read_date(value: object) -> date:
    written = read_written_time(value)
    return written.date() if isinstance(written, datetime) else written


def _read_flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    raise refusal(gettext_noop("Expected true or false."))


OTHER_FIELDS: dict[str, Reader[Any]] = {
    "date": read_date,
    "mixed_on": read_date,
    **dict.fromkeys(FLAGS, _read_flag),
    **dict.fromkeys(("smoke_check", "technical_fault"), text(limits.MAX_NOTE_LENGTH)),
}


def read_day(data: object, **more: Reader[Any]) -> tuple[dict[str, Any], list[Message]]:
    return read_inputs("campaign", data, required={"season": one_of(SEASONS)}, optional=OTHER_FIELDS | more)


@dataclass(frozen=True)
class Emission:
    """Kilograms are per animal place per year."""

    heat_w: float
    """One lactating cow gives off this much."""
    ventilation_m3_per_h: float
    measured_kg: float
    temperature_corrected_kg: float
    emission_kg: float
    """Corrected for milk urea too."""


def emission_of(day: Noted) -> Emission | None:
    """Return None if a concentration is lacking, or the CO2 gives no ventilation."""
    known = constants("campaign")
    resting = (
        known["heat_per_weight"] * day["weight_kg"] ** 0.75 + known["heat_per_pregnancy"] * day["days_pregnant"] ** 3
    )
    heat = resting + known["heat_per_milk"] * day["milk_kg"]
    ventilation = day.get("ventilation_m3_per_h")
    if ventilation is None and day.get("co2_inside_ppm", 0) > day.get("co2_outside_ppm", float("inf")):
        kilowatts = (day["cows"] * heat + (day["dry_cows"] + day["pregnant_young_stock"]) * resting) / 1000
        ventilation = kilowatts * known["co2_per_kilowatt"] / ((day["co2_inside_ppm"] - day["co2_outside_ppm"]) / 1e6)
    if ventilation is None or not {"nh3_inside_ppm", "nh3_outside_ppm"} <= day.keys():
        return None
    milligrams_an_hour = (day["nh3_inside_ppm"] - day["nh3_outside_ppm"]) * MG_PER_M3_PER_PPM["nh3"] * ventilation
    measured = milligrams_an_hour * 24 * 365 / 1e6 / day["places"]
    at_reference = measured * (1 + known["per_degree"] * (known[f"{day['season']}_celsius"] - day["celsius"]))

    def log_of_emission(urea: float) -> float:
        return known["urea_linear"] * urea + known["urea_square"] * urea**2

    urea_correction = exp(log_of_emission(known["reference_urea"]) - log_of_emission(day["milk_urea"]))
    return Emission(heat, ventilation, measured, at_reference, at_reference * urea_correction)


def doubts_about(day: Noted, emission: Emission | None) -> Iterator[Message]:
    """Yield what the protocol allows, but is more likely a slip."""
    lowest, highest = USUAL_KG
    if emission and not lowest <= emission.emission_kg <= highest:
        template = gettext_noop("An emission outside %(lowest)s to %(highest)s kg is unlikely. Check what was entered.")
        yield Message((), template, {"lowest": lowest, "highest": highest})
    if day["cows"] + day["dry_cows"] + day["pregnant_young_stock"] > day["places"]:
        yield Message(("places",), gettext_noop("There are more animals than places."))
    if "date" in day and day["date"].month in MONTHS_OUT_OF_SEASON[day["season"]]:
        yield Message((), gettext_noop("The season does not fit the date."))
