"""Each measure, under each rule set and on each floor, gives every page what it asks for."""

import pytest

from calculations import rulesets
from calculations.measures import definition_of
from calculations.routine import routine
from compliance.logbook.checklist import checklist
from compliance.statements.services import issue
from tests.cases import grazing, vacancy

ENROLMENTS = {
    (rules.id, measure, floor): category
    for rules in map(rulesets.load, rulesets.ids())
    for measure, fits in rules.fits.items()
    for category, fit in fits.items()
    for floor in fit.floors or [None]
    if category in rules.emission_factors
}


@pytest.mark.parametrize(("rules", "measure", "floor"), ENROLMENTS)
def test_every_page_and_text_of_a_measure_is_there(web, logbook, rules, measure, floor):
    fields = {"rules": rules, "measure": measure, "category": ENROLMENTS[rules, measure, floor], "floor": floor}
    claim = ["scrape_12x"] * rulesets.load(rules).fits[measure][fields["category"]].needs_intervention
    enrolment = [logbook.enrol(year, fields, places=100, interventions=claim) for year in (2025, 2026)][-1].enrolment
    logbook.log(grazing("2026-06-15T08:30"), vacancy("2026-06-13T22:00"))
    logbook.assess()
    statement = issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en")[0]
    pages = ["/today/", *(f"{logbook.url}/{page}" for page in ("", "week/", "years/2026/outlook/?target=9"))]
    pages += [f"{logbook.url}/years/2026/why/"] * bool(definition_of(measure).why)

    assert {web.get(page, follow=True).status_code for page in (*pages, statement.get_absolute_url())} == {200}
    assert all(point.text for point in checklist(enrolment))
    chores = steps.chores if (steps := routine(enrolment)) else ()
    assert {chore.code for chore in chores} <= set(definition_of(measure).chores)
