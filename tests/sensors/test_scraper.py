from itertools import permutations

import pytest
from django.db import transaction
from rest_framework.test import APIClient

from compliance.sensors.api import UPLINKS_A_MINUTE
from compliance.sensors.models import Sensor, Uplink
from compliance.sensors.services import add_network
from tests.cases import day
from tests.farm import text
from tests.sensors.conftest import utc
from tests.sensors.networks import EUI, chirpstack, chirpstack_event, things_stack


@pytest.fixture
def scraper(contact):
    return contact("scraper")


def passes(logbook):
    return [one["start"][11:16] for one in logbook.records() if one["kind"] == "cleaning"]


def test_a_scrapers_sensor_earns_a_days_floor_with_no_tap(logbook, scraper):
    logbook.enrol(2026, floor="c", interventions=["scrape_12x"])
    for hour in range(0, 24, 2):
        scraper.says(f"06-16T{hour:02}:10", True)
        scraper.says(f"06-16T{hour:02}:25", False)
    scraper.says("06-17T08:00", False)
    result = logbook.assess(2026)

    assert passes(logbook) == [f"{hour:02}:25" for hour in range(0, 24, 2)]
    assert [day(result, f"2026-06-{number}")["floor_percent"] for number in (15, 16)] == [0, 13]
    assert set(logbook.stable.entries.filter(kind="cleaning").values_list("author_role", "origin__sensor")) == {
        ("machine", scraper.id)
    }


@pytest.mark.parametrize("network", [chirpstack, things_stack])
@pytest.mark.parametrize(
    ("field", "away", "back"),
    [("DOOR_OPEN_STATUS", 1, 0), ("door_open_status", 1, 0), ("door", "open", "close"), ("magnet_status", 1, 0)],
)
def test_both_networks_and_both_makes_are_known(logbook, scraper, network, field, away, back):
    scraper.deliver(network(utc("06-15T08:00"), 0, {field: away}))
    scraper.deliver(network(utc("06-15T08:02"), 1, {field: back}))

    assert passes(logbook) == ["08:02"]


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        pytest.param([("08:00:00", 1), ("08:01:59", 0)], [], id="too short"),
        pytest.param([("07:00", 0), ("08:00", 0), ("09:00", 0)], [], id="heartbeats"),
        pytest.param([("08:00", 1), ("08:09", 1), ("08:10", 0), ("09:00", 0)], ["08:10"], id="a heartbeat away"),
    ],
)
def test_only_coming_back_after_two_minutes_is_a_pass(logbook, scraper, said, expected):
    for time, is_open in said:
        scraper.says(f"06-16T{time}", is_open)

    assert (passes(logbook), logbook.length) == (expected, len(expected))


def test_any_order_and_any_repeat_gives_the_same_passes(logbook, scraper):
    messages = [scraper.message(f"06-15T08:{minute}0", minute % 2 == 0) for minute in range(4)]
    for order in permutations(messages):
        with transaction.atomic():
            for message in [*order, order[1]]:
                scraper.clock.shift(2)
                scraper.deliver(message)
            assert (passes(logbook), Uplink.objects.count()) == (["08:10", "08:30"], 4)
            transaction.set_rollback(True)


def test_a_lost_message_is_a_gap_and_no_pass(logbook, scraper, web):
    scraper.says("06-16T08:00", True)
    scraper.says("06-16T10:10", False, lost=2)

    assert passes(logbook) == []
    assert "A gap: 2 messages were lost" in text(web.get(f"{logbook.url}/sensors/{scraper.id}/"))


