"""A window counts only if the floor is cleaned, in the way that it needs, within two hours of turnout.

Source: WeComV, advies over beweiding per vloertype, Kritische (controle)punten, and notes 4 to 6 of Tabel 2.
The figures are `cleaning_deadline` and `flush_volume`.
"""

from __future__ import annotations

from functools import cached_property
from math import floor
from typing import TYPE_CHECKING

import numpy as np

from calculations.enrolment import Enrolment
from calculations.exact import plain
from calculations.local_year import Flags
from calculations.measures.daily_grazing.condition import Condition, Evidence, Terms
from calculations.measures.texts import Loss, Values
from calculations.messages import gettext_noop
from calculations.timeline import Span
from calculations.times import HOUR
from calculations.vocabulary import CleaningNeed
from calculations.wording.language import Language

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules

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


def _message(required: Values, found: Values, language: Language) -> str:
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


class CleanedInTime(Condition):
    code = "not_cleaned_in_time"
    loss = Loss(
        gettext_noop("Floor not cleaned in time"),
        _message,
        lost_to=gettext_noop("cleaning too late"),
        remedy=gettext_noop("Clean right after turnout. If you did, log that pass with its time."),
    )
    control_points = {
        "floor_cleaned": gettext_noop("The manure is off the floor within %(hours)s hours of turnout."),
        "floor_flushed": gettext_noop("After turnout the floor is both scraped and flushed, with %(litres)s l/m²."),
    }

    def holds(self, need: CleaningNeed) -> Flags:
        return self._cleaned_by_need[need]

    def evidence(self, window: Span, need: CleaningNeed) -> Evidence:
        deadline = window.start + self._allowed
        timeline, year = self.case.timeline, self.case.calendar
        all_series = (timeline.mechanical, timeline.water, timeline.manual)
        mechanical, water, manual = passes = [series.within(window.start, deadline) for series in all_series]
        in_time = [record for series, at in zip(all_series, passes, strict=True) for record in series.named(at)]
        late = [record for series in all_series for record in series.named(series.inside(deadline, window.end)[:1])]
        first_late = sorted(late, key=lambda record: record.start)[:1]
        required = {
            "cleaning": need.value,
            "litres_per_m2": plain(self.rules.flush_volume.value),
            "from": year.isoformat(window.start),
            "by": year.isoformat(deadline),
        }
        found = {
            "mechanical_passes": len(mechanical),
            "water_passes": len(water),
            "manual_passes": len(manual),
            "litres_per_m2": plain(timeline.water.litres(water)),
            "next_pass": first_late[0].start.isoformat(year.zone) if first_late else None,
        }
        return [*window.records, *in_time, *first_late], required, found

    @staticmethod
    def to_check(rules: DailyGrazingRules, enrolment: Enrolment) -> Terms:
        needs_both = enrolment.floor and rules.floors[enrolment.floor].cleaning == CleaningNeed.MECHANICAL_AND_WATER
        flushed = {"floor_flushed": {"litres": plain(rules.flush_volume.value)}} if needs_both else {}
        return {"floor_cleaned": {"hours": plain(rules.cleaning_deadline.value)}, **flushed}

    @property
    def _allowed(self) -> int:
        return floor(self.rules.cleaning_deadline.value * HOUR)

    @cached_property
    def _cleaned_by_need(self) -> dict[CleaningNeed, Flags]:
        timeline, enough = self.case.timeline, self.rules.flush_volume.value
        deadlines = self.starts + self._allowed
        mechanical, watered, manual = (
            series.count_within(self.starts, deadlines) > 0
            for series in (timeline.mechanical, timeline.water, timeline.manual)
        )
        flushed = watered.copy()
        for index in np.flatnonzero(watered).tolist():
            flushed[index] = (
                timeline.water.litres(timeline.water.within(self.starts[index], deadlines[index])) >= enough
            )
        return {
            CleaningNeed.ANY: mechanical | watered | manual,
            CleaningNeed.MECHANICAL: mechanical,
            CleaningNeed.WATER: flushed,
            CleaningNeed.MECHANICAL_OR_WATER: mechanical | flushed,
            CleaningNeed.MECHANICAL_AND_WATER: mechanical & flushed,
        }
