"""What an inspector's phone sends, and the report that comes of it."""

from datetime import timedelta
from hashlib import sha256
from uuid import uuid4

import pytest
from django.utils import timezone
from PIL import Image

from compliance.inspections.models import Attachment, Observation, Service
from tests.cases import cleaning, grazing, grazing_season
from tests.farm import text
from tests.inspections.visiting import Visiting, photo, screened
from tests.permits.permitting import permit
from tests.statements.issuing import pages

SEEN = {"kind": "animals_inside", "start_date": "2026-06-15", "start_time": "9:30", "note": "Six cows"}


@pytest.fixture
def send(desk, visiting, logbook):
    def tap(action, at="2026-06-15T07:31Z", **fields):
        sent = {"id": uuid4(), "action": action, "at": at, "stable": logbook.stable.id, **fields}
        return desk.post(f"{visiting.url}/taps/", sent).json()

    return tap


def taken(at, offset):
    exif = Image.Exif()
    exif.get_ifd(0x8769).update({0x9003: at, 0x9011: offset})
    return photo(exif=exif)


def test_each_tap_arrives_once_with_the_time_at_which_it_was_made(send, logbook, visiting, clock):
    logbook.enrol(2026)
    clock.shift(timedelta(days=1))
    seen = uuid4()
    for _ in range(2):
        assert send("start", "2026-06-15T07:00Z") == send("check", point="herd_out", outcome="no") == {"stored": True}
        assert send("observe", id=seen, **SEEN) == send("photo", target=seen, photos=photo())
    answers = [send("finish", "2026-06-15T07:45Z", conclusion="Not out"), send("finish", conclusion="Not out")]
    visit = visiting.visit
    visit.refresh_from_db()

    assert [*answers, send("observe", id=seen, **SEEN)] == [{"stored": True}] * 3
    made = (visit.started_at, visit.checks.get().made_at, Observation.objects.get().made_at, visit.finished_at)
    assert [f"{moment:%d %H:%M}" for moment in made] == ["15 07:00", "15 07:31", "15 07:31", "15 07:45"]
    assert (visit.date.day, Attachment.objects.count(), visit.recorded_afterwards) == (15, 1, False)
    assert "finished" in send("observe", **SEEN)["refused"]


def test_two_like_observations_are_two_and_two_inspectors_answers_are_merged(send, logbook, visiting):
    logbook.enrol(2026)
    visiting.check(as_enrolled="yes", long_enough="yes")
    send("check", point="herd_out", outcome="no")
    send("check", "2026-06-15T08:00Z", point="long_enough", outcome="")
    for _ in range(2):
        send("observe", **SEEN | {"kind": "other"})

    assert dict(visiting.visit.checks.values_list("point", "outcome")) == {"as_enrolled": "yes", "herd_out": "no"}
    assert Observation.objects.count() == 2


def test_what_the_farm_changes_before_the_phone_has_a_signal_does_not_help_it(send, logbook, clock):
    logbook.enrol(2026)
    window = logbook.log(grazing("2026-06-15T04:00"), cleaning("2026-06-15T04:30"))
    clock.shift(timedelta(hours=3))
    logbook.close(window, "2026-06-15T09:00")
    send("observe", "2026-06-15T08:00Z", **SEEN | {"start_time": "10:00"})

    assert [claim.get("end") for claim in Observation.objects.get().claims] == [None]
    assert logbook.assess(2026)["counted_hours"] == "0.00"


@pytest.mark.parametrize(
    ("action", "fields", "reason"),
    [
        ("observe", SEEN | {"start_date": "2026-06-12"}, "not the day of the visit"),
        ("observe", SEEN | {"stable": uuid4()}, "not there"),
        ("photo", {"target": uuid4()}, "not there"),
        ("check", {"point": "mood", "outcome": "no"}, "field"),
        ("dance", {}, "valid choice"),
    ],
)
def test_a_bad_tap_is_refused_with_its_reason_and_leaves_the_visit_hidden(send, api, visiting, action, fields, reason):
    assert (reason in send(action, **fields)["refused"], api.get(f"{visiting.api}/").status_code) == (True, 404)


