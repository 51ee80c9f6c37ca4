import re

import pytest
from django.urls import reverse

from calculations import rulesets
from compliance.documents.charts import by_hour, line_chart
from tests.cases import grazing_season
from tests.farm import SUCKLERS, VEAL, text

FACTORS = [(rules, category) for rules in rulesets.ids() for category in rulesets.load(rules).emission_factors]


def test_the_page_starts_from_the_stable_and_its_advised_rate_is_what_the_stable_earned(web, logbook):
    logbook.enrol(places=140)
    logbook.log(*grazing_season(100, 7))
    earned, length = logbook.assess()["reduction_percent"], logbook.length
    page = web.get(f"{logbook.url}/years/2025/why/", follow=True)

    given = page.context["form"].cleaned_data
    assert [given[name] for name in ("hours", "days", "animals", "floor_m2")] == [7, 100, 140, 490]
    assert (earned, "The advised rate 2.0%" in text(page)) == ("2.0", True)
    assert page.text.count('class="plot"') == 3
    assert "It never alters an earned figure." in text(page)
    assert logbook.length == length


def test_the_page_leads_back_to_the_stable_but_does_not_name_it_to_others(web, logbook, outsider, browser_of):
    logbook.enrol()
    address = web.get(f"{logbook.url}/years/2025/why/").url
    theirs = browser_of(outsider).get(address)

    assert f'href="{reverse("stable-year", args=[logbook.stable.id, 2025])}">Test barn' in web.get(address).text
    assert (theirs.status_code, "Test barn" in theirs.text) == (200, False)
    assert web.get("/why/daily_grazing/", {"stable": "x", "year": 2025}).status_code == 200


@pytest.mark.parametrize(
    ("changes", "said"),
    [({}, []), ({"rules": "nl-rav-2015"}, ["nl-rav-2015"]), ({"category": "R-3"}, ["excrete less"])],
)
def test_the_page_says_where_it_does_not_describe_the_stable(web, logbook, changes, said):
    logbook.enrol(**changes)
    page = text(web.get(f"{logbook.url}/years/2025/why/", follow=True))

    assert [words for words in ("nl-rav-2015", "excrete less") if words in page] == said


def test_the_standard_stable_shows_the_published_figures_with_their_caveats(web):
    page = text(web.get("/why/daily_grazing/", {"hours": 10, "days": 175}))

    assert "Always indoors 7.7 kg 3.4 kg" in page
    assert "Measured by van Dooren 4.9% Dutch rate of 2001 11.5% Dutch rate of 2015 12.5%" in page
    assert "leaves out scraping, and van Dooren measured a far smaller effect" in page


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"hours": "3,5"}, "The advised rate 0.0%"),
        ({"hours": "14"}, "Hours outside a day: The model was derived for 4 to 12, not for 14."),
        ({"hours": "25"}, "Must be from 0 to 24"),
        ({"hours": ""}, "This field is required."),
        ({"floor_m2": "1"}, "This floor is too small"),
        ({"floor": "<b>"}, "<b> is not one of the available choices"),
    ],
)
def test_unusual_input_is_warned_of_or_refused(web, query, said):
    assert said in text(web.get("/why/daily_grazing/", query))


@pytest.mark.parametrize(
    ("fields", "said"), [(SUCKLERS, "54 kg N × 65% / 77.64 × 13 5.88 kg"), (VEAL, "empty for 20 days")]
)
def test_the_other_measures_are_explained_before_and_after_an_assessment(web, logbook, fields, said):
    logbook.enrol(fields=fields)
    assert said in text(web.get(f"{logbook.url}/years/2025/why/", follow=True))
    logbook.assess()
    assert "The advised steps 0.0%" in text(web.get(f"{logbook.url}/years/2025/why/", follow=True))


def test_the_steps_for_a_season_at_pasture_lie_on_their_equation(web):
    assert "The advised steps 59.0% The equation 58.9%" in text(web.get("/why/continuous_grazing/", {"days": 200}))


def test_every_factor_has_a_page_that_cites_its_source(web):
    for rules, category in FACTORS:
        source = rulesets.load(rules).emission_factors[category].source
        assert f"{source.document}, {source.where}" in text(web.get(f"/factors/{rules}/{category}/"))
    assert "Mean of the groups 8.19 kg" in text(web.get("/factors/be-wecomv/R-7/"))
    assert web.get("/factors/nl-rav-2015/R-7/").status_code == 404


def test_a_stables_page_and_its_draft_link_to_the_factor(web, logbook, farm):
    logbook.enrol(fields=SUCKLERS)
    logbook.assess()

    for url in (f"{logbook.url}/years/2025/", reverse("draft-statement", args=[farm.id, 2025])):
        assert 'href="/factors/be-wecomv/R-2/"' in web.get(url).text


def test_the_api_runs_a_model_in_either_language(api):
    answer = api.post("/api/v1/estimates/day-curve/", {"hours": 14}, headers={"Accept-Language": "nl"}).json()

    assert len(answer["hourly"]) == 24
    assert "schatting" in answer["caveats"][0]
    assert api.post("/api/v1/estimates/day-curve/", {"hours": 25}).status_code == 400
    assert api.post("/api/v1/estimates/other/", {}).status_code == 404


def test_a_chart_leaves_a_gap_for_a_missing_hour_and_keeps_a_label_as_text():
    svg = line_chart([by_hour("<b>", [1, 2, None, 4])], across="h", up="ppm").svg

    assert re.search(r'd="(M[^"]*h0) (M[^"]*h0)"', svg).groups() == ("M135.5,138.5 225.0,101.0h0", "M404.0,26.0h0")
    assert "<b>" not in svg
