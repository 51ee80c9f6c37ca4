import csv
from datetime import date
from io import StringIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from compliance.assessments.forecasts import refresh_forecast, to_forecast
from compliance.registry.services import create_farm, create_stable
from compliance.statements import statuses
from compliance.statements.services import issue
from tests.cases import grazing_season, record
from tests.farm import Logbook, text
from tests.inspections.visiting import Visiting


@pytest.fixture
def adviser(person):
    return person("adviser")


@pytest.fixture
def advise(owner, adviser):
    def add(name, committed=4, days=75):
        farm = create_farm(user=owner, name=name, province="limburg")[0]
        farm.memberships.create(user=adviser, role="adviser")
        logbook = Logbook(owner, create_stable(user=owner, farm=farm, name="Barn")[0])
        logbook.enrol(2026, committed_percent=committed)
        logbook.log(*grazing_season(days, 7, first=date(2026, 4, 1)))
        run_jobs(logbook)
        return logbook

    return add


def run_jobs(logbook):
    logbook.assess(2026)
    for assessment in to_forecast():
        refresh_forecast(assessment.id)
    for statement in statuses.to_check():
        statuses.check_status(statement)


@pytest.fixture
def desk(browser_of, adviser):
    return browser_of(adviser)


def exported(desk, query=""):
    return list(csv.reader(StringIO(desk.get(f"/farms/table.csv?{query}").getvalue().decode("utf-8-sig"))))[1:]


def test_an_adviser_lands_on_one_table_with_every_column(desk, advise, outsider):
    advise("On course")
    page = text(desk.get("/", follow=True))

    assert "On course Barn 1.5% 4.0% 4.4% 15 Jun 2026 – –" in page
    assert "Other farm" not in page


def test_it_sorts_filters_and_exports(desk, advise):
    advise("A on course")
    advise("=B behind", committed=5)
    advise("C quiet", days=10)

    assert [row[0] for row in exported(desk, "sort=-required")] == ["'=B behind", "A on course", "C quiet"]
    assert [(row[0], row[-1]) for row in exported(desk, "attention=1&sort=earned")] == [
        ("C quiet", "Forecast, Last logged"),
        ("'=B behind", "Forecast"),
    ]
    assert "A on course" not in text(desk.get("/farms/?attention=1"))
    assert [desk.get(f"/farms/?sort={name}&year=x").status_code for name in ("statement", "-farm", "_")] == [200] * 3
    assert desk.get("/farms/table.xlsx").getvalue().startswith(b"PK")


def test_the_statement_goes_from_due_to_issued_to_outdated(desk, advise, inspector):
    logbook, seen = advise("Farm", days=1), []
    steps = [
        lambda: logbook.enrol(2025),
        lambda: issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en"),
        lambda: logbook.log(record("soiling", "06-01")),
        lambda: issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en", reason="Soiled"),
        lambda: Visiting(inspector, logbook).open_case(year=2025),
    ]
    for step in steps:
        step()
        run_jobs(logbook)
        seen.append(" ".join(exported(desk)[0][6:8]))

    assert seen == ["Not issued 0", "Issued 0", "Outdated 0", "Issued 0", "Outdated 1"]


def test_a_name_stays_text(desk, advise):
    advise('<b>"Farm"</b>', days=1)

    assert ('<b>"Farm"</b>' in text(desk.get("/farms/")), "<b>" in desk.get("/farms/").text) == (True, False)


def test_many_farms_take_no_more_queries_and_fill_today_only_when_picked(desk, advise):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            desk.get("/farms/table/")
        return len(captured)

    first, for_one = advise("First", days=1), queries()
    for number in range(4):
        advise(f"Farm {number}", days=1)

    assert (queries(), desk.get("/today/").context["cards"]) == (for_one, [])
    assert len(desk.get(f"/today/?farm={first.stable.farm_id}", follow=True).context["cards"]) == 1
