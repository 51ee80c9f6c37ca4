import csv
from datetime import date
from hashlib import sha256
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import load_workbook

from compliance.assessments.models import Assessment
from compliance.inspections.models import Case, Lead, Visit
from compliance.registry.models import Farm, Stable
from compliance.registry.services import create_farm, create_stable, update_farm, update_stable
from compliance.statements.services import issue
from tests.cases import grazing, grazing_season, record, vacancy
from tests.farm import SUCKLERS, VEAL, Logbook, text
from tests.inspections.visiting import Visiting, photo, screened


@pytest.fixture
def farm_in(owner):
    def add(name, province):
        farm, _ = create_farm(user=owner, name=name, province=province)
        return Logbook(owner, create_stable(user=owner, farm=farm, name=f"{name} barn")[0])

    return add


@pytest.fixture
def area(grazed, farm_in, inspector, distant_inspector):
    """Three farms that the inspector may see, and one beyond the border that has everything that could leak."""
    sucklers, calves, beyond = farm_in("Meadow", "limburg"), farm_in("=Calves", ""), farm_in("Beyond", "antwerpen")
    sucklers.enrol(fields=SUCKLERS | {"floor": "littered"}, places=10, committed_percent=22)
    sucklers.log(vacancy("05-01T10:00", "06-25T10:00"))
    calves.enrol(fields=VEAL, committed_percent=10)
    beyond.enrol(places=9000, committed_percent=20)
    beyond.log(*grazing_season(30, 3), grazing("2026-06-15T07:00"))
    for logbook in (sucklers, beyond):
        issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en")
    Visiting(inspector, sucklers).open_case()
    beyond.visiting = Visiting(distant_inspector, beyond)
    beyond.visiting.open_case()
    for logbook in (grazed, sucklers, calves, beyond):
        screened(logbook)
    return beyond


def listed(official, query=""):
    return [row["farm_name"] for row in official.get(f"/api/v1/work-list/?{query}").json()["results"]]


def test_the_list_is_ranked_by_stake_and_signals_and_says_why(official, desk, area):
    # 35.0 kg; 5.2 kg with two signals; 12.9 kg.
    assert listed(official) == ["=Calves", "Test farm", "Meadow"]
    page = text(desk.get("/work-list/"))

    assert "35.0 kg at stake 35.0 kg short of the commitment No statement" in page
    assert "5.2 kg at stake Records entered late: 20 of 20 The same times out and in, 20 times in a row" in page
    assert "visited on 15 Jun 2026 Points that came late:" in page
    assert "12.9 kg at stake 4.1 kg short of the commitment Open case Visit planned or under way" in page


def test_filters_and_orders(official, area):
    expected = {
        "q=mead": ["Meadow"],
        "q=farm+barn": ["Test farm"],
        "year=2024": [],
        "province=limburg": ["Test farm", "Meadow"],
        "measure=veal_vacancy": ["=Calves"],
        "shortfall=true": ["=Calves", "Meadow"],
        "missing_statement=true": ["=Calves", "Test farm"],
        "open_case=true": ["Meadow"],
        "sort=stake": ["=Calves", "Meadow", "Test farm"],
        "sort=signals": ["Test farm", "=Calves", "Meadow"],
        "shortfall=true&missing_statement=true": ["=Calves"],
    }

    assert {query: listed(official, query) for query in expected} == expected
    assert official.get("/api/v1/work-list/?sort=mood").status_code == 400


def test_the_export_follows_the_filters_and_keeps_a_name_text(desk, area):
    rows = list(csv.reader(desk.get("/work-list.csv?shortfall=on").getvalue().decode("utf-8-sig").splitlines()))
    sheet = load_workbook(BytesIO(desk.get("/work-list.xlsx").getvalue())).get_sheet_by_index(0).to_python()

    assert [row[0] for row in rows] == ["Farm", "'=Calves", "Meadow"]
    assert (sheet[1][0], sheet[1][7], len(sheet)) == ("=Calves", 35.0, 4)


def test_the_overview_adds_up_the_area(official, desk, area, grazed):
    grazed.log(record("soiling", "04-01T09:00"), record("soiling", "04-02T09:00"))
    grazed.assess()
    overview = official.get("/api/v1/overview/").json()

    names = ("code", "stables", "stables_short", "committed_kg", "earned_kg", "stables_with_declared_factor")
    assert [tuple(map(row.get, names)) for row in overview["by_province"]] == [
        ("", 1, 1, "35.0", "0.0", 0),
        ("limburg", 2, 2, "18.1", "12.7", 0),
    ]
    assert overview["causes"] == [{"code": "floor_soiled", "days": 2, "stables": 1}]
    assert "Veal vacancy Stables short: 1 of 1 Required: 0.0 kg Earned: 0.0 kg" in text(desk.get("/overview/"))


def test_nothing_from_beyond_the_area_leaks(official, desk, api_of, distant_inspector, area):
    picture = area.visiting.observe("confirmed", "2026-06-15T09:00", photos=[photo()]).photos.get()
    theirs = api_of(distant_inspector).post("/api/v1/samples/", {"size": 5}).json()
    ours = official.post("/api/v1/samples/", {"size": 5}).json()
    lists = [
        "work-list/",
        "work-list.csv",
        "out-now/",
        "overview/",
        "inspections/",
        "cases/",
        "statements/",
        "samples/",
    ]
    paths = [
        f"{path}{query}"
        for path in [*lists, f"samples/{ours['id']}/"]
        for query in ("", "?q=Beyond+barn", "?province=antwerpen")
    ]
    secrets = [
        "Beyond ·",
        "Beyond,",
        '"Beyond"',
        "Antwerp,",
        "too_short",
        "Out too briefly",
        area.stable.id,
        area.stable.farm_id,
        theirs["id"],
    ]

    for client, prefix in ((desk, "/"), (official, "/api/v1/")):
        for path in paths:
            answer = client.get(prefix + path).getvalue().decode()
            assert [secret for secret in secrets if str(secret) in answer] == [], path
        assert client.get(f"{prefix}attachments/{picture.id}/").status_code == 404
    assert [
        official.get(f"/api/v1/{path}").json()["count"] for path in lists if path[-1] == "/" and path != "overview/"
    ] == [3, 0, 1, 1, 1, 1]
    assert ("Beyond" in listed(api_of(distant_inspector)), len(ours["farms"])) == (True, 3)


