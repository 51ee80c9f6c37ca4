import json
from datetime import date, timedelta
from io import BytesIO
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from compliance.inspections import uploads
from compliance.inspections.models import Attachment, Check, Observation
from tests.cases import cleaning, grazing, record, vacancy
from tests.farm import DAIRY, SUCKLERS, VEAL, text
from tests.inspections.visiting import Visiting, photo
from tests.statements.issuing import bundle_of, issue, pages, status, unpacked

EMPTY = [
    vacancy("05-01T10:00", "06-25T10:00"),
    record("floor_cleared", "05-02"),
    record("ventilation", "05-01", "06-25", state="off"),
]


def observe(official, visiting, kind, start, **fields):
    return official.post(
        f"{visiting.api}/observations/", {"stable": visiting.stable.id, "kind": kind, "start": start, **fields}
    )


@pytest.mark.parametrize(
    ("kind", "enrolment", "figure", "before", "after"),
    [
        ("animals_inside", DAIRY, "counted_hours", "7.00", "0.00"),
        ("soiling", DAIRY, "counted_hours", "7.00", "0.00"),
        ("litter_disturbed", SUCKLERS | {"floor": "littered"}, "counted_days", 55, 31),
        ("ventilation", VEAL, "counted_days", 55, 54),
        ("confirmed", DAIRY, "counted_hours", "7.00", "7.00"),
        ("other", VEAL, "counted_days", 55, 55),
    ],
)
def test_an_observation_that_the_rules_know_changes_the_figure(
    official, visiting, logbook, kind, enrolment, figure, before, after
):
    logbook.enrol(fields=enrolment)
    logbook.log(grazing("06-02T08:00", "06-02T15:00"), cleaning("06-02T08:30"), *EMPTY)
    assert logbook.assess()[figure] == before
    length, sent = logbook.length, {"id": uuid4(), "note": "By the gate"}
    first, again = (observe(official, visiting, kind, "2025-06-02T11:00", **sent) for _ in range(2))

    assert (first.status_code, again.status_code, logbook.assess()[figure]) == (201, 200, after)
    assert (logbook.length - length, len(first.json()["claims"])) == (
        (before != after) + len(first.json()["disallowed"]),
        2,
    )


def test_the_farm_can_respond_but_not_correct_or_withdraw_and_the_inspector_can_take_it_back(
    api, official, grazed, visiting
):
    statement = issue(grazed)
    seen = observe(official, visiting, "animals_inside", "2025-04-01T09:00").json()
    url, in_logbook = f"{visiting.api}/observations/{seen['id']}", f"{grazed.api}/records/{seen['record']}"

    assert (status(statement), api.get(f"{in_logbook}/").json()["author_role"]) == ("outdated", "inspector")
    assert api.post(f"{in_logbook}/withdraw/", {"reason": "No"}).status_code == 403
    assert api.post(f"{in_logbook}/correct/", {"start": "2025-03-01", "reason": "No"}).status_code == 403
    assert api.post(f"{url}/responses/", {"text": "That was the sick bay"}).status_code == 201
    official.post(f"{visiting.api}/finish/", {})
    for reason in ("It was the sick bay", "Again"):
        answer = official.post(f"{url}/withdraw/", {"reason": reason}).json()
    assert (answer["withdrawn_because"], answer["replies"][0]["text"]) == (
        "It was the sick bay",
        "That was the sick bay",
    )
    assert grazed.assess()["counted_hours"] == "140.00"


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"start": "2026-06-16T10:00"}, "start"),
        ({"start": "soon"}, "start"),
        ({"kind": "grazing"}, "kind"),
        ({"note": "\0"}, "note"),
    ],
)
def test_a_bad_observation_stores_nothing_and_leaves_the_visit_hidden(official, api, visiting, fields, field):
    answer = observe(official, visiting, **{"kind": "confirmed", "start": "2025-06-02"} | fields)

    assert (answer.status_code, list(answer.json()), api.get(f"{visiting.api}/").status_code) == (400, [field], 404)


def test_the_form_guards_the_date_and_saving_it_twice_stores_it_once(desk, visiting):
    url, typed = (
        f"{visiting.url}/stables/{visiting.stable.id}/observe/",
        {"kind": "soiling", "start_date": "2026-06-12"},
    )
    assert "Give the time of day" in text(desk.post(url, typed))
    assert "not the day of the visit" in text(desk.post(url, typed | {"start_time": "9"}))
    for _ in range(2):
        desk.post(url, typed | {"start_time": "9", "other_day": "on", "new_id": uuid4()})

    assert Observation.objects.get().start == "2026-06-12T09:00:00+02:00"


def test_nothing_is_added_for_another_farm_or_to_a_finished_visit(person, api_of, outsider, visiting):
    official = api_of(person("everywhere", "inspector", "all"))
    elsewhere = outsider.memberships.get().farm.stables.get()
    assert observe(official, visiting, "soiling", "2025-06-02", stable=elsewhere.id).status_code == 400
    official.post(f"{visiting.api}/finish/", {"conclusion": "Fine"})

    assert (observe(official, visiting, "soiling", "2025-06-02").status_code, Observation.objects.count()) == (409, 0)


