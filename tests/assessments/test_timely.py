"""What was logged in time. Each figure is also recomputed from a bundle, by the checker's own reading of the chain."""

from datetime import date, datetime, timedelta
from io import BytesIO
from zoneinfo import ZoneInfo

import pytest

from compliance.accounts.models import Token
from compliance.accounts.services import issue_token
from compliance.logbook import services
from compliance.statements.evidence.verification import verify
from tests import cases
from tests.cases import grazing, grazing_season, record, total, vacancy
from tests.farm import SUCKLERS, VEAL, text
from tests.permits.permitting import permit, verdict
from tests.statements.issuing import bundle_of, issue, pages

SCRAPED = {"floor": "c", "interventions": ["scrape_12x"]}
COLUMNS = ["kind", "start", "end", "herd", "out", "method"]
VEAL_YEAR = [record("pit_emptied", "04-01"), record("floor_cleared", "04-01")]


@pytest.fixture
def on(clock):
    def move(when):
        clock.move_to(datetime.fromisoformat(cases.when(when)).replace(tzinfo=ZoneInfo("Europe/Brussels")))

    return move


@pytest.fixture
def figures(logbook, on):
    def earned_and_in_time():
        on("2026-06-15T10:00")
        result = logbook.assess()
        [part] = verify(BytesIO(bundle_of(issue(logbook)))).bundle.content["stables"]
        assert (part["result"]["timely_percent"], part["result"]["late_points"]) == (
            result["timely_percent"],
            result["late_points"],
        )
        return result["reduction_percent"], result["timely_percent"], result["late_points"]

    return earned_and_in_time


@pytest.fixture
def weekly(logbook, on):
    """Log ten-hour days from 1 April, each Monday's week on its Sunday evening."""

    def log(weeks):
        entries = []
        for first in (date(2025, 4, 1) + timedelta(weeks=week) for week in range(weeks)):
            on(f"{first + timedelta(days=6)}T20:00")
            entries.append(logbook.log(*grazing_season(7, 10, first=first)))
        return entries

    on("01-01T09:00")
    return log


def earns(days, hours=10, **fields):
    return cases.daily(*grazing_season(days, hours), **fields)["reduction_percent"]


def test_a_year_typed_afterwards_is_0_0_in_time_on_every_page(logbook, figures, web, desk, api):
    logbook.enrol()
    logbook.log(*grazing_season(150, 10))
    earned, timely, late = figures()

    assert (earned, timely, late) == (earns(150), "0.0", {"typing": earned})
    assert "0.0% was logged in time" in text(web.get(f"{logbook.url}/years/2025/"))
    assert "Logged in time 0.0%" in text(desk.get("/work-list/?year=2025"))
    assert api.get(f"{logbook.api}/years/2025/assessment/").json()["timely_percent"] == "0.0"
    first_page = pages(bytes(logbook.stable.farm.statements.get().files.get(name="en").content))[0]
    assert ("0.0% in time" in first_page, f"Points that came late: typed {earned}" in first_page) == (True, True)


def test_a_year_logged_week_by_week_is_all_in_time(logbook, weekly, figures):
    logbook.enrol()
    weekly(10)

    assert figures() == (earns(70), earns(70), {})


def test_the_rest_divides_over_typing_files_and_machines(logbook, weekly, figures, on, owner):
    logbook.enrol()
    weekly(5)
    on("12-01T10:00")
    days = [grazing_season(35, 10, first=date(2025, 4, 1) + timedelta(days=35 * part)) for part in (1, 2, 3)]
    logbook.log(*days[0])
    rows = (",".join(str(one.get(name, "")) for name in COLUMNS) for one in days[1])
    logbook.import_file("\n".join([",".join(COLUMNS), *rows]))
    issue_token(user=owner, name="Robot", stable_id=logbook.stable.id)
    robot = Token.objects.get(name="Robot")
    services.log_records(user=owner, stable=logbook.stable, data=days[2], origin=services.API, machine=robot)
    earned, timely, late = figures()

    assert (earned, timely, set(late)) == (earns(140), earns(35), {"typing", "files", "machines"})
    assert sum(map(float, [timely, *late.values()])) == pytest.approx(float(earned))


@pytest.mark.parametrize(("entered", "hours_in_time"), [("06:00", 10), ("08:00", 8), ("16:00", 0)])
def test_the_limit_is_seven_days_to_the_hour(logbook, on, figures, entered, hours_in_time):
    on("01-01T09:00")
    logbook.enrol()
    for day in (date(2025, 4, 1) + timedelta(days=number) for number in range(35)):
        on(f"{day}T09:00")
        logbook.log(cases.cleaning(f"{day}T06:30"), cases.cleaning(f"{day}T08:30"))
        on(f"{day + timedelta(days=7)}T{entered}")
        logbook.log(grazing(f"{day}T06:00", f"{day}T16:00"))

    assert figures()[:2] == (earns(35), earns(35, hours_in_time) if hours_in_time else "0.0")


def test_a_range_typed_afterwards_keeps_its_last_seven_days(logbook, on, figures):
    on("01-01T09:00")
    logbook.enrol(**SCRAPED)
    on("10-31T20:00")
    logbook.log(total("01-01", "10-31", passes=12))
    earned, timely, _ = figures()

    kept = cases.daily(total("10-24", "10-31", passes=12), **SCRAPED)["reduction_percent"]
    assert (timely, "0.0" != timely != earned) == (kept, True)


