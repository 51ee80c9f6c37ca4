from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from compliance.logbook import selectors
from compliance.logbook.models import Entry
from tests.cases import cleaning, grazing, vacancy
from tests.farm import Logbook, text


@pytest.fixture
def window(logbook):
    return logbook.log(grazing("06-02T08:00"))


@pytest.fixture
def send(api, logbook, window):
    return lambda action, **data: api.post(f"{logbook.api}/records/{window.record_id}/{action}/", data)


def test_closing_correcting_and_withdrawing_each_add_an_entry(send, api, logbook, window):
    assert send("close", end="2025-06-02T15:00").status_code == 201
    corrected = send("correct", **grazing("06-02T08:30", "06-02T15:00"), reason="Misread").json()
    assert (corrected["id"], logbook.records()[0]["start"]) == (str(window.record_id), "2025-06-02T08:30:00+02:00")
    send("withdraw", reason="Wrong stable")

    history = api.get(f"{logbook.api}/records/{window.record_id}/history/").json()["results"]
    assert [(entry["action"], entry["reason"]) for entry in history] == [
        ("add", ""),
        ("close", ""),
        ("correct", "Misread"),
        ("withdraw", "Wrong stable"),
    ]
    assert [entry["supersedes"] for entry in history] == [None, *(entry["entry"] for entry in history[:-1])]
    assert api.get(f"{logbook.api}/records/").json()["count"] == 0


def test_a_withdrawn_record_cannot_be_closed_but_can_be_restored(send, logbook):
    send("withdraw", reason="Wrong stable")
    assert send("close", end="2025-06-02T15:00").status_code == 409

    send("correct", **grazing("06-02T08:00"), reason="Right stable after all")
    assert len(logbook.records()) == 1


@pytest.mark.parametrize(
    ("action", "data", "field"),
    [
        ("withdraw", {}, "reason"),
        ("withdraw", {"reason": "  "}, "reason"),
        ("withdraw", {"reason": "x", "supersedes": uuid4()}, "supersedes"),
        ("correct", grazing("06-02T09:00"), "reason"),
        ("correct", {**cleaning("06-02T09:00"), "reason": "x"}, "kind"),
        ("correct", grazing("2026-06-16T09:00", reason="x"), "start"),
        ("close", {}, "end"),
        ("close", {"end": "2025-06-02T08:00"}, "end"),
        ("close", {"end": "2026-06-15T10:06"}, "end"),
        ("close", {"end": "2025-06-02T15:00", "out": 1}, "out"),
    ],
)
def test_a_bad_amendment_is_refused_at_its_field(send, logbook, action, data, field):
    response = send(action, **data)

    assert (response.status_code, list(response.json()), logbook.length) == (400, [field], 1)


def test_a_record_that_was_logged_with_an_end_is_not_closed_again(api, logbook):
    entry = logbook.log(grazing("06-02T08:00", "06-02T15:00"))

    assert api.post(f"{logbook.api}/records/{entry.record_id}/close/", {"end": "2025-06-02T16:00"}).status_code == 409


def test_a_repeated_amendment_is_stored_once(send, logbook):
    closing = {"end": "2025-06-02T15:00", "id": uuid4()}
    assert [send("close", **closing).status_code for _ in range(2)] == [201, 200]
    assert send("close", end=closing["end"]).status_code == 200
    send("correct", **grazing("06-02T08:30", "06-02T15:00"), reason="Misread")

    assert send("close", **closing).status_code == 200
    assert send("close", **closing | {"end": "2025-06-02T16:00"}).status_code == 409
    assert logbook.length == 3


def test_two_people_close_one_window_both_are_kept_and_the_later_counts(logbook, colleague, window, web, send):
    Logbook(colleague, logbook.stable).close(window, "2025-06-02T15:10")
    answer = send("close", end="2025-06-02T15:00").json()

    assert (answer["conflict"], logbook.length) == (True, 3)
    assert [record["end"] for record in logbook.records()] == ["2025-06-02T15:00:00+02:00"]
    assert "Conflict" in text(web.get(f"{logbook.url}/records/"))
    assert "15:10" in text(web.get(window.get_absolute_url()))

    assert send("correct", **grazing("06-02T08:00", "06-02T15:05"), reason="Agreed").json()["conflict"] is False


def test_an_inspectors_entry_prevails_over_a_later_one_and_cannot_be_amended(logbook, inspector, window, send, web):
    logbook.overrule(inspector, window, out=90)
    logbook.close(window, "2025-06-02T15:00", supersedes=window.uid)

    assert [record["out"] for record in logbook.records()] == [90]
    assert send("withdraw", reason="Disagree").status_code == 403
    assert "Withdraw" not in text(web.get(window.get_absolute_url()))


def test_the_logbook_can_be_read_as_it_stood(logbook, window):
    logbook.withdraw(logbook.close(window, "2025-06-02T15:00"))

    def actions(length):
        return [entry.action for entry in selectors.entries(logbook.stable).current(up_to=length)]

    assert [actions(length) for length in range(4)] == [[], ["add"], ["close"], []]


def test_closing_in_time_is_not_late_but_entering_the_whole_period_afterwards_is(logbook):
    closed = logbook.close(logbook.log(vacancy("2026-05-01")), "2026-06-15T09:00")

    assert not closed.is_late
    assert logbook.log(vacancy("2026-05-01", "2026-06-15T09:00")).is_late


@pytest.mark.parametrize("fraction", [0, 999_900])
@pytest.mark.parametrize(("over", "is_late"), [(-1, False), (0, False), (1, True)])
def test_a_query_tells_lateness_to_the_microsecond(logbook, clock, fraction, over, is_late):
    happened = datetime(2026, 3, 28, 8, 0, 0, fraction, UTC)
    window = logbook.log(grazing("2026-03-28T07:00"))
    clock.move_to(happened + timedelta(hours=48, microseconds=over))
    entries = logbook.log(cleaning(happened.isoformat())), logbook.close(window, happened.isoformat())

    assert [entry.is_late for entry in entries] == [is_late] * 2
    assert Entry.objects.filter(kind="cleaning").received_after(timedelta(hours=48)).exists() == is_late
