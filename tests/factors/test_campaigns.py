import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError
from django.urls import reverse

from calculations.models.campaign import ONE_SEASON
from compliance.factors.models import Campaign, Measurement
from compliance.registry.services import create_stable
from tests.calculations.models.measured import DAY, NOTED, as_csv, readings
from tests.factors.measuring import DATES, Measuring, series
from tests.farm import text
from tests.statements.issuing import pages


@pytest.fixture
def trial(owner, stable):
    return Measuring(owner, stable)


def test_registering_twice_makes_one_campaign_with_six_planned_days(api, stable):
    sent = DATES | {"id": "11111111-1111-4111-8111-111111111111", "name": "Trial", "stable": stable.id}
    first, again = (api.post("/api/v1/campaigns/", sent) for _ in range(2))

    assert (first.status_code, again.status_code, Campaign.objects.count()) == (201, 200, 1)
    planned = [day["planned_for"] for day in again.json()["stables"][0]["days"]]
    assert planned == [f"2025-{month:02}-15" for month in range(1, 12, 2)]


def test_measuring_cannot_be_planned_in_a_stables_first_three_months(web, stable):
    sent = {"name": "Trial", "stable": stable.id, "in_use_since": "2025-01-01"}

    assert "from 1 Apr 2025" in text(web.post("/campaigns/new/", sent | {"first_day": "2025-03-31"}))
    assert not Campaign.objects.exists()
    assert web.post("/campaigns/new/", sent | {"first_day": "2025-04-01"}).status_code == 302


def test_an_uploaded_day_shows_its_plots_and_each_correction(web, trial):
    page = web.post(f"{trial.day_url(1)}enter/", NOTED | {"file": series()}, follow=True)

    for shown in ("Usable.", "1402.4 W", "210365 m³/h", "7.633 kg", "7.262 kg", "7.814 kg", "File: day.csv"):
        assert shown in text(page)
    assert page.text.count('class="plot"') == 2
    assert web.get(f"{trial.day_url(1)}file/").getvalue() == series().read()


def test_the_api_takes_a_file_or_the_means_with_the_same_result(api, trial):
    uploaded = api.put(f"/api/v1{trial.day_url(1)}", NOTED | {"file": series()}, format="multipart")
    typed, again = (api.put(f"/api/v1{trial.day_url(2)}", DAY | {"date": "2025-03-15"}) for _ in range(2))

    assert [answer.status_code for answer in (uploaded, typed, again)] == [201, 201, 200]
    for answer in (uploaded, typed):
        assert answer.json()["measured"]["emission"]["emission_kg"] == pytest.approx(7.814, abs=0.001)


def test_the_day_says_which_numbered_points_were_taken_as_outside(api, web, trial):
    def numbered():
        return SimpleUploadedFile("day.csv", as_csv(readings(), ["Time", "NH3 1", "NH3 2", "CO2 1", "CO2 2"]))

    for wrong in ({"outside_points": "2"}, {"outside_points": "two", "file": numbered()}):
        refused = api.put(f"/api/v1{trial.day_url(1)}", NOTED | wrong, format="multipart")
        assert (refused.status_code, "outside_points" in refused.text) == (400, True)
    page = web.post(f"{trial.day_url(1)}enter/", NOTED | {"outside_points": "2", "file": numbered()}, follow=True)

    assert "Numbered points read as outside: 2. As inside: 1." in text(page)
    assert "7.81" in text(page)


def test_a_file_replaces_the_means_that_were_typed_before(web, trial):
    trial.enter(1, nh3_inside_ppm=3.25, date="2025-01-16")
    form = web.get(f"{trial.day_url(1)}enter/").context["form"]
    as_shown = {field.name: field.value() for field in form if field.value() is not None}
    page = text(web.post(f"{trial.day_url(1)}enter/", as_shown | {"file": series()}, follow=True))

    assert ("File: day.csv" in page, "7.81" in page) == (True, True)


