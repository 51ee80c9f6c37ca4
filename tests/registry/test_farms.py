import json
from uuid import uuid4

import pytest

from compliance.registry.models import Farm
from tests.cases import grazing, record, vacancy
from tests.farm import DAIRY, text


@pytest.mark.parametrize("province", ["west-vlaanderen", "West-Vlaanderen", "West Flanders", "west_vlaanderen"])
def test_a_farm_is_registered_with_its_details_in_one_spelling(api, province):
    sent = {"name": "Hoeve", "province": province, "enterprise_number": "BE 0123.456.749", "herd_number": "be 12-x"}
    response = api.post("/api/v1/farms/", sent)

    assert response.status_code == 201
    assert response.json() == api.get(f"/api/v1/farms/{response.json()['id']}/").json()
    assert (
        response.json().items() >= (sent | {"province": "west-vlaanderen", "enterprise_number": "0123456749"}).items()
    )


@pytest.mark.parametrize(
    "bad",
    [
        {"name": ""},
        {"name": "x" * 201},
        {"name": "a\x00"},
        {"province": "Namur"},
        {"enterprise_number": "0123456748"},
        {"adress": "x"},
    ],
)
def test_a_bad_farm_is_refused_at_its_field(api, bad):
    response = api.post("/api/v1/farms/", {"name": "Hoeve", **bad})

    assert (response.status_code, list(response.json())) == (400, list(bad))
    assert not Farm.objects.exists()


def test_an_id_makes_a_retry_harmless_and_takes_over_nothing(api, api_of, outsider):
    sent = {"id": uuid4(), "name": "Hoeve"}

    assert [api.post("/api/v1/farms/", sent).status_code for _ in range(2)] == [201, 200]
    assert api.post("/api/v1/farms/", sent | {"name": "Other"}).status_code == 409
    assert api_of(outsider).post("/api/v1/farms/", sent).status_code == 409


def test_a_form_sent_twice_makes_one_farm(web):
    for _ in range(2):
        assert (
            web.post("/farms/new/", {"name": "Hoeve", "new_id": "3f1f6c1e-8a52-4d0b-9d6e-0c1b7a9e5f10"}).status_code
            == 302
        )

    assert Farm.objects.count() == 1


def test_inspectors_see_their_area_and_farms_without_a_province(api, api_of, farm, outsider, inspector, person):
    api.post("/api/v1/farms/", {"name": "Nowhere"})

    def seen_by(user):
        return [found["name"] for found in api_of(user).get("/api/v1/farms/").json()["results"]]

    assert seen_by(inspector) == ["Nowhere", "Test farm"]
    assert seen_by(person("everywhere", "inspector", "all")) == ["Nowhere", "Other farm", "Test farm"]
    assert seen_by(outsider) == ["Other farm"]


def test_a_change_of_province_is_kept(web, api, farm, distant_inspector, browser_of):
    web.post(f"/farms/{farm.id}/edit/", {"name": "Renamed", "province": "antwerpen"})
    api.patch(f"/api/v1/farms/{farm.id}/", {"address": "Weidestraat 1"})
    api.patch(f"/api/v1/farms/{farm.id}/", {"province": ""})

    page = text(browser_of(distant_inspector).get(f"/farms/{farm.id}/details/"))
    assert "Province: Limburg → Antwerp" in page
    assert "Province: Antwerp → –" in page
    assert farm.changes.count() == 2


def test_farms_with_one_enterprise_number_are_flagged_to_admins(api, api_of, outsider, admin, browser_of, farm):
    api.post("/api/v1/farms/", {"name": "First site", "enterprise_number": "0123.456.749"})
    assert "There are none." in text(browser_of(admin).get("/"))

    api_of(outsider).post("/api/v1/farms/", {"name": "Second site", "enterprise_number": "BE0123456749"})
    assert "0123456749 First site owner@example.org Second site outsider@example.org" in text(
        browser_of(admin).get("/")
    )


def test_a_retired_stable_takes_records_and_enrolments_only_from_before(api, logbook):
    assert api.patch(f"{logbook.api}/", {"retired_on": "2025-07-01"}).status_code == 200

    def post(fields):
        return api.post(f"{logbook.api}/records/", fields)

    assert post(grazing("06-30T23:59")).status_code == 201
    assert post(vacancy("06-01", "07-01T00:00")).status_code == 201
    assert post(record("soiling", "07-01T00:00")).json() == {"start": ["The stable is retired from 1 Jul 2025."]}
    assert [api.put(f"{logbook.api}/years/{year}/", DAIRY).status_code for year in (2025, 2026)] == [201, 400]


def test_only_the_owner_retires_a_stable(api_of, browser_of, colleague, logbook):
    assert api_of(colleague).patch(f"{logbook.api}/", {"retired_on": "2025-07-01"}).status_code == 403
    browser_of(colleague).post(f"{logbook.url}/edit/", {"name": "Renamed", "retired_on": "2025-07-01"})

    logbook.stable.refresh_from_db()
    assert (logbook.stable.name, logbook.stable.retired_on) == ("Renamed", None)


@pytest.mark.parametrize("later", [vacancy("04-01", "05-01T00:01"), record("soiling", "05-01T00:00")])
def test_a_stable_cannot_retire_before_its_records(api, web, logbook, later):
    logbook.log(later)

    assert list(api.patch(f"{logbook.api}/", {"retired_on": "2025-05-01"}).json()) == ["retired_on"]
    assert "a record for 1 May 2025" in text(
        web.post(f"{logbook.url}/edit/", {"name": "x", "retired_on": "2025-05-01"})
    )
    assert api.get(f"{logbook.api}/").json()["retired_on"] is None
    assert api.patch(f"{logbook.api}/", {"retired_on": "2025-05-02"}).status_code == 200


def test_text_that_is_not_unicode_is_refused_in_any_field(api):
    for name in ("name", "province", "address", "enterprise_number", "id"):
        body = json.dumps({"name": "Hoeve", name: "\ud800"})
        assert list(api.post("/api/v1/farms/", body, content_type="application/json").json()) == [name]
