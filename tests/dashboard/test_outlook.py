import re
from datetime import date

import pytest

from compliance.assessments.forecasts import refresh_forecast, to_forecast
from tests.cases import grazing_season, vacancy
from tests.farm import DAIRY, SUCKLERS, VEAL, text


@pytest.fixture
def outlook(web, logbook):
    return lambda query="", year=2026, **options: web.get(f"{logbook.url}/years/{year}/outlook/?{query}", **options)


@pytest.fixture
def grazing_since_april(logbook):
    logbook.enrol(2026, committed_percent=4)
    logbook.log(*grazing_season(75, 7, first=date(2026, 4, 1)))


def test_the_page_tells_earned_committed_and_forecast_apart(outlook, grazing_since_april):
    page = text(outlook())

    assert "Earned so far 1.5% Commitment 4% Forecast at the present pace 4.4% A forecast is not earned." in page
    assert "834 more hours outside. That is 120 days of 7 h: from 15 Jun 2026 up to 12 Oct 2026." in page
    assert "nitrate leaching" in page


def test_another_target_can_be_tried(outlook, grazing_since_april):
    assert "8.5% is out of reach in 2026. The most that the year can come to is 8.2%" in text(outlook("target=8,5"))
    assert "Enter a number." in text(outlook("target=NaN"))


def test_the_chart_keeps_its_decimal_points_in_dutch(outlook, grazing_since_april):
    page = outlook(headers={"Accept-Language": "nl-BE"})
    [line] = re.findall(r'class="earned" points="(.*?)"', page.text)

    assert "Tot nu toe behaald 1,5%" in text(page)
    assert (line.split()[0], line.split()[-1]) == ("0.0,100.0", "454.8,80.7")


def test_a_retired_stable_has_nothing_left_to_earn(outlook, api, logbook):
    logbook.enrol(2026, SUCKLERS, floor="littered", committed_percent=15)
    logbook.log(vacancy("2026-05-01"))
    api.patch(f"{logbook.api}/", {"retired_on": "2026-06-01"})

    assert "out of reach" in text(outlook())
    assert "Forecast at" not in text(outlook())


@pytest.mark.parametrize("year", [2025, 2026, 2027])
@pytest.mark.parametrize(
    "enrolment", [DAIRY, SUCKLERS, VEAL, VEAL | {"measure": "none"}], ids=lambda one: one["measure"]
)
def test_an_empty_logbook_gets_an_answer_for_every_measure_and_year(outlook, logbook, enrolment, year):
    logbook.enrol(year, enrolment)
    can_earn = year > 2025 and enrolment["measure"] != "none"

    assert ("out of reach" not in text(outlook("target=5", year))) is can_earn


@pytest.mark.parametrize(("target", "is_out_of_reach"), [("8.2", False), ("8.3", True)])
def test_every_page_agrees_on_whether_the_target_can_be_reached(outlook, web, logbook, target, is_out_of_reach):
    logbook.enrol(2026, committed_percent=target)
    logbook.assess(2026)
    refresh_forecast(to_forecast().get().id)
    pages = [outlook(), web.get(f"{logbook.url}/"), web.get(logbook.stable.farm.get_absolute_url()), web.get("/farms/")]

    assert ["out of reach" in text(page).lower() for page in pages] == [is_out_of_reach] * 4
    assert not to_forecast()


def test_one_option_is_recommended(outlook, grazing_since_april):
    assert "Recommended for a whole year Daily grazing, 1498 h Over a whole year, that earns 4.4%." in text(outlook())
