"""What each code is called. Show these through `Language.say`, which also turns %% into %."""

from calculations.messages import gettext_noop
from calculations.vocabulary import (
    Category,
    Declaration,
    Floor,
    Intervention,
    Kind,
    Measure,
    Method,
    VentilationState,
    Verdict,
)

Labels = dict[str, str]

CATEGORIES: Labels = {
    Category.DAIRY_COWS: gettext_noop("Dairy cows (R-1)"),
    Category.SUCKLER_COWS: gettext_noop("Suckler cows (R-2)"),
    Category.YOUNG_STOCK: gettext_noop("Female young stock up to 2 years (R-3)"),
    Category.VEAL_CALVES: gettext_noop("Veal calves up to 8 months (R-4)"),
    Category.BEEF_CATTLE: gettext_noop("Beef cattle of 6 to 24 months (R-6)"),
    Category.OTHER_CATTLE: gettext_noop("Breeding bulls and other cattle over 2 years (R-7)"),
}
MEASURES: Labels = {
    Measure.DAILY_GRAZING: gettext_noop("Daily grazing"),
    Measure.CONTINUOUS_GRAZING: gettext_noop("Continuous grazing"),
    Measure.VEAL_VACANCY: gettext_noop("Veal vacancy"),
    Measure.NONE: gettext_noop("No measure"),
}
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
INTERVENTIONS: Labels = {
    Intervention.SCRAPE_12X: gettext_noop("Scraper or robot, 12 times a day"),
    Intervention.WATER_3L: gettext_noop("Water, 3 l/m² in 6 passes a day"),
    Intervention.WATER_6L: gettext_noop("Water, 6 l/m² in 12 passes a day"),
    Intervention.RUBBER_40: gettext_noop("Rubber on 40%% of the solid floor"),
    Intervention.RUBBER_90: gettext_noop("Rubber on 90%% of the solid floor"),
}
DECLARATIONS: Labels = {
    Declaration.NOBODY_STAYS_IN: gettext_noop(
        "During grazing no animal stays in or walks back to a milking robot, young stock in the same section "
        "included. Only the sick bay is excepted."
    ),
    Declaration.RUBBER_COVERS_40: gettext_noop("Rubber covers 40%% of the solid floor."),
    Declaration.RUBBER_COVERS_90: gettext_noop("Rubber covers 90%% of the solid floor."),
    Declaration.BEST_CLEANING_ORDER: gettext_noop("Scraping and flushing go in the order that cleans best."),
    Declaration.AT_PASTURE: gettext_noop("While the stable is empty, the animals are at pasture."),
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
    Verdict.OPEN: gettext_noop("Still open"),
    Verdict.NOT_LOGGED: gettext_noop("Nothing logged that earns"),
    Verdict.TO_COME: gettext_noop("Still to come"),
    "retired": gettext_noop("Retired"),
}
FINDINGS: Labels = {
    "open_window": gettext_noop("No time in yet"),
    "animals_left_inside": gettext_noop("Animals left inside"),
    "sick_bay_over_capacity": gettext_noop("Sick bay over capacity"),
    "animals_seen_inside": gettext_noop("Animals seen inside"),
    "too_short": gettext_noop("Out too briefly"),
    "floor_soiled": gettext_noop("Floor soiled"),
    "not_cleaned_in_time": gettext_noop("Floor not cleaned in time"),
    "cleaning_frequency_short": gettext_noop("Cleaned too little for the claim"),
    "hours_capped": gettext_noop("More hours than can earn"),
    "below_advised_range": gettext_noop("Below the advised range"),
    "smaller_claim_earns_more": gettext_noop("A smaller claim earns more"),
    "below_minimum": gettext_noop("Below the minimum"),
    "period_interrupted": gettext_noop("Period interrupted"),
    "pit_not_emptied": gettext_noop("Pit not emptied in time"),
    "floor_not_cleared": gettext_noop("Floor not cleared in time"),
    "not_the_longest_period": gettext_noop("Not the longest period"),
    "outside_grazing_season": gettext_noop("Outside the grazing season"),
    "ventilation_active": gettext_noop("Ventilation active"),
    "ventilation_not_logged": gettext_noop("Ventilation not logged"),
}
READINGS: Labels = {
    "own-factor": gettext_noop("A stable with its own emission factor claims no interventions."),
    "places-without-sick-bay": gettext_noop("Sick-bay places are not among the animal places."),
    "sick-bay-capacity": gettext_noop("No more animals may stay in than the sick bay has places."),
    "seen-inside": gettext_noop("A window in which animals were seen inside is dropped whole."),
    "whole-windows": gettext_noop("Each window is judged alone and whole, across midnight too."),
    "hours-cap": gettext_noop("The most hours that the advice illustrates are the most that earn."),
    "no-minimum-hours": gettext_noop("Fewer hours than the advice illustrates still earn."),
    "leap-year": gettext_noop("The grazing formula keeps its divisor in a leap year."),
    "floor-by-day": gettext_noop("The floor’s reduction is earned day by day."),
    "larger-includes-smaller": gettext_noop("Claiming more water or rubber includes the smaller amount."),
    "passes-rounded-up": gettext_noop("The passes needed on a grazing day are rounded up."),
    "water-passes": gettext_noop("A water intervention counts water passes, not scraper passes."),
    "smaller-claim": gettext_noop("Claiming more never earns less."),
    "dutch-hours": gettext_noop("Under the Dutch rule all whole-herd hours count, however the floor was cleaned."),
    "clock-days": gettext_noop("Parts of days add up by the local clock, and the sum is rounded down once."),
    "interruption": gettext_noop("An interruption splits a period, and its date does not count."),
    "prompt": gettext_noop("Emptying and clearing are prompt in the first few dates of a period."),
    "late-pit": gettext_noop("When the pit is emptied late, the dates after that count."),
    "litter": gettext_noop("Mucking out promptly is allowed; disturbing the litter later splits the period."),
    "longest-period": gettext_noop("The period with the most counted time within the year decides."),
    "outside-season": gettext_noop("Time outside the grazing season counts."),
    "printed-steps": gettext_noop("The printed steps are earned, not the formula behind them."),
    "steps-for-all-categories": gettext_noop("The steps printed for suckler cows serve the other categories too."),
    "late-clearing": gettext_noop("When the floor is cleared late, the dates after that count."),
    "averaging": gettext_noop("The step follows the mean of the agreed years."),
}
