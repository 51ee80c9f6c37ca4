"""Every reason for which a measuring day cannot be used, as far as that day alone shows it."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date

from calculations.messages import gettext_noop
from calculations.models.measuring_day import CONCENTRATIONS, Noted
from calculations.models.parameters import constants

REASONS = {
    "technical_fault": gettext_noop("A technical fault was noted."),
    "sensor_fault": gettext_noop("Every sensor for one of the four concentrations was dead or stuck."),
    "gaps": gettext_noop("The series has too many gaps."),
    "not_noted": gettext_noop("The duration, a concentration, the roughage or the protein is not noted."),
    "co2_not_above_outside": gettext_noop("The CO₂ inside is not above that outside, on average or for hours."),
    "nh3_below_outside": gettext_noop("The NH₃ inside is below that outside."),
    "too_short": gettext_noop("Less than %(shortest_day)s hours were measured."),
    "too_early": gettext_noop("The stable had not yet been in use for %(months_in_use)s months."),
    "too_close": gettext_noop("It is within %(fewest_days_apart)s days of the usable day before."),
    "herd_not_indoors": gettext_noop("It is not noted that the herd was indoors."),
    "not_calibrated": gettext_noop("It is not noted that the CO₂ instruments were calibrated."),
    "no_smoke_check": gettext_noop("It is not noted how the air flow was checked with smoke."),
    "welfare_not_met": gettext_noop("It is not noted that the welfare standards were met."),
    "dry_cows": gettext_noop("Over %(most_dry)s%% of the cows were dry."),
    "young_stock": gettext_noop("Pregnant young stock were over %(most_young)s%% of the cows."),
    "young_stock_on_average": gettext_noop(
        "Pregnant young stock were over %(most_young_on_average)s%% of the cows, on this day and on average."
    ),
    "co2_too_high": gettext_noop("The CO₂ was %(co2_limit)s ppm or more."),
    "roughage": gettext_noop("The ration was under %(least_roughage)s%% roughage."),
    "protein": gettext_noop("The ration had under %(least_protein)s g of crude protein per kg."),
    "milk": gettext_noop("The cows gave under %(least_milk)s kg of milk."),
    "under_occupied": gettext_noop("Over %(most_empty)s%% of the places were empty."),
    "not_closed_off": gettext_noop("Over %(most_empty_and_open)s%% of the places were empty, and not closed off."),
    "outlier": gettext_noop("It is an outlier: over %(outlier_ranges)s interquartile ranges beyond the quartiles."),
}
"""Each is worded with the campaign's constants."""
SERIES_FAULTS = ("sensor_fault", "gaps", "co2_not_above_outside")


def months_after(day: date, months: float) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + int(months), 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def earliest_day(in_use_since: date) -> date:
    return months_after(in_use_since, constants("campaign")["months_in_use"])


def young_stock_percent(day: Noted) -> float:
    return float(100 * day["pregnant_young_stock"] / (day["cows"] + day["dry_cows"]))


def reasons_of(day: Noted) -> Iterator[str]:
    known = constants("campaign")

    def is_under(name: str, least: float) -> bool:
        return name in day and day[name] < least

    # With a measured ventilation the outside CO2 is not needed, but the limit on the inside CO2 still holds.
    needed = {*CONCENTRATIONS, "hours", "roughage_percent", "crude_protein_g_per_kg"}
    needed -= {"co2_outside_ppm"} if "ventilation_m3_per_h" in day else set()
    empty_percent = 100 * (day["places"] - day["cows"] - day["dry_cows"] - day["pregnant_young_stock"]) / day["places"]
    applies = {
        "technical_fault": day.get("technical_fault", "").strip(),
        "not_noted": needed - day.keys(),
        "co2_not_above_outside": day.get("co2_inside_ppm", float("inf")) <= day.get("co2_outside_ppm", 0),
        "nh3_below_outside": is_under("nh3_inside_ppm", day.get("nh3_outside_ppm", 0)),
        "too_short": is_under("hours", known["shortest_day"]),
        "too_early": {"date", "in_use_since"} <= day.keys() and day["date"] < earliest_day(day["in_use_since"]),
        "herd_not_indoors": not day.get("herd_indoors"),
        "not_calibrated": not day.get("calibrated"),
        "no_smoke_check": not day.get("smoke_check", "").strip(),
        "welfare_not_met": not day.get("welfare_met"),
        "dry_cows": 100 * day["dry_cows"] > known["most_dry"] * (day["cows"] + day["dry_cows"]),
        "young_stock": young_stock_percent(day) > known["most_young"],
        "co2_too_high": day.get("co2_inside_ppm", 0) >= known["co2_limit"],
        "roughage": is_under("roughage_percent", known["least_roughage"]),
        "protein": is_under("crude_protein_g_per_kg", known["least_protein"]),
        "milk": is_under("milk_kg", known["least_milk"]),
        "under_occupied": empty_percent > known["most_empty"],
        "not_closed_off": known["most_empty_and_open"] < empty_percent <= known["most_empty"]
        and not day.get("closed_off"),
    }
    return (code for code in REASONS if applies.get(code) or code in day.get("series_faults", ()))
