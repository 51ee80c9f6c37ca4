from uuid import uuid4

import pytest
from django.test import Client

from tests.cases import grazing, vacancy
from tests.farm import Logbook

OUT = {"kind": "grazing", "herd": "90", "out": "88", "sick_bay": "2"}


@pytest.fixture
def tap(web, stable):
    def send(action, at="2026-06-15T08:00", client=web, **fields):
        data = {"id": uuid4(), "stable": stable.id, "action": action, "at": at, **fields}
        return client.post("/today/taps/", data, content_type="application/json")

    return send


def test_a_tap_keeps_the_time_that_it_was_made_and_is_stored_once(tap, logbook, clock):
    sent = {"id": uuid4(), "record": OUT, "device_time": "2026-06-15T06:00:03Z"}
    clock.move_to("2026-06-17T12:00Z")

    assert [tap("log", **sent).json() for _ in range(2)] == [{"stored": True}] * 2
    entry = logbook.stable.entries.get()
    assert (f"{entry.start:%d %H:%M}", entry.device_time.second, entry.is_late) == ("15 06:00", 3, True)


def test_a_tap_is_never_stored_under_whoever_signed_in_next(tap, owner, colleague, logbook):
    next_user = Client(headers={"Stalboek-User": str(owner.id)})
    next_user.force_login(colleague)

    assert (tap("log", record=OUT, client=next_user).status_code, logbook.length) == (401, 0)


def test_a_tap_needs_the_csrf_token(tap, owner):
    forged = Client(enforce_csrf_checks=True, headers={"Stalboek-User": str(owner.id)})
    forged.force_login(owner)

    assert tap("log", record=OUT, client=forged).status_code == 403


@pytest.mark.parametrize(("phone", "stored"), [("08:05:00", True), ("08:05:01", False), ("07:54:59", False)])
def test_a_clock_more_than_five_minutes_off_is_refused(tap, phone, stored):
    assert ("stored" in tap("log", record=OUT, clock=f"2026-06-15T{phone}Z").json()) is stored


def test_a_wrong_clock_comes_with_the_likely_time(tap):
    answer = tap("log", "2026-06-15T03:00Z", record=OUT, clock="2026-06-15T06:00Z").json()

    assert answer == {
        "refused": "This phone’s clock was 2 h off. Check the time of this tap.",
        "suggested": "2026-06-15T05:00:00Z",
    }


def test_closing_keeps_an_adjusted_start_and_is_no_conflict(tap, logbook, api):
    out, back = uuid4(), uuid4()
    tap("log", id=out, record=OUT)
    tap("retime", "2026-06-15T05:30", target=out)
    tap("close", "2026-06-15T09:00", id=back, target=out)
    tap("retime", "2026-06-15T09:45", target=back)

    [window] = api.get(f"{logbook.api}/records/").json()["results"]
    assert (window["start"][11:16], window["end"][11:16], window["conflict"]) == ("05:30", "09:45", False)


def test_a_daily_record_takes_the_stables_date_and_moves_whole(tap, logbook):
    logged = uuid4()
    tap("log", "2026-06-14T22:30Z", id=logged, record={"kind": "ventilation", "state": "off"})
    assert (logbook.records()[0]["start"], logbook.records()[0]["end"]) == ("2026-06-15", "2026-06-15")

    tap("retime", "2026-06-13T08:00", target=logged)
    assert (logbook.records()[0]["start"], logbook.records()[0]["end"]) == ("2026-06-13", "2026-06-13")


def test_a_second_closing_is_kept_and_shown_as_a_conflict(tap, logbook, colleague, web):
    logbook.enrol(2026)
    window = logbook.log(grazing("2026-06-15T04:00"))
    Logbook(colleague, logbook.stable).close(window, "2026-06-15T09:10")
    tap("close", "2026-06-15T09:00", target=window.uid)

    assert logbook.length == 4
    assert "Two people logged the end" in web.get("/today/").text


@pytest.mark.parametrize("action", ["close", "retime"])
def test_a_late_tap_does_not_revive_a_withdrawn_record(tap, logbook, action):
    period = logbook.log(vacancy("2026-06-01"))
    logbook.withdraw(period)

    assert (tap(action, target=period.uid).json(), logbook.records()) == ({"refused": "This record was withdrawn."}, [])


@pytest.mark.parametrize(
    ("action", "fields"),
    [("log", {}), ("log", {"record": [1]}), ("log", {"record": OUT | {"out": "91"}}), ("close", {}), ("shout", {})],
)
def test_a_bad_tap_is_refused_with_a_reason(tap, logbook, action, fields):
    assert (list(tap(action, **fields).json()), logbook.length) == (["refused"], 0)


def test_the_same_turnout_from_two_phones_is_closed_by_one_tap(tap, logbook):
    logbook.log(grazing("2026-06-13T08:00"), grazing("2026-06-15T07:58"))
    tap("close", "2026-06-15T09:00", target=logbook.log(grazing("2026-06-15T08:00")).uid)

    assert ["end" in window for window in logbook.records()] == [False, True, True]


@pytest.mark.parametrize("order", [1, -1])
def test_two_phones_that_tap_one_turnout_end_with_one_window_and_its_cleaning(tap, logbook, order):
    logbook.enrol(2026)
    early, late = uuid4(), uuid4()
    for uid, at in [(early, "04:00"), (late, "04:20")][::order]:
        tap("log", f"2026-06-15T{at}", id=uid, record=OUT)
    tap("log", "2026-06-15T04:10", record={"kind": "cleaning", "method": "scraper"})

    assert tap("close", "2026-06-15T09:00", target=[early, late][::order][1]).json() == {"stored": True}
    assert [one["kind"] for one in logbook.records()] == ["grazing", "cleaning"]
    assert (logbook.assess(2026)["counted_hours"], logbook.assess(2026)["days"][165]["reasons"]) == ("5.00", [])


def test_undoing_the_second_phones_tap_leaves_the_first_phones_window(tap, logbook):
    tap("log", record=OUT)
    tap("log", "2026-06-15T08:05", id=(second := uuid4()), record=OUT)

    assert (tap("undo", target=second).json(), len(logbook.records())) == ({"stored": True}, 1)


@pytest.mark.parametrize(("at", "counts"), [("08:05", {"out": "70"}), ("08:05", {"group": "Low"}), ("05:59", {})])
def test_a_tap_that_says_something_else_is_not_merged_away(tap, logbook, at, counts):
    tap("log", record=OUT)
    tap("log", f"2026-06-15T{at}", record=OUT | counts)

    assert len(logbook.records()) == 2
