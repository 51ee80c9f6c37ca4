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
    return [
        Point("as_enrolled"),
        *map(Point._make, measures.rules_of(enrolment).control_points(enrolment)),
        *(Point(code.value) for code in enrolment.declarations()),
    ]
