"""Each way in which a farm could undo an inspector, and the figure that it fails to raise."""

from datetime import date

import pytest

from compliance.inspections.services.observations import withdraw_observation
from compliance.logbook.services import FORM
from tests.cases import cleaning, grazing, record, total, vacancy
from tests.farm import DAIRY, SUCKLERS, VEAL, text
from tests.inspections.visiting import Visiting


def hours(logbook, year=2025):
    return logbook.assess(year)["counted_hours"]


def ruled_out(logbook):
    found = (one for one in logbook.records() if one["kind"] == "disallowed")
    return [f"{one['start'][5:16]} {one['end'][5:16]} {one['scope']}" for one in found]


def empty(start, end=None):
    return [vacancy(start, end), record("floor_cleared", start), record("pit_emptied", start)]


@pytest.fixture
def day(logbook):
    logbook.enrol()
    return logbook.log(grazing("06-02T08:00", "06-02T18:00"), cleaning("06-02T08:30"))


def test_a_rejected_vacancy_earns_nothing_when_it_is_entered_again_a_minute_later(logbook, visiting):
    logbook.enrol(fields=SUCKLERS)
    entry = logbook.log(*empty("03-01T08:00", "11-01T08:00"))
    assert logbook.assess()["reduction_percent"] == "59.0"
    visiting.rule_on(entry)
    logbook.log(*empty("03-01T08:01", "11-01T08:01"))

    assert (logbook.assess()["reduction_percent"], ruled_out(logbook)) == ("0.0", ["03-01T08:00 11-01T08:00 absence"])


def test_a_slip_can_be_entered_again_by_a_person_but_not_by_a_file(logbook, day, visiting):
    visiting.rule_on(day, slip=True)
    logbook.import_file("kind,start,end,herd,out\ngrazing,2025-06-02T08:00,2025-06-02T18:00,100,100")
    assert hours(logbook) == "0.00"

    logbook.log(grazing("06-02T08:00", "06-02T18:00"))
    assert (hours(logbook), ruled_out(logbook)) == ("10.00", [])


def test_a_window_that_is_split_around_a_sighting_stays_lost_until_the_sighting_is_withdrawn(logbook, day, visiting):
    seen = visiting.observe("animals_inside", "2025-06-02T13:00")
    logbook.correct(day, grazing("06-02T08:00", "06-02T12:59"))
    logbook.log(grazing("06-02T13:01", "06-02T18:00"), cleaning("06-02T13:10"))
    assert hours(logbook) == "0.00"

    withdraw_observation(user=visiting.inspector, observation=seen, reason="Another barn", origin=FORM)
    assert (hours(logbook), seen.disallowed[0]["is_withdrawn"]) == ("9.96", True)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([grazing("06-02T08:00")], ["06-02T08:00 06-02 absence"]),
        (
            [grazing("06-02T08:00", "06-02T11:00"), grazing("06-02T11:00", "06-02T18:00")],
            ["06-02T08:00 06-02T18:00 absence"],
        ),
        ([grazing("06-02T08:00", "06-02T13:00")], []),
        ([grazing("05-20T08:00"), grazing("05-21T08:00", "05-21T15:00")], []),
        ([grazing("06-02T08:00", "06-02T18:00", out=60, group="A")], []),
        (
            [
                grazing("06-02T08:00", "06-02T18:00", out=60, group="A"),
                grazing("06-02T09:00", "06-02T19:00", out=40, group="B"),
            ],
            ["06-02T09:00 06-02T18:00 absence"],
        ),
        ([vacancy("05-01T08:00")], ["06-02 06-02 absence"]),
    ],
    ids=["open", "joined", "just in", "forgotten earlier", "one group", "both groups", "vacancy"],
)
def test_a_sighting_rules_out_the_window_as_it_stood(logbook, visiting, records, expected):
    logbook.log(*records)
    visiting.observe("animals_inside", "2025-06-02T13:00")

    assert ruled_out(logbook) == expected


def test_a_rejected_cleaning_rules_out_its_own_window_and_not_the_nights_around_it(logbook, visiting):
    logbook.enrol()
    for night in (1, 2, 3):
        logbook.log(grazing(f"06-0{night}T20:00", f"06-0{night + 1}T06:00"))
    passes = [logbook.log(cleaning(f"06-0{night}T20:30")) for night in (1, 2, 3)]
    visiting.rule_on(passes[1])
    logbook.log(cleaning("06-02T20:31"))

    assert hours(logbook) == "20.00"


def test_a_cleaning_that_is_rejected_while_the_herd_is_out_cannot_be_logged_anew(logbook, visiting, clock):
    logbook.enrol(2026)
    window = logbook.log(grazing("2026-06-15T07:00"))
    visiting.rule_on(logbook.log(cleaning("2026-06-15T07:30")))
    logbook.log(cleaning("2026-06-15T07:31"))
    clock.shift(8 * 3600)
    logbook.close(window, "2026-06-15T16:00")

    assert hours(logbook, 2026) == "0.00"