def test_an_answer_that_waited_on_a_phone_does_not_undo_a_later_one(send, logbook, visiting):
    logbook.enrol(2026)
    visiting.check(herd_out="no")
    send("check", point="herd_out", outcome="yes")

    assert visiting.visit.checks.get().outcome == "no"


@pytest.mark.parametrize("at", ["2027-01-01T00:00Z", "2026-05-01T00:00Z"])
def test_a_clock_that_is_far_off_is_not_believed(send, visiting, at):
    send("start", at)
    visiting.visit.refresh_from_db()

    assert visiting.visit.started_at == timezone.now()


@pytest.mark.parametrize(
    ("at", "offset", "kept"),
    [
        ("2026:06:15 09:29:58", "+02:00", "2026-06-15T09:29:58+02:00"),
        ("2026:06:15 09:29:58", "   :  ", "2026-06-15T09:29:58"),
        ("0000:00:00 00:00:00", "", ""),
    ],
)
def test_a_photo_keeps_its_capture_time_and_the_originals_hash(visiting, at, offset, kept):
    stored = visiting.observe("confirmed", "2026-06-15", photos=[taken(at, offset)]).photos.get()

    assert (stored.taken_at, stored.original_sha256) == (kept, sha256(taken(at, offset).read()).hexdigest())
    assert stored.sha256 != stored.original_sha256


def test_a_plan_is_taken_along_with_all_it_needs_and_the_farm_sees_nothing(desk, web, api, logbook, inspector, farm):
    logbook.enrol(2026)
    logbook.log(*grazing_season(20, 7, first=timezone.localdate() - timedelta(days=40)), grazing("2026-06-15T07:00"))
    permit(inspector, logbook, required="15")
    Visiting(inspector, logbook).check(herd_out="no")
    screened(logbook, 2026)
    farm.openings.all().delete()
    answer = desk.get(f"{Visiting(inspector, logbook).url}/")

    for expected in (
        "since 15 Jun 2026 07:00",
        "Permit OMV-1",
        "Required: 15.0%",
        "Records entered late",
        "Last visit",
    ):
        assert expected in text(answer)
    assert answer["Stalboek-User"] == str(inspector.id)
    assert api.get(f"/api/v1/farms/{farm.id}/openings/").json()["count"] == 0
    assert [("Records entered late" in text(one.get(f"{logbook.url}/years/2026/"))) for one in (desk, web)] == [
        True,
        False,
    ]


def test_the_report_reads_as_an_official_document(send, desk, logbook, visiting, clock):
    Service.objects.create(id=1, name="Made-up Service", address="Lane 1\n0000 Nowhere")
    logbook.enrol(2026)
    logbook.log(*grazing_season(7, 15, first=timezone.localdate() - timedelta(days=7)))
    seen = uuid4()
    clock.shift(timedelta(hours=2))
    send("check", point="herd_out", outcome="no")
    send("observe", id=seen, **SEEN | {"start_date": "2026-06-14", "other_day": "on"})
    send("photo", target=seen, photos=taken("2026:06:15 09:29:58", "+02:00"))
    send("finish", present="The owner", conclusion="Not out", remarks="The gate broke")
    report = " ".join(pages(desk.get(f"{visiting.url}/report/").getvalue()))

    for expected in (
        "Made-up Service Lane 1 0000 Nowhere Visit report",
        "Who was present The owner",
        "The farmer’s remarks The gate broke",
        "Before the visit After the visit Test barn 2026 0.3% 3.9 kg 0.2% 2.6 kg",
        "within 2 hours of turnout. Not checked",
        "Entered on 15 Jun 2026 09:31, received on 15 Jun 2026 12:00",
        "photo.jpg, taken on 15 Jun 2026 09:29",
    ):
        assert expected in report
