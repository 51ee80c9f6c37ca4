from calculations.measures import empty_wording
from calculations.measures.chores import ChoreText
from calculations.measures.empty_wording import PIT_TEXTS, blaming, overdue
from calculations.measures.texts import Loss, StepText, Texts, Values, always
from calculations.messages import gettext_noop
from calculations.wording.language import Language

CAUTIONS = {
    "drying": gettext_noop("Never shorten the drying or airing of a calf house. It protects the calves and you."),
}
CHORES = {
    "clear_floor": ChoreText(
        done=gettext_noop("Floor cleared."),
        due=gettext_noop("Clear the floor by {deadline}"),
        overdue=gettext_noop("The floor is not cleared. Only the days after that count."),
        lapsed="",
        hint="",
        reminder=gettext_noop("The floor is not yet cleared. Do that on %(date)s at the latest."),
    ),
    "empty_pit": ChoreText(
        **PIT_TEXTS,
        overdue="",
        lapsed=gettext_noop("Was the pit emptied after all?"),
        hint=gettext_noop("Then drying days count too, and the ventilation need not be logged."),
    ),
    "log_ventilation": ChoreText(
        done=gettext_noop("Today’s ventilation is logged."),
        due=gettext_noop("How is the ventilation today?"),
        overdue="",
        lapsed="",
        hint=gettext_noop(
            "Over a full pit, a day with active ventilation does not count. Dry as long as needed all the same."
        ),
        reminder="",
    ),
}


def _ventilation_active(required: Values, found: Values, language: Language) -> str:
    if "pit" in found:
        template = gettext_noop("Ventilation was active over a full pit, which was emptied on %(date)s.")
        return language.say(template, date=language.day(found["pit"]))
    return language.say(
        gettext_noop("Ventilation was active. Unless the pit was emptied promptly, only off or minimal counts.")
    )


_OWN = Texts(
    findings={
        "floor_not_cleared": Loss(
            gettext_noop("Floor not cleared in time"),
            overdue(
                gettext_noop("No clearing of the floor is logged, needs one by %(by)s."),
                gettext_noop("The floor was cleared on %(date)s, needs it by %(by)s. Only the dates after it count."),
            ),
            lost_to=gettext_noop("a floor that was not cleared in time"),
            remedy=gettext_noop("Plan the clearing for the day that the last calf leaves."),
        ),
        "ventilation_active": Loss(
            gettext_noop("Ventilation active"),
            blaming(_ventilation_active),
            lost_to=gettext_noop("ventilating over a full pit"),
            remedy=gettext_noop("Empty the pit at the start, and drying days count too. Never shorten the drying."),
        ),
        "ventilation_not_logged": Loss(
            gettext_noop("Ventilation not logged"),
            blaming(
                always(
                    gettext_noop(
                        "Ventilation is not logged. Unless the pit was emptied promptly, only off or minimal counts."
                    )
                )
            ),
            lost_to=gettext_noop("ventilation that was not logged"),
            remedy=gettext_noop("Log the ventilation for these days, or empty the pit at the start."),
        ),
    },
    steps={
        "empty_days": StepText(
            gettext_noop("Empty days that count"), gettext_noop("all periods together: %(days)s rounded down")
        ),
        "mean_days": StepText(gettext_noop("Mean over the agreed years"), "(%(totals)s) / %(count)s"),
    },
    readings={
        "late-clearing": gettext_noop("When the floor is cleared late, the dates after that count."),
        "drying-days": gettext_noop("Drying days over an emptied pit count."),
        "average-as-agreed": gettext_noop("An average reaches back only over years that were enrolled for it."),
        "averaging": gettext_noop("The step follows the mean of the agreed years."),
    },
    declarations={},
    control_points={
        "floor_clear": gettext_noop("The floor is free of all manure and organic matter."),
        "no_air_over_the_pit": gettext_noop("The pit was emptied at the start, or else no air is actively moved."),
    },
)
TEXTS = Texts.joined([empty_wording.TEXTS, _OWN])