def test_a_pass_that_earned_nothing_rules_out_nothing(logbook, day, visiting):
    visiting.rule_on(logbook.log(cleaning("06-02T09:00")))

    assert (hours(logbook), ruled_out(logbook)) == ("10.00", [])


@pytest.mark.parametrize("changes", [{}, {"passes": 2}])
def test_rejected_or_lowered_totals_cannot_be_typed_again(logbook, visiting, changes):
    logbook.enrol(interventions=["scrape_12x"])
    visiting.rule_on(logbook.log(total("01-01", "12-31", passes=12)), **changes)
    logbook.log(total("01-01", "12-30", passes=13, method="robot"))

    assert logbook.assess()["reduction_percent"] == "0.0"


def test_a_rejected_emptying_of_the_pit_cannot_be_logged_anew(logbook, visiting):
    logbook.enrol(fields=SUCKLERS)
    pit = logbook.log(record("pit_emptied", "04-01T12:00"), vacancy("04-01T08:00", "10-01T08:00"))
    visiting.rule_on(pit)
    logbook.log(record("pit_emptied", "04-01T12:01"))

    assert logbook.assess()["reduction_percent"] == "0.0"


def test_the_time_that_a_correction_cuts_off_cannot_be_filled_in_again(logbook, day, visiting):
    visiting.rule_on(day, end="2025-06-02T13:00")
    logbook.log(grazing("06-02T13:30", "06-02T18:00"), cleaning("06-02T13:40"))
    assert hours(logbook) == "5.00"

    visiting.rule_on(day, end="2025-06-02T13:30")
    assert (hours(logbook), ruled_out(logbook)) == ("10.00", [])


def test_a_shortened_vacancy_keeps_the_inspectors_figure_and_cannot_be_lengthened(logbook, visiting):
    logbook.enrol(fields=VEAL)
    visiting.rule_on(logbook.log(*empty("03-01T08:00", "11-01T08:00")), end="2025-03-31T08:00")
    logbook.log(*empty("04-02T08:00", "11-01T08:00"))

    assert logbook.assess()["counted_days"] == 30


def test_a_disallowance_is_one_step_which_the_farm_can_answer_and_only_an_inspector_withdraw(
    api, official, grazed, visiting
):
    sent = {
        "stable": grazed.stable.id,
        "start": "2025-04-01",
        "end": "2025-04-10",
        "scope": "absence",
        "reason": "No gate",
    }
    answers = [official.post(f"{visiting.api}/disallowances/", sent) for _ in "12"]
    ruling = answers[0].json()
    observation, own = f"{visiting.api}/observations/{ruling['id']}", f"{grazed.api}/records/{ruling['record']}"
    assert ([one.status_code for one in answers], ruling["end"], hours(grazed)) == ([201, 200], "2025-04-10", "70.00")

    why = {"reason": "Unfair"}
    attempts = [
        f"{own}/withdraw/",
        f"{observation}/withdraw/",
        f"{grazed.api}/disallowances/{ruling['record']}/withdraw/",
    ]
    assert [api.post(url, why).status_code for url in attempts] == [403] * 3
    assert api.post(f"{observation}/responses/", {"text": "There is one"}).status_code == 201
    visiting.finish()
    assert official.post(attempts[2], {"reason": "It was behind the barn"}).json()["action"] == "withdraw"
    [listed] = api.get(f"{visiting.api}/disallowances/").json()["results"]
    assert (hours(grazed), listed["withdrawn_because"], len(listed["replies"])) == (
        "140.00",
        "It was behind the barn",
        1,
    )


@pytest.mark.parametrize(
    "changes", [{"end": "2025-03-31"}, {"end": "2026-06-16"}, {"scope": "roof"}, {"reason": ""}, {"start": "soon"}]
)
def test_a_bad_disallowance_is_refused_at_its_field_and_starts_no_visit(official, grazed, visiting, changes):
    sent = {"stable": grazed.stable.id, "start": "2025-04-01", "end": "2025-04-10", "reason": "No gate"}
    response = official.post(f"{visiting.api}/disallowances/", sent | changes)
    visiting.visit.refresh_from_db()

    assert (response.status_code, list(response.json()), visiting.visit.started_at) == (400, list(changes), None)


def test_the_calendar_shows_the_effect_first_and_confirms_only_what_it_showed(web, desk, grazed, visiting):
    url = f"{visiting.url}{grazed.url}/years/2025/disallow/"
    sent = {"days": [*(f"2025-04-{day:02}" for day in range(1, 11)), "2025-04-20"], "scope": "all", "reason": "No gate"}
    preview = desk.post(url, sent)
    confirmed = {"confirmed": preview.context["form"].choice}
    desk.post(url, sent | confirmed | {"scope": "floor"})
    assert ("0.4% → 0.1%" in text(preview), ruled_out(grazed)) == (True, [])

    desk.post(url, sent | confirmed)
    assert (ruled_out(grazed), grazed.assess()["reduction_percent"]) == (["04-01 04-10 all", "04-20 04-20 all"], "0.1")
    assert "Time ruled out" in text(web.get(f"{grazed.url}/years/2025/"))
    assert "on the calendar only" in text(desk.post(url, sent | {"days": ["2026-01-01"]}))


