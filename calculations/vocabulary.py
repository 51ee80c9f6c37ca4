"""The codes that case files, the API and stored entries share."""

from enum import StrEnum


class Category(StrEnum):
    DAIRY_COWS = "R-1"
    SUCKLER_COWS = "R-2"
    YOUNG_STOCK = "R-3"
    VEAL_CALVES = "R-4"
    BEEF_CATTLE = "R-6"
    OTHER_CATTLE = "R-7"


class Measure(StrEnum):
    DAILY_GRAZING = "daily_grazing"
    FLOOR_CLEANING = "floor_cleaning"
    CONTINUOUS_GRAZING = "continuous_grazing"
    VEAL_VACANCY = "veal_vacancy"
    NONE = "none"


class Floor(StrEnum):
    A_SLATTED = "a_slatted"
    A_OTHER = "a_other"
    B = "b"
    C = "c"
    D = "d"
    LITTERED = "littered"


class Intervention(StrEnum):
    SCRAPE_12X = "scrape_12x"
    WATER_3L = "water_3l"
    WATER_6L = "water_6l"
    RUBBER_40 = "rubber_40"
    RUBBER_90 = "rubber_90"


class Habit(StrEnum):
    """How a stable's animals get to pasture. It decides which measures are offered, and is not stored."""

    TOGETHER = "together"
    FREELY = "freely"
    ALL_SEASON = "all_season"
    NEVER = "never"


class Kind(StrEnum):
    GRAZING = "grazing"
    CLEANING = "cleaning"
    CLEANING_TOTAL = "cleaning_total"
    SOILING = "soiling"
    ANIMALS_INSIDE = "animals_inside"
    VACANCY = "vacancy"
    FLOOR_CLEARED = "floor_cleared"
    PIT_EMPTIED = "pit_emptied"
    LITTER_DISTURBED = "litter_disturbed"
    VENTILATION = "ventilation"
    DISALLOWED = "disallowed"


class Scope(StrEnum):
    ALL = "all"
    ABSENCE = "absence"
    FLOOR = "floor"


class Correction(StrEnum):
    """A rule set lists those that it applies. Version 1 lists none."""

    RECORDS_DISAGREE = "records_disagree"
    NO_WATER_NO_PASS = "no_water_no_pass"
    CLEANING_AFTER_THE_ANIMALS = "cleaning_after_the_animals"
    FANS_OVER_A_FULL_PIT = "fans_over_a_full_pit"
    SOILING_KEEPS_THE_PIT = "soiling_keeps_the_pit"
    AVERAGE_AS_AGREED = "average_as_agreed"


class Method(StrEnum):
    SCRAPER = "scraper"
    ROBOT = "robot"
    WATER = "water"
    MANUAL = "manual"


class VentilationState(StrEnum):
    OFF = "off"
    MINIMAL = "minimal"
    ACTIVE = "active"


class CleaningNeed(StrEnum):
    ANY = "any"
    MECHANICAL = "mechanical"
    WATER = "water"
    MECHANICAL_OR_WATER = "mechanical_or_water"
    MECHANICAL_AND_WATER = "mechanical_and_water"


class Declaration(StrEnum):
    NOBODY_STAYS_IN = "nobody_stays_in"
    RUBBER_COVERS_40 = "rubber_covers_40"
    RUBBER_COVERS_90 = "rubber_covers_90"
    BEST_CLEANING_ORDER = "best_cleaning_order"
    AT_PASTURE = "at_pasture"
    YEAR_ROUND_FACTOR = "year_round_factor"


class Verdict(StrEnum):
    COUNTED = "counted"
    PARTLY = "partly"
    FLOOR_ONLY = "floor_only"
    LOST = "lost"
    DISALLOWED = "disallowed"
    OPEN = "open"
    NOT_LOGGED = "not_logged"
    TO_COME = "to_come"


MECHANICAL = frozenset({Method.SCRAPER, Method.ROBOT})
INSPECTORS_KINDS = frozenset({Kind.DISALLOWED})
FARMS_KINDS = tuple(kind for kind in Kind if kind not in INSPECTORS_KINDS)
