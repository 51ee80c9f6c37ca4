import re

import pytest
from rest_framework.test import APIClient

from compliance.accounts.services import issue_token
from tests.cases import grazing
from tests.farm import text
from tests.inspections.visiting import screened
from tests.sensors.conftest import utc


@pytest.fixture
def gate(contact, logbook):
    logbook.enrol(2026)
    gate = contact("gate")
    gate.says("06-15T22:00", False)
    return gate


def graze(gate, day, *, lost=0):
    """The gate is shut behind the herd, both ways."""
    for time, is_open in (("07:00", True), ("07:20", False), ("15:00", True), ("15:20", False)):
        gate.says(f"06-{day}T{time}", is_open, lost=lost * (time == "15:00"))


def proposed(web):
    return re.findall(r'name="windows" value="(.*?)"', web.get("/today/").text)


def test_a_gate_proves_nothing_until_one_tap_confirms_the_week(gate, logbook, web):
    for day in range(16, 21):
        graze(gate, day)
    keys, before = proposed(web), logbook.records()
    for _ in range(2):
        web.post(f"{logbook.url}/gate/", {"windows": keys, "herd": 90, "sick_bay": 1})

    windows = [(one["start"][8:16], one["end"][11:16], one["out"], one["sick_bay"]) for one in logbook.records()]
    assert (before, windows) == ([], [(f"{day}T07:20", "15:00", 89, 1) for day in range(16, 21)])
    assert (proposed(web), text(web.get(f"{logbook.url}/records/")).count("A sensor agrees")) == ([], 5)


def test_nothing_is_proposed_across_a_lost_message_or_beside_a_window(gate, logbook, web):
    graze(gate, 16, lost=2)
    graze(gate, 17)
    logbook.log(grazing("2026-06-17T07:10", "2026-06-17T15:10"))

    assert proposed(web) == []


def hours_proposed(web):
    return re.findall(r"\d Jun, (\d\d:\d\d – \d\d:\d\d)", text(web.get("/today/")))


def test_a_gate_that_stands_open_twice_a_day_gives_two_windows(gate, web):
    for time, is_open in (("07:00", True), ("11:00", False), ("17:00", True), ("21:00", False)):
        gate.says(f"06-16T{time}", is_open)

    assert hours_proposed(web) == ["07:00 – 11:00", "17:00 – 21:00"]


def test_a_herd_that_grazes_by_night_is_offered_the_night(gate, logbook, web):
    logbook.log(grazing("2026-06-14T19:00", "2026-06-15T06:00"))
    for day in (16, 17):
        graze(gate, day)

    assert hours_proposed(web) == ["15:20 – 07:00"]


def test_moves_that_are_delivered_days_later_back_nothing(gate, logbook, web, clock):
    clock.move_to(utc("06-19T10:00"))
    for time, is_open in (("07:00", True), ("15:00", False)):
        gate.deliver(gate.message(f"06-16T{time}", is_open))
    before, window = proposed(web), logbook.log(grazing("2026-06-16T07:00", "2026-06-16T15:00"))

    assert (before, "A sensor agrees" in text(web.get(window.get_absolute_url()))) == ([], False)


def test_made_up_times_get_no_sensors_word(gate, logbook, web):
    graze(gate, 16)
    [key] = proposed(web)
    start, end = map(int, key.split("-"))
    web.post(f"{logbook.url}/gate/", {"windows": f"{start - 3600}-{end}", "herd": 90, "sick_bay": 0})
    assert logbook.records() == []

    web.post(f"{logbook.url}/gate/", {"windows": key, "herd": 90, "sick_bay": 0})
    logbook.correct(logbook.stable.entries.get(kind="grazing"), grazing("2026-06-16T04:00", "2026-06-16T15:00"))
    assert "A sensor agrees" not in text(web.get(f"{logbook.url}/records/"))


def test_a_window_without_gate_movement_is_a_signal(gate, logbook, desk):
    graze(gate, 16)
    gate.says("06-17T22:00", False)
    logbook.log(*(grazing(f"2026-06-{day}T07:00", f"2026-06-{day}T15:00") for day in (14, 16, 17)))
    screened(logbook, 2026)

    assert "the gate’s sensor saw no movement: 1 of 2" in text(desk.get("/work-list/"))


def test_a_machine_can_close_the_window_that_it_opened_and_no_other(logbook, owner):
    def machine(name):
        return APIClient(headers={"Authorization": f"Bearer {issue_token(user=owner, name=name, stable_id=stable)}"})

    def close(client, record_id):
        return client.post(f"{logbook.api}/records/{record_id}/close/", {"end": "2026-06-15T09:00"}).status_code

    stable = logbook.stable.id
    gate, other = machine("Gate"), machine("Other")
    own = gate.post(f"{logbook.api}/records/", grazing("2026-06-15T04:00")).json()["id"]
    farmers = logbook.log(grazing("2026-06-14T04:00")).record_id

    assert [close(gate, farmers), close(other, own), close(gate, own)] == [403, 403, 201]
    assert logbook.stable.entries.get(action="close").author_role == "machine"