def test_a_no_on_the_checklist_offers_the_ruling_that_follows(desk, official, logbook, visiting):
    entry = logbook.enrol(2026, interventions=["scrape_12x", "rubber_90"])
    url = f"{visiting.url}{logbook.url}/"
    page = desk.post(
        url, {"rubber_covers_90": "no", "herd_out": "no", "frequency": "no", "long_enough": "yes"}, follow=True
    )
    points = {one["code"]: one["ruling"] for one in official.get(f"/api/v1{url}").json()["points"]}

    for link in (
        f"records/{entry.record_id}/correct/",
        "years/2026/disallow/?scope=floor",
    ):
        assert f'href="{url}{link}"' in page.text
    assert "Record the animals inside" in text(page)
    assert ("scope=absence" in page.text, points["nobody_stays_in"]) == (False, "disallow_absence")


@pytest.mark.parametrize(
    ("fields", "records", "end", "again", "expected"),
    [
        (
            DAIRY,
            [grazing("06-02T08:00", "06-02T18:00"), grazing("06-02T17:59", "06-02T18:01"), cleaning("06-02T08:30")],
            "2025-06-02T10:00",
            grazing("06-02T10:00", "06-02T18:00"),
            "06-02T10:00 06-02T17:59 absence",
        ),
        (
            SUCKLERS,
            [*empty("03-01T08:00", "11-01T08:00"), vacancy("10-31T08:00", "11-01T09:00")],
            "2025-03-10T08:00",
            vacancy("03-10T08:00", "11-01T08:00"),
            "03-11 10-30 absence",
        ),
    ],
)
def test_a_small_overlapping_record_shields_only_itself(logbook, visiting, fields, records, end, again, expected):
    logbook.enrol(fields=fields)
    visiting.rule_on(logbook.log(*records), end=end)
    logbook.log(again)

    assert (logbook.assess()["reduction_percent"], ruled_out(logbook)) == ("0.0", [expected])


def test_a_corrected_count_cannot_be_typed_again(logbook, visiting):
    logbook.enrol()
    groups = [grazing("06-02T08:00", "06-02T18:00", out=out, group=name) for name, out in (("A", 60), ("B", 40))]
    visiting.rule_on(logbook.log(*groups, cleaning("06-02T08:30")), out=30)
    logbook.log(grazing("06-02T08:01", "06-02T18:00", out=60, group="A"))

    assert hours(logbook) == "0.00"


def test_a_lowered_total_holds_though_the_floor_is_claimed_only_afterwards(logbook, visiting):
    logbook.enrol()
    visiting.rule_on(logbook.log(total("01-01", "12-31", passes=12)), passes=2)
    logbook.enrol(interventions=["scrape_12x"])
    logbook.log(total("01-01", "12-30", passes=12))

    assert logbook.assess()["reduction_percent"] == "0.0"


def test_shrinking_a_vacancy_on_the_day_of_the_visit_does_not_shrink_its_rejection(logbook, visiting):
    logbook.enrol(fields=SUCKLERS)
    entry = logbook.log(*empty("03-01T08:00", "11-01T08:00"))
    logbook.correct(entry, vacancy("03-01T08:00", "03-01T09:00"))
    visiting.rule_on(entry)
    logbook.log(*empty("03-02T08:00", "11-01T08:00"))

    assert logbook.assess()["reduction_percent"] == "0.0"


def test_a_window_that_is_split_before_the_inspector_has_typed_the_sighting_is_lost_too(logbook, visiting, clock):
    window = logbook.log(grazing("2026-06-15T07:00"))
    clock.shift(600)
    logbook.close(window, "2026-06-15T10:04")
    logbook.log(grazing("2026-06-15T10:06"))
    visiting.observe("animals_inside", "2026-06-15T10:05")

    assert [one[:11] for one in ruled_out(logbook)] == ["06-15T07:00"]


def test_a_window_that_is_withdrawn_before_the_sighting_is_typed_cannot_come_back_split(logbook, day, visiting):
    logbook.withdraw(day)
    visiting.observe("animals_inside", "2025-06-02T13:00")

    assert ruled_out(logbook) == ["06-02T08:00 06-02T18:00 absence"]


def test_rejecting_a_groups_forgotten_window_spares_the_season_after_it(grazed, visiting):
    visiting.rule_on(grazed.log(grazing("03-31T08:00", out=10, group="dry")))

    assert hours(grazed) == "140.00"


def test_not_enrolling_for_the_visits_year_does_not_empty_the_checklist(inspector, logbook):
    logbook.enrol(interventions=["scrape_12x", "rubber_90"])
    visiting = Visiting(inspector, logbook, date(2026, 1, 5))
    visiting.check(rubber_covers_90="no")

    assert visiting.visit.checks.get().point == "rubber_covers_90"


def test_a_stable_cannot_be_retired_to_before_an_observation(api, logbook, visiting):
    visiting.observe("other", "2025-08-01T10:00", note="80 cows here")
    answers = [api.patch(f"{logbook.api}/", {"retired_on": day}).status_code for day in ("2020-01-01", "2025-08-02")]

    assert answers == [400, 200]
