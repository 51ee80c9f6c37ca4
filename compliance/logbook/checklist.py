"""What to look at in a stable: its measure's control points, and what the farmer declared."""

from django.utils.translation import gettext_noop

from calculations import measures
from calculations.enrolment import Enrolment
from calculations.measures.definition import ControlPoint
from calculations.vocabulary import Scope
from calculations.wording import labels
from compliance.web.language import LANGUAGE, say

TEXTS = {
    "as_enrolled": gettext_noop("The animals, the floor and the number of places are as enrolled."),
    **measures.TEXTS.control_points,
    **labels.DECLARATIONS,
}


CORRECT_THE_ENROLMENT, RECORD_A_SIGHTING = "correct_enrolment", "record_sighting"
FOLLOWS_FROM_A_NO = {
    **dict.fromkeys(
        ["as_enrolled", "rubber_covers_40", "rubber_covers_90", "year_round_factor"], CORRECT_THE_ENROLMENT
    ),
    **dict.fromkeys(["herd_out", "stable_empty"], RECORD_A_SIGHTING),
    **dict.fromkeys(["frequency", "best_cleaning_order"], f"disallow_{Scope.FLOOR}"),
}


class Point(ControlPoint):
    @property
    def ruling(self) -> str:
        """Return what follows from a "no". Most points are conditions on the animals' absence."""
        return FOLLOWS_FROM_A_NO.get(self.code, f"disallow_{Scope.ABSENCE}")

    @property
    def text(self) -> str:
        return say(TEXTS[self.code], **{name: LANGUAGE.number(value) for name, value in self.terms.items()})


def checklist(enrolment: Enrolment) -> list[Point]:
    """A year with changes has the points of each of its stretches."""
    rules = measures.rules_of(enrolment)
    points = {point.code: point for terms in enrolment.states() for point in rules.control_points(terms)}
    return [
        Point("as_enrolled"),
        *map(Point._make, points.values()),
        *(Point(code.value) for code in enrolment.declarations()),
    ]
