"""Each finding as a sentence that says what was found and what was required."""

from collections.abc import Callable
from typing import Any

from calculations.messages import gettext_noop
from calculations.result import Finding
from calculations.vocabulary import CleaningNeed, Kind
from calculations.wording.labels import INTERVENTIONS
from calculations.wording.language import Language

Values = dict[str, Any]

CLEANING_NEEDS = {
    CleaningNeed.ANY: gettext_noop("Needs a cleaning pass from %(start)s to %(by)s."),
    CleaningNeed.MECHANICAL: gettext_noop("Needs a scraper or robot pass from %(start)s to %(by)s."),
    CleaningNeed.WATER: gettext_noop("Needs %(litres)s l/m² of water from %(start)s to %(by)s."),
    CleaningNeed.MECHANICAL_OR_WATER: gettext_noop(
        "Needs a scraper or robot pass, or %(litres)s l/m² of water, from %(start)s to %(by)s."
    ),
    CleaningNeed.MECHANICAL_AND_WATER: gettext_noop(
        "Needs a scraper or robot pass and %(litres)s l/m² of water from %(start)s to %(by)s."
    ),
}
SHORTFALLS = {
    "mechanical_passes": gettext_noop("Scraper or robot passes: %(found)s, needs %(required)s."),
    "water_passes": gettext_noop("Water passes: %(found)s, needs %(required)s."),
    "litres_per_m2": gettext_noop("Water: %(found)s l/m², needs %(required)s."),
    "percent": gettext_noop("The floor earns %(found)s%% on this day, of the %(required)s%% claimed."),
}
INTERRUPTIONS = {
    Kind.ANIMALS_INSIDE: gettext_noop("Animals were seen inside on %(at)s."),
    Kind.SOILING: gettext_noop("The floor was soiled on %(at)s."),
    Kind.LITTER_DISTURBED: gettext_noop("The litter was disturbed on %(at)s."),
}


def finding_message(finding: Finding, language: Language) -> str:
    return MESSAGES[finding["code"]](finding["required"], finding["found"], language)


def _open_window(required: Values, found: Values, language: Language) -> str:
    template = gettext_noop("Out since %(since)s, needs a time in before it can count.")
    return language.say(template, since=language.moment(found["since"]))


def _animals_left_inside(required: Values, found: Values, language: Language) -> str:
    if not found["out"]:
        return language.say(gettext_noop("No animal went out, needs the whole herd of %(herd)s."), **required)
    template = gettext_noop("%(out)s out and %(sick_bay)s in the sick bay, needs all %(herd)s.")
    return language.say(template, **required, **found)


def _too_short(required: Values, found: Values, language: Language) -> str:
    lasted, needed = language.duration(found["seconds"]), language.duration(required["seconds"])
    return language.say(gettext_noop("Out %(found)s, needs %(required)s."), found=lasted, required=needed)


def _not_cleaned_in_time(required: Values, found: Values, language: Language) -> str:
    need = language.say(
        CLEANING_NEEDS[required["cleaning"]],
        litres=language.number(required["litres_per_m2"]),
        start=language.clock(required["from"]),
        by=language.clock(required["by"]),
    )
    logged = [
        language.say(template, litres=language.number(found["litres_per_m2"]))
        for key, template in (
            ("mechanical_passes", gettext_noop("scraping")),
            ("water_passes", gettext_noop("%(litres)s l/m² of water")),
            ("manual_passes", gettext_noop("cleaning by hand")),
        )
        if found[key]
    ]
    if logged:
        sentences = [need, language.say(gettext_noop("Logged in that time: %(what)s."), what=", ".join(logged))]
    else:
        sentences = [need, language.say(gettext_noop("Nothing was logged in that time."))]
    if found["next_pass"]:
        sentences.append(
            language.say(gettext_noop("The next pass was at %(at)s."), at=language.clock(found["next_pass"]))
        )
    return " ".join(sentences)


def _cleaning_frequency_short(required: Values, found: Values, language: Language) -> str:
    return " ".join(
        language.say(template, found=language.number(found[key]), required=language.number(required[key]))
        for key, template in SHORTFALLS.items()
        if key in required
    )


