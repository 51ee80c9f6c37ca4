"""Wording that several parts of a statement share."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from compliance.documents import Cell, Figures
from compliance.logbook.models import AuthorRole
from compliance.registry.models import ForceMajeure
from compliance.statements.evidence.content import Hardship, StablePart
from compliance.web.language import LANGUAGE

FIGURE_LABELS = {
    "reduction_percent": _("Reduction earned"),
    "baseline_kg": _("Without measures"),
    "avoided_kg": _("Avoided"),
    "emitted_kg": _("Emitted"),
}
COMPLETE = _("To my knowledge these logbooks are true and complete, and no stable of the farm is left out.")


def figure(name: str, value: str) -> str:
    return LANGUAGE.number(value) + ("%" if name.endswith("_percent") else " kg")


def figures(amounts: Mapping[str, Any]) -> Figures:
    return Figures([(str(label), figure(name, amounts[name])) for name, label in FIGURE_LABELS.items()])


def commitment(part: StablePart) -> Cell:
    enrolment, result = part["enrolment"], part["result"]
    if enrolment is None or result is None or part["commitment_met"] is None:
        return Cell(gettext("No commitment"), tone="muted")
    if part["commitment_met"]:
        return Cell(gettext("Met"), tone="success")
    points = LANGUAGE.number(str(Decimal(enrolment["committed_percent"]) - Decimal(result["reduction_percent"])))
    return Cell(gettext("Not met"), gettext("%(points)s points short") % {"points": points}, "error")


def force_majeure(one: Hardship) -> str:
    days = " – ".join(map(LANGUAGE.day, dict.fromkeys([one["first_day"], one["last_day"]])))
    return f"{ForceMajeure.Cause(one['cause']).label}, {days} ({AuthorRole(one['role']).label}): {one['note']}"
