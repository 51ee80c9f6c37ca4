"""An accepted statement closes its year, and nothing that is sent meanwhile is lost in silence."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from calculations import InvalidInput
from compliance.accounts.services import issue_token
from compliance.statements.services import accept
from tests.cases import cleaning, grazing, record, vacancy
from tests.farm import DAIRY, VEAL, text
from tests.statements.issuing import issue, status


@pytest.fixture
def accepted(inspector, grazed):
    statement = issue(grazed)
    accept(user=inspector, statement=statement)
    return f"/api/v1/statements/{statement.id}"


def test_every_way_of_changing_a_closed_year_is_refused_with_its_reason(api, web, grazed, accepted):
    own, length = f"{grazed.api}/records/{grazed.first.record_id}", grazed.length
    tap = {
        "id": uuid4(),
        "stable": grazed.stable.id,
        "action": "log",
        "at": "2025-05-01T08:00",
        "record": {"kind": "soiling"},
    }
    answers = [
        api.post(f"{grazed.api}/records/", [grazing("2026-06-01T08:00"), cleaning("12-31T23:59")]),
        api.post(f"{own}/withdraw/", {"reason": "A slip"}),
        api.post(f"{own}/correct/", grazing("2026-04-01T06:00", "2026-04-01T13:00", reason="Wrong year")),
        api.put(f"{grazed.api}/years/2025/", DAIRY | {"places": 50}),
        api.put(f"{grazed.api}/years/2025/animals/", {"average": 50}),
        api.patch(f"{grazed.api}/", {"retired_on": "2025-12-01"}),
        web.post("/today/taps/", tap, content_type="application/json"),
    ]

    assert [(one.status_code in (400, 409), "that year is closed" in one.text) for one in answers] == [(True, True)] * 7
    assert (grazed.length, api.get(f"{accepted}/").json()["status"]) == (length, "current")
    assert api.post(f"{grazed.api}/records/", cleaning("2026-01-01T00:00")).status_code == 201


def test_a_file_that_reaches_into_a_closed_year_names_its_new_rows_there_and_can_bring_the_rest(api, grazed, accepted):
    def send(**options):
        rows = "kind,start,method\n" + "".join(
            f"cleaning,{at},scraper\n" for at in ("2025-04-01T06:30", "2025-12-01T08:00", "2026-01-02T08:00")
        )
        file = SimpleUploadedFile("log.csv", rows.encode())
        return api.post(f"{grazed.api}/imports/", {"file": file, **options}, format="multipart")

    length, refused = grazed.length, send()

    assert (refused.status_code, [one["line"] for one in refused.json()["unreadable"]]) == (400, [3])
    assert (send(skip_unreadable=True).status_code, grazed.length) == (201, length + 1)


def test_a_machines_records_wait_and_enter_once_the_year_is_reopened_on_request(
    api, web, official, owner, grazed, accepted
):
    robot, length = APIClient(), grazed.length
    robot.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=owner, name='Robot', stable_id=grazed.stable.id)}")
    answer = robot.post(f"{grazed.api}/records/", [cleaning("12-31T22:00"), cleaning("2026-01-01T02:00")])
    robot.post(f"{grazed.api}/records/", cleaning("12-31T22:00"))
    assert (answer.status_code, [len(one["notices"]) for one in answer.json()], grazed.length) == (
        202,
        [1, 0],
        length + 1,
    )
    assert "A machine sent 1 record about this closed year" in text(web.get("/today/"))

    why = {"reason": "The robot was offline"}
    api.post(f"{accepted}/reopening-requests/", why)
    assert official.get("/api/v1/work-list/farms/?year=2025&gap=asks_to_reopen").json()["count"] == 1
    assert api.post(f"{accepted}/reopen/", why).status_code == 403
    assert official.post(f"{accepted}/reopen/", why | {"reopen": False}).json()["accepted"]
    assert (official.get("/api/v1/work-list/farms/?year=2025&gap=asks_to_reopen").json()["count"], grazed.length) == (
        0,
        length + 1,
    )

    now = official.post(f"{accepted}/reopen/", why).json()
    assert [one["kind"] for one in now["decisions"]] == ["accepted", "requested", "declined", "reopened"]
    assert (now["accepted"], now["status"], grazed.length, grazed.stable.waiting_records.count()) == (
        False,
        "outdated",
        length + 2,
        0,
    )
    assert grazed.stable.entries.latest("sequence").author_role == "machine"


def test_an_inspector_can_still_rule_and_the_farm_needs_a_reopening_for_a_new_version(
    web, official, grazed, accepted, visiting
):
    visiting.rule_on(grazed.first)
    with pytest.raises(InvalidInput, match="that year is closed"):
        issue(grazed)
    assert "Ask to reopen it before" in text(web.get(f"/farms/{grazed.stable.farm_id}/years/2025/close/", follow=True))

    official.post(f"{accepted}/reopen/", {"reason": "For a new version"})
    assert official.post(f"{accepted}/accept/").status_code == 409
    assert issue(grazed).version == 2


def test_a_vacancy_over_new_year_can_be_ended_but_an_averaged_year_is_closed_too(inspector, logbook):
    for year in (2024, 2025):
        logbook.enrol(year, VEAL, averaging_years=2)
    entry = logbook.log(
        vacancy("12-20T08:00"), record("floor_cleared", "12-20T12:00"), record("pit_emptied", "12-20T12:00")
    )
    accept(user=inspector, statement=(statement := issue(logbook)))

    for change in (
        lambda: logbook.close(entry, "2025-12-30T08:00"),
        lambda: logbook.log(vacancy("2024-03-01T08:00", "2024-06-01T08:00")),
        lambda: logbook.enrol(2024, VEAL),
    ):
        with pytest.raises(InvalidInput, match="2025 was accepted"):
            change()
    logbook.close(entry, "2026-01-20T08:00")
    logbook.enrol(2023, VEAL)
    assert status(statement) == "current"


def test_a_forgotten_window_in_a_closed_year_can_be_withdrawn_but_not_closed(inspector, logbook):
    logbook.enrol()
    window = logbook.log(grazing("06-02T08:00"), cleaning("06-02T08:30"))
    accept(user=inspector, statement=issue(logbook))
    with pytest.raises(InvalidInput, match="that year is closed"):
        logbook.close(window, "2026-01-01T08:00")

    assert logbook.withdraw(window).is_withdrawn


def test_accepting_asking_and_reopening_on_the_pages(web, desk, grazed):
    url = issue(grazed).get_absolute_url()
    assert "This year is closed" in text(desk.post(f"{url}accept/", follow=True))
    assert "asks to reopen the year: Forgot May" in text(
        web.post(f"{url}ask-to-reopen/", {"reason": "Forgot May"}, follow=True)
    )
    desk.post(f"{url}reopen/", {"reopen": "yes", "reason": "Go ahead"})

    assert grazed.log(grazing("05-01T08:00")).start.date() == date(2025, 5, 1)


def test_what_happens_just_after_new_year_cannot_raise_the_closed_year(api, inspector, logbook):
    logbook.enrol(fields=VEAL)
    logbook.log(vacancy("12-30T08:00", "2026-01-20T08:00"))
    accept(user=inspector, statement=issue(logbook))
    sent = [record("pit_emptied", "2026-01-01T09:00"), record("ventilation", "2026-01-01", state="off")]

    assert [api.post(f"{logbook.api}/records/", one).status_code for one in sent] == [409, 201]
