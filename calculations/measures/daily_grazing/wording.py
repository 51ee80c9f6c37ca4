"""The words of daily grazing, apart from those of a window's conditions, which stand beside each."""

from calculations.measures import disallowed
from calculations.measures.chores import ChoreText
from calculations.measures.daily_grazing.conditions import CONDITIONS
from calculations.measures.texts import (
    AT_PASTURE_CAUTIONS,
    BELOW_MINIMUM,
    REDUCTION,
    Loss,
    Remark,
    StepText,
    Texts,
    Values,
    compared,
    happened,
)
from calculations.messages import gettext_noop
from calculations.vocabulary import Declaration
from calculations.wording.interventions import INTERVENTIONS
from calculations.wording.language import Language

SHORTFALLS = {
    "mechanical_passes": gettext_noop("Scraper or robot passes: %(found)s, needs %(required)s."),
    "water_passes": gettext_noop("Water passes: %(found)s, needs %(required)s."),
    "litres_per_m2": gettext_noop("Water: %(found)s l/m², needs %(required)s."),
    "percent": gettext_noop("The floor earns %(found)s%% on this day, of the %(required)s%% claimed."),
}
FLOOR = gettext_noop("Reduction by the floor (ERvl)")
CAUTIONS = {
    "less_ventilation": gettext_noop(
        "Less ventilation while the herd is out lowers the emission further. It is advice, not a condition."
    ),
    **AT_PASTURE_CAUTIONS,
}


def _cleaning(hint: str, done: str = gettext_noop("Floor cleaned in time.")) -> ChoreText:
    return ChoreText(
        done=done,
        due=gettext_noop("Clean the floor before {deadline}"),
        overdue=gettext_noop(
            "No cleaning was logged by {deadline}. If it was done in time, tap below and change the time."
        ),
        lapsed="",
        hint=hint,
        reminder=gettext_noop("Clean the floor before %(time)s, or these hours outside do not count."),
    )


CHORES = {
    "clean": _cleaning(gettext_noop("Any way of cleaning will do.")),
    "scrape": _cleaning(gettext_noop("With the scraper or robot."), gettext_noop("Floor scraped in time.")),
    "flush": _cleaning(gettext_noop("With at least %(litres)s l/m² of water."), gettext_noop("Floor flushed in time.")),
    "scrape_or_flush": _cleaning(gettext_noop("With the scraper or robot, or with %(litres)s l/m² of water.")),
}


def _open_window(required: Values, found: Values, language: Language) -> str:
    template = gettext_noop("Out since %(since)s, needs a time in before it can count.")
    return language.say(template, since=language.moment(found["since"]))


def _animals_left_inside(required: Values, found: Values, language: Language) -> str:
    if "group" in found:
        template = gettext_noop("%(out)s of “%(group)s” were out, but the groups never added up to all %(herd)s.")
        return language.say(template, **required, **found)
    if "could_be_groups" in found:
        template = gettext_noop(
            "%(out)s out, needs all %(herd)s. With another record that adds up: if they are groups, name each."
        )
        return language.say(template, **required, **found)
    if not found["out"]:
        return language.say(gettext_noop("No animal went out, needs the whole herd of %(herd)s."), **required)
    template = gettext_noop("%(out)s out and %(sick_bay)s in the sick bay, needs all %(herd)s.")
    return language.say(template, **required, **found)


def _cleaning_frequency_short(required: Values, found: Values, language: Language) -> str:
    sentences = [
        language.say(template, found=language.number(found[key]), required=language.number(required[key]))
        for key, template in SHORTFALLS.items()
        if key in required
    ]
    if "too_close" in found:
        template = gettext_noop("Passes that came within %(minutes)s minutes of another, and do not count: %(count)s.")
        sentences.append(language.say(template, minutes=required["minutes_apart"], count=found["too_close"]))
    return " ".join(sentences)


def _records_disagree(required: Values, found: Values, language: Language) -> str:
    template = gettext_noop("Another record, from %(at)s, has %(inside)s animals inside. Both cannot be true.")
    return language.say(template, at=language.moment(found["at"]), inside=found["inside"])


def _smaller_claim_earns_more(required: Values, found: Values, language: Language) -> str:
    dropped = (code for code in required["interventions"] if code not in found["interventions"])
    return language.say(
        gettext_noop("The full claim earns %(required)s%%. The year earns %(found)s%% without: %(dropped)s."),
        required=language.number(required["percent"]),
        found=language.number(found["percent"]),
        dropped="; ".join(language.say(INTERVENTIONS[code]) for code in dropped),
    )


