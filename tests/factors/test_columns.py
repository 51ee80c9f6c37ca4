"""The column mapper, for an analyser's file."""

import re

from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.calculations.models.measured import DAY, NOTED, as_csv, readings
from tests.factors.measuring import Measuring
from tests.farm import text

ROLES = ["time", "nh3_inside", "nh3_outside", "co2_inside", "co2_outside"]


def unknown(start="2025-01-15T08:00"):
    return SimpleUploadedFile("day.csv", as_csv(readings(24, start), ["Czas", "S1", "S2", "S3", "S4"]))


def test_columns_are_assigned_through_the_api_kept_with_the_day_and_remembered(api, owner, stable):
    trial = Measuring(owner, stable)

    def put(number, file, **fields):
        return api.put(f"/api/v1{trial.day_url(number)}", NOTED | {"file": file, **fields}, format="multipart")

    assert list(put(1, unknown()).json()) == ["file", "columns"]
    assert list(put(1, unknown(), columns="time,nh3").json()) == ["columns"]
    assert put(1, unknown(), columns=",".join(ROLES)).status_code == 201
    assert put(2, unknown("2025-03-15T08:00")).status_code == 201
    for day in trial.site.measurements.all():
        assert (day.series["columns"], day.noted["nh3_inside_ppm"]) == (ROLES, DAY["nh3_inside_ppm"])


def test_the_form_keeps_a_refused_file_and_offers_the_mapper(web, owner, stable):
    trial = Measuring(owner, stable)
    url = f"{trial.day_url(1)}enter/"

    def again(page, **fields):
        kept = dict(re.findall(r'name="(kept_file|shown_row)" value="(\w+)"', page.text))
        return web.post(url, NOTED | kept | {"header_row": 1, **fields})

    refused = web.post(url, NOTED | {"file": unknown()})
    assert "Say what the columns mean" in text(refused)
    cache.clear()
    assert "Choose it again" in text(again(refused))

    roles = {f"column_{at}": role for at, role in enumerate(ROLES)}
    assert again(web.post(url, NOTED | {"file": unknown()}), **roles).status_code == 302
    assert trial.site.measurements.get().noted["co2_outside_ppm"] == DAY["co2_outside_ppm"]
