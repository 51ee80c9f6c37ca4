"""The words that the measures for an empty stable share."""

from calculations.measures import disallowed
from calculations.measures.definition import Headline
from calculations.measures.texts import BELOW_MINIMUM, REDUCTION, Loss, StepText, Texts, Values, Wording
from calculations.messages import gettext_noop
from calculations.vocabulary import Kind
from calculations.wording.language import Language

INTERRUPTIONS = {
    Kind.ANIMALS_INSIDE: gettext_noop("Animals were seen inside on %(at)s."),
    Kind.SOILING: gettext_noop("The floor was soiled on %(at)s."),
    Kind.LITTER_DISTURBED: gettext_noop("The litter was disturbed on %(at)s."),
}
HEADLINE = Headline("counted_days", gettext_noop("Empty days that count"))
CALENDAR_NOTE = gettext_noop("A day on which the stable was empty in part is marked, and adds only that part.")
PIT_TEXTS = {
    "done": gettext_noop("Pit emptied."),
    "due": gettext_noop("Empty the pit by {deadline}"),
    "reminder": gettext_noop("The pit is not yet emptied. Do that on %(date)s at the latest."),
}


def blaming(wording: Wording) -> Wording:
    """Start with the interruption, if that is why a chore was needed again."""

    def word(required: Values, found: Values, language: Language) -> str:
        if "blames" not in found:
            return wording(required, found, language)
        cause = language.say(INTERRUPTIONS[found["by"]], at=language.moment(found["at"]))
        effect = language.say(gettext_noop("What was done before that does not count for the time after it."))
        return f"{cause} {effect} {wording(required, found, language)}"

    return word


def overdue(never: str, late: str) -> Wording:
    def word(required: Values, found: Values, language: Language) -> str:
        if found["date"] is None:
            return language.say(never, by=language.day(required["by"]))
        return language.say(late, by=language.day(required["by"]), date=language.day(found["date"]))

    return blaming(word)


def _period_interrupted(required: Values, found: Values, language: Language) -> str:
    cause = language.say(INTERRUPTIONS[found["by"]], at=language.moment(found["at"]))
    effect = language.say(gettext_noop("That date does not count, and the period after it starts anew."))
    return f"{cause} {effect}"


TEXTS = Texts(
    findings={
        "below_minimum": BELOW_MINIMUM,
        disallowed.CODE: disallowed.LOSS,
        "period_interrupted": Loss(
            gettext_noop("Period interrupted"),
            _period_interrupted,
            lost_to=gettext_noop("an interruption"),
            remedy=gettext_noop(
                "House animals that must come in elsewhere, and leave litter and floor alone. "
                "After animals were inside, empty the pit again."
            ),
        ),
    },
    steps={
        "days_step": StepText(REDUCTION, gettext_noop("%(amount)s days reach the step of %(at_least)s")),
        "days_no_step": StepText(REDUCTION, gettext_noop("%(amount)s of the %(at_least)s days for the first step")),
    },
    readings={
        "clock-days": gettext_noop("Parts of days add up by the local clock, and the sum is rounded down once."),
        "interruption": gettext_noop("An interruption splits a period, and its date does not count."),
        "soiling-keeps-pit": gettext_noop("Soiling does not fill the pit, but animals inside do."),
        "prompt": gettext_noop("Emptying and clearing are prompt in the first few dates of a period."),
    },
    declarations={},
    control_points={
        "stable_empty": gettext_noop("While it is logged as empty, the stable has no animals at all."),
    },
)
