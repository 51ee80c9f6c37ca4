"""Each step of the sum as a label and the sum itself."""

from calculations.measures import TEXTS
from calculations.messages import gettext_noop
from calculations.moved import moved
from calculations.result import Step
from calculations.wording.language import Language

moved(__name__, "calculations.measures.texts", "REDUCTION")
moved(__name__, "calculations.measures.daily_grazing.wording", "FLOOR")
moved(__name__, "calculations.measures.continuous_grazing.wording", "LONGEST_PERIOD")

BASELINE = gettext_noop("Emission without the measure")
STEPS: dict[str, tuple[str, str]] = {
    **TEXTS.steps,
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
        elif name == "rates":
            terms[name] = " + ".join(
                f"{language.number(one['rate'])} × {language.number(one['hours'])}" for one in term
            )
        elif name == "totals":
            terms[name] = " + ".join(map(language.number, term))
        elif name == "years":
            terms["count"] = str(len(term))
        else:
            terms[name] = language.day(term) if name.endswith("_date") else language.number(term)
    return language.say(STEPS[step["code"]][1], **terms)