TEXTS = Texts(
    findings={
        **{condition.code: condition.loss for condition in CONDITIONS},
        "below_minimum": BELOW_MINIMUM,
        "open_window": Loss(
            gettext_noop("No time in yet"),
            _open_window,
            lost_to=gettext_noop("a missing time in"),
            remedy=gettext_noop("Add the time at which the herd came in. The hours can then still count."),
        ),
        "animals_left_inside": Loss(
            gettext_noop("Animals left inside"),
            _animals_left_inside,
            lost_to=gettext_noop("animals left inside"),
            remedy=gettext_noop("Put animals that must stay inside in the sick bay, and count them there."),
        ),
        "sick_bay_over_capacity": Loss(
            gettext_noop("Sick bay over capacity"),
            compared("sick_bay", gettext_noop("%(found)s in the sick bay, which has room for %(required)s.")),
            lost_to=gettext_noop("an overfull sick bay"),
            remedy=gettext_noop("If your sick bay has more places, enter them in the enrolment."),
        ),
        "animals_seen_inside": Loss(
            gettext_noop("Animals seen inside"),
            happened(gettext_noop("Animals were seen inside on %(at)s, needs none while out.")),
            lost_to=gettext_noop("animals seen inside"),
            remedy=gettext_noop("Close the way back to the stable while the herd is out."),
        ),
        "records_disagree": Loss(
            gettext_noop("Records disagree"),
            _records_disagree,
            lost_to=gettext_noop("records that disagree"),
            remedy=gettext_noop("Correct or withdraw the record that is wrong."),
        ),
        disallowed.CODE: disallowed.LOSS,
        "cleaning_frequency_short": Loss(
            gettext_noop("Cleaned too little for the claim"),
            _cleaning_frequency_short,
            lost_to=gettext_noop("cleaning too little"),
            remedy=gettext_noop(
                "Check the scraper’s or robot’s schedule. If the passes were made, log them or enter the daily totals."
            ),
        ),
        "hours_capped": Remark(
            gettext_noop("More hours than can earn"),
            compared("hours", gettext_noop("%(found)s h count, of which at most %(required)s h earn.")),
        ),
        "below_advised_range": Remark(
            gettext_noop("Below the advised range"),
            compared(
                "hours",
                gettext_noop("%(found)s h count. They earn, but the advice’s examples start at %(required)s h."),
            ),
        ),
        "smaller_claim_earns_more": Remark(gettext_noop("A smaller claim earns more"), _smaller_claim_earns_more),
    },
    steps={
        "counted_hours": StepText(
            gettext_noop("Hours that count"), gettext_noop("%(counted)s of %(windows)s whole-herd windows")
        ),
        "capped_hours": StepText(gettext_noop("Hours that earn"), gettext_noop("the lesser of %(hours)s and %(most)s")),
        "grazing_percent": StepText(
            gettext_noop("Reduction by grazing (ERw)"),
            "%(rate)s × %(summer_factor)s × %(hours)s / %(days)s",
        ),
        "grazing_by_floor": StepText(
            gettext_noop("Reduction by grazing (ERw)"), "(%(rates)s) × %(summer_factor)s / %(days)s"
        ),
        "floor_percent": StepText(FLOOR, gettext_noop("(%(earned)s) / %(days)s days")),
        "no_floor_percent": StepText(FLOOR, gettext_noop("these rules grant nothing for interventions")),
        "combined_percent": StepText(gettext_noop("Together"), "%(floor)s + %(grazing)s × (100 − %(floor)s) / 100"),
        "rounded_percent": StepText(REDUCTION, gettext_noop("%(sum)s rounded down")),
        "hours_step": StepText(REDUCTION, gettext_noop("%(amount)s h reach the step of %(at_least)s")),
        "hours_no_step": StepText(REDUCTION, gettext_noop("%(amount)s h, and the first step is %(at_least)s")),
    },
    readings={
        "own-factor": gettext_noop("A stable with its own emission factor claims no interventions."),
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
        "spread-passes": gettext_noop("Passes count toward a day’s number only if they are spread over it."),
        "best-hours": gettext_noop("Over the cap, the hours on the floor with the highest rate earn."),
        "dutch-hours": gettext_noop("Under the Dutch rule all whole-herd hours count, however the floor was cleaned."),
    },
    declarations={
        Declaration.NOBODY_STAYS_IN: gettext_noop(
            "During grazing no animal stays in or walks back to a milking robot, young stock in the same section "
            "included. Only the sick bay is excepted."
        ),
        Declaration.RUBBER_COVERS_40: gettext_noop("Rubber covers 40%% of the solid floor."),
        Declaration.RUBBER_COVERS_90: gettext_noop("Rubber covers 90%% of the solid floor."),
        Declaration.BEST_CLEANING_ORDER: gettext_noop("Scraping and flushing go in the order that cleans best."),
    },
    control_points={
        **{code: text for condition in CONDITIONS for code, text in condition.control_points.items()},
        "herd_out": gettext_noop(
            "While the herd is logged as out, only the sick bay has animals, and no more than logged."
        ),
        "frequency": gettext_noop(
            "The scraper, robot or water runs as often as claimed, in proportion to the hours inside."
        ),
    },
)
