"""What an analyser's file calls things, in English, Dutch, French and German."""

import re

from calculations.fields import NUMBER, as_decimal
from calculations.models.measuring_day import MG_PER_M3_PER_PPM
from calculations.reading.words import all_words

GASES = {
    "nh3": {"nh3", "ammonia", "ammoniak", "ammoniac"},
    "co2": {"co2", "kohlendioxid", "kooldioxide", "koolstofdioxide"},
}
# Air that goes in is the outside air.
SIDES = {
    "outside": {"outside", "outdoor", "background", "ambient", "inlet", "buiten", "achtergrond", "ingaand", "ingaande"}
    | {"exterieur", "aussen", "zuluft"},
    "inside": {"inside", "indoor", "barn", "stable", "outlet", "exhaust", "binnen", "stal", "uitgaand", "uitgaande"}
    | {"interieur", "etable", "innen", "stall", "abluft"},
}
BARE_SIDES = {"outside": {"out", "uit"}, "inside": {"in"}}
TIMES = {"timestamp", "datetime", "date", "time", "datum", "tijd", "tijdstip", "uur", "datumtijd"}
POINTS = {"point", "location", "channel", "position", "meetpunt", "punt", "locatie", "kanaal", "plaats"}
TIMES |= {"heure", "horodatage", "zeit", "uhrzeit", "zeitstempel"}
POINTS |= {"line", "valve", "port", "mpvposition", "lijn", "klep", "voie", "messstelle", "messpunkt", "kanal", "ventil"}
UNITS = {"unit", "units", "eenheid", "unite", "einheit"}
# Beside the plain concentration, these are the same air worked out in another way.
VARIANTS = {"dry", "wet", "raw", "corr", "corrected", "avg", "s", "sec", "droog", "ruw", "trocken"}
GAS_COLUMNS = {"gas", "component", "compound", "parameter", "stof"}
VALUES = {"value", "reading", "concentration", "waarde", "meetwaarde", "concentratie"}
NO_CONCENTRATION = {"sd", "std", "stdev", "stddev", "min", "max", "minimum", "maximum", "count", "n", "aantal"}
NO_CONCENTRATION |= {"status", "flag", "error", "alarm", "quality", "fout", "kwaliteit"}


def has(title: str, words: set[str]) -> bool:
    found = all_words(title)
    return not words.isdisjoint([*found.split(), *re.findall("[a-z]+", found)])


def gas_of(title: str) -> str:
    spelled_out = "co2" if re.search("carbon.?dioxide", title, re.IGNORECASE) else ""
    return next((gas for gas, words in GASES.items() if has(title, words)), spelled_out)


def side_of(title: str) -> str:
    without_unit = re.sub(r"\bin (ppm|ppb|[mµμu]?g)", " ", title, flags=re.IGNORECASE)
    return next(
        (side for sides in (SIDES, BARE_SIDES) for side, words in sides.items() if has(without_unit, words)), ""
    )


def number_of(point: str) -> int | None:
    """Return the number of a sampling point such as "Channel 3" or "NH3_3 (mg/m3)"."""
    if NUMBER.fullmatch(point):
        # An analyser writes 2 as 2.0000E+00, and a fraction while its valve turns.
        number = as_decimal(point)
        return int(number) if number == int(number) else None
    numbers = re.findall("[0-9]+", re.sub(r"nh\W?3|co\W?2|m-?3", " ", point, flags=re.IGNORECASE))
    return int(numbers[0]) if len(numbers) == 1 and len(numbers[0]) < 10 else None


def to_ppm(gas: str, text: str) -> float | None:
    """Return the factor that turns the unit named in a text into ppm."""
    per_mg = 1 / MG_PER_M3_PER_PPM[gas]
    units = {"ppm": 1, "ppb": 0.001, "mg": per_mg, "[µμu]g": per_mg / 1000, r"\bg\W*m": per_mg * 1000, "%": 10_000}
    return next((factor for unit, factor in units.items() if re.search(unit, text, re.IGNORECASE)), None)
