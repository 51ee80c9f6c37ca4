"""The two choices of an enrolment that a farmer would rather look at than read: the floor and the measure."""

from decimal import Decimal
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from django import forms

from calculations import Case, planning, rulesets
from calculations.enrolment import Enrolment
from calculations.measures import rules_of
from calculations.vocabulary import Category, Floor, Measure
from compliance.web.language import LANGUAGE

ALL_YEAR_HOURS = 365 * 24


class FloorSelect(forms.RadioSelect):
    template_name = "logbook/floor_widget.html"


class Pitch(NamedTuple):
    conditions: list[str]
    most: Decimal | None
    most_with_a_claim: Decimal | None


class MeasureSelect(forms.RadioSelect):
    template_name = "logbook/measure_widget.html"
    pitches: dict[str, Pitch]

    def create_option(self, name: str, value: Any, *arguments: Any, **options: Any) -> dict[str, Any]:
        return super().create_option(name, value, *arguments, **options) | {"pitch": self.pitches[value]}


def pitch(rules_id: str, measure: Measure, category: Category, floor: Floor | None, year: int) -> Pitch:
    bare = Enrolment(rules=rulesets.load(rules_id), measure=measure, category=category, places=1, floor=floor)
    most = _most(rules_id, category, floor, year)
    return Pitch(rules_of(bare).in_brief(LANGUAGE), most.get((measure, False)), most.get((measure, True)))


@lru_cache(maxsize=256)
def _most(rules_id: str, category: Category, floor: Floor | None, year: int) -> dict[tuple[Measure, bool], Decimal]:
    """Return what a faultless year earns under each measure, without and with a claim for the floor."""
    rules = rulesets.load(rules_id)
    stable = Enrolment(rules=rules, measure=next(iter(rules.measures)), category=category, places=1, floor=floor)
    options = planning.alternatives(Case(year=year, enrolment=stable), ALL_YEAR_HOURS)
    earned = [(Decimal(one.result["reduction_percent"]), one.enrolment) for one in options]
    return {(terms.measure, bool(terms.interventions)): percent for percent, terms in sorted(earned, key=itemgetter(0))}
