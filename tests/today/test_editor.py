import re
from datetime import date, timedelta
from uuid import uuid4

import pytest

from tests.cases import cleaning, grazing
from tests.farm import VEAL, text

DAY = {"out_at": "8", "in_at": "16", "scraped_at": "830", "herd": "90", "sick_bay": "2"}
SAVE = {"save": ""}


def days(count, first=date(2025, 5, 1)):
    return [first + timedelta(days=number) for number in range(count)]


@pytest.fixture
def fill(web, logbook):
    logbook.enrol(2025)

    def post(picked, cells, year=2025):
        return web.post(f"{logbook.url}/years/{year}/fill-in/", {"days": picked, **cells}, follow=True)

    return post


def undo_link(page):
    return re.search(r'href="([^"]+/undo/)"', page.text)[1]


def test_the_preview_stores_nothing_and_shows_the_figure_that_saving_gives(fill, logbook):
    assert "0.0% → 2.8% 120 Counted" in text(fill(days(120), DAY))
    assert logbook.length == 1

    fill(days(120), DAY | SAVE)
    assert (logbook.assess()["reduction_percent"], logbook.assess()["counted_hours"]) == ("2.8", "960.00")


def test_the_preview_says_why_days_would_not_count(fill):
    page = text(fill(days(3), DAY | {"scraped_at": ""}))

    assert "0.0% → 0.0% 3 Not counted Floor not cleaned in time." in page


def test_the_records_say_that_they_came_together_and_go_together(fill, logbook, web, inspector):
    alone = logbook.log(grazing("04-01T08:00", "04-01T16:00"))
    saved = fill(days(3), DAY | SAVE)
    first = logbook.stable.entries.get(sequence=3)
    logbook.overrule(inspector, first, out=1)

    assert "entered together" in text(web.get(first.get_absolute_url()))
    assert "entered together" not in text(web.get(alone.get_absolute_url()))
    assert "This withdraws 5 records, from 1 May 2025 to 3 May 2025." in text(web.get(undo_link(saved)))
    web.post(undo_link(saved))
    assert [one["start"][5:10] for one in logbook.records()] == ["04-01", "05-01"]


def test_a_form_that_is_sent_twice_is_stored_once(fill, logbook):
    cells = DAY | SAVE | {"new_id": uuid4()}

    assert undo_link(fill(days(3), cells)) == undo_link(fill(days(3), cells))
    assert len(logbook.records()) == 6


def test_a_day_that_was_tapped_keeps_its_own_window(fill, logbook):
    logbook.log(grazing("05-02T09:10", "05-02T12:00"))
    assert "1 day has such a record already" in text(fill(days(3), DAY))

    fill(days(3), DAY | SAVE)
    assert [one["start"][8:16] for one in logbook.records() if one["start"][8:10] == "02"] == ["02T09:10"]


def test_a_forgotten_scraping_can_be_added_to_windows(fill, logbook):
    logbook.log(*(grazing(f"{day}T08:00", f"{day}T16:00") for day in days(3)), cleaning("05-01T08:30"))
    fill(days(3), {"scraped_at": "830"} | SAVE)

    assert (len(logbook.records()), logbook.assess()["counted_hours"]) == (6, "24.00")


def test_totals_become_one_record_for_each_run_across_a_change_of_the_clocks(fill, logbook):
    logbook.enrol(2025, floor="c", interventions=["scrape_12x", "water_3l"])
    picked = [day for day in days(10, date(2025, 10, 22)) if day.day != 29]
    fill(picked, {"passes": "12", "water_passes": "6", "day_litres": "3,5"} | SAVE)

    assert sorted((one["method"], one["start"][8:], one["end"][8:]) for one in logbook.records()) == [
        (method, *run) for method in ("scraper", "water") for run in (("22", "28"), ("30", "31"))
    ]


def test_a_calf_house_fills_in_its_ventilation(fill, logbook):
    logbook.enrol(2025, VEAL)
    fill(days(5), {"state": "off"} | SAVE)

    assert logbook.records() == [{"kind": "ventilation", "start": "2025-05-01", "end": "2025-05-05", "state": "off"}]


@pytest.mark.parametrize(
    ("picked", "cells", "error"),
    [
        ([], DAY, "Pick at least one day."),
        (["2024-12-31"], DAY, "Pick days on the calendar only."),
        (days(2), {}, "Fill in what happened on these days."),
        (days(2), DAY | {"in_at": ""}, "In: Give the time in too."),
        (days(2), DAY | {"out_at": ""}, "Out: Give the time out too."),
        (days(2), DAY | {"herd": ""}, "Herd: This field is required."),
        (days(2), DAY | {"out": "91"}, "more than the herd"),
    ],
)
def test_a_mistake_is_named_and_loses_nothing(fill, logbook, picked, cells, error):
    page = fill(picked, cells | SAVE)

    assert (error in text(page), logbook.length) == (True, 1)
    assert all(f'value="{typed}"' in page.text for typed in cells.values() if typed)


def test_hours_that_are_still_to_come_are_refused(fill, logbook):
    logbook.enrol(2026)

    assert "This is in the future." in text(fill(["2026-06-14", "2026-06-15"], DAY | SAVE, 2026))
    assert logbook.records() == []
