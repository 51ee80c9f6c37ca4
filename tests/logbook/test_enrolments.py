import pytest

from compliance.logbook import selectors
from tests.cases import record
from tests.farm import DAIRY, text


@pytest.fixture
def put(api, logbook):
    return lambda year=2025, **changes: api.put(f"{logbook.api}/years/{year}/", DAIRY | changes)


@pytest.fixture
def offered(web, logbook):
    """The form's fields after some choices, each with its options."""

    def redraw(**chosen):
        form = web.post(f"{logbook.url}/years/2025/enrol/", chosen).context["form"]
        assert not form.errors
        return {name: [code for code, _ in getattr(field, "choices", [])] for name, field in form.fields.items()}

    return redraw


def test_enrolling_makes_the_declarations(put):
    response = put(floor="b", interventions=["rubber_90", "scrape_12x"], committed_percent=15)

    assert response.status_code == 201
    assert response.json()["declarations"] == ["nobody_stays_in", "rubber_covers_90", "best_cleaning_order"]
    assert (response.json()["committed_percent"], response.json()["averaging_years"]) == ("15.0", 1)


def test_a_year_has_one_enrolment_and_keeps_its_earlier_ones(put, logbook, web):
    assert [put().status_code, put().status_code, logbook.length] == [201, 200, 1]
    assert [put(places=120, reason="Extended").status_code, logbook.length] == [200, 2]

    [current] = selectors.enrolments([logbook.stable])
    history = text(web.get(current.get_absolute_url()))
    assert history.index("Animal places 120") < history.index("Extended") < history.index("Animal places 100")


@pytest.mark.parametrize(
    "bad",
    [
        {"category": "R-4"},
        {"floor": None},
        {"committed_percent": 101},
        {"averaging_years": 2},
        {"rules": "x"},
        {"colour": 1},
    ],
)
def test_a_bad_enrolment_is_refused_at_its_field(put, logbook, bad):
    response = put(**bad)

    assert (response.status_code, list(response.json()), logbook.length) == (400, list(bad), 0)


@pytest.mark.parametrize(("year", "status"), [(1989, 400), (1990, 201), (2027, 201), (2028, 400), (10**30, 400)])
def test_past_years_and_next_year_can_be_enrolled(put, year, status):
    assert put(year).status_code == status


def test_a_year_that_is_not_enrolled_is_not_found(api, logbook):
    paths = ("2025/", "2025/assessment/", f"{10**30}/", f"{10**30}/assessment/")

    assert [api.get(f"{logbook.api}/years/{path}").status_code for path in paths] == [404] * 4


def test_the_time_zone_is_settled_by_the_first_entry(put, api, logbook):
    assert put(timezone="Europe/London").status_code == 201
    assert put(2024).json()["timezone"] == "Europe/London"
    assert list(put(timezone="Europe/Brussels").json()) == ["timezone"]
    assert api.post(f"{logbook.api}/records/", record("soiling", "01-05T08:00")).json()["start"].endswith("+00:00")


def test_an_own_factor_is_recorded_as_declared(put):
    answer = put(emission_factor="9.50").json()

    assert (answer["emission_factor"], answer["factor_basis"]) == ("9.5", "declared")
    assert "year_round_factor" in answer["declarations"]


def test_the_form_offers_only_what_fits(offered):
    assert list(offered()) == ["category"]
    assert offered(category="R-4", measure="daily_grazing")["measure"] == ["veal_vacancy", "none"]

    calves = offered(category="R-4", measure="veal_vacancy")
    assert (calves["averaging_years"], calves["rules"]) == (["1", "2", "3"], ["be-wecomv"])
    assert not {"floor", "interventions", "sick_bay_places", "declarations"} & set(calves)

    assert "interventions" not in offered(category="R-3", measure="daily_grazing")
    assert offered(category="R-3", floor="littered")["measure"] == ["continuous_grazing", "none"]
    assert offered(category="R-2", measure="continuous_grazing")["rules"] == ["be-wecomv", "be-pas-2018"]

    assert len(offered(**DAIRY)["interventions"]) == 5
    assert "interventions" not in offered(**DAIRY, emission_factor="9")
    assert "interventions" not in offered(**DAIRY, rules="nl-rav-2015")


def test_the_form_needs_every_declaration(web, logbook):
    url = f"{logbook.url}/years/2025/enrol/"
    typed = DAIRY | {"rules": "be-wecomv", "interventions": ["rubber_40"], "committed_percent": "7,5", "save": ""}

    assert "needs each of these declarations" in text(web.post(url, typed | {"declarations": ["nobody_stays_in"]}))
    assert logbook.length == 0

    web.post(url, typed | {"declarations": ["nobody_stays_in", "rubber_covers_40"]})
    assert selectors.enrolment(logbook.stable, 2025).details["committed_percent"] == "7.5"


def test_a_new_year_starts_from_the_last_but_is_declared_anew(web, logbook):
    logbook.enrol(2024, places=80)
    logbook.enrol(2025, floor="c", interventions=["scrape_12x"], committed_percent=15)
    form = web.get(f"{logbook.url}/years/2026/enrol/").context["form"]

    names = ("places", "floor", "interventions", "committed_percent", "declarations")
    assert [form[name].value() for name in names] == [100, "c", ["scrape_12x"], "15.0", []]
    assert "reason" not in form.fields


def test_a_misspelt_field_is_answered_with_all_the_right_ones(put):
    assert "committed_percent" in put(commitment=5).json()["commitment"][0]
