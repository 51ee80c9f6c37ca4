"""An enrolment's fields in words, for documents."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.wording import labels
from compliance.logbook.querysets import ENROLMENT
from compliance.web.language import LANGUAGE, say

ENROLMENT_LABELS = {
    "measure": _("Measure"),
    "category": _("Animals"),
    "places": _("Animal places"),
    "sick_bay_places": _("Places in the sick bay"),
    "floor": _("Floor"),
    "interventions": _("Floor interventions"),
    "averaging_years": _("Years to average over"),
    "emission_factor": _("Own emission factor"),
    "factor_basis": _("Basis of that factor"),
    "committed_percent": _("Commitment"),
    "rules": _("Rule set"),
}
FACTOR_BASES = {"declared": _("Declared by the farmer"), "granted": _("Granted")}
CODES = {"measure": labels.MEASURES, "category": labels.CATEGORIES, "floor": labels.FLOORS, "rules": labels.RULE_SETS}


def enrolment_value(field: str, value: Any) -> str:
    if field in CODES:
        return say(CODES[field][value])
    if field == "interventions":
        return "; ".join(say(labels.INTERVENTIONS[code]) for code in value)
    if field == "factor_basis":
        return str(FACTOR_BASES[value])
    return LANGUAGE.number(value) + {"committed_percent": "%", "emission_factor": " kg"}.get(field, "")


def enrolment_facts(details: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [
        (str(label), enrolment_value(field, details[field]))
        for field, label in ENROLMENT_LABELS.items()
        if details[field] not in (None, []) and (field, details[field]) != ("averaging_years", 1)
    ]


def kind_label(kind: str) -> str:
    return str(_("Enrolment")) if kind == ENROLMENT else say(labels.KINDS[kind])
