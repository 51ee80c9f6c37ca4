"""A floor or claim that changes within the year."""

import json

import pytest

from compliance.logbook import selectors
from tests.cases import total
from tests.farm import DAIRY, text
from tests.inspections.visiting import Visiting

RUBBER = ["rubber_90", "scrape_12x"]
FORM = DAIRY | {"rules": "be-wecomv", "save": "", "reason": "Rubber", "interventions": RUBBER}
FORM["declarations"] = ["nobody_stays_in", "rubber_covers_90"]
CHANGE = {"from": "2025-12-22", "interventions": RUBBER}


@pytest.fixture
def save(web, logbook):
    logbook.enrol(interventions=["scrape_12x"])
    logbook.log(total("01-01", "12-31", passes=12))
    return lambda **fields: web.post(f"{logbook.url}/years/2025/enrol/", FORM | fields)


def test_the_form_asks_since_when(save, logbook):
    assert "Say since when" in text(save())
    assert "needs its date" in text(save(holds="change"))
    assert "needs a date in 2025" in text(save(holds="change", since="2026-01-05"))
    assert logbook.assess()["reduction_percent"] == "10.0"


def test_a_change_earns_from_its_date_and_can_be_moved_and_taken_back(save, web, logbook):
    save(holds="change", since="2025-12-22")
    save(places=90)
    assert (logbook.assess()["reduction_percent"], logbook.assess()["baseline_kg"]) == ("10.2", "1170.0")
    for page in (f"{logbook.url}/years/2025/", f"/farms/{logbook.stable.farm_id}/years/2025/draft/"):
        assert "22 Dec 2025 – 31 Dec 2025 Slatted floor over a pit (a); Rubber on 90%" in text(web.get(page))

    save(holds="correction", floor="a_other")
    assert logbook.assess()["reduction_percent"] == "10.2"
    save(holds="change", floor="a_other", since="2025-01-01")
    assert logbook.assess()["reduction_percent"] == "19.0"
    save(floor="a_other", taken_back="2025-01-01")
    assert logbook.assess()["reduction_percent"] == "10.0"


def test_a_correction_holds_for_the_whole_year(save, logbook):
    save(holds="correction")

    assert logbook.assess()["reduction_percent"] == "19.0"


@pytest.mark.parametrize(
    "other", [{"places": 81, "holds": "correction"}, {"measure": "floor_cleaning", "declarations": "rubber_covers_90"}]
)
def test_correcting_something_else_leaves_a_change_on_its_date(save, logbook, other):
    save(holds="change", since="2025-12-22")

    assert (save(**other).status_code, logbook.assess()["reduction_percent"]) == (302, "10.2")


def test_a_change_cannot_pull_a_later_one_forward(save):
    save(holds="change", since="2025-12-22")

    assert "There is a later change" in text(save(holds="change", since="2025-03-01", floor="d"))


def test_next_year_starts_from_the_last_terms(save, web, logbook):
    save(holds="change", since="2025-12-22")

    assert web.get(f"{logbook.url}/years/2026/enrol/").context["form"]["interventions"].value() == RUBBER


def test_changes_are_a_field_in_the_api_and_the_calculation_file(api, web, logbook):
    answer = api.put(f"{logbook.api}/years/2025/", DAIRY | {"changes": [CHANGE]}).json()
    exported = web.get(f"{logbook.url}/years/2025/export.json").getvalue()

    assert answer["changes"] == json.loads(exported)["stable"]["changes"] == [CHANGE]
    assert api.put(f"{logbook.api}/years/2024/", DAIRY | {"changes": [CHANGE]}).status_code == 400


@pytest.mark.parametrize(("seen", "changes"), [({"places": 90}, [CHANGE]), ({"interventions": []}, None)])
def test_what_an_inspector_finds_of_the_claim_holds_for_the_whole_year(logbook, inspector, seen, changes):
    Visiting(inspector, logbook).rule_on(logbook.enrol(changes=[CHANGE]), **seen)

    assert selectors.enrolment(logbook.stable, 2025).details.get("changes") == changes
