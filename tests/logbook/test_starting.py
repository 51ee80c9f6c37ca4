"""Enrolling in the farmer's words, for many stables at once, and again in a new year."""

import pytest

from compliance.logbook import selectors
from tests.cases import cleaning, grazing, total
from tests.farm import DAIRY, SUCKLERS, VEAL, text
from tests.permits.permitting import permit

DECEMBER = "2026-12-01T08:00Z"


@pytest.fixture
def answer(web, logbook):
    return lambda **typed: web.post(f"{logbook.url}/years/2026/enrol/", typed, follow=True)


def test_the_questions_come_one_by_one_and_lead_to_measures_with_what_they_earn(answer):
    answers = {"category": "R-1", "floor": "c", "habit": "together"}
    pages = [answer(**dict(list(answers.items())[:count])) for count in range(1, 4)]

    assert [list(page.context["form"].fields)[-1] for page in pages] == ["floor", "habit", "measure"]
    assert (
        "Daily grazing All animals go out together. Only the sick bay stays in. They stay out for at least 4 hours in "
        "one go. You clean the floor within 2 hours of turning them out. Earns up to 12.6%, or 34.4% with the floor."
    ) in text(pages[-1])


def test_free_cow_traffic_is_told_at_once_and_led_to_the_floor(answer):
    page = answer(category="R-1", floor="c", habit="freely")

    assert [code for code, _ in page.context["form"].fields["measure"].choices] == ["floor_cleaning", "none"]
    assert "it earns nothing with free cow traffic" in text(page)


def test_a_measure_that_an_inspector_barred_is_not_offered(answer, logbook, visiting):
    visiting.rule_on(logbook.enrol(2026))

    assert "daily_grazing" not in dict(answer(**DAIRY).context["form"].fields["measure"].choices)


def test_enrolling_against_the_permit_says_so(answer, logbook, inspector):
    permit(inspector, logbook, VEAL)
    page = answer(**VEAL | {"places": 101}, rules="be-wecomv", averaging_years=1, save="")

    assert "Test barn differs from its permit, and the statement will say so: Animal places." in text(page)


def test_compartments_are_made_and_enrolled_together_or_not_at_all(web, farm):
    url = web.post(f"/farms/{farm.id}/stables/new/", {"name": "Room", "count": 3}).url
    form = web.post(url, {"category": "R-4", "measure": "veal_vacancy"})
    first, second, third = farm.stables.all()
    typed = VEAL | {
        "rules": "be-wecomv",
        "averaging_years": 1,
        "also": form.context["form"]["also"].value(),
        "save": "",
    }

    assert "Room 3: " in text(web.post(url, typed | {f"places_in_{third.id}": 10**9}))
    assert not selectors.enrolments(farm.stables.all())
    web.post(url, typed | {f"places_in_{third.id}": 60})
    assert [selectors.enrolment(one, 2026).details["places"] for one in (first, second, third)] == [100, 100, 60]


def test_another_farms_stable_cannot_be_enrolled_along(answer, outsider, another):
    another("Own")
    theirs = outsider.memberships.get().farm.stables.get()
    answer(**VEAL, rules="be-wecomv", averaging_years=1, also=[theirs.id], save="")

    assert not theirs.entries.exists()


def test_from_december_one_confirmation_carries_the_farm_into_the_new_year(web, farm, logbook, another, clock):
    logbook.enrol(2026, committed_percent=4, changes=[{"from": "2026-05-01", "floor": "c"}])
    (calves := another("Calves")).enrol(2026, VEAL)
    assert "2027" not in text(web.get("/today/"))

    clock.move_to(DECEMBER)
    web.force_login(logbook.user)
    assert "2 stables can go on in 2027 as they are." in text(web.get("/today/"))
    url = f"/farms/{farm.id}/years/2027/enrol/"
    assert "milking robot" in text(web.get(url))

    page = web.post(url, {"stables": [logbook.stable.id, calves.stable.id]}, follow=True)
    carried = selectors.enrolment(logbook.stable, 2027).details
    assert (carried["floor"], carried["committed_percent"], "changes" in carried) == ("c", "4.0", False)
    assert selectors.enrolment(calves.stable, 2027).details["measure"] == "veal_vacancy"
    assert "can go on" not in text(page)


def test_carrying_over_keeps_what_an_inspector_corrected(web, farm, logbook, visiting):
    visiting.rule_on(logbook.enrol(2025), places=80)
    web.post(f"/farms/{farm.id}/years/2026/enrol/", {"stables": [logbook.stable.id]})

    assert selectors.enrolment(logbook.stable, 2026).details["places"] == 80


def test_days_before_the_farm_began_are_not_filled_in_rather_than_lost(web, logbook, clock):
    logbook.enrol(2026, floor="c", interventions=["scrape_12x"])
    logbook.log(total("2026-02-01", passes=3))
    clock.move_to("2026-06-18T08:00Z")
    logbook.assess(2026)
    page = text(web.get(f"{logbook.url}/"))

    assert "1 Not counted 3 Floor not confirmed 164 Not filled in yet" in page
    assert "4 days lost to cleaning too little" in page


@pytest.mark.parametrize(
    ("enrolment", "asked"),
    [
        (SUCKLERS, ["pit_emptied"]),
        (SUCKLERS | {"floor": "littered"}, ["litter_disturbed"]),
        (VEAL, ["floor_cleared", "pit_emptied"]),
    ],
)
def test_an_empty_period_asks_about_the_manure(web, logbook, enrolment, asked):
    logbook.enrol(2026, enrolment)
    url = f"{logbook.url}/records/new/vacancy/"
    period = {"start_date": "2026-04-01", "end_date": "2026-06-01"}
    assert web.get(url).context["form"].asked == asked

    assert "in the future" in text(web.post(url, period | dict.fromkeys(asked, "2026-07-01")))
    assert logbook.records() == []
    web.post(url, period | dict.fromkeys(asked, "2026-04-02"))
    assert sorted(one["kind"] for one in logbook.records()) == [*asked, "vacancy"]
    assert logbook.assess(2026)["counted_days"] == 61


def test_the_logbook_folds_a_days_passes_and_filters_by_date_and_kind(web, logbook):
    passes = [cleaning(f"06-0{day}T{hour:02}:10", "robot") for day in (1, 2) for hour in range(0, 24, 2)]
    logbook.log(*passes, grazing("06-02T08:00", "06-02T15:00"), grazing("06-03T08:00", "06-03T15:00"))

    def page(query=""):
        return text(web.get(f"{logbook.url}/records/?{query}"))

    assert page().count("12 cleaning passes 00:10 – 22:10") == 2
    assert "13 records" in page("first=2025-06-02&last=2025-06-02")
    assert "1 record " in page("first=2025-06-03&kind=grazing")
    assert "26 records" in page("last=9999-12-31")
