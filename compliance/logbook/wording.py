"""An enrolment's fields in words, for documents."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.wording import labels
from compliance.logbook.chain import enrolment_in
from compliance.logbook.models import Hold
from compliance.logbook.querysets import ENROLMENT
from compliance.web.language import LANGUAGE, say

ENROLMENT_LABELS = {
    "measure": _("Measure"),
    "category": _("Animals"),
    "places": _("Animal places"),
    "sick_bay_places": _("Places in the sick bay"),
    "floor": _("Floor"),
    "interventions": _("Floor interventions"),
    "changes": _("Changes within the year"),
    "averaging_years": _("Years to average over"),
    "emission_factor": _("Own emission factor"),
    "factor_basis": _("Basis of that factor"),
    "committed_percent": _("Commitment"),
    "rules": _("Rule set"),
}
TERMS = ("floor", "interventions")
FACTOR_BASES = {"declared": _("Declared by the farmer"), "granted": _("Granted")}
CODES = {"measure": labels.MEASURES, "category": labels.CATEGORIES, "floor": labels.FLOORS, "rules": labels.RULE_SETS}


def enrolment_value(field: str, value: Any) -> str:
    if field in CODES:
        return say(CODES[field][value])
    if field == "interventions":
        return "; ".join(say(labels.INTERVENTIONS[code]) for code in value)
    if field == "changes":
        return "\n".join(f"{LANGUAGE.day(change['from'])}: {_terms(change)}" for change in value)
    if field == "factor_basis":
        return str(FACTOR_BASES[value])
    return LANGUAGE.number(value) + {"committed_percent": "%", "emission_factor": " kg"}.get(field, "")


def enrolment_facts(details: Mapping[str, Any]) -> list[tuple[str, str]]:
    facts = []
    for field, label in ENROLMENT_LABELS.items():
        value = details.get(field)
        if field == "changes":
            facts += stretches(details)
        elif value not in (None, []) and (field, value) != ("averaging_years", 1):
            facts += [] if field in TERMS and details.get("changes") else [(str(label), enrolment_value(field, value))]
    return facts


def stretches(details: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return the dates and terms of each stretch of a year that has changes."""
    if not details.get("changes"):
        return []
    enrolment = enrolment_in(dict(details))
    return [
        (f"{LANGUAGE.day(first.isoformat())} – {LANGUAGE.day(last.isoformat())}", _terms(terms.as_dict()))
        for first, last, terms in enrolment.stretches(enrolment.changes[0].since.year)
    ]


def _terms(given: Mapping[str, Any]) -> str:
    return "; ".join(
        enrolment_value(field, given[field]) or str(_("No interventions")) for field in TERMS if field in given
    )


def kind_label(kind: str) -> str:
    return str(_("Enrolment")) if kind == ENROLMENT else say(labels.KINDS[kind])


def hold_text(hold: Hold) -> str:
    value = _("none") if hold.value in (None, []) else enrolment_value(hold.field, hold.value)
    words = {"field": ENROLMENT_LABELS[hold.field], "value": value}
    if hold.is_barred:
        return _("%(field)s: not %(value)s") % words
    is_a_limit = hold.field == "interventions" and hold.value
    return (_("%(field)s: at most %(value)s") if is_a_limit else "%(field)s: %(value)s") % words
