from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from compliance.registry.services import create_farm, create_stable, update_farm, update_stable
from tests.cases import cleaning, empty_for, grazing, grazing_season, record
from tests.farm import SUCKLERS, VEAL, Logbook, text


@pytest.fixture
def add_stable(owner, farm):
    return lambda name, farm=farm: Logbook(owner, create_stable(user=owner, farm=farm, name=name)[0])


@pytest.fixture
def season(logbook):
    logbook.enrol(committed_percent=2)
    logbook.log(*grazing_season(100, 7), grazing("08-01T08:00", "08-01T11:20"), cleaning("08-01T08:30"))
    logbook.assess()
    return logbook


def test_the_farm_shows_each_stable_against_its_commitment_and_the_total(web, farm, season, add_stable):
    sucklers = add_stable("Sucklers")
    sucklers.enrol(2025, SUCKLERS, floor="littered", committed_percent=22)
    sucklers.log(empty_for(50))
    sucklers.assess()
    add_stable("Forgotten")
    page = text(web.get(f"/farms/{farm.id}/"))

    assert "2.0% of 2.0% committed 0.0% was logged in time. Own commitment met 26.0 kg NH₃ avoided" in page
    assert "15.0% of 22.0% committed 0.0% was logged in time. 7.0 points short 88.2 kg NH₃ avoided" in page
    assert "Without measures 1888.0 kg Avoided 114.2 kg Emitted 1773.8 kg" in page
    assert "1 stable is not enrolled, and is missing from these totals." in page


def test_a_stable_that_is_not_enrolled_this_year_still_shows_its_last_figure(web, season, add_stable):
    add_stable("New").enrol(2026)

    assert "Not enrolled for 2026. In 2025: 2.0%" in text(web.get("/farms/"))


def test_the_stable_shows_a_calendar_the_losses_and_the_sum_with_sources(web, season):
    page = web.get(f"{season.url}/")

    in_the_year = [page.text.count(f'<span class="day {one}"></span>') for one in ("counted", "lost", "not_filled_in")]
    assert in_the_year == [100, 1, 264]
    assert "100 Counted 1 Not counted 264 Not filled in yet" in text(page)
    assert "1 day lost to coming in too early Turn the herd out earlier on days that may turn bad." in text(page)
    assert "1 Aug 2025 Out 3 h 20, needs 4 h." in text(page)
    assert "1 × 1.075 × 700 / 365 2.06% WeComV, advies over beweiding per vloertype, Formule 1" in text(page)
    assert "non-binding" in text(page)


def test_a_day_shows_its_own_findings_and_records(web, season):
    page = text(web.get(f"{season.url}/days/2025-08-01/"))

    assert "Not counted" in page
    assert "Out 3 h 20, needs 4 h." in page
    assert "Grazing 1 Aug 2025 08:00 – 11:20 3 h 20 · 100 of 100 out" in page
    assert page.count("Cleaning pass 1 Aug") == page.count("Scraper") == 1
    assert "needs 4 h" not in text(web.get(f"{season.url}/days/2025-08-02/"))


def test_an_averaged_year_shows_the_mean_and_the_other_years_losses(web, logbook):
    logbook.enrol(2024, VEAL, averaging_years=2)
    logbook.enrol(2025, VEAL, averaging_years=2)
    logbook.log(
        empty_for(5, "2024-05-01T10:00"), empty_for(80), *(record(k, "04-05") for k in ("floor_cleared", "pit_emptied"))
    )
    logbook.assess()
    page = text(web.get(f"{logbook.url}/"))

    assert "Mean over the agreed years (0 + 80) / 2 40 d" in page
    assert "6 days lost to a floor that was not cleared in time" in page
    assert "1 May 2024 – 6 May 2024" in page


def test_a_stale_figure_says_so_and_the_page_asks_again(web, season):
    assert "data-updating" not in web.get(f"{season.url}/").text

    season.log(record("soiling", "04-01"))
    for url in ("/farms/", f"/farms/{season.stable.farm_id}/", f"{season.url}/"):
        page = web.get(url)
        assert "Out of date" in text(page)
        assert "Commitment met" not in text(page)
        assert "data-updating" in page.text


def test_an_inspector_is_offered_nothing_to_change(browser_of, inspector, season):
    for url in (
        f"/farms/{season.stable.farm_id}/",
        f"{season.url}/",
        f"{season.url}/days/2025-08-01/",
        f"{season.url}/records/",
    ):
        page = browser_of(inspector).get(url).text
        assert [link for link in ("/new/", "/enrol/", "/edit/") if link in page] == []


def test_users_text_stays_text(web, owner, farm, logbook):
    markup = '<script>"x"</script>{{ 7 }}'
    update_farm(user=owner, farm=farm, name=markup, address=markup)
    update_stable(user=owner, stable=logbook.stable, name=markup)
    logbook.enrol()
    entry = logbook.correct(logbook.log(grazing("06-02T08:00")), grazing("06-02T09:00", note=markup), reason=markup)
    logbook.assess()
    stable_pages = [f"{logbook.url}/{path}" for path in ("", "days/2025-06-02/", "records/", "years/2025/enrol/")]

    for url in [
        "/farms/",
        "/today/",
        f"/farms/{farm.id}/",
        f"/farms/{farm.id}/details/",
        entry.get_absolute_url(),
        *stable_pages,
    ]:
        page = web.get(url)
        assert markup in text(page)
        assert "<script>" not in page.text


def test_the_start_page_makes_as_many_queries_for_many_farms_as_for_one(web, owner, season, add_stable):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            web.get("/farms/")
        return len(captured)

    for_one = queries()
    for number in range(3):
        more = add_stable("Barn", create_farm(user=owner, name=f"Farm {number}")[0])
        more.enrol()
        more.assess()

    assert queries() == for_one


@pytest.mark.parametrize("path", ["days/2025-02-30/", "days/9999-12-31/", "years/0000/", "records/new/enrolment/"])
def test_what_cannot_exist_is_not_found(web, logbook, path):
    assert web.get(f"{logbook.url}/{path}").status_code == 404


def test_odd_queries_do_no_harm(web, logbook):
    urls = [
        "/farms/?q=%00&page=x",
        f"{logbook.url}/records/?kind=%00&page=-1",
        f"{logbook.url}/records/new/soiling/?date=x",
    ]

    assert [web.get(url).status_code for url in urls] == [200] * 3


def test_a_retired_stable_has_no_days_to_come_and_leaves_later_totals(web, owner, logbook):
    logbook.enrol(2025)
    logbook.enrol(2026)
    update_stable(user=owner, stable=logbook.stable, retired_on=date(2025, 7, 1))
    logbook.assess()

    assert "181 Not filled in yet 184 Retired" in text(web.get(f"{logbook.url}/years/2025/"))
    assert " kg" not in text(web.get(f"/farms/{logbook.stable.farm_id}/years/2026/"))


def test_the_page_opens_on_this_month_or_else_the_last_that_counted(web, season):
    season.enrol(2026)
    season.assess()
    pages = (web.get(f"{season.url}/years/{query}") for query in ("2026/", "2025/", "2025/?month=2", "2026/?month=x"))

    assert [page.context["month"].first.month for page in pages] == [6, 7, 2, 6]


def test_the_sum_is_in_numbers_that_people_say(web, logbook):
    logbook.enrol()
    logbook.log(grazing("06-02T08:00", "06-02T15:00:16"), cleaning("06-02T08:30"))
    logbook.assess()

    assert "windows 7 h " in text(web.get(f"{logbook.url}/"))
    assert "7.004" not in text(web.get(f"{logbook.url}/"))