def test_a_day_is_given_every_reason_it_is_unusable(api, web, trial):
    faulty = DAY | {"date": "2025-01-15", "co2_inside_ppm": 420, "hours": 20, "milk_kg": 18, "calibrated": False}
    measured = api.put(f"/api/v1{trial.day_url(1)}", faulty).json()["measured"]

    assert measured["reasons"] == ["co2_not_above_outside", "too_short", "not_calibrated", "milk"]
    assert measured["emission"] is None
    assert "Unusable. The CO₂ inside is not above that outside" in text(web.get(trial.day_url(1)))
    assert "Less than 24 hours were measured." in pages(web.get(f"{trial.url}report/").getvalue())[0]


@pytest.mark.parametrize(
    ("sent", "complaint"),
    [
        (lambda: DAY | {"file": series()}, "a file or the means, not both"),
        (lambda: DAY, "the date is needed"),
        (lambda: DAY | {"date": "2026-06-16"}, "has not come yet"),
        (lambda: NOTED | {"file": series("2027-01-01T08:00")}, "has not come yet"),
        (lambda: NOTED | {"file": series("1990-01-01T00:00+12:00")}, "1990"),
        (lambda: NOTED | {"file": series(), "date": "2025-01-16"}, "starts on 2025-01-15"),
        (lambda: NOTED | {"file": SimpleUploadedFile("day.csv", b"a,b\n1,2")}, "No header was found"),
        (lambda: NOTED | {"file": series(), "weight_kg": "6500"}, "Must be from 100 to 1500"),
    ],
)
def test_a_refused_day_stores_nothing_and_keeps_what_was_typed(web, trial, sent, complaint):
    page = web.post(f"{trial.day_url(1)}enter/", sent())

    assert complaint in text(page)
    assert "At the ridge" in page.text
    assert not Measurement.objects.exists()


def test_changing_a_day_keeps_its_file_and_shows_what_stood_before(web, trial):
    trial.upload(1)
    form = web.get(f"{trial.day_url(1)}enter/").context["form"]
    as_shown = {field.name: field.value() for field in form if field.value() is not None}
    page = text(web.post(f"{trial.day_url(1)}enter/", as_shown | {"technical_fault": "Pump <b>"}, follow=True))

    assert "Unusable." in page
    assert "Pump <b>" in page
    assert "File: day.csv" in page
    assert "no longer count owner@example.org, 15 Jun 2026 10:00 Technical fault, if there was one: –" in page
    with pytest.raises(DatabaseError, match="append-only"):
        Measurement.objects.update(number=2)


def test_the_date_of_first_use_is_fixed_once_a_day_is_measured(api, trial, stable):
    url = f"/api/v1{trial.url}stables/{stable.id}/"
    assert api.put(url, DATES | {"in_use_since": "2024-07-01"}).status_code == 200
    trial.enter(1)

    assert api.put(url, DATES).status_code == 409


def test_a_campaign_says_what_is_missing_until_it_has_a_factor(web, api, trial, owner, farm):
    trial.enter(1, 2, 3)
    assert "There is no factor yet. Still missing Test farm, Test barn needs 1 more usable day." in text(
        web.get(trial.url)
    )
    trial.enter(4)
    assert "The campaign needs 1 more usable day in all." in text(web.get(trial.url))
    trial.enter(5)
    assert "Provisional factor 7.81 kg" in text(web.get(trial.url))
    assert "provisional until 3 more stables" in text(web.get(trial.url))

    for name in "BCD":
        Measuring(owner, create_stable(user=owner, farm=farm, name=name)[0], trial.campaign).enter(1, 2, 3, 4, 5)
    answer = api.get(f"/api/v1{trial.url}").json()

    assert (answer["factor"]["provisional"], answer["factor"]["usable_days"]) == (False, 20)
    assert answer["missing"] == [ONE_SEASON]


