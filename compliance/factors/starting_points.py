"""The inputs from which a "why" page starts."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from calculations import rulesets
from calculations.models.parameters import inputs
from calculations.models.tan import groups_of
from calculations.vocabulary import Category, Floor, Measure, Verdict

STANDARD_STABLE = {name: one.default for name, one in inputs("puddle").items() if name != "grazing_hours"}
EXAMPLES: dict[str, dict[str, Any]] = {
    Measure.DAILY_GRAZING: {"hours": 6, "days": 120, "floor": Floor.A_SLATTED, **STANDARD_STABLE},
    Measure.CONTINUOUS_GRAZING: {"days": 180, **groups_of("R-2")[0]},
    # The advice prints neither of the last two for a calf, so they are made up.
    Measure.VEAL_VACANCY: {"vacancy_days": 38, "tan_kg": 12, "pit_m2": 1.8},
}


def own_inputs(enrolment: Mapping[str, Any], result: Mapping[str, Any]) -> dict[str, Any]:
    """What the logbook knows of a stable. Its floor and pit are taken as large, per place, as the standard stable's."""
    if enrolment["measure"] == Measure.VEAL_VACANCY:
        return {"vacancy_days": min(result["counted_days"], 365)} if result else {}
    if enrolment["measure"] == Measure.CONTINUOUS_GRAZING:
        own = {name: value for group in groups_of(enrolment["category"])[:1] for name, value in group.items()}
        return own | ({"days": result["counted_days"]} if result else {})
    standard = {name: inputs("puddle")[name].default or 0 for name in ("animals", "floor_m2", "pit_m2")}
    own = {name: round(amount * enrolment["places"] / standard["animals"], 2) for name, amount in standard.items()}
    if days := sum(day["verdict"] in (Verdict.COUNTED, Verdict.PARTLY) for day in result.get("days", ())):
        own |= {"days": days, "hours": min(round(float(result["counted_hours"]) / days, 1), 24)}
    return {**own, "floor": enrolment["floor"]}


def unlike_the_estimate(enrolment: Mapping[str, Any]) -> Iterator[str]:
    if enrolment["rules"] != rulesets.DEFAULT:
        text = _("This stable earns under the rule set %(rules)s. The advised rate on this page is not its figure.")
        yield text % enrolment
    if enrolment["measure"] == Measure.DAILY_GRAZING and enrolment["category"] != Category.DAIRY_COWS:
        yield _("The floor and pit below are those of dairy cows. This stable’s animals excrete less.")