def test_plans_notes_and_samples_are_hidden_from_the_farm_everywhere(api, web, official, desk, grazed, inspector, farm):
    planned = Visiting(inspector, grazed, date(2026, 7, 17))
    official.post(f"/api/v1/farms/{farm.id}/notes/", {"text": "Tipped off"})
    official.post("/api/v1/samples/", {"size": 1})
    assert "Tipped off" in text(desk.get(f"{planned.url}/"))
    assert api.get(f"/api/v1/farms/{farm.id}/openings/").json()["count"] == 0
    started = Visiting(inspector, grazed)
    started.observe("soiling", "2025-04-01T09:00")
    case, statement = started.open_case(), issue(grazed)

    for_pages = [
        "/today/",
        "/farms/",
        f"/farms/{farm.id}/",
        f"/farms/{farm.id}/inspections/",
        f"{grazed.url}/years/2025/as-it-stood/",
    ]
    for_both = ["/inspections/", f"{started.url}/", "/cases/", f"/cases/{case.id}/"]
    exported = unpacked(web.get(f"/farms/{farm.id}/export.zip").getvalue())
    seen = [
        *(web.get(path).text for path in for_pages + for_both),
        *(api.get(f"/api/v1{path}").text for path in for_both),
        *pages(web.get(f"{started.url}/report/").getvalue()),
        *(
            content.decode(errors="replace")
            for content in (*exported.values(), *unpacked(bundle_of(statement)).values())
        ),
    ]
    for secret in ("Tipped off", str(planned.visit.id), "2026-07-17", "17 Jul"):
        assert [one[:80] for one in seen if secret in one] == []
    assert [visit["id"] for visit in json.loads(exported["inspections.json"])["visits"]] == [str(started.visit.id)]
    assert exported["statements/2025-v1.zip"] == bundle_of(statement)
    assert {web.get(f"{planned.url}/{ending}").status_code for ending in ("", "report/", "finish/")} == {404}
    assert official.delete(f"{planned.api}/").status_code == 204


@pytest.mark.parametrize(
    ("enrolment", "points"),
    [
        (
            DAIRY | {"floor": "b", "interventions": ["scrape_12x", "rubber_40"]},
            "herd_out long_enough floor_cleaned floor_flushed floor_stays_clean frequency "
            "nobody_stays_in rubber_covers_40 best_cleaning_order",
        ),
        (SUCKLERS, "stable_empty pit_empty at_pasture"),
        (SUCKLERS | {"floor": "littered"}, "stable_empty litter_untouched at_pasture"),
        (VEAL, "stable_empty floor_clear no_air_over_the_pit"),
    ],
    ids=["daily", "slats", "litter", "veal"],
)
def test_the_checklist_has_the_measures_control_points_and_declarations(official, logbook, visiting, enrolment, points):
    logbook.enrol(2026, enrolment)
    logbook.log(vacancy("2026-06-01"))
    url = f"{visiting.api}/stables/{logbook.stable.id}/"
    answer = official.put(url, {"outcomes": {"as_enrolled": "no"}}).json()

    assert [point["code"] for point in answer["points"]] == ["as_enrolled", *points.split()]
    assert (answer["outcomes"], answer["claims"]) == (
        {"as_enrolled": "no"},
        [{"kind": "vacancy", "start": "2026-06-01"}],
    )
    assert official.put(url, {"outcomes": {"mood": "no"}}).status_code == 400


