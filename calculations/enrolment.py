"""A stable in one measure under one rule set, and which combinations exist."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from calculations import limits, rulesets
from calculations.exact import plain
from calculations.fields import Reader, list_of, number, one_of, read_fields, whole_number
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.rulesets import RuleSet
from calculations.times import DEFAULT_ZONE, read_written_time, read_zone
from calculations.vocabulary import Category, Declaration, Floor, Intervention, Measure


class Change(NamedTuple):
    """It holds from the start of its date. What it leaves out carries on."""

    since: date
    floor: Floor | None = None
    interventions: frozenset[Intervention] | None = None

    def as_dict(self) -> dict[str, Any]:
        claim = None if self.interventions is None else sorted(self.interventions)
        given = {"from": self.since.isoformat(), "floor": self.floor, "interventions": claim}
        return {name: value for name, value in given.items() if value is not None}


class Stretch(NamedTuple):
    """These are the dates of a year on which one floor and claim hold, both ends included."""

    first: date
    last: date
    terms: "Enrolment"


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
    changes: tuple[Change, ...] = ()
    """They are in order of date."""

    def states(self) -> list["Enrolment"]:
        """Return the terms before any change, and then those after each."""
        states = [replace(self, changes=()) if self.changes else self]
        for _since, floor, claim in self.changes:
            before = states[-1]
            claim = before.interventions if claim is None else claim
            states.append(replace(before, floor=floor or before.floor, interventions=claim))
        return states

    def on(self, day: date) -> "Enrolment":
        return self.states()[sum(change.since <= day for change in self.changes)]

    def stretches(self, year: int) -> list[Stretch]:
        starts = [date(year, 1, 1), *(change.since for change in self.changes), date(year + 1, 1, 1)]
        spans = zip(starts, starts[1:], self.states(), strict=False)
        return [Stretch(first, stop - timedelta(days=1), terms) for first, stop, terms in spans if first < stop]

    def declarations(self) -> list[Declaration]:
        has_own_factor = self.emission_factor is not None
        each = (
            declarations_for(self.measure, state.floor, state.interventions, has_own_factor=has_own_factor)
            for state in self.states()
        )
        return list(dict.fromkeys(chain.from_iterable(each)))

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
            # Left out if there are none, so that such an enrolment keeps the key that older logbooks have for it.
            **({"changes": [change.as_dict() for change in self.changes]} if self.changes else {}),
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


def _read_date(value: object) -> date:
    if isinstance(day := read_written_time(value), datetime):
        raise refusal(gettext_noop("A change holds from the start of a date: give it without a time."))
    return day


def _read_change(value: object) -> Change:
    terms: dict[str, Reader[Any]] = {"floor": one_of(Floor), "interventions": _read_interventions}
    values = read_fields(value, required={"from": _read_date}, optional=terms)
    if len(values) == 1:
        raise refusal(gettext_noop("A change has a floor, interventions or both."))
    return Change(values.pop("from"), **values)


def _read_changes(value: object) -> tuple[Change, ...]:
    changes = list_of(_read_change, longest=limits.MAX_CHANGES)(value)
    if len({change.since for change in changes}) < len(changes):
        raise refusal(gettext_noop("Each change needs a date of its own."))
    return tuple(sorted(changes, key=lambda change: change.since))


def check_changes_are_in(year: int, enrolment: Enrolment) -> None:
    if any(change.since.year != year for change in enrolment.changes):
        raise refusal(gettext_noop("A change needs a date in %(year)s."), "changes", year=year)


STABLE_REQUIRED: dict[str, Reader[Any]] = {"category": one_of(Category), "places": whole_number(1, limits.MAX_ANIMALS)}
STABLE_OPTIONAL: dict[str, Reader[Any]] = {
    "floor": one_of(Floor),
    "interventions": _read_interventions,
    "sick_bay_places": whole_number(0, limits.MAX_ANIMALS),
    "timezone": read_zone,
    "emission_factor": _read_emission_factor,
    "changes": _read_changes,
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
    if problems := list(_misfits(enrolment)) or list(_misfits_of_changes(enrolment)):
        raise InvalidInput(problems)
    return enrolment


def _misfits_of_changes(enrolment: Enrolment) -> Iterator[Message]:
    from calculations.measures import definition_of

    if enrolment.changes and not definition_of(enrolment.measure).takes_changes:
        template = gettext_noop("For %(measure)s, the floor holds for the whole year.")
        yield Message(("changes",), template, {"measure": enrolment.measure})
        return
    for index, state in enumerate(enrolment.states()[1:]):
        yield from (misfit.under("changes", index) for misfit in _misfits(state))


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
    elif fit.needs_intervention and not enrolment.interventions:
        yield misfit("interventions", gettext_noop("This measure needs at least one intervention."))
    if enrolment.averaging_years > (most := rules.most_averaging_years(measure)):
        template = gettext_noop("For %(measure)s, the number of years averaged is at most %(most)s.")
        yield misfit("averaging_years", template, most=most)