def test_a_vacancy_opened_on_time_is_all_in_time_however_late_it_is_closed(logbook, on, figures):
    on("01-01T09:00")
    logbook.enrol(fields=VEAL)
    on("04-01T12:30")
    opened = logbook.log(vacancy("04-01T10:00"), *VEAL_YEAR)
    on("12-01T10:00")
    logbook.close(opened, "2025-06-01T10:00")
    earned, timely, late = figures()

    assert (earned != "0.0", timely, late) == (True, earned, {})


@pytest.mark.parametrize(("start", "is_in_time"), [("01-08T10:00", True), ("05-01T10:00", False)])
def test_an_opening_that_only_held_a_place_covers_nothing(logbook, on, figures, start, is_in_time):
    on("01-01T11:00")
    logbook.enrol(fields=SUCKLERS, floor="littered")
    opened = logbook.log(vacancy("01-01T10:00"))
    on("2026-01-20T10:00")
    logbook.correct(opened, vacancy(start, "10-01T10:00"))
    earned, timely, _ = figures()

    assert (earned != "0.0", timely) == (True, earned if is_in_time else "0.0")


def test_a_window_opened_on_time_and_closed_late_is_not_in_time(logbook, weekly, on, figures):
    logbook.enrol()
    opened = []
    for day in range(1, 29):
        on(f"04-{day:02}T07:00")
        opened.append(logbook.log(grazing(f"04-{day:02}T06:00"), cases.cleaning(f"04-{day:02}T06:30")))
    on("09-01T10:00")
    for day, entry in enumerate(opened, start=1):
        logbook.close(entry, f"2025-04-{day:02}T16:00")

    assert figures()[:2] == (earns(28), "0.0")


def windows_of(logbook):
    return list(logbook.stable.entries.filter(kind="grazing").order_by("start"))


@pytest.mark.parametrize(("until", "earned", "timely"), [("22:00", 16, 10), ("12:00", 6, 6)])
def test_a_late_correction_counts_only_against_the_farm(logbook, weekly, on, figures, until, earned, timely):
    logbook.enrol()
    weekly(5)
    on("12-01T10:00")
    for entry in windows_of(logbook):
        logbook.correct(entry, grazing(f"{entry.start.date()}T06:00", f"{entry.start.date()}T{until}"))

    assert figures()[:2] == (earns(35, earned), earns(35, timely))


def test_a_late_withdrawal_of_a_window_counts(logbook, weekly, on, figures):
    logbook.enrol()
    weekly(5)
    on("12-01T10:00")
    for entry in windows_of(logbook)[14:]:
        logbook.withdraw(entry)

    assert figures()[:2] == (earns(14), earns(14))


@pytest.mark.parametrize(("withdrawn", "is_lifted"), [("04-11T10:00", True), ("12-01T10:00", False)])
def test_a_late_withdrawal_of_what_spoke_against_the_farm_does_not(logbook, on, figures, withdrawn, is_lifted):
    on("01-01T09:00")
    logbook.enrol(fields=VEAL)
    on("04-01T12:30")
    opened = logbook.log(vacancy("04-01T10:00"), *VEAL_YEAR)
    on("04-10T12:00")
    seen = logbook.log(record("animals_inside", "04-10T10:00"))
    on(withdrawn)
    logbook.withdraw(seen)
    on("12-02T10:00")
    logbook.close(opened, "2025-05-09T10:00")
    earned, timely, _ = figures()

    assert (earned != "0.0", timely == earned) == (True, is_lifted)


def test_better_terms_hold_from_seven_days_before_they_were_entered(logbook, on, figures):
    on("01-01T09:00")
    logbook.enrol(floor="c")
    for first in (date(2025, 1, 1) + timedelta(weeks=week) for week in range(26)):
        on(f"{first + timedelta(days=6)}T20:00")
        logbook.log(total(str(first), str(first + timedelta(days=6)), passes=12))
    on("05-08T10:00")
    logbook.enrol(**SCRAPED, reason="It was there all along")
    earned, timely, late = figures()

    def claimed_from(first):
        return cases.daily(total(first, "07-01", passes=12), **SCRAPED)["reduction_percent"]

    assert (earned, timely, list(late)) == (claimed_from("01-01"), claimed_from("05-01"), ["terms"])


def test_a_permit_can_demand_it(logbook, inspector):
    logbook.enrol()
    logbook.log(*grazing_season(150, 10))
    permit(inspector, logbook, required="2")
    before = verdict(logbook)
    permit(inspector, logbook, required="2", timely_only=True)

    assert (before, verdict(logbook)) == ("meets_permit", "falls_short timely_percent")


def test_the_api_keeps_its_48_hours_and_the_pages_go_by_the_week(logbook, api, web):
    logbook.enrol(2026)
    logbook.log(grazing("2026-06-12T06:00", "2026-06-12T16:00"))
    [record] = api.get(f"{logbook.api}/records/").json()["results"]
    before = text(web.get(f"{logbook.url}/records/")).count("Entered late")
    logbook.log(grazing("2026-06-07T06:00", "2026-06-07T16:00"))

    assert (record["late"], before, text(web.get(f"{logbook.url}/records/")).count("Entered late")) == (True, 0, 1)


@pytest.mark.parametrize(("last", "warns"), [("06-12", False), ("06-09", True)])
def test_today_warns_before_a_day_turns_late(logbook, web, last, warns):
    logbook.enrol(2026)
    logbook.log(grazing(f"2026-{last}T06:00", f"2026-{last}T16:00"))
    logbook.assess(2026)

    assert ("or it no longer counts as in time" in text(web.get("/today/"))) == warns
