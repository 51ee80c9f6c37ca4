"""Every way in warns of a record that overlaps or contradicts another, and none lets a farm write a ruling."""

from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.accounts.services import issue_token
from compliance.logbook import services
from compliance.logbook.services.overruling import log_as_inspector
from tests.cases import disallowed, grazing, record, total, vacancy
from tests.farm import text

WARNING = "This overlaps or contradicts the record from"
WINDOW = grazing("06-02T08:00", "06-02T16:00")
RULING = disallowed("06-02", "06-02")


@pytest.fixture
def upload(api, logbook):
    def send(content, **fields):
        file = SimpleUploadedFile("log.csv", content.encode())
        return api.post(f"{logbook.api}/imports/", {"file": file, **fields}, format="multipart")

    return send


@pytest.mark.parametrize(
    ("first", "second", "warns"),
    [
        (WINDOW, grazing("06-02T15:00", "06-02T18:00", out=70), True),
        (WINDOW, grazing("06-02T16:00", "06-02T18:00"), False),
        (WINDOW | {"group": "A"}, WINDOW | {"group": "B"}, False),
        (WINDOW | {"group": "A"}, WINDOW | {"group": "a", "out": 5}, True),
        (WINDOW, record("animals_inside", "06-02T12:00"), True),
        (WINDOW, record("animals_inside", "06-02T16:00"), False),
        (record("animals_inside", "06-02T12:00"), WINDOW, True),
        (vacancy("03-01"), vacancy("05-01", "05-09"), True),
        (record("ventilation", "05-01", "05-09", state="off"), record("ventilation", "05-09", state="active"), True),
        (record("ventilation", "05-01", "05-09", state="off"), record("ventilation", "05-09", state="off"), False),
        (total("05-01", "05-09", passes=12), total("05-03", passes=4), True),
        (total("05-01", "05-09", passes=12), total("05-03", passes=6, litres=3), False),
    ],
)
def test_the_api_warns(api, logbook, first, second, warns):
    logbook.log(first)
    answer = api.post(f"{logbook.api}/records/", second)

    assert (answer.status_code, WARNING in str(answer.json()["notices"])) == (201, warns)


def test_a_correction_over_the_next_day_warns_and_closing_the_year_lists_both(web, api, logbook):
    logbook.enrol()
    entry = logbook.log(grazing("06-01T08:00", "06-01T16:00"), WINDOW)
    url, close = (
        f"{logbook.api}/records/{entry.record_id}/correct/",
        f"/farms/{logbook.stable.farm_id}/years/2025/close/",
    )

    assert api.post(url, grazing("06-01T08:00", "06-01T17:00", reason="A slip")).json()["notices"] == []
    assert web.get(close).context["reviews"][0].clashes == []
    assert WARNING in api.post(url, grazing("06-01T08:00", "06-02T16:00", reason="A slip")).json()["notices"][0]
    assert len(web.get(close).context["reviews"][0].clashes) == 2


def test_the_form_warns(web, logbook):
    logbook.log(WINDOW)
    typed = {"start_date": "2025-06-02", "start_time": "9:00", "end_time": "12:00", "herd": 100, "out": 100}

    assert WARNING in text(web.post(f"{logbook.url}/records/new/grazing/", typed, follow=True))


def test_today_shows_a_tap_that_overlaps(web, logbook):
    logbook.enrol(2026)
    logbook.log(grazing("2026-06-15T05:00", "2026-06-15T09:30"))
    tap = {"id": uuid4(), "stable": logbook.stable.id, "action": "log", "at": "2026-06-15T09:00"}
    assert "overlap or contradict" not in text(web.get("/today/"))

    web.post("/today/taps/", tap | {"record": {"kind": "grazing", "herd": 9, "out": 9}}, "application/json")
    assert "overlap or contradict" in text(web.get("/today/"))


def test_an_import_warns_of_a_correction_that_reaches_over_another_record(upload, logbook):
    logbook.log(grazing("06-01T08:00", "06-01T16:00"), WINDOW)
    answer = upload("kind,start,end,herd,out\ngrazing,2025-06-01T08:00,2025-06-02T16:00,100,100\n", correct=True)

    assert WARNING in str(answer.json()["row_notices"])


def test_groups_are_read_from_a_column_only_if_the_counts_make_them_one_herd(upload, logbook):
    sheet = "Datum;Groep;Buiten;Binnen;Kudde;Dieren buiten;Geschoven\n"
    sheet += "2/06/2025;Hoog;7:00;15:00;{};60;\n2/06/2025;Laag;8:00;17:00;{};40;8:30\n"
    logbook.enrol()

    assert "only" in upload(sheet.format(60, 40)).json()
    assert (upload(sheet.format(100, 100)).status_code, logbook.assess()["counted_hours"]) == (201, "7.00")
    assert upload(sheet.format(100, 100)).json()["rows"]["present"] == 2


def test_a_farm_cannot_write_a_ruling(web, api, upload, logbook):
    robot = {"HTTP_AUTHORIZATION": f"Bearer {issue_token(user=logbook.user, name='R', stable_id=logbook.stable.id)}"}
    tap = {"id": uuid4(), "stable": logbook.stable.id, "action": "log", "at": RULING["start"], "record": RULING}
    answers = [
        api.post(f"{logbook.api}/records/", RULING),
        web.post(f"{logbook.api}/records/", RULING, "application/json", **robot),
        web.post("/today/taps/", tap, "application/json"),
        upload("kind,start,end\ndisallowed,2025-06-02,2025-06-02\n"),
    ]

    assert [(one.status_code, b"Only an inspector" in one.content) for one in answers] == [(400, True)] * 4
    assert (web.get(f"{logbook.url}/records/new/disallowed/").status_code, logbook.length) == (404, 0)


def test_an_inspectors_ruling_shows_on_the_calendar_and_the_farm_cannot_withdraw_it(web, inspector, grazed):
    grazed.assess()
    ruling = log_as_inspector(
        user=inspector, stable=grazed.stable, data=disallowed("04-01", "04-02"), origin=services.API
    )

    assert (grazed.is_up_to_date(), grazed.assess()["counted_hours"]) == (False, "126.00")
    assert web.get(f"{grazed.url}/years/2025/").content.count(b'<a class="day disallowed') == 2
    assert "Disallowed: 2" in web.get(f"/farms/{grazed.stable.farm_id}/years/2025/draft/").content.decode()
    with pytest.raises(PermissionDenied):
        grazed.withdraw(ruling)
