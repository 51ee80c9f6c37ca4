import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction

from compliance.permits.models import Permit
from compliance.permits.selectors import permit_for, permits
from tests.farm import DAIRY, text
from tests.inspections.visiting import screened
from tests.permits.permitting import line, permit, terms, verdict

PDF = b"%PDF-1.7 made up"


@pytest.fixture
def url(farm):
    return f"/api/v1/farms/{farm.id}/permits/"


def test_a_farms_permit_is_declared_until_an_inspector_confirms_it(api, official, grazed, url):
    declared = api.post(url, terms(line(grazed))).json()
    assert (declared["status"], verdict(grazed)) == ("declared", "no_permit not_confirmed")
    assert api.post(f"{url}{declared['id']}/confirm/").status_code == 403

    assert official.post(f"{url}{declared['id']}/confirm/").json()["status"] == "confirmed"
    assert verdict(grazed) == "meets_permit"
    assert api.post(f"{url}{declared['id']}/withdraw/", {"reason": "Too strict"}).status_code == 403
    assert official.post(f"{url}{declared['id']}/withdraw/", {"reason": "Annulled"}).json()["status"] == "withdrawn"
    assert official.post(f"{url}{declared['id']}/confirm/").status_code == 409
    assert verdict(grazed) == "no_permit not_entered"


def test_a_farms_permit_never_replaces_a_confirmed_one(inspector, owner, grazed, clock):
    permit(inspector, grazed, required=15, first_year=2020)
    clock.shift(60)
    permit(owner, grazed, required=0)

    assert verdict(grazed) == "falls_short percent"


def test_a_correction_replaces_its_reference_and_an_old_permit_does_not_push_a_later_one_aside(inspector, logbook):
    def in_force():
        found = list(permits(logbook.stable.farm_id))
        return [
            (one := permit_for(found, year)) and (one.reference, one.first_year) for year in (2017, 2020, 2025, 2031)
        ]

    permit(inspector, logbook, reference="New", first_year=2025, last_year=2030)
    permit(inspector, logbook, reference="Old", first_year=2018, last_year=2026)
    assert in_force() == [None, ("Old", 2018), ("New", 2025), None]
    permit(inspector, logbook, reference="New", first_year=2019, last_year=2030)
    assert in_force() == [None, ("New", 2019), ("New", 2019), None]


def test_sending_a_permit_twice_stores_it_once_and_nothing_can_change_it(official, logbook, url):
    assert [official.post(url, terms(line(logbook), ceiling_kg="1250,5")).status_code for _ in "12"] == [201, 200]
    assert Permit.objects.get().ceiling_kg == "1250.5"
    for change in (lambda: Permit.objects.update(ceiling_kg="9999"), Permit.objects.get().reviews.all().delete):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            change()


def test_the_decision_comes_as_multipart_and_goes_into_the_farms_export(api, official, logbook, url):
    def send(content):
        sent = terms(stables=json.dumps([line(logbook)]), decision=SimpleUploadedFile("decision.pdf", content))
        return official.post(url, sent | {"counts_animals": "true"}, format="multipart")

    assert list(send(b"<script>").json()) == ["decision"]
    stored = send(PDF).json()
    download = api.get(f"{url}{stored['id']}/decision/")
    export = ZipFile(BytesIO(api.get(url.replace("permits/", "export.zip")).getvalue()))

    assert (download.getvalue(), download["Content-Disposition"][:10], stored["counts_animals"]) == (
        PDF,
        "attachment",
        True,
    )
    assert (export.read(f"permits/{stored['id']}.pdf"), json.loads(export.read("permits.json"))) == (PDF, [stored])


@pytest.mark.parametrize(
    ("of_the_permit", "of_the_line", "field", "says"),
    [
        ({"last_year": 2024}, {}, "last_year", "before the first"),
        ({"ceiling_kg": -1}, {}, "ceiling_kg", "Must be from 0"),
        ({"ceiling_kg": "1.500"}, {}, "ceiling_kg", "thousands"),
        ({"reference": " "}, {}, "reference", "required"),
        ({"status": "confirmed"}, {}, "status", "Unknown field"),
        ({"stables": []}, {}, "stables", "at least one"),
        ({}, {"required_percent": 101}, "stables", "[0].required_percent"),
        ({}, {"floor": "littered"}, "stables", "needs one of these floors"),
        ({}, {"stable": None}, "stables", "[0].stable"),
    ],
)
def test_a_bad_permit_is_refused_at_its_field(official, logbook, url, of_the_permit, of_the_line, field, says):
    response = official.post(url, terms(line(logbook, **of_the_line)) | of_the_permit)

    assert (response.status_code, says in response.json()[field][0], Permit.objects.count()) == (400, True, 0)


def test_a_permit_takes_each_stable_once_and_none_of_another_farm(official, logbook, outsider, url):
    foreign = outsider.memberships.get().farm.stables.get()

    assert "no such stable" in official.post(url, terms(line(logbook, stable=foreign.id))).text
    assert "listed twice" in official.post(url, terms(line(logbook), DAIRY | {"name": "test BARN"})).text


def test_the_form_adds_a_stable_that_the_farm_left_out_and_shows_a_misfit_at_its_stable(desk, grazed, farm):
    sent = {"reference": "OMV-1", "first_year": 2025, f"{grazed.stable.id.hex}-rules": "be-wecomv"}
    sent |= {f"new0-{name}": value for name, value in (DAIRY | {"name": "Back barn", "rules": "be-wecomv"}).items()}
    refused = desk.post(f"/farms/{farm.id}/permits/new/", sent | {"new0-floor": ""})
    assert ("needs one of these floors" in text(refused), farm.stables.count()) == (True, 1)

    page = desk.post(f"/farms/{farm.id}/permits/new/", sent, follow=True)
    assert "Back barn: Daily grazing" in text(page)
    assert verdict(grazed) == "differs_from_permit missing extra"


def test_enrolling_starts_from_the_permit(web, inspector, logbook):
    permit(inspector, logbook, DAIRY | {"floor": "c", "places": 140}, required="7.5")
    initial = web.get(f"{logbook.url}/years/2026/enrol/").context["form"].initial

    assert [initial[name] for name in (*DAIRY, "committed_percent")] == ["daily_grazing", "R-1", 140, "c", "7.5"]


def test_the_pages_and_the_work_list_hold_a_stable_to_its_permit_whatever_it_commits_to(
    api, web, official, inspector, grazed
):
    assert not screened(grazed).is_short
    permit(inspector, grazed, required=15)
    [row] = official.get("/api/v1/work-list/?shortfall=true").json()["results"]

    assert (row["committed_percent"], row["required_percent"], row["shortfall_kg"]) == ("0.4", "15.0", "189.8")
    page = text(web.get(f"{grazed.url}/years/2025/"))
    assert ("0.4% of 15.0% required" in page, "14.6 points short" in page) == (True, True)
    assert api.get(f"{grazed.api}/years/2025/assessment/").json()["required_percent"] == "15.0"
