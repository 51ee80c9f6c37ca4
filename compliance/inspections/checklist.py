"""What to look at in a stable: its measure's control points, and what the farmer declared."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext_noop

from calculations.enrolment import Enrolment
from calculations.exact import plain
from calculations.rulesets import schema
from calculations.vocabulary import CleaningNeed, Floor
from calculations.wording import labels
from compliance.web.language import LANGUAGE, say

CONTROL_POINTS = "Kritische (controle)punten"
TEXTS = labels.DECLARATIONS | {
    "as_enrolled": gettext_noop("The animals, the floor and the number of places are as enrolled."),
    "herd_out": gettext_noop(
        "While the herd is logged as out, only the sick bay has animals, and no more than logged."
    ),
    "long_enough": gettext_noop("The herd can stay out for %(hours)s unbroken hours."),
    "floor_cleaned": gettext_noop("The manure is off the floor within %(hours)s hours of turnout."),
    "floor_flushed": gettext_noop("After turnout the floor is both scraped and flushed, with %(litres)s l/m²."),
    "floor_stays_clean": gettext_noop("Nothing soils the floor while the herd is out."),
    "frequency": gettext_noop(
        "The scraper, robot or water runs as often as claimed, in proportion to the hours inside."
    ),
    "stable_empty": gettext_noop("While it is logged as empty, the stable has no animals at all."),
    "pit_empty": gettext_noop("The pit was emptied."),
    "litter_untouched": gettext_noop("Any manure that is left lies undisturbed."),
    "floor_clear": gettext_noop("The floor is free of all manure and organic matter."),
    "no_air_over_the_pit": gettext_noop("The pit was emptied at the start, or else no air is actively moved."),
}


class Point(NamedTuple):
    code: str
    source: str = ""
    terms: dict[str, str] = {}

    @property
    def text(self) -> str:
        return say(TEXTS[self.code], **{name: LANGUAGE.number(value) for name, value in self.terms.items()})


def checklist(enrolment: Enrolment) -> list[Point]:
    return [
        Point("as_enrolled"),
        *_control_points(enrolment),
        *(Point(code.value) for code in enrolment.declarations()),
    ]


def _control_points(enrolment: Enrolment) -> Iterator[Point]:
    match enrolment.rules.measures.get(enrolment.measure):
        case schema.DailyGrazingRules() as rules:
            yield from _daily_points(enrolment, rules)
        case schema.HourThresholdRules():
            yield Point("herd_out")
        case schema.ContinuousGrazingRules() as rules:
            manure = "litter_untouched" if enrolment.floor == Floor.LITTERED else "pit_empty"
            yield from (Point(code, rules.steps.source.document) for code in ("stable_empty", manure))
        case schema.VealVacancyRules() as rules:
            source = f"{rules.steps.source.document}, {CONTROL_POINTS}"
            yield from (Point(code, source) for code in ("stable_empty", "floor_clear", "no_air_over_the_pit"))


def _daily_points(enrolment: Enrolment, rules: schema.DailyGrazingRules) -> Iterator[Point]:
    source = f"{rules.floor_source.document}, {CONTROL_POINTS}"
    yield Point("herd_out", source)
    yield Point("long_enough", source, {"hours": plain(rules.shortest_window.value)})
    yield Point("floor_cleaned", source, {"hours": plain(rules.cleaning_deadline.value)})
    if enrolment.floor and rules.floors[enrolment.floor].cleaning == CleaningNeed.MECHANICAL_AND_WATER:
        yield Point("floor_flushed", source, {"litres": plain(rules.flush_volume.value)})
    yield Point("floor_stays_clean", source)
    if any(
        rules.interventions[one].mechanical_passes or rules.interventions[one].water_passes
        for one in enrolment.interventions
    ):
        yield Point("frequency", source)