def test_what_is_no_real_uplink_of_this_farm_is_answered_and_ignored(logbook, scraper, outsider):
    at = utc("06-15T08:00")
    others = [
        chirpstack_event("join", at),
        chirpstack_event("log", at, description="UPLINK_F_CNT_RESET"),
        chirpstack(at, 1, {"door": 1}, dev_eui="0" * 16),
        things_stack(at, 1, {"door": 1}, simulated=True),
        ("", {"end_device_ids": {"dev_eui": EUI}, "join_accept": {}}),
    ]
    _, secret = add_network(user=outsider, farm=outsider.memberships.get().farm, data={"name": "Next door"})
    query, body = chirpstack(at, 1, {"door": 1})
    neighbour = APIClient(headers={"Authorization": f"Bearer {secret}"})
    answers = [*map(scraper.deliver, others), neighbour.post(f"/api/v1/uplinks/{query}", body, format="json")]

    assert [(one.status_code, one.json()) for one in answers] == [(200, {"sensors": 0})] * 6
    assert not Uplink.objects.exists()


@pytest.mark.parametrize(
    "change", [{"time": "yesterday"}, {"time": "2026-06-16T08:00:00Z"}, {"fCnt": -1}, {"deviceInfo": {"devEui": 7}}]
)
def test_a_garbled_uplink_is_refused_and_stores_nothing(scraper, change):
    query, body = chirpstack(utc("06-15T08:00"), 1, {"door": 1})

    assert (scraper.deliver((query, body | change)).status_code, Uplink.objects.count()) == (400, 0)


def test_for_another_make_the_farmer_picks_the_field_from_the_last_uplink(logbook, scraper, web):
    def says(minute, docked):
        scraper.deliver(chirpstack(utc(f"06-15T08:{minute}0"), minute, {"docked": docked, "<b>": "x"}))

    says(0, True)
    page = web.get(f"{logbook.url}/sensors/{scraper.id}/")
    web.post(f"{logbook.url}/sensors/{scraper.id}/", {"field": "docked", "was_open": "false"})
    says(1, False)
    says(2, True)

    assert ('value="docked"' in page.text, "<b>" in page.text, passes(logbook)) == (True, False, ["08:20"])


def test_a_sensor_is_limited_and_another_is_not_held_up(scraper, api, logbook):
    api.post(f"{logbook.api}/sensors/", {"dev_eui": "1" * 16, "watches": "gate"})
    message = scraper.message("06-15T08:00", False)
    answers = [scraper.deliver(message).status_code for _ in range(UPLINKS_A_MINUTE + 1)]

    assert answers == [200] * UPLINKS_A_MINUTE + [429]
    assert scraper.deliver(chirpstack(utc("06-15T08:00"), 1, {"door": 1}, dev_eui="1" * 16)).status_code == 200


def test_one_scraper_cannot_clean_two_stables(scraper, api, another):
    answer = api.post(f"{another('Next').api}/sensors/", {"dev_eui": EUI, "watches": "scraper"})

    assert (answer.status_code, Sensor.objects.count()) == (409, 1)


def test_silence_is_a_reminder_the_same_day(logbook, scraper, web, clock):
    logbook.enrol(2026, floor="c", interventions=["scrape_12x"])
    scraper.says("06-16T04:00", False)
    clock.move_to(utc("06-16T09:59"))
    before = text(web.get("/today/"))
    clock.move_to(utc("06-16T10:00"))

    assert ("has been silent" in before, "has been silent" in text(web.get("/today/"))) == (False, True)


@pytest.mark.parametrize(
    ("low", "good"),
    [
        (chirpstack(utc("06-15T08:00"), 1, {"BAT_V": 2.4}), chirpstack(utc("06-15T09:00"), 2, {"BAT_V": 3.1})),
        (things_stack(utc("06-15T08:00"), 1, {"battery": 9}), things_stack(utc("06-15T09:00"), 2, {"battery": 99})),
        (
            chirpstack_event("status", utc("06-15T08:00")),
            chirpstack_event("status", utc("06-15T09:00"), battery_level=80),
        ),
    ],
)
def test_a_low_battery_is_a_reminder_until_it_is_changed(logbook, scraper, web, low, good):
    logbook.enrol(2026)
    shown = []
    for message in (low, good, low):
        scraper.deliver(message)
        shown.append("needs a new battery" in text(web.get("/today/")))

    assert shown == [True, False, False]
