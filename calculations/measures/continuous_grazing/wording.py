from calculations.measures import empty_wording
from calculations.measures.chores import ChoreText
from calculations.measures.empty_wording import PIT_TEXTS, overdue
from calculations.measures.texts import Loss, Remark, StepText, Texts, Values, compared
from calculations.messages import gettext_noop
from calculations.vocabulary import Declaration
from calculations.wording.language import Language

LONGEST_PERIOD = gettext_noop("Longest empty period")
CHORES = {
    "empty_pit": ChoreText(
        **PIT_TEXTS, overdue=gettext_noop("The pit is not emptied. Only the days after that count."), lapsed="", hint=""
    ),
}


def _outside_grazing_season(required: Values, found: Values, language: Language) -> str:
    template = gettext_noop(
        "Days outside the months %(first_month)s to %(last_month)s, which the steps assume: %(days)s. They still count."
    )
    return language.say(template, **required, days=language.number(found["days"]))


_OWN = Texts(
    findings={
        "pit_not_emptied": Loss(
            gettext_noop("Pit not emptied in time"),
            overdue(
                gettext_noop("No emptying of the pit is logged, needs one by %(by)s."),
                gettext_noop("The pit was emptied on %(date)s, needs it by %(by)s. Only the dates after it count."),
            ),
            lost_to=gettext_noop("a pit that was not emptied in time"),
            remedy=gettext_noop("Book the emptying for the day that the stable goes empty."),
        ),
        "not_the_longest_period": Loss(
            gettext_noop("Not the longest period"),
            compared(
                "days", gettext_noop("Days in this period: %(found)s. Only the longest counts, which has %(required)s.")
            ),
            lost_to=gettext_noop("a split season"),
            remedy=gettext_noop(
                "Only one unbroken period counts. When heat or drought calls for it, bring the animals in all the same."
            ),
        ),
        "outside_grazing_season": Remark(gettext_noop("Outside the grazing season"), _outside_grazing_season),
    },
    steps={
        "longest_period": StepText(
            LONGEST_PERIOD, gettext_noop("%(first_date)s to %(last_date)s: %(days)s rounded down")
        ),
        "no_period": StepText(LONGEST_PERIOD, gettext_noop("no period counts")),
    },
    readings={
        "early-pit": gettext_noop("The pit may be emptied on the date before turnout."),
        "late-pit": gettext_noop("When the pit is emptied late, the dates after that count."),
        "litter": gettext_noop("Mucking out promptly is allowed; disturbing the litter later splits the period."),
        "longest-period": gettext_noop("The period with the most counted time within the year decides."),
        "outside-season": gettext_noop("Time outside the grazing season counts."),
        "printed-steps": gettext_noop("The printed steps are earned, not the formula behind them."),
        "steps-for-all-categories": gettext_noop("The steps printed for suckler cows serve the other categories too."),
    },
    declarations={
        Declaration.AT_PASTURE: gettext_noop("While the stable is empty, the animals are at pasture."),
    },
    control_points={
        "pit_empty": gettext_noop("The pit was emptied."),
        "litter_untouched": gettext_noop("Any manure that is left lies undisturbed."),
    },
)
TEXTS = Texts.joined([empty_wording.TEXTS, _OWN])
