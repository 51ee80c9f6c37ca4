"""What the models' inputs are called, and what to bear in mind beside their results."""

from calculations.messages import gettext_noop

ESTIMATE = gettext_noop("This is an estimate. It never alters an earned figure.")
CAVEATS = {
    "tan": (ESTIMATE,),
    "veal": (ESTIMATE,),
    "day-curve": (ESTIMATE, gettext_noop("The measured curve holds for slatted floors.")),
    "puddle": (
        ESTIMATE,
        gettext_noop("The puddle model leaves out scraping, and van Dooren measured a far smaller effect of grazing."),
    ),
    "campaign": (
        gettext_noop("A measured factor counts only once the authority has granted it."),
        gettext_noop(
            "The protocol names no test for outliers. Ours is three interquartile ranges beyond the quartiles."
        ),
    ),
}
INPUTS = {
    "nitrogen_kg": gettext_noop("Nitrogen excreted in a year"),
    "tan_percent": gettext_noop("Of which ammoniacal (TAN)"),
    "tan_kg": gettext_noop("Ammoniacal nitrogen (TAN) per calf in a year"),
    "vacancy_days": gettext_noop("Days empty in a year"),
    "hours": gettext_noop("Hours"),
    "days": gettext_noop("Days at pasture in a year"),
    "animals": gettext_noop("Number of animals"),
    "urinations": gettext_noop("Urinations per animal a day"),
    "urea_g_per_l": gettext_noop("Urea nitrogen in the urine"),
    "tan_g_per_l": gettext_noop("Ammoniacal nitrogen in the pit"),
    "grazing_hours": gettext_noop("Hours outside a day"),
    "floor_m2": gettext_noop("Area of the floor"),
    "floor_celsius": gettext_noop("Temperature of the floor"),
    "floor_air_speed": gettext_noop("Air speed over the floor"),
    "floor_ph": gettext_noop("pH on the floor"),
    "puddle_m2": gettext_noop("Area of a puddle"),
    "puddle_mm": gettext_noop("Depth of a puddle"),
    "urease_percent": gettext_noop("Urease activity, against concrete"),
    "pit_m2": gettext_noop("Area of the pit"),
    "pit_celsius": gettext_noop("Temperature of the pit"),
    "pit_air_speed": gettext_noop("Air speed in the pit"),
    "pit_ph": gettext_noop("pH in the pit"),
    "pit_percent": gettext_noop("Part of the pit’s emission that escapes"),
    "places": gettext_noop("Animal places"),
    "cows": gettext_noop("Lactating cows"),
    "dry_cows": gettext_noop("Dry cows"),
    "pregnant_young_stock": gettext_noop("Pregnant young stock"),
    "weight_kg": gettext_noop("Mean weight"),
    "milk_kg": gettext_noop("Milk per cow a day"),
    "days_pregnant": gettext_noop("Mean days pregnant"),
    "milk_urea": gettext_noop("The farm’s mean milk urea in this season, over recent years"),
    "roughage_percent": gettext_noop("Roughage in the ration"),
    "crude_protein_g_per_kg": gettext_noop("Crude protein in the ration"),
    "nh3_inside_ppm": gettext_noop("NH₃ inside"),
    "nh3_outside_ppm": gettext_noop("NH₃ outside"),
    "co2_inside_ppm": gettext_noop("CO₂ inside"),
    "co2_outside_ppm": gettext_noop("CO₂ outside"),
    "celsius": gettext_noop("Temperature in the stable"),
    "ventilation_m3_per_h": gettext_noop("Ventilation, if it was measured"),
    "pit_level_cm": gettext_noop("Level of the manure in the pit"),
    "humidity_percent": gettext_noop("Relative humidity in the stable"),
    "wind_m_per_s": gettext_noop("Wind speed"),
    "wind_degrees": gettext_noop("Wind direction, from north"),
}
