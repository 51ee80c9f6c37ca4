"""A window counts only if nothing soils the floor in it.

Source: WeComV, advies over beweiding per vloertype, Kritische (controle)punten.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from calculations.enrolment import Enrolment
from calculations.local_year import Flags
from calculations.measures.daily_grazing.condition import Condition, Evidence, Terms
from calculations.measures.texts import Loss, happened
from calculations.messages import gettext_noop
from calculations.timeline import Series, Span
from calculations.vocabulary import CleaningNeed, Kind

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules


class FloorStaysClean(Condition):
    code = "floor_soiled"
    loss = Loss(
        gettext_noop("Floor soiled"),
        happened(gettext_noop("The floor was soiled on %(at)s, needs to stay clean while out.")),
        lost_to=gettext_noop("a soiled floor"),
        remedy=gettext_noop("Do work that soils the floor before turnout, or once the herd is back."),
    )
    control_points = {
        "floor_stays_clean": gettext_noop("Nothing soils the floor while the herd is out."),
    }

    def holds(self, need: CleaningNeed) -> Flags:
        return self._soilings.count_within(self.starts + 1, self.ends - 1) <= 0

    def evidence(self, window: Span, need: CleaningNeed) -> Evidence:
        soiled = self._soilings.inside(window.start, window.end)
        found = {"soilings": len(soiled), "at": self.case.calendar.isoformat(self._soilings.instant(soiled[0]))}
        return [*self._soilings.named(soiled), *window.records], {"soilings": 0}, found

    @staticmethod
    def to_check(rules: DailyGrazingRules, enrolment: Enrolment) -> Terms:
        return {"floor_stays_clean": {}}

    @cached_property
    def _soilings(self) -> Series:
        return self.case.timeline.events(Kind.SOILING)
