import re

import pytest

from compliance.accounts.services import issue_token
from tests.cases import cleaning, total
from tests.farm import DAIRY, text

CLAIM = DAIRY | {"floor": "c", "interventions": ["scrape_12x"]}


@pytest.fixture
def today(web, logbook, clock):
    """The farm began on 10 June."""
    clock.move_to("2026-06-10T08:00Z")
    logbook.enrol(2026, CLAIM)
    clock.move_to("2026-06-15T08:00Z")
    return lambda: web.get("/today/")


def confirm(web, logbook, page):
    days = re.search(r'name="days"\s+value="(.*?)"', page.text)[1]
    return web.post(f"{logbook.url}/floor/", {"days": days}, follow=True)


@pytest.mark.parametrize("measure", ["daily_grazing", "floor_cleaning"])
def test_one_tap_confirms_the_days_since_the_farm_began(today, web, logbook, measure):
    logbook.enrol(2026, CLAIM, measure=measure)
    page = today()
    assert "on these 5 days, from 10 Jun 2026 to 14 Jun 2026? Scraper or robot, 12 times a day." in text(page)

    for _ in range(2):
        after = confirm(web, logbook, page)
    assert logbook.records() == [total("2026-06-10", "2026-06-14", passes=12)]
    assert "Was the floor cleaned" not in text(after)
    assert [day["floor_percent"] for day in logbook.assess(2026)["days"]].count(13) == 5


def test_a_day_with_its_own_total_is_left_as_it_is(today, web, logbook):
    logbook.log(total("2026-06-12", passes=0))
    confirm(web, logbook, today())

    assert [(one["start"][8:], one["end"][8:], one["passes"]) for one in logbook.records()] == [
        ("10", "11", 12),
        ("12", "12", 0),
        ("13", "14", 12),
    ]


def test_the_tap_confirms_no_day_that_the_page_did_not_show_or_could_not(today, web, logbook, clock):
    page = today()
    clock.move_to("2026-06-17T08:00Z")
    confirm(web, logbook, page)
    web.post(f"{logbook.url}/floor/", {"days": "2026-01-01 2026-06-17 2026-06-18"})

    assert [one["end"] for one in logbook.records()] == ["2026-06-14"]


def test_water_is_asked_beside_a_robot_that_only_scrapes(today, web, api, logbook):
    logbook.enrol(2026, CLAIM, interventions=["scrape_12x", "water_3l"])
    api.post(f"{logbook.api}/records/", cleaning("2026-06-15T09:50", "robot"))
    confirm(web, logbook, today())

    assert logbook.records()[0] == total("2026-06-10", "2026-06-14", passes=6, litres="3")


def test_a_robot_that_stops_sending_is_missed_after_a_day(today, api, owner, logbook, clock):
    api.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=owner, name='Robot', stable_id=logbook.stable.id)}")
    api.post(f"{logbook.api}/records/", cleaning("2026-06-15T09:50", "robot"))
    clock.move_to("2026-06-16T07:49Z")
    assert "keeps track of the floor" in text(today())

    clock.move_to("2026-06-16T07:51Z")
    page = today()
    assert "The robot’s log has stopped. Its last pass was on 15 Jun 2026 09:50." in text(page)
    assert "Was the floor cleaned on 15 Jun 2026?" in text(page)
    assert not page.context["cards"][0].state()["chores"][0]["leftToTheRobot"]


def test_a_farm_that_brings_in_files_is_asked_for_the_next_and_not_for_its_word(today, logbook):
    logbook.import_file("kind,start,method\ncleaning,2026-06-01T08:00,robot")
    page = text(today())

    assert ("goes up to 1 Jun 2026 08:00" in page, "Was the floor cleaned" in page) == (True, False)
