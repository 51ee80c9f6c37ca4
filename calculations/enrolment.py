"""A stable in one measure under one rule set, and which combinations exist."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from calculations import limits, rulesets
from calculations.exact import plain
from calculations.fields import Reader, list_of, number, one_of, read_fields, whole_number
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.rulesets import RuleSet
from calculations.times import DEFAULT_ZONE, read_zone
from calculations.vocabulary import Category, Declaration, Floor, Intervention, Measure


@dataclass(frozen=True, kw_only=True)
class Enrolment:
    rules: RuleSet
    measure: Measure
    category: Category
    places: int
    floor: Floor | None = None
    interventions: frozenset[Intervention] = frozenset()
    sick_bay_places: int | None = None
    timezone: ZoneInfo = DEFAULT_ZONE
    emission_factor: Decimal | None = None
    averaging_years: int = 1

    def declarations(self) -> list[Declaration]:
        has_own_factor = self.emission_factor is not None
        return declarations_for(self.measure, self.floor, self.interventions, has_own_factor=has_own_factor)

    def as_dict(self) -> dict[str, Any]:
        """Return the flat form that `parse_enrolment` reads, as JSON values in one spelling."""
        return {
            "rules": self.rules.id,
            "measure": self.measure,
            "category": self.category,
            "places": self.places,
            "floor": self.floor,
            "interventions": sorted(self.interventions),
            "sick_bay_places": self.sick_bay_places,
            "timezone": self.timezone.key,
            "emission_factor": None if self.emission_factor is None else plain(self.emission_factor),
            "averaging_years": self.averaging_years,
        }


def declarations_for(
    measure: str, floor: str | None, interventions: Collection[str], *, has_own_factor: bool
) -> list[Declaration]:
    """Return what no record shows, and the farmer therefore declares."""
    # Here and not at the top, as the measures import this module.
    from calculations.measures import definition_of

    own = definition_of(measure).declarations(floor, interventions)
    return [*own, *[Declaration.YEAR_ROUND_FACTOR] * has_own_factor]


def _read_interventions(value: object) -> frozenset[Intervention]:
    return frozenset(list_of(one_of(Intervention), longest=2 * len(Intervention))(value))


def _read_emission_factor(value: object) -> Decimal:
    if factor := number(0, limits.MAX_EMISSION_FACTOR)(value):
        return factor
    raise refusal(gettext_noop("An emission factor is more than 0."))


STABLE_REQUIRED: dict[str, Reader[Any]] = {"category": one_of(Category), "places": whole_number(1, limits.MAX_ANIMALS)}
STABLE_OPTIONAL: dict[str, Reader[Any]] = {
    "floor": one_of(Floor),
    "interventions": _read_interventions,
    "sick_bay_places": whole_number(0, limits.MAX_ANIMALS),
    "timezone": read_zone,
    "emission_factor": _read_emission_factor,
}
CHOICE_REQUIRED: dict[str, Reader[Any]] = {"measure": one_of(Measure)}
CHOICE_OPTIONAL: dict[str, Reader[Any]] = {"rules": one_of(rulesets.ids()), "averaging_years": whole_number(1, 100)}


def parse_enrolment(data: object, rules_version: int | None = None) -> Enrolment:
    """Read the measure and the stable's fields from one flat object."""
    required, optional = CHOICE_REQUIRED | STABLE_REQUIRED, CHOICE_OPTIONAL | STABLE_OPTIONAL
    return checked_enrolment(read_fields(data, required=required, optional=optional), rules_version)


def checked_enrolment(values: Mapping[str, Any], rules_version: int | None = None) -> Enrolment:
    rules = rulesets.load(values.get("rules", rulesets.DEFAULT), rules_version)
    return under_rules(Enrolment(**{**values, "rules": rules}), rules)


def under_rules(enrolment: Enrolment, rules: RuleSet) -> Enrolment:
    """Return the same stable under a rule set, if that has a place for it."""
    enrolment = replace(enrolment, rules=rules)
    if problems := list(_misfits(enrolment)):
        raise InvalidInput(problems)
    return enrolment


def _misfits(enrolment: Enrolment) -> Iterator[Message]:
    rules, measure, category = enrolment.rules, enrolment.measure, enrolment.category

    def misfit(field: str, template: str, **values: object) -> Message:
        return Message((field,), template, {"rules": rules.id, "measure": measure, "category": category, **values})

    if measure not in rules.fits:
        template = gettext_noop("%(rules)s has no measure %(measure)s. It has: %(known)s.")
        yield misfit("measure", template, known=", ".join(rules.fits))
        return
    if category not in rules.fits[measure]:
        template = gettext_noop("Under %(rules)s, %(measure)s is for %(known)s, not for %(category)s.")
        yield misfit("category", template, known=", ".join(rules.fits[measure]))
        return
    fit = rules.fits[measure][category]
    if category not in rules.emission_factors and enrolment.emission_factor is None:
        yield misfit("category", gettext_noop("%(rules)s has no emission factor for %(category)s."))
    if fit.floors and enrolment.floor not in fit.floors:
        template = gettext_noop("For %(category)s, %(measure)s needs one of these floors: %(known)s.")
        yield misfit("floor", template, known=", ".join(fit.floors))
    if enrolment.interventions and not fit.interventions:
        yield misfit("interventions", gettext_noop("For %(category)s, %(measure)s takes no interventions."))
    elif enrolment.interventions and enrolment.emission_factor is not None:
        yield misfit("interventions", gettext_noop("A stable with its own emission factor claims no interventions."))
    if enrolment.averaging_years > (most := rules.most_averaging_years(measure)):
        template = gettext_noop("For %(measure)s, the number of years averaged is at most %(most)s.")
        yield misfit("averaging_years", template, most=most)
