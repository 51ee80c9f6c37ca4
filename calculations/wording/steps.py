"""Each step of the sum as a label and the sum itself."""

from calculations.messages import gettext_noop
from calculations.result import Step
from calculations.wording.language import Language

REDUCTION = gettext_noop("Reduction earned")
BASELINE = gettext_noop("Emission without the measure")
FLOOR = gettext_noop("Reduction by the floor (ERvl)")
LONGEST_PERIOD = gettext_noop("Longest empty period")

STEPS = {
    "counted_hours": (gettext_noop("Hours that count"), gettext_noop("%(counted)s of %(windows)s whole-herd windows")),
    "capped_hours": (gettext_noop("Hours that earn"), gettext_noop("the lesser of %(hours)s and %(most)s")),
    "grazing_percent": (
        gettext_noop("Reduction by grazing (ERw)"),
        "%(rate)s × %(summer_factor)s × %(hours)s / %(days)s",
    ),
    "floor_percent": (FLOOR, gettext_noop("(%(earned)s) / %(days)s days")),
    "no_floor_percent": (FLOOR, gettext_noop("these rules grant nothing for interventions")),
    "combined_percent": (gettext_noop("Together"), "%(floor)s + %(grazing)s × (100 − %(floor)s) / 100"),
    "rounded_percent": (REDUCTION, gettext_noop("%(sum)s rounded down")),
    "hours_step": (REDUCTION, gettext_noop("%(amount)s h reach the step of %(at_least)s")),
    "hours_no_step": (REDUCTION, gettext_noop("%(amount)s h, and the first step is %(at_least)s")),
    "days_step": (REDUCTION, gettext_noop("%(amount)s days reach the step of %(at_least)s")),
    "days_no_step": (REDUCTION, gettext_noop("%(amount)s of the %(at_least)s days for the first step")),
    "longest_period": (LONGEST_PERIOD, gettext_noop("%(first_date)s to %(last_date)s: %(days)s rounded down")),
    "no_period": (LONGEST_PERIOD, gettext_noop("no period counts")),
    "empty_days": (gettext_noop("Empty days that count"), gettext_noop("all periods together: %(days)s rounded down")),
    "mean_days": (gettext_noop("Mean over the agreed years"), "(%(totals)s) / %(count)s"),
    "no_measure": (REDUCTION, gettext_noop("the stable takes no measure")),
    "baseline": (BASELINE, gettext_noop("%(factor)s kg × %(animal_places)s places")),
    "own_baseline": (BASELINE, gettext_noop("the stable’s own factor of %(factor)s kg × %(animal_places)s places")),
    "avoided": (gettext_noop("Ammonia avoided"), "%(baseline)s × %(reduction)s / 100"),
    "emitted": (gettext_noop("Ammonia emitted"), "%(baseline)s − %(avoided)s"),
}
UNITS = {
    "%": gettext_noop("%(value)s%%"),
    "h": gettext_noop("%(value)s h"),
    "days": gettext_noop("%(value)s d"),
    "kg": gettext_noop("%(value)s kg"),
}


def step_label(step: Step, language: Language) -> str:
    return language.say(STEPS[step["code"]][0])


def step_value(step: Step, language: Language) -> str:
    return language.say(UNITS[step["unit"]], value=language.number(step["value"]))


def step_sum(step: Step, language: Language) -> str:
    terms = {}
    for name, term in step["terms"].items():
        if name == "earned":
            terms[name] = " + ".join(f"{part['days']} × {part['percent']}" for part in term)
        elif name == "totals":
            terms[name] = " + ".join(map(language.number, term))
        elif name == "years":
            terms["count"] = str(len(term))
        else:
            terms[name] = language.day(term) if name.endswith("_date") else language.number(term)
    return language.say(STEPS[step["code"]][1], **terms)