def test_the_report_holds_the_checklist_observations_photos_and_responses(api, official, logbook, visiting):
    logbook.enrol(2026)
    logbook.log(grazing("2026-06-15T07:00"))
    official.put(f"{visiting.api}/stables/{logbook.stable.id}/", {"outcomes": {"floor_cleaned": "no"}})
    seen = visiting.observe("animals_inside", "2026-06-15T09:30", note="*Six* cows #here", photos=[photo()])
    api.post(f"{visiting.api}/observations/{seen.id}/responses/", {"text": "The gate broke"})
    official.post(f"{visiting.api}/finish/", {"conclusion": "Not as logged"})
    pdf = api.get(f"{visiting.api}/report/").getvalue()

    for expected in (
        "Conclusion Not as logged",
        "The manure is off the floor within 2 hours of turnout. inspector@example.org No",
        "Animals seen inside, 15 Jun 2026 09:30 The logbook said: Grazing, "
        "since 15 Jun 2026 07:00, 100 of 100 out Entered on 15 Jun 2026 10:00 · inspector@example.org",
        "15 Jun 2026 07:00 – 15 Jun 2026, The animals’ absence *Six* cows #here",
        "The gate broke",
        "sets no fines",
    ):
        assert expected in " ".join(pages(pdf))
    assert (b"/DCTDecode" in pdf, "DRAFT" in pages(pdf)[0]) == (True, False)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_photo_is_turned_upright_scaled_down_and_loses_its_location(api, visiting, kind):
    exif = Image.Exif()
    exif[0x0112], exif[0x010E], exif.get_ifd(0x8825)[2] = 6, "Secret place", (51.0, 2.0, 3.0)
    sent = photo("../Stal één.x", (3000, 1000), kind, exif=exif, xmp=b"Secret place", comment="Secret place")
    assert Image.open(BytesIO(sent.file.getvalue())).getexif().get_ifd(0x8825)
    stored = visiting.observe("confirmed", "2026-06-15", photos=[sent]).photos.get()
    answer = api.get(f"/api/v1/attachments/{stored.id}/")
    content = answer.getvalue()
    image = Image.open(BytesIO(content))

    assert (answer["Content-Type"], stored.name, image.size) == ("image/jpeg", "Stal één.jpg", (683, 2048))
    assert (dict(image.getexif()), b"Secret" in content) == ({}, False)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (lambda: SimpleUploadedFile("a.jpg", b"<svg onload='alert(1)'/>"), "is not a JPEG, PNG or WebP"),
        (lambda: SimpleUploadedFile("a.jpg", b"%PDF-1.7"), "is not a JPEG, PNG or WebP"),
        (lambda: SimpleUploadedFile("a.jpg", photo(size=(600, 400)).read()[:-900]), "is not a JPEG, PNG or WebP"),
        (lambda: photo(kind="TIFF"), "is not a JPEG, PNG or WebP"),
        (lambda: photo(size=(1500, 1000)), "has more than 1 megapixels"),
        (lambda: SimpleUploadedFile("a.jpg", photo().read() + bytes(15 * 2**20)), "is larger than 15 MB"),
    ],
    ids=["SVG", "PDF", "cut off", "TIFF", "too many pixels", "too large"],
)
def test_a_bad_photo_is_refused_and_the_typed_text_stays(desk, visiting, monkeypatch, file, message):
    monkeypatch.setattr(uploads, "MAX_PIXELS", 10**6)
    typed = {
        "kind": "other",
        "start_date": "2026-06-15",
        "start_time": "9",
        "note": "A long note",
        "photos": [photo(), file()],
    }
    page = text(desk.post(f"{visiting.url}/stables/{visiting.stable.id}/observe/", typed))

    assert (message in page, "A long note" in page) == (True, True)
    assert (Observation.objects.count(), Attachment.objects.count()) == (0, 0)


def test_the_logbook_as_it_stood_tells_changes_from_the_days_since(official, desk, logbook, clock):
    logbook.enrol(2026)
    short = logbook.log(grazing("2026-06-14T08:00", "2026-06-14T11:00"), cleaning("2026-06-14T08:30"))
    clock.shift(timedelta(days=2))
    logbook.correct(short, grazing("2026-06-14T08:00", "2026-06-14T13:00"))
    logbook.log(grazing("2026-06-16T08:00", "2026-06-16T15:00"), cleaning("2026-06-16T08:30"))
    url = f"{logbook.url}/years/2026/as-it-stood/"
    figures, records, changes = (
        official.get(f"/api/v1{url}{part}?at=2026-06-15T12:00").json() for part in ("", "records/", "changes/")
    )

    assert [figures[name]["counted_hours"] for name in ("then", "with_hindsight", "now")] == ["0.00", "5.00", "12.00"]
    assert (figures["length"], figures["added_since"]) == (3, 2)
    assert [one.get("end") for one in records["results"]] == [None, "2026-06-14T11:00:00+02:00"]
    assert [one["entry"]["reason"] for one in changes["results"]] == ["A slip"]
    assert "Corrected · Owner · 17 Jun 2026 10:00 · A slip" in text(desk.get(f"{url}?at_date=2026-06-15&at_time=12"))
    assert official.get(f"/api/v1{url}?at=2026-06-01").json()["then"] is None
    assert official.get(f"/api/v1{url}?at=never").status_code == 400


def test_the_farm_sees_who_from_outside_opened_its_records(
    web, desk, official, browser_of, person, colleague, distant_inspector, logbook, farm, clock
):
    adviser = farm.memberships.create(user=person("adviser"), role="adviser").user
    for user in (adviser, colleague, distant_inspector):
        browser_of(user).get(f"{logbook.url}/")
    desk.get(f"/farms/{farm.id}/")
    desk.get(f"{logbook.url}/records/")
    clock.shift(timedelta(days=1))
    official.get(f"{logbook.api}/records/")

    assert (
        "Who opened your records inspector@example.org Inspector 16 Jun 2026 "
        "inspector@example.org Inspector 15 Jun 2026 "
        "adviser@example.org Adviser 15 Jun 2026 The inspectors"
    ) in text(web.get(f"/farms/{farm.id}/inspections/"))


def test_the_checklist_can_be_saved_without_scripts(desk, logbook, visiting):
    logbook.enrol(2026)
    url = reverse("visit-stable", args=[visiting.visit.id, logbook.stable.id])

    assert desk.post(url, {"herd_out": "no"}).url == desk.get(url).url == f"{visiting.url}/#stable-{logbook.stable.id}"
    assert Check.objects.values_list("point", "outcome").get() == ("herd_out", "no")
