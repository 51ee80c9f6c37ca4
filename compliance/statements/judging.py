"""Gathering what the verdict on a farm's year needs: its permit, its animals, and what inspectors found."""

from collections.abc import Sequence
from datetime import date
from typing import cast

from calculations.vocabulary import Kind
from compliance.assessments.selectors import standings
from compliance.logbook import selectors as logbook
from compliance.permits.selectors import permit_for, permits
from compliance.registry.models import Farm, Stable
from compliance.statements.evidence.balance import animals_in
from compliance.statements.evidence.content import Animals, Content, Judgement, Oversight, StablePart, StableYear
from compliance.statements.evidence.verdict import judge_site
from compliance.statements.models import AverageHerd
from compliance.statements.signals import asking_for_oversight

NO_COUNTS = Animals(declared=None, logged=None, most=0, proven="0")


def judgement_of(farm: Farm, year: int, stables: Sequence[StableYear]) -> Judgement:
    entered = list(permits(farm.id))
    permit = permit_for(entered, year)
    later = {line["stable"] for one in entered if one.is_confirmed and one.first_year > year for line in one.stables}
    so_far = {line["stable"] for one in entered if one.is_confirmed and one.first_year <= year for line in one.stables}
    if farm.created_at.year <= year:
        later |= {str(one) for one in farm.stables.filter(created_at__year__gt=year).values_list("id", flat=True)}
    [(_receiver, oversight)] = asking_for_oversight.send(Farm, farm=farm, year=year)
    terms = permit.terms() if permit else None
    return judge_site(
        year, stables, permit=terms, later_stables=sorted(later - so_far), oversight=cast(Oversight, oversight)
    )


def judged_again(farm: Farm, content: Content) -> Judgement:
    """Judge a statement's own figures by today's permit, cases and declared animals."""
    declared = declared_animals(farm, content["year"])
    stables: list[StablePart] = [
        {**part, "animals": {**part.get("animals", NO_COUNTS), "declared": declared.get(part["id"])}}
        for part in content["stables"]
    ]
    return judgement_of(farm, content["year"], stables)


def assessed_stables(farm: Farm, year: int) -> list[StableYear]:
    """Return the stables with their stored assessments, which is quick enough for a page."""
    stables = list(farm.stables.all())
    enrolled = {one.stable.id: one for one in standings(stables, year, with_results=True)}
    declared, found = declared_animals(farm, year), []
    for stable in stables:
        standing = enrolled.get(stable.id)
        found.append(
            StableYear(
                id=str(stable.id),
                name=stable.name,
                retired_on=stable.retired_on.isoformat() if stable.retired_on else None,
                enrolment=standing.enrolment.details if standing else None,
                result=standing.assessment.result if standing and standing.assessment else None,
                animals=animals_of(stable, year, declared.get(str(stable.id))) if standing else NO_COUNTS,
            )
        )
    return found


def declared_animals(farm: Farm, year: int) -> dict[str, str]:
    declarations = AverageHerd.objects.filter(stable__farm=farm, year=year).values_list("stable", "animals")
    return {str(stable_id): animals for stable_id, animals in declarations}


def animals_of(stable: Stable, year: int, declared: str | None, length: int | None = None) -> Animals:
    windows = logbook.entries(stable).filter(kind=Kind.GRAZING).current(length)
    of_the_year = logbook.records_between(windows, stable, date(year, 1, 1), date(year, 12, 31))
    return animals_in(logbook.as_records(of_the_year), year, stable.zone, declared)
