"""Wording that several parts of a statement share."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from compliance.documents import Cell, Figures
from compliance.logbook.models import AuthorRole
from compliance.permits.models import PermitStatus
from compliance.registry.models import ForceMajeure
from compliance.statements.evidence.content import Content, Hardship, StablePart
from compliance.web.language import LANGUAGE

FIGURE_LABELS = {
    "reduction_percent": _("Reduction earned"),
    "timely_percent": _("Logged in time"),
    "baseline_kg": _("Without measures"),
    "avoided_kg": _("Avoided"),
    "emitted_kg": _("Emitted"),
}
COMPLETE = _("To my knowledge these logbooks are true and complete, and no stable of the farm is left out.")


def figure(name: str, value: str) -> str:
    return LANGUAGE.number(value) + ("%" if name.endswith("_percent") else " kg")


def figures(amounts: Mapping[str, Any]) -> Figures:
    shown = {name: label for name, label in FIGURE_LABELS.items() if name in amounts}
    return Figures([(str(label), figure(name, amounts[name])) for name, label in shown.items()])


class Required(NamedTuple):
    percent: str
    figure: str
    """This is the key of the figure in a result that must reach it."""


def required_percentages(content: Content) -> dict[str, Required | None]:
    """Return them by stable, if a confirmed permit covers the year."""
    permit = content["judgement"]["permit"] if "judgement" in content else None
    lines = permit["stables"] if permit and permit["status"] == PermitStatus.CONFIRMED else []
    name = "timely_percent" if permit and permit["timely_only"] else "reduction_percent"
    return {line["stable"]: Required(one, name) if (one := line["required_percent"]) else None for line in lines}


def outcome(part: StablePart, required: Required | None) -> Cell:
    """A stable is held against its permit or, if that requires nothing of it, against its own commitment."""
    enrolment, result = part["enrolment"], part["result"]
    target, name = required or (enrolment and enrolment["committed_percent"], "reduction_percent")
    if result is None or not target:
        return Cell(gettext("No commitment"), tone="muted")
    if (short := Decimal(target) - Decimal(str(result.get(name)))) > 0:
        return Cell(
            gettext("Not met"), gettext("%(points)s points short") % {"points": LANGUAGE.number(str(short))}, "error"
        )
    is_its_own_word = not required and "rulings" in part
    return Cell(gettext("Met"), gettext("own commitment")) if is_its_own_word else Cell(gettext("Met"), tone="success")


def force_majeure(one: Hardship) -> str:
    days = " – ".join(map(LANGUAGE.day, dict.fromkeys([one["first_day"], one["last_day"]])))
    return f"{ForceMajeure.Cause(one['cause']).label}, {days} ({AuthorRole(one['role']).label}): {one['note']}"
