"""A ruling on an enrolment holds, in its own year and in later ones."""

from datetime import date

import pytest

from calculations import InvalidInput
from compliance.logbook import selectors
from tests.farm import DAIRY, VEAL, text
from tests.inspections.visiting import Visiting


def put(api, logbook, year=2025, **changes):
    return api.put(f"{logbook.api}/years/{year}/", DAIRY | changes).status_code


def test_a_rejected_enrolment_does_not_come_back_with_one_place_more_or_in_a_later_year(
    api, official, grazed, visiting
):
    grazed.enrol(2026)
    visiting.rule_on(grazed.enrol())
    assert [put(api, grazed, places=101), put(api, grazed, 2027), put(api, grazed, 2024)] == [409, 409, 201]
    assert (list(selectors.enrolments_by_year(grazed.stable)), put(api, grazed, measure="none")) == ([2024], 201)

    [hold] = api.get(f"{grazed.api}/holds/").json()["results"]
    lift = f"{grazed.api}/holds/{hold['id']}/lift/"
    assert [client.post(lift, {"reason": "A gate was fitted"}).status_code for client in (api, official)] == [403, 200]
    assert (put(api, grazed), grazed.assess(2025)["counted_hours"]) == (200, "140.00")


def test_a_rejection_can_be_about_the_rule_set_alone(api, grazed, visiting):
    visiting.rule_on(grazed.enrol(rules="nl-rav-2015"), fields=["rules"])

    assert [put(api, grazed, 2026, rules="nl-rav-2015"), put(api, grazed)] == [409, 201]


def test_a_correction_holds_field_by_field_in_its_own_and_later_years(api, web, grazed, visiting):
    claim = {"floor": "d", "interventions": ["scrape_12x", "rubber_90"]}
    grazed.enrol(2026, places=90, changes=[{"from": "2026-03-01", **claim}])
    visiting.rule_on(grazed.enrol(**claim), floor="a_slatted", interventions=["scrape_12x"])
    carried = selectors.enrolment(grazed.stable, 2026).details
    assert (carried["places"], carried["floor"], carried["interventions"]) == (90, "a_slatted", ["scrape_12x"])
    assert "changes" not in carried

    for year in (2025, 2026, 2027):
        tricks = [
            {"floor": "c"},
            {"interventions": ["rubber_40"]},
            {"changes": [{"from": f"{year}-01-02", "floor": "d"}]},
        ]
        assert [put(api, grazed, year, **trick) for trick in tricks] == [403] * 3
    assert (put(api, grazed, places=80), grazed.assess()["baseline_kg"]) == (200, "1040.0")
    assert len(api.get(f"{grazed.api}/years/").json()["results"]) == 2
    assert "Floor: Slatted floor over a pit (a) Seen (2025)" in text(web.get(f"{grazed.url}/years/2027/enrol/"))


@pytest.mark.parametrize(("trick", "ruling"), [({"rules": "nl-rav-2015"}, "be-wecomv"), ({"emission_factor": 1}, None)])
def test_a_corrected_rule_set_or_factor_holds(api, grazed, visiting, trick, ruling):
    visiting.rule_on(grazed.enrol(**trick), **dict.fromkeys(trick, ruling))
    now = api.get(f"{grazed.api}/years/2025/").json()

    assert (now["rules"], now["factor_basis"], put(api, grazed, 2026, **trick)) == ("be-wecomv", None, 403)


def test_an_enrolment_that_the_farm_has_replaced_cannot_be_ruled_on(grazed, visiting):
    first = grazed.enrol()
    visiting.rule_on(first, places=80)
    second = grazed.enrol(places=80, committed_percent=1)
    with pytest.raises(InvalidInput, match="enrolled anew"):
        visiting.rule_on(first, places=70)

    visiting.rule_on(second)
    assert selectors.enrolment(grazed.stable, 2025) is None


def test_a_slip_in_an_enrolment_holds_nothing(api, inspector, grazed):
    Visiting(inspector, grazed, date(2025, 6, 1)).rule_on(grazed.enrol(), slip=True, places=80)

    assert put(api, grazed, places=85) == 200


def test_a_change_on_the_last_day_does_not_shield_the_rest_of_the_year(api, logbook, visiting):
    last_day = [{"from": "2025-12-31", "floor": "a_slatted", "interventions": ["scrape_12x"]}]
    entry = logbook.enrol(floor="d", interventions=["scrape_12x", "rubber_90"], changes=last_day)
    with pytest.raises(InvalidInput, match="more than one floor"):
        visiting.rule_on(entry, fields=["floor"])
    visiting.rule_on(entry, interventions=["scrape_12x"])

    assert selectors.enrolment(logbook.stable, 2025).details["interventions"] == ["scrape_12x"]
    assert put(api, logbook, floor="d") == 403


def test_an_inspector_can_end_the_averaging_that_would_outweigh_a_ruling(api, logbook, visiting):
    logbook.enrol(2024, VEAL, averaging_years=2)
    visiting.rule_on(logbook.enrol(2025, VEAL, averaging_years=2), averaging_years=1)

    assert api.put(f"{logbook.api}/years/2025/", VEAL | {"averaging_years": 2}).status_code == 403
