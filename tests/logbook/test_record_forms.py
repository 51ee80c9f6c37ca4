from uuid import uuid4

import pytest

from tests.cases import cleaning, grazing
from tests.farm import text

AT = {"start_date": "2025-06-02", "start_time": "8u30"}
START = "2025-06-02T08:30:00+02:00"
COUNTS = {"herd": 100, "out": 98}
FORMS = {
    "grazing": (
        {**AT, "end_time": "1500", **COUNTS},
        {"start": START, "end": "2025-06-02T15:00:00+02:00", **COUNTS, "sick_bay": 0},
    ),
    "cleaning": (
        {**AT, "method": "water", "litres_per_m2": "0,5"},
        {"start": START, "method": "water", "litres_per_m2": "0.5"},
    ),
    "cleaning_total": (
        {"start": "2025-06-02", "method": "robot", "passes": 12, "litres_per_m2": "3"},
        {"start": "2025-06-02", "end": "2025-06-02", "method": "robot", "passes": 12},
    ),
    "soiling": ({**AT, "note": "Tractor"}, {"start": START, "note": "Tractor"}),
    "animals_inside": ({**AT, "start_time": "0:00"}, {"start": "2025-06-02T00:00:00+02:00"}),
    "vacancy": ({**AT, "end_date": "2025-08-01"}, {"start": START, "end": "2025-08-01"}),
    "floor_cleared": ({"start_date": "2025-06-02"}, {"start": "2025-06-02"}),
    "pit_emptied": (AT, {"start": START}),
    "litter_disturbed": (AT, {"start": START}),
    "ventilation": (
        {"start": "2025-06-02", "end": "2025-06-05", "state": "off"},
        {"start": "2025-06-02", "end": "2025-06-05", "state": "off"},
    ),
}


@pytest.mark.parametrize("kind", FORMS)
def test_every_kind_can_be_logged_and_shown(web, logbook, kind):
    typed, stored = FORMS[kind]
    assert web.get(f"{logbook.url}/records/new/{kind}/").status_code == 200

    page = web.post(f"{logbook.url}/records/new/{kind}/", typed, follow=True)
    assert logbook.records() == [{"kind": kind, **stored}]
    assert "Monday 2 June 2025" in text(page)
    assert "Entered late" in text(page)
    assert web.get(f"{logbook.stable.entries.get().get_absolute_url()}correct/").status_code == 200


@pytest.mark.parametrize(
    ("changes", "field", "message"),
    [
        ({"start_time": "25:00"}, "start", "Enter a time such as 8:30."),
        ({"start_time": ""}, "start", "Give the time of day as well as the date."),
        ({"start_date": ""}, "start", "Enter a date."),
        ({"start_date": "2026-06-16"}, "start", "This is in the future. Log it once it has happened."),
        ({"end_time": "7:00"}, "end", "The end must be after the start."),
        ({"sick_bay": 3}, "out", "98 out and 3 in the sick bay is more than the herd of 100."),
    ],
)
def test_a_mistake_is_shown_at_its_field_and_nothing_typed_is_lost(web, logbook, changes, field, message):
    page = web.post(f"{logbook.url}/records/new/grazing/", {**AT, **COUNTS, "note": "Keep me", **changes})

    assert (page.context["form"].errors, logbook.length) == ({field: [message]}, 0)
    assert message in text(page)
    assert "Keep me" in page.text


def test_a_form_sent_twice_logs_once_and_can_be_used_again_for_another_record(web, logbook):
    url, typed = f"{logbook.url}/records/new/soiling/", {**AT, "id": uuid4()}
    assert [web.post(url, typed).status_code for _ in range(2)] == [302, 302]
    assert logbook.length == 1

    refused = web.post(url, typed | {"start_time": "9:00"})
    web.post(url, typed | {"start_time": "9:00", "id": refused.context["form"]["id"].value()})
    assert logbook.length == 2


def test_the_form_starts_from_now_and_last_times_counts(web, logbook):
    logbook.log(grazing("06-02T08:00", herd=77, out=75, sick_bay=2))
    initial = web.get(f"{logbook.url}/records/new/grazing/").context["form"].initial

    assert initial == {"herd": 77, "out": 75, "sick_bay": 2, "start": "2026-06-15T10:00:00+02:00"}


def test_a_clock_change_is_mentioned(web, logbook):
    page = web.post(
        f"{logbook.url}/records/new/soiling/", {"start_date": "2025-10-26", "start_time": "2:30"}, follow=True
    )

    assert "occurred twice" in text(page)


def test_correcting_another_field_keeps_a_time_in_the_repeated_hour(web, logbook):
    entry = logbook.log(cleaning("10-26T02:30:15.5+01:00"))
    typed = {"start_date": "2025-10-26", "start_time": "02:30:15", "method": "robot", "reason": "It was the robot"}
    web.post(f"{entry.get_absolute_url()}correct/", typed)

    assert logbook.records() == [{"kind": "cleaning", "start": "2025-10-26T02:30:15.500000+01:00", "method": "robot"}]


def test_a_window_is_closed_and_withdrawn_by_form_with_its_history_one_click_away(web, logbook):
    url = logbook.log(grazing("06-02T08:00")).get_absolute_url()
    web.post(f"{url}close/", {"end_date": "2025-06-02", "end_time": "15.30"})
    day = web.post(f"{url}withdraw/", {"reason": "Wrong stable"}, follow=True)

    assert logbook.records() == []
    assert f'href="{url}"' in day.text
    history = text(web.get(url))
    assert (
        history.index("Withdrawn") < history.index("Wrong stable") < history.index("Closed") < history.index("Logged")
    )


@pytest.mark.parametrize(
    ("out", "offered"), [("06-14T22:01", "2026-06-15T10:00:00+02:00"), ("06-14T22:00", "2026-06-14")]
)
def test_a_forgotten_window_is_not_offered_the_present_as_its_end(web, logbook, out, offered):
    entry = logbook.log(grazing(f"2026-{out}"))

    assert web.get(f"{entry.get_absolute_url()}close/").context["form"].initial["end"] == offered
