"""A window counts only if it lasts for four unbroken hours.

Source: WeComV, advies over beweiding per vloertype, Kritische (controle)punten. The figure is `shortest_window`.
"""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

from calculations.enrolment import Enrolment
from calculations.exact import plain
from calculations.local_year import Flags
from calculations.measures.daily_grazing.condition import Condition, Evidence, Terms
from calculations.measures.texts import Loss, Values
from calculations.messages import gettext_noop
from calculations.timeline import Span
from calculations.times import HOUR, SECOND
from calculations.vocabulary import CleaningNeed
from calculations.wording.language import Language

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules


def _message(required: Values, found: Values, language: Language) -> str:
    lasted, needed = language.duration(found["seconds"]), language.duration(required["seconds"])
    return language.say(gettext_noop("Out %(found)s, needs %(required)s."), found=lasted, required=needed)


class LongEnough(Condition):
    code = "too_short"
    loss = Loss(
        gettext_noop("Out too briefly"),
        _message,
        lost_to=gettext_noop("coming in too early"),
        remedy=gettext_noop("Turn the herd out earlier on days that may turn bad. The animals always come first."),
    )
    control_points = {
        "long_enough": gettext_noop("The herd can stay out for %(hours)s unbroken hours."),
    }

    def holds(self, need: CleaningNeed) -> Flags:
        return self.ends - self.starts >= ceil(self.rules.shortest_window.value * HOUR)

    def evidence(self, window: Span, need: CleaningNeed) -> Evidence:
        required = {"seconds": self.rules.shortest_window.value * HOUR // SECOND}
        return window.records, required, {"seconds": (window.end - window.start) // SECOND}

    @staticmethod
    def to_check(rules: DailyGrazingRules, enrolment: Enrolment) -> Terms:
        return {"long_enough": {"hours": plain(rules.shortest_window.value)}}
