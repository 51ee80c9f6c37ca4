import json
from uuid import uuid4

import pytest

from calculations.vocabulary import FARMS_KINDS
from tests.cases import cleaning, grazing, record, total, vacancy

ONE_OF_EACH = [
    grazing("01-01T08:00:00+01:00", "01-01T15:00:00+01:00", out=98, sick_bay=2, note="=SUM(A1) <b>"),
    cleaning("01-02T08:00:00+01:00", "water", "0.12345678901234567891"),
    total("01-03", "01-04", passes=12),
    record("soiling", "01-05"),
    record("animals_inside", "01-06T08:00:00+01:00"),
    vacancy("01-07"),
    record("floor_cleared", "01-08"),
    record("pit_emptied", "01-09"),
    record("litter_disturbed", "01-10"),
    record("ventilation", "01-11", "01-12", state="off"),
]


@pytest.fixture
def post(api, logbook):
    return lambda data: api.post(f"{logbook.api}/records/", data)


def test_every_kind_comes_back_as_it_was_sent(post, api, logbook):
    logbook.enrol()
    assert {sent["kind"] for sent in ONE_OF_EACH} == set(FARMS_KINDS)
    assert post(ONE_OF_EACH).status_code == 201

    listed = api.get(f"{logbook.api}/records/").json()
    assert listed["count"] == len(ONE_OF_EACH)
    for sent, stored in zip(ONE_OF_EACH, reversed(listed["results"]), strict=True):
        assert stored.items() >= sent.items()


def test_the_list_is_paged_and_filtered(post, api, logbook):
    post([*ONE_OF_EACH, record("soiling", "2024-12-31T23:59")])

    def listed(query):
        return api.get(f"{logbook.api}/records/?{query}").json()

    assert (listed("page_size=4&page=3")["count"], len(listed("page_size=4&page=3")["results"])) == (11, 3)
    assert [listed(query)["count"] for query in ("kind=soiling", "year=2024", "year=2026")] == [2, 1, 1]
    assert list(listed("year=soon")) == ["year"]


def test_a_list_is_all_or_nothing_with_messages_by_position_and_field(post, logbook):
    response = post([cleaning("06-02T08:00"), grazing("06-02T08:00", out=101, id="7"), "text"])

    assert (response.status_code, logbook.length) == (400, 0)
    assert response.json() == {
        "1": {
            "out": ["101 out and 0 in the sick bay is more than the herd of 100."],
            "id": ["Expected a UUID, not “7”."],
        },
        "2": {"non_field_errors": ["Expected an object with named fields."]},
    }


def test_an_id_makes_a_retry_harmless_even_after_a_correction(post, logbook):
    sent = grazing("06-02T08:00", id=str(uuid4()))
    first = post(sent)
    logbook.correct(logbook.stable.entries.get(), grazing("06-02T09:00"))
    again = post(sent | {"start": "2025-06-02T06:00Z"})

    assert (first.status_code, again.status_code, logbook.length) == (201, 200, 2)
    assert first.json()["id"] == again.json()["id"] == sent["id"]


def test_the_same_id_with_other_content_is_a_conflict_and_stores_nothing(post, logbook):
    sent = grazing("06-02T08:00", id=str(uuid4()))
    assert post([sent, sent | {"note": "Other"}]).status_code == 409
    assert (post([sent, sent]).status_code, logbook.length) == (201, 1)

    response = post([cleaning("06-02T08:30"), sent | {"out": 99}])
    assert (response.status_code, list(response.json()["1"]), logbook.length) == (409, ["id"], 1)


def test_an_id_in_another_farms_logbook_gives_nothing_away(post, outsider, api_of):
    sent = grazing("06-02T08:00", id=str(uuid4()))
    post(sent)
    theirs = outsider.memberships.get().farm.stables.get()

    assert api_of(outsider).post(f"/api/v1/stables/{theirs.id}/records/", sent | {"out": 1}).status_code == 201


@pytest.mark.parametrize(
    ("fields", "refused"),
    [
        (cleaning("2026-06-15T10:05"), []),
        (cleaning("2026-06-15T10:05:01"), ["start"]),
        (grazing("2026-06-15T08:00", "2026-06-15T15:00"), ["end"]),
        (record("pit_emptied", "2026-06-15"), []),
        (record("pit_emptied", "2026-06-16"), ["start"]),
        (total("2026-06-01", "2026-06-15", passes=12), []),
        (total("2026-06-01", "2026-06-16", passes=12), ["end"]),
    ],
)
def test_the_future_is_refused_past_five_minutes_but_today_never_is(post, fields, refused):
    response = post(fields)

    assert (list(response.json()) if response.status_code == 400 else []) == refused


def test_today_is_the_stables_today(post, clock):
    clock.move_to("2026-06-15T22:30Z")

    assert post(record("pit_emptied", "2026-06-16")).status_code == 201


@pytest.mark.parametrize(("start", "late"), [("2026-06-13T10:00", False), ("2026-06-13T09:59", True)])
def test_an_entry_is_late_after_48_hours(post, start, late):
    assert post(cleaning(start)).json()["late"] is late


def test_a_time_in_a_clock_change_comes_with_a_notice(post):
    answer = post(cleaning("03-30T02:30")).json()

    assert answer["start"] == "2025-03-30T03:30:00+02:00"
    assert "did not occur" in answer["notices"][0]


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (json.dumps([{}] * 10_001), 400, "At most 10000 items"),
        (json.dumps({"note": "x" * 10 * 2**20}), 413, "at most 10 MB"),
        ("[" * 100_000, 400, "nested more than 10"),
        (json.dumps(vacancy("1900-01-01", "9999-12-31")), 400, "1990 to 2100"),
        ('{"kind": "soiling", "start": "2025-06-02", "\\ud800": 1}', 400, "Unknown field"),
        ('{"kind": "soiling", "start": "2025-06-02", "note": "\\u0000"}', 400, "cannot be stored"),
        (b"\xff\xfe", 400, "UTF-8"),
        ("null", 400, "Expected an object"),
        ("", 400, "required"),
    ],
    ids=range(9),
)
def test_limits_and_garbage_get_a_message(api, logbook, body, status, message):
    response = api.post(f"{logbook.api}/records/", body, content_type="application/json")

    assert (response.status_code, logbook.length) == (status, 0)
    assert message in response.text
