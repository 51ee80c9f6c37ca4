"""What a whole year would earn under the other measures and interventions that fit a stable."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from calculations.assessment import judge
from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.planning import supposing as made_up
from calculations.planning.supposing import supposing
from calculations.result import Result
from calculations.rulesets import schema
from calculations.times import HOUR
from calculations.vocabulary import Intervention, Measure


@dataclass(frozen=True)
class Alternative:
    enrolment: Enrolment
    result: Result
    hours: int | None = None
    days: int | None = None


def alternatives(case: Case, hours: int) -> Iterator[Alternative]:
    """Every condition met on every day, with `hours` of grazing where interventions are compared."""
    enrolled = case.enrolment
    for measure, rules in enrolled.rules.measures.items():
        fit = enrolled.rules.fits[measure].get(enrolled.category)
        if fit is None or (fit.floors and enrolled.floor not in (None, *fit.floors)):
            continue
        floor = enrolled.floor or next(iter(fit.floors), None)
        bare = replace(enrolled, measure=measure, floor=floor, interventions=frozenset(), averaging_years=1)
        blank = Case(year=case.year, enrolment=bare)
        if isinstance(rules, schema.DailyGrazingRules):
            yield from _daily_grazing(blank, rules, fit, hours, enrolled.interventions)
        else:
            for threshold, _percent in rules.steps.rows:
                yield _grazing(blank, threshold) if measure == Measure.DAILY_GRAZING else _empty(blank, threshold)


def _daily_grazing(
    blank: Case, rules: schema.DailyGrazingRules, fit: schema.Fit, hours: int, claimed: frozenset[Intervention]
) -> Iterator[Alternative]:
    enrolment = blank.enrolment
    assert enrolment.floor is not None
    advised, most = int(rules.advised_hours.value), int(rules.most_hours.value)
    for other_hours in sorted({advised, hours, most} - {0}):
        yield _grazing(blank, other_hours)
    if fit.interventions and enrolment.emission_factor is None:
        claims = [claimed, *(row.interventions for row in rules.floor_rows if row.percent[enrolment.floor])]
        options = [
            _grazing(replace(blank, enrolment=replace(enrolment, interventions=claim)), hours)
            for claim in dict.fromkeys(claims)
            if claim
        ]
        yield from sorted(options, key=lambda option: Fraction(option.result["reduction_percent"]))


def _grazing(blank: Case, hours: int) -> Alternative:
    year = blank.calendar
    records = [
        *made_up.cleaning_every_day(blank, year.date_of(0)),
        *made_up.grazing(year.start, year.start + hours * HOUR),
    ]
    return Alternative(blank.enrolment, judge(supposing(blank, records)), hours=hours)


def _empty(blank: Case, days: int) -> Alternative:
    year = blank.calendar
    case = supposing(blank, made_up.standing_empty(blank, year.start), until=year.start_of(days))
    return Alternative(blank.enrolment, judge(case), days=days)
