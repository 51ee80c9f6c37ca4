from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

from compliance.inspections.services.cases import take_step
from compliance.region import tasks, totals
from compliance.registry.models import Farm
from compliance.registry.services import create_farm, create_stable
from compliance.statements.services import issue
from tests.cases import empty_for
from tests.farm import SUCKLERS, Logbook, text
from tests.inspections.visiting import Visiting
from tests.permits.permitting import permit

BARN = SUCKLERS | {"floor": "littered"}


@pytest.fixture
def chief(person):
    return person("chief", "inspector", "all")


@pytest.fixture
def analyst(person):
    return person("analyst", "analyst")


@pytest.fixture
def region(owner, chief):
    """Eleven farms that each avoid 88.2 of 588 kg, of which one is alone in its province. One more never came."""
    logbooks = []
    for province in ["limburg"] * 5 + ["antwerpen"] * 5 + ["west-vlaanderen"]:
        farm, _ = create_farm(user=owner, name="Test farm", province=province)
        logbooks.append(logbook := Logbook(owner, create_stable(user=owner, farm=farm, name="Barn")[0]))
        logbook.enrol(fields=BARN)
        logbook.log(empty_for(50))
        logbook.assess()
    for logbook, required in zip(logbooks, ["10", "20"], strict=False):
        permit(chief, logbook, BARN, required)
        issue(user=owner, farm=logbook.stable.farm, year=2025, language="en")
    take_step(user=chief, case=Visiting(chief, logbooks[2]).open_case(year=2025), kind="dismissed", text="A slip")
    Farm.objects.create(name="Absent", province="limburg", farm_number="1", is_registered=True)
    return logbooks


def by(table, answer, *names):
    return {row["code"]: tuple(map(row.get, names)) for row in answer[table]}


def test_an_inspector_gets_every_total_and_an_analyst_none_of_a_few_farms(region, chief, analyst, api_of, browser_of):
    whole, shown = (api_of(user).get("/api/v1/overview/").json() for user in (chief, analyst))
    counts = ("farms", "farms_filed", "farms_meeting_permit", "cases", "cases_dismissed")

    assert by("by_province", whole, *counts, "required_kg", "earned_kg", "timely_kg") == {
        "antwerpen": (5, 0, 0, 0, 0, "0.0", "441.0", "0.0"),
        "limburg": (6, 2, 1, 1, 1, "176.4", "441.0", "0.0"),
        "west-vlaanderen": (1, 0, 0, 0, 0, "0.0", "88.2", "0.0"),
    }
    assert by("by_category", whole, "farms") == {"": (1,), "R-2": (11,)}
    assert by("by_year", shown, "farms", "required_kg", "earned_kg") == {"2025": (12, None, "970.2")}
    assert (
        by("by_province", shown, "farms")["west-vlaanderen"]
        == by("by_province", shown, "farms")["antwerpen"]
        == (None,)
    )
    assert by("by_measure", shown, "farms") == {"": (None,), "continuous_grazing": (None,)}
    assert {row["stables"] for row in shown["by_province"]} == {None}

    page = text(browser_of(analyst).get("/", follow=True))
    book = CalamineWorkbook.from_filelike(BytesIO(browser_of(analyst).get("/overview.xlsx").getvalue()))
    assert ("Must report 12" in page, "88.2" in page) == (True, False)
    assert book.get_sheet_by_name("Province").to_python()[-1][1:] == [
        "West Flanders",
        *["hidden"] * 12,
    ]
    assert book.sheet_names == ["Year", "Province", "Measure", "Category"]


def test_a_large_area_is_added_up_by_a_job_and_its_page_takes_as_many_queries_as_any(
    grazed, official, monkeypatch, django_assert_max_num_queries, another
):
    def stables():
        return official.get("/api/v1/overview/").json()["total"]["stables"]

    monkeypatch.setattr(totals, "ADDED_UP_AT_ONCE", 0)
    grazed.assess()
    stables()
    (second := another("Second")).enrol()
    second.assess()
    with django_assert_max_num_queries(3):
        assert stables() == 1
    tasks.add_up_for("limburg")

    assert stables() == 2