def test_a_farm_that_moves_leaves_the_list_at_once(official, area, grazed):
    update_farm(user=grazed.user, farm=grazed.stable.farm, province="antwerpen")

    assert listed(official) == ["=Calves", "Meadow"]


def test_out_now_lists_open_windows_and_vacancies_only(official, another, clock):
    out, empty, back, forgotten, withdrawn, retired = map(
        another, ["Out", "Empty", "Back", "Forgotten", "Withdrawn", "Retired"]
    )
    out.log(grazing("2026-06-15T07:00"))
    empty.log(vacancy("2026-03-01"))
    back.close(back.log(grazing("2026-06-15T05:00")), "2026-06-15T09:30")
    forgotten.log(grazing("2026-05-15T07:00"))
    withdrawn.withdraw(withdrawn.log(grazing("2026-06-15T07:00")))
    retired.log(vacancy("2026-03-01"))
    update_stable(user=retired.user, stable=retired.stable, retired_on=date(2026, 6, 15))

    assert [row["stable_name"] for row in official.get("/api/v1/out-now/").json()["results"]] == ["Out", "Empty"]


def test_a_sample_is_drawn_again_from_its_seed_whatever_farms_come_later(official, inspector):
    farms = Farm.objects.bulk_create(Farm(name=f"Farm {number}", province="limburg") for number in range(40))
    first, same, other = (
        official.post("/api/v1/samples/", {"size": 4, "seed": seed}).json() for seed in ("a", "a", "b")
    )
    Farm.objects.bulk_create(Farm(name="Later", province="limburg") for _ in range(200))
    by_hand = sorted((sha256(f"a:{farm.id}".encode()).hexdigest(), farm.name) for farm in farms)[:4]

    assert [farm["name"] for farm in first["farms"]] == [name for _, name in by_hand]
    assert first["farms"] == same["farms"] != other["farms"]
    assert official.get(f"/api/v1/samples/{first['id']}/").json() == first
    assert len(official.post("/api/v1/samples/", {"size": 1}).json()["seed"]) == 16


def test_the_work_list_makes_as_many_queries_for_1000_farms_as_for_10(desk, official, grazed, inspector, clock):
    model = screened(grazed)
    lead, assessment = (
        {
            field.attname: getattr(one, field.attname)
            for field in one._meta.concrete_fields
            if not (field.primary_key or field.generated)
        }
        for one in (model, model.assessment)
    )

    def queries_with(count):
        farms = Farm.objects.bulk_create(Farm(name="Copy", province="limburg") for _ in range(count))
        stables = Stable.objects.bulk_create(Stable(farm=farm, name="Barn") for farm in farms)
        copies = Assessment.objects.bulk_create(
            Assessment(**assessment | {"stable_id": one.id, "result": {}}) for one in stables
        )
        Lead.objects.bulk_create(
            Lead(**lead | {"farm_id": farm.id, "stable_id": one.stable_id}, assessment=one)
            for farm, one in zip(farms, copies, strict=True)
        )
        visits = Visit.objects.bulk_create(
            Visit(farm=farm, inspector=inspector, date=date(2026, 1, 5), started_at=model.assessment.assessed_at)
            for farm in farms
        )
        Case.objects.bulk_create(Case(farm=visit.farm, visit=visit) for visit in visits)
        with CaptureQueriesContext(connection) as queries:
            desk.get("/work-list/?open_case=on")
            exported = desk.get("/work-list.csv").getvalue()
            answer = official.get("/api/v1/work-list/?page_size=1000").json()
        return len(queries), answer["count"], exported.count(b"\n") - 1

    official.get("/api/v1/work-list/")
    few = queries_with(9)
    assert few[1:] == (10, 10)
    assert queries_with(990) == (few[0], 1000, 1000)


@pytest.mark.parametrize("asked", ["BE 0403.170.701", "be0403170701", "99887766", "BE12345678", "12345678", "X-17"])
def test_a_farm_is_found_by_its_official_numbers(area, official, farm, asked):
    numbers = {"enterprise_number": "0403170701", "farm_number": "998.877.66", "herd_number": "BE 12345678-0101"}
    Farm.objects.filter(id=farm.id).update(**numbers | ({"farm_number": asked} if "X" in asked else {}))
    found = official.get("/api/v1/work-list/", {"year": 2025, "q": asked}).json()["results"]

    assert [row["farm_name"] for row in found] == ["Test farm"]


def test_a_row_says_when_the_statement_has_another_figure_or_the_stable_is_retired(grazed, desk, visiting):
    def said():
        screened(grazed)
        page = text(desk.get("/work-list/", {"year": 2025}))
        return ["The statement has another figure" in page, "Retired from 1 Dec 2025" in page]

    issue(user=grazed.user, farm=grazed.stable.farm, year=2025, language="en")
    assert said() == [False, False]
    visiting.rule_on(grazed.enrol(), places=50)
    update_stable(user=grazed.user, stable=grazed.stable, retired_on=date(2025, 12, 1))
    assert said() == [True, True]
