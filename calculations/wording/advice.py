"""What to do about a loss, and the advices' own cautions."""

from calculations.messages import gettext_noop
from calculations.vocabulary import Measure

LOSSES = {
    "open_window": gettext_noop("a missing time in"),
    "animals_left_inside": gettext_noop("animals left inside"),
    "sick_bay_over_capacity": gettext_noop("an overfull sick bay"),
    "animals_seen_inside": gettext_noop("animals seen inside"),
    "too_short": gettext_noop("coming in too early"),
    "floor_soiled": gettext_noop("a soiled floor"),
    "not_cleaned_in_time": gettext_noop("cleaning too late"),
    "cleaning_frequency_short": gettext_noop("cleaning too little"),
    "period_interrupted": gettext_noop("an interruption"),
    "pit_not_emptied": gettext_noop("a pit that was not emptied in time"),
    "floor_not_cleared": gettext_noop("a floor that was not cleared in time"),
    "not_the_longest_period": gettext_noop("a split season"),
    "ventilation_active": gettext_noop("ventilating over a full pit"),
    "ventilation_not_logged": gettext_noop("ventilation that was not logged"),
}
"""Each completes "9 days lost to"."""

REMEDIES = {
    "open_window": gettext_noop("Add the time at which the herd came in. The hours can then still count."),
    "animals_left_inside": gettext_noop("Put animals that must stay inside in the sick bay, and count them there."),
    "sick_bay_over_capacity": gettext_noop("If your sick bay has more places, enter them in the enrolment."),
    "animals_seen_inside": gettext_noop("Close the way back to the stable while the herd is out."),
    "too_short": gettext_noop("Turn the herd out earlier on days that may turn bad. The animals always come first."),
    "floor_soiled": gettext_noop("Do work that soils the floor before turnout, or once the herd is back."),
    "not_cleaned_in_time": gettext_noop("Clean right after turnout. If you did, log that pass with its time."),
    "cleaning_frequency_short": gettext_noop(
        "Check the scraper’s or robot’s schedule. If the passes were made, log them or enter the daily totals."
    ),
    "period_interrupted": gettext_noop("House animals that must come in elsewhere, and leave litter and floor alone."),
    "pit_not_emptied": gettext_noop("Book the emptying for the day that the stable goes empty."),
    "floor_not_cleared": gettext_noop("Plan the clearing for the day that the last calf leaves."),
    "not_the_longest_period": gettext_noop(
        "Only one unbroken period counts. When heat or drought calls for it, bring the animals in all the same."
    ),
    "ventilation_active": gettext_noop(
        "Empty the pit at the start, and drying days count too. Never shorten the drying."
    ),
    "ventilation_not_logged": gettext_noop("Log the ventilation for these days, or empty the pit at the start."),
}

CAUTIONS = {
    "less_ventilation": gettext_noop(
        "Less ventilation while the herd is out lowers the emission further. It is advice, not a condition."
    ),
    "heat_stress": gettext_noop("In hot weather, mind heat stress. No percentage is a reason to leave animals out."),
    "nitrate_leaching": gettext_noop("Many animals on little pasture raise the risk of nitrate leaching."),
    "drying": gettext_noop("Never shorten the drying or airing of a calf house. It protects the calves and you."),
}
CAUTIONS_PER_MEASURE: dict[str, tuple[str, ...]] = {
    Measure.DAILY_GRAZING: ("less_ventilation", "heat_stress", "nitrate_leaching"),
    Measure.CONTINUOUS_GRAZING: ("heat_stress", "nitrate_leaching"),
    Measure.VEAL_VACANCY: ("drying",),
    Measure.NONE: (),
}
