"""What each code is called. Show these through `Language.say`, which also turns %% into %."""

from calculations import measures
from calculations.messages import gettext_noop
from calculations.vocabulary import (
    Category,
    Declaration,
    Floor,
    Habit,
    Kind,
    Method,
    Scope,
    VentilationState,
    Verdict,
)
from calculations.wording.interventions import INTERVENTIONS as INTERVENTIONS

Labels = dict[str, str]

CATEGORIES: Labels = {
    Category.DAIRY_COWS: gettext_noop("Dairy cows (R-1)"),
    Category.SUCKLER_COWS: gettext_noop("Suckler cows (R-2)"),
    Category.YOUNG_STOCK: gettext_noop("Female young stock up to 2 years (R-3)"),
    Category.VEAL_CALVES: gettext_noop("Veal calves up to 8 months (R-4)"),
    Category.BEEF_CATTLE: gettext_noop("Beef cattle of 6 to 24 months (R-6)"),
    Category.OTHER_CATTLE: gettext_noop("Breeding bulls and other cattle over 2 years (R-7)"),
}
MEASURES: Labels = {measure: definition.name for measure, definition in measures.MEASURES.items()}
RULE_SETS: Labels = {
    "be-wecomv": gettext_noop("WeComV advices"),
    "be-pas-2018": gettext_noop("PAS-list fiches of 2018"),
    "nl-rav-2015": gettext_noop("Former Dutch 720-hour rule"),
}
CAVEATS: Labels = {
    "non_binding": gettext_noop("The WeComV advices are non-binding, and this figure is no permit decision."),
    "factors_assume_grazing": gettext_noop("The emission factors of this rule set already assume some grazing."),
    "historical": gettext_noop("This rule is historical: Dutch law no longer grants a reduction for grazing."),
}
FLOORS: Labels = {
    Floor.A_SLATTED: gettext_noop("Slatted floor over a pit (a)"),
    Floor.A_OTHER: gettext_noop("Another floor of type a"),
    Floor.B: gettext_noop("Solid, without regular drop-off (b)"),
    Floor.C: gettext_noop("Solid and sloping, at most 3 m to the gutter (c)"),
    Floor.D: gettext_noop("Solid and sloping, at most 2 m to the gutter (d)"),
    Floor.LITTERED: gettext_noop("Littered"),
}
HABITS: Labels = {
    Habit.TOGETHER: gettext_noop("Yes, all together, for part of the day"),
    Habit.ALL_SEASON: gettext_noop("Yes, and they stay at pasture day and night"),
    Habit.FREELY: gettext_noop("No, they come and go, as with a milking robot"),
    Habit.NEVER: gettext_noop("No, they stay inside"),
}
DECLARATIONS: Labels = {
    **measures.TEXTS.declarations,
    Declaration.YEAR_ROUND_FACTOR: gettext_noop("The stable’s own emission factor is one for year-round housing."),
}
KINDS: Labels = {
    Kind.GRAZING: gettext_noop("Grazing"),
    Kind.CLEANING: gettext_noop("Cleaning pass"),
    Kind.CLEANING_TOTAL: gettext_noop("Daily cleaning total"),
    Kind.SOILING: gettext_noop("Floor soiled"),
    Kind.ANIMALS_INSIDE: gettext_noop("Animals seen inside"),
    Kind.VACANCY: gettext_noop("Stable empty"),
    Kind.FLOOR_CLEARED: gettext_noop("Floor cleared"),
    Kind.PIT_EMPTIED: gettext_noop("Pit emptied"),
    Kind.LITTER_DISTURBED: gettext_noop("Litter disturbed"),
    Kind.VENTILATION: gettext_noop("Ventilation"),
    Kind.DISALLOWED: gettext_noop("Disallowed time"),
}
SCOPES: Labels = {
    Scope.ALL: gettext_noop("Everything"),
    Scope.ABSENCE: gettext_noop("The animals’ absence"),
    Scope.FLOOR: gettext_noop("What the floor earns"),
}
METHODS: Labels = {
    Method.SCRAPER: gettext_noop("Scraper"),
    Method.ROBOT: gettext_noop("Robot"),
    Method.WATER: gettext_noop("Water"),
    Method.MANUAL: gettext_noop("By hand"),
}
VENTILATION_STATES: Labels = {
    VentilationState.OFF: gettext_noop("Off"),
    VentilationState.MINIMAL: gettext_noop("Minimal: no active air flow"),
    VentilationState.ACTIVE: gettext_noop("Active"),
}
VERDICTS: Labels = {
    Verdict.COUNTED: gettext_noop("Counted"),
    Verdict.PARTLY: gettext_noop("Partly counted"),
    Verdict.FLOOR_ONLY: gettext_noop("Indoors, floor counted"),
    Verdict.LOST: gettext_noop("Not counted"),
    Verdict.DISALLOWED: gettext_noop("Disallowed"),
    Verdict.OPEN: gettext_noop("Still open"),
    Verdict.NOT_LOGGED: gettext_noop("Nothing logged that earns"),
    "missed": gettext_noop("Floor not confirmed"),
    "not_filled_in": gettext_noop("Not filled in yet"),
    Verdict.TO_COME: gettext_noop("Still to come"),
    "retired": gettext_noop("Retired"),
}
LATE_SOURCES: Labels = {
    "terms": gettext_noop("enrolled or claimed afterwards"),
    "taps": gettext_noop("taps"),
    "typing": gettext_noop("typed"),
    "files": gettext_noop("from files"),
    "machines": gettext_noop("from machines"),
}
FINDINGS: Labels = {code: finding.label for code, finding in measures.TEXTS.findings.items()}
READINGS: Labels = {
    **measures.TEXTS.readings,
    "places-without-sick-bay": gettext_noop("Sick-bay places are not among the animal places."),
}
CHOICES: dict[type, Labels] = {Method: METHODS, VentilationState: VENTILATION_STATES, Scope: SCOPES}
"""These word the codes of a record's fields, by the field's type."""