def _smaller_claim_earns_more(required: Values, found: Values, language: Language) -> str:
    dropped = (code for code in required["interventions"] if code not in found["interventions"])
    return language.say(
        gettext_noop("The full claim earns %(required)s%%. The year earns %(found)s%% without: %(dropped)s."),
        required=language.number(required["percent"]),
        found=language.number(found["percent"]),
        dropped="; ".join(language.say(INTERVENTIONS[code]) for code in dropped),
    )


def _below_minimum(required: Values, found: Values, language: Language) -> str:
    if "hours" in required:
        return _compared("hours", gettext_noop("%(found)s h count, needs %(required)s h."))(required, found, language)
    return _compared("days", gettext_noop("Days that count: %(found)s, needs %(required)s."))(required, found, language)


def _period_interrupted(required: Values, found: Values, language: Language) -> str:
    cause = language.say(INTERRUPTIONS[found["by"]], at=language.moment(found["at"]))
    effect = language.say(gettext_noop("That date does not count, and the period after it starts anew."))
    return f"{cause} {effect}"


def _outside_grazing_season(required: Values, found: Values, language: Language) -> str:
    template = gettext_noop(
        "Days outside the months %(first_month)s to %(last_month)s, which the steps assume: %(days)s. They still count."
    )
    return language.say(template, **required, days=language.number(found["days"]))


Wording = Callable[[Values, Values, Language], str]


def _compared(key: str, template: str) -> Wording:
    return lambda required, found, language: language.say(
        template, required=language.number(required[key]), found=language.number(found[key])
    )


def _happened(template: str) -> Wording:
    return lambda required, found, language: language.say(template, at=language.moment(found["at"]))


def _fixed(template: str) -> Wording:
    return lambda required, found, language: language.say(template)


def _overdue(never: str, late: str) -> Wording:
    def word(required: Values, found: Values, language: Language) -> str:
        if found["date"] is None:
            return language.say(never, by=language.day(required["by"]))
        return language.say(late, by=language.day(required["by"]), date=language.day(found["date"]))

    return word


MESSAGES: dict[str, Wording] = {
    "open_window": _open_window,
    "animals_left_inside": _animals_left_inside,
    "sick_bay_over_capacity": _compared(
        "sick_bay", gettext_noop("%(found)s in the sick bay, which has room for %(required)s.")
    ),
    "animals_seen_inside": _happened(gettext_noop("Animals were seen inside on %(at)s, needs none while out.")),
    "too_short": _too_short,
    "floor_soiled": _happened(gettext_noop("The floor was soiled on %(at)s, needs to stay clean while out.")),
    "not_cleaned_in_time": _not_cleaned_in_time,
    "cleaning_frequency_short": _cleaning_frequency_short,
    "hours_capped": _compared("hours", gettext_noop("%(found)s h count, of which at most %(required)s h earn.")),
    "below_advised_range": _compared(
        "hours", gettext_noop("%(found)s h count. They earn, but the advice’s examples start at %(required)s h.")
    ),
    "smaller_claim_earns_more": _smaller_claim_earns_more,
    "below_minimum": _below_minimum,
    "period_interrupted": _period_interrupted,
    "pit_not_emptied": _overdue(
        gettext_noop("No emptying of the pit is logged, needs one by %(by)s."),
        gettext_noop("The pit was emptied on %(date)s, needs it by %(by)s. Only the dates after it count."),
    ),
    "floor_not_cleared": _overdue(
        gettext_noop("No clearing of the floor is logged, needs one by %(by)s."),
        gettext_noop("The floor was cleared on %(date)s, needs it by %(by)s. Only the dates after it count."),
    ),
    "not_the_longest_period": _compared(
        "days", gettext_noop("Days in this period: %(found)s. Only the longest counts, which has %(required)s.")
    ),
    "outside_grazing_season": _outside_grazing_season,
    "ventilation_active": _fixed(
        gettext_noop("Ventilation was active. Unless the pit was emptied promptly, only off or minimal counts.")
    ),
    "ventilation_not_logged": _fixed(
        gettext_noop("Ventilation is not logged. Unless the pit was emptied promptly, only off or minimal counts.")
    ),
}
