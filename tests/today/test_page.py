import pytest

from tests.cases import cleaning, grazing, record, vacancy
from tests.farm import PASSWORD, SUCKLERS, text


def state(web):
    return web.get("/today/").context["cards"][0].state()


def test_a_farmer_lands_on_today_and_is_guided_to_the_first_record(client, owner):
    page = client.post("/accounts/login/", {"login": owner.email, "password": PASSWORD}, follow=True)

    assert (page.request["PATH_INFO"], "Register a farm" in text(page)) == ("/today/", True)


@pytest.mark.parametrize(
    ("stable_fields", "needs"),
    [
        ({}, ["Any way of cleaning will do."]),
        ({"floor": "c"}, ["With the scraper or robot, or with 0.5 l/m² of water."]),
        ({"floor": "c", "interventions": ["water_6l"]}, ["With at least 0.5 l/m² of water."]),
        ({"floor": "b"}, ["With the scraper or robot.", "With at least 0.5 l/m² of water."]),
        ({"rules": "nl-rav-2015"}, []),
    ],
)
def test_the_page_says_what_this_floor_and_claim_need(web, logbook, stable_fields, needs):
    logbook.enrol(2026, **stable_fields)

    assert [need for need in needs if need not in text(web.get("/today/"))] == []
    assert [chore["within"] for chore in state(web)["chores"]] == [2 * 3600 * 1000] * len(needs)


def test_the_phone_is_told_each_attempt_at_a_chore_with_its_litres(web, logbook):
    logbook.enrol(2026, floor="b")
    logbook.log(grazing("2026-06-15T07:00"), cleaning("2026-06-15T07:10", "water", "0.3"), cleaning("2026-06-15T09:01"))

    attempts = state(web)["periods"][0]["done"]
    assert sorted((one["chore"], one["litres"]) for one in attempts) == [("flush", 0.3), ("scrape", None)]


def test_only_a_log_that_a_machine_keeps_spares_the_cleaning_tap(web, api, logbook):
    logbook.enrol(2026)
    logbook.log(cleaning("2026-06-14T08:00", "robot"))
    api.post(f"{logbook.api}/records/", cleaning("2026-04-01T08:00", "robot"))
    assert not state(web)["chores"][0]["leftToTheRobot"]

    api.post(f"{logbook.api}/records/", cleaning("2026-05-31T08:00", "robot"))
    assert state(web)["chores"][0]["leftToTheRobot"]


def test_an_empty_stable_shows_its_days_and_the_date_of_the_next_step(web, logbook):
    logbook.enrol(2026, SUCKLERS)
    logbook.log(vacancy("2026-04-20T09:30"), record("pit_emptied", "2026-04-21"))
    page = text(web.get("/today/"))

    assert "56 days count so far. The next step, 22.0%, comes on 4 Jul 2026 09:30 if every day counts." in page
    assert "Coming in now leaves it at 15.0% instead of 22.0%." in page
    assert "heat stress" in page


def test_after_an_interruption_the_pit_is_a_chore_again(web, logbook):
    logbook.enrol(2026, SUCKLERS)
    logbook.log(vacancy("2026-04-20"), record("pit_emptied", "2026-04-21"), record("animals_inside", "2026-06-14"))

    assert state(web)["periods"][0]["done"] == []


def test_last_years_enrolment_keeps_the_buttons_working(web, logbook):
    logbook.enrol(2025)
    page = text(web.get("/today/"))

    assert "Enrol for 2026" in page
    assert "Herd out" in page


def test_a_window_that_came_in_today_says_why_it_did_not_count(web, logbook):
    logbook.enrol(2026)
    logbook.log(grazing("2026-06-15T04:00", "2026-06-15T09:00"))
    logbook.assess(2026)

    assert "Floor not cleaned in time. Needs a cleaning pass from 04:00 to 06:00." in text(web.get("/today/"))


@pytest.mark.parametrize(
    ("counts", "events", "reason"),
    [
        ({"out": 88, "sick_bay": 12}, [], "12 in the sick bay, which has room for 10."),
        ({"out": 80}, [], "80 out and 0 in the sick bay, needs all 100."),
        ({}, [record("soiling", "2026-06-15T09:30")], "The floor was soiled on"),
        ({}, [], ""),
    ],
)
def test_an_open_window_that_cannot_count_says_so_at_once(web, logbook, counts, events, reason):
    logbook.enrol(2026)
    logbook.log(grazing("2026-06-15T09:00", **counts), *events)

    assert state(web)["periods"][0]["spoiled"] is bool(reason)
    assert reason in text(web.get("/today/"))


def test_stables_share_buttons_if_they_went_out_together_last_time(web, another):
    for name, out in (("A", "08:00"), ("B", "08:25"), ("C", "11:00")):
        barn = another(name)
        barn.enrol(2026)
        barn.log(grazing(f"2026-06-14T{out}", "2026-06-14T16:00"))
    page = web.get("/today/").context

    assert [[card.stable.name for card in one.cards] for one in page["together"]] == [["A", "B"]]
    assert [card.is_folded for card in page["cards"]] == [True, True, False]