def test_a_farm_sees_only_its_own_part_of_a_shared_campaign(trial, owner, outsider, api_of, browser_of):
    other = outsider.memberships.get().farm
    other.memberships.create(user=owner, role="adviser")
    theirs = Measuring(owner, other.stables.get(), trial.campaign)
    for part in (trial, theirs):
        part.enter(1, 2, 3, 4, 5)
    answer, browser = api_of(outsider).get(f"/api/v1{trial.url}").json(), browser_of(outsider)

    assert trial.results().estimate.usable_days == 10
    assert (answer["factor"], answer["hidden_stables"], len(answer["stables"])) == (None, 1, 1)
    for shown in (text(browser.get(trial.url)), " ".join(pages(browser.get(f"{trial.url}report/").getvalue()))):
        assert ("Other barn" in shown, "Test barn" in shown, "Provisional factor" in shown) == (True, False, False)
    assert browser.get(trial.day_url(1)).status_code == 404
    assert other.openings.get().user == owner
    with pytest.raises(PermissionDenied):
        Measuring(outsider, create_stable(user=outsider, farm=other, name="More")[0], trial.campaign)


def test_the_report_shows_each_days_corrections_in_either_language(web, trial):
    trial.upload(1)
    trial.upload(2, hours=20)
    english = pages(web.get(f"{trial.url}report/").getvalue())
    dutch = pages(web.get(f"{trial.url}report/", headers={"Accept-Language": "nl"}).getvalue())

    assert (len(english), len(dutch)) == (3, 3)
    assert "Test barn: Day 2 Unusable. Less than 24 hours" in english[2]
    assert "× (1 + 0.027 × (9.2 − 11)) 7.262 kg" in english[1]
    assert "× (1 + 0,027 × (9,2 − 11)) 7,262 kg" in dutch[1]


def test_a_farms_export_holds_its_measurements(web, trial, farm):
    day = trial.upload(1)
    with ZipFile(BytesIO(web.get(reverse("export-farm", args=[farm.id])).getvalue())) as archive:
        assert json.loads(archive.read("factors.json"))["measurements"][0]["noted"] == day.noted
        assert archive.read(f"measurements/{day.id}.csv") == series().read()


@pytest.mark.parametrize(
    ("slip", "warning"),
    [
        ({"ventilation_m3_per_h": 210.365}, "An emission outside 1 to 40 kg is unlikely."),
        ({"co2_inside_ppm": 420.000000000001}, "An emission outside 1 to 40 kg is unlikely."),
        ({"cows": 343}, "Animal places: There are more animals than places."),
        ({"season": "summer"}, "The season does not fit the date."),
    ],
)
def test_a_likely_slip_is_pointed_out_in_the_overview(web, trial, slip, warning):
    trial.enter(1, **slip)

    assert warning in text(web.get(trial.url))


def test_a_stable_can_leave_until_it_is_measured(web, trial, owner, farm):
    mistake = Measuring(owner, create_stable(user=owner, farm=farm, name="Calves")[0], trial.campaign)
    trial.enter(1)
    for part in (mistake, trial):
        web.post(f"{trial.url}stables/{part.site.stable_id}/remove/")

    assert list(trial.campaign.sites.all()) == [trial.site]


def test_a_campaign_goes_with_its_last_stable(api, trial, stable):
    assert api.delete(f"/api/v1{trial.url}stables/{stable.id}/").status_code == 204
    assert not Campaign.objects.exists()


def test_a_campaign_is_renamed_and_is_deleted_only_while_empty(api, web, owner, trial, stable):
    url, empty = f"/api/v1{trial.url}", Measuring(owner, stable)
    trial.enter(1)

    assert api.patch(url, {"name": "Rubber"}).json()["name"] == "Rubber"
    assert "Grooves" in text(web.post(f"{trial.url}rename/", {"name": "Grooves"}, follow=True))
    assert (api.delete(url).status_code, web.post(f"{empty.url}delete/").url) == (409, "/campaigns/")
    assert list(Campaign.objects.all()) == [trial.campaign]


def test_the_pit_and_the_weather_are_noted(api, web, trial):
    notes = {
        "pit_level_cm": 80,
        "mixed_on": "2024-12-01",
        "humidity_percent": 71,
        "wind_m_per_s": 4,
        "wind_degrees": 225,
    }
    noted = api.put(f"/api/v1{trial.day_url(1)}", DAY | notes | {"date": "2025-01-15"}).json()["measured"]["noted"]

    assert noted.items() >= notes.items()
    assert "When the pit was last mixed: 1 Dec 2024" in text(web.get(trial.day_url(1)))
