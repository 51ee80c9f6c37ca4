from datetime import date, timedelta

import pytest
from icalendar import Calendar

from compliance.accounts.models import OutgoingMail
from compliance.inspections.models import Visit
from compliance.statements.statuses import check_status
from tests.cases import record
from tests.farm import secret_on, text
from tests.inspections.visiting import Visiting, screened
from tests.statements.issuing import issue, pages


@pytest.fixture
def second(person):
    return person("second", "inspector", "all")


def test_a_visit_is_assigned_moved_and_handed_over(official, desk, browser_of, farm, inspector, second, settings):
    settings.MAIL_ENABLED = True
    planned = official.post("/api/v1/inspections/", {"farm": farm.id, "date": "2026-06-20", "inspector": second.id})
    url = f"/api/v1/inspections/{planned.json()['id']}/"
    on_their_lists = ["Test farm" in text(one.get("/inspections/")) for one in (desk, browser_of(second))]
    moved = official.patch(url, {"date": "2026-06-22"}).json()
    official.post(f"{url}start/")

    assert (on_their_lists, moved["date"], moved["inspector"]) == ([False, True], "2026-06-22", str(second.id))
    assert official.patch(url, {"date": "2026-06-23"}).status_code == 409
    assert official.patch(url, {"inspector": second.id}).json()["inspector"] == str(second.id)
    assert set(OutgoingMail.objects.values_list("address", flat=True)) == {second.email}


def test_only_an_inspector_of_the_area_can_be_given_it(official, visiting, distant_inspector, owner):
    for user in (distant_inspector, owner):
        assert list(official.patch(f"{visiting.api}/", {"inspector": user.id}).json()) == ["inspector"]


def test_it_cannot_be_planned_in_the_past_but_can_be_recorded_afterwards(desk, official, farm, logbook, inspector):
    plan, url = Visiting(inspector, logbook, date(2026, 7, 1)), f"/farms/{farm.id}/inspections/plan/"
    assert "cannot be planned in the past" in text(desk.post(url, {"date": "2026-06-14"}))
    assert official.patch(f"{plan.api}/", {"date": "2026-06-14"}).status_code == 400
    page = desk.post(url, {"date": "2026-06-14", "afterwards": ""}, follow=True)
    visit = Visit.objects.get(recorded_afterwards=True)

    assert (visit.date, "Recorded afterwards" in text(page)) == (date(2026, 6, 14), True)
    report = pages(desk.get(f"/inspections/{visit.id}/report/").getvalue())[0]
    assert "14 Jun 2026 · Recorded afterwards, on 15 Jun 2026" in report


def test_a_plan_that_starts_late_takes_the_day_on_which_it_starts(visiting, clock):
    clock.shift(timedelta(days=2))

    assert visiting.start().visit.date == date(2026, 6, 17)


@pytest.mark.parametrize(("agent", "link"), [("Android", "geo:0,0?q="), ("iPhone like Mac OS X", "?daddr=")])
def test_my_visits_has_the_way_there_and_the_phone_number(desk, farm, visiting, agent, link):
    farm.address, farm.phone = 'Lane "1" & 2', "+32 (0)11 00 00 00"
    farm.save()
    page = desk.get("/inspections/", headers={"User-Agent": agent}).text

    assert (f'{link}Lane%20%221%22%20%26%202"' in page, 'href="tel:+3211000000"' in page) == (True, True)


def test_the_calendar_feed_has_a_secret_address_that_can_be_revoked(desk, client, farm, visiting, second, logbook):
    farm.name = "A\nEND:VEVENT;b,c"
    farm.save()
    Visiting(second, logbook)
    first, address = (secret_on(desk.post("/inspections/calendar/")) for _ in range(2))
    [event] = Calendar.from_ical(client.get(address).content).walk("VEVENT")

    assert (event["summary"], event.decoded("dtstart")) == (f"Visit: {farm.name}", date(2026, 6, 15))
    desk.post("/inspections/calendar/", {"revoke": ""})
    assert [client.get(one).status_code for one in (first, address)] == [404, 404]


def test_the_work_list_keeps_a_referral_and_flags_an_outdated_statement_of_any_year(desk, official, grazed, visiting):
    statement, case = issue(grazed), visiting.open_case()
    warning = {"kind": "warning", "actions": [{"text": "Gate", "deadline": "2026-07-01"}]}
    for step in (warning, {"kind": "referred"}):
        official.post(f"/api/v1/cases/{case.id}/steps/", step | {"text": "So"})
    grazed.log(record("soiling", "04-01T09:00"))
    grazed.enrol(2026)
    screened(grazed, 2026)
    check_status(statement)

    assert "The statement for 2025 is outdated Case referred onward" in text(desk.get("/work-list/?year=2026"))
