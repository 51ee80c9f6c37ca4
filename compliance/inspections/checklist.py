"""What to look at in a stable: its measure's control points, and what the farmer declared."""

from django.utils.translation import gettext_noop

from calculations import measures
from calculations.enrolment import Enrolment
from calculations.measures.definition import ControlPoint
from calculations.wording import labels
from compliance.web.language import LANGUAGE, say

TEXTS = {
    "as_enrolled": gettext_noop("The animals, the floor and the number of places are as enrolled."),
    **measures.TEXTS.control_points,
    **labels.DECLARATIONS,
}


class Point(ControlPoint):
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
