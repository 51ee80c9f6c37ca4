from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given

from calculations import assess, measures, parse_case, planning
from tests.calculations import strategies
from tests.cases import (
    cleaning,
    continuous_case,
    daily_case,
    grazing,
    grazing_season,
    record,
    total,
    vacancy,
    veal_case,
)

MID_MAY = {"as_of": "2025-05-21T00:00"}
SCRAPING = {"floor": "c", "interventions": ["scrape_12x"]}


def need(case, target):
    return planning.need(parse_case(case), Fraction(target))


def forecast(case):
    return assess(planning.at_present_pace(parse_case(case)).case)


@given(strategies.cases)
def test_the_running_total_only_rises_and_ends_at_the_result(data):
    outcome = measures.judge(parse_case(data))
    running = [outcome.earned_by(days) for days in (0, 1, 88, 153, 298, 364, 365)]

    assert (running, running[-1]) == (sorted(running), outcome.reduction)


def test_the_hours_needed_are_the_fewest_that_reach_the_target():
    found = need(daily_case(*grazing_season(50, 7), **MID_MAY), 2)

    # 2% takes 2 × 365 / 1.075 = 679.07 hours, and 350 are done.
    assert (found.state, found.hours, found.days, found.hours_a_day) == ("hours", 330, 48, 7)
    assert (found.last_day, found.longer_than_usual) == (date(2025, 7, 7), False)


def test_a_last_hour_still_needs_a_whole_window():
    assert need(daily_case(*grazing_season(97, 7), as_of="2025-08-01"), 2).hours == 4


def test_late_in_the_year_the_days_have_to_be_longer():
    found = need(daily_case(*grazing_season(50, 7), as_of="2025-12-02T00:00"), 2)

    assert (found.days, found.hours_a_day, found.longer_than_usual) == (30, 11, True)


def test_cleaning_alone_can_be_enough():
    found = need(daily_case(total("01-01", "05-20", passes=12), **SCRAPING, **MID_MAY), 10)

    # 10% takes 10 × 365 / 13 = 280.8 days of scraping.
    assert (found.state, found.last_day) == ("cleaning", date(2025, 10, 8))


@pytest.mark.parametrize(
    ("case", "target", "state", "percent"),
    [
        (daily_case(*grazing_season(50, 7), **MID_MAY), 1, "met", "1"),
        (daily_case(**MID_MAY), "8.2", "hours", "8.2"),
        (daily_case(**MID_MAY), "8.3", "out_of_reach", "8.2"),
        (daily_case(as_of="2025-12-22T00:00"), 1, "out_of_reach", "0.7"),
        (daily_case(), 1, "out_of_reach", "0"),
        (daily_case(as_of="2024-06-01"), 2, "hours", "2"),
        (daily_case(rules="nl-rav-2015", **MID_MAY), 5, "hours", "5"),
        (continuous_case(as_of="2025-11-12T00:00"), 15, "days", "15"),
        (continuous_case(as_of="2025-11-12T00:01"), 15, "out_of_reach", "0"),
        (veal_case(**MID_MAY), 11, "out_of_reach", "10"),
    ],
)
def test_a_target_is_met_within_reach_or_out_of_it(case, target, state, percent):
    found = need(case, target)

    assert (found.state, found.percent) == (state, Fraction(percent))


def test_an_open_vacancy_reaches_its_step_at_the_minute():
    found = need(continuous_case(vacancy("05-01T10:00"), **MID_MAY), 20)

    assert (found.moment.isoformat(), found.days, found.percent) == ("2025-07-15T08:00:00+00:00", 56, 22)


def test_with_the_pit_still_full_the_days_start_tomorrow():
    found = need(continuous_case(vacancy("05-01T10:00"), floor="a_slatted", as_of="2025-05-21T09:00"), 15)

    assert found.moment.isoformat() == "2025-07-10T22:00:00+00:00"


def test_veal_days_add_to_earlier_rounds():
    done = [vacancy("02-01", "02-21"), record("floor_cleared", "02-01"), record("pit_emptied", "02-01")]

    assert need(veal_case(*done, **MID_MAY), "7.5").days == 26


def test_the_pace_repeats_four_weeks_until_the_season_ends_and_the_cleaning_all_year():
    result = forecast(daily_case(*grazing_season(50, 7), total("01-01", "05-20", passes=12), **SCRAPING, **MID_MAY))

    assert (result["counted_hours"], result["floor_percent"]) == (f"{214 * 7}.00", "13.00")


def test_the_pace_repeats_the_slips_too():
    uncleaned = [one for one in grazing_season(50, 7) if one["kind"] == "grazing"]

    assert forecast(daily_case(*uncleaned, grazing("05-20T20:00"), **MID_MAY))["counted_hours"] == "0.00"


def test_a_herd_at_pasture_is_taken_to_stay_until_the_end_of_october():
    assert forecast(continuous_case(vacancy("05-01T00:00"), **MID_MAY))["counted_days"] == 184


def test_calves_are_taken_to_follow_last_years_rounds():
    def clean_round(start, end):
        return [vacancy(start, end), record("floor_cleared", start), record("pit_emptied", start)]

    rounds = [*clean_round("2024-02-01", "2024-02-21"), *clean_round("2024-09-01", "2024-09-26")]

    assert forecast(veal_case(*rounds, *clean_round("02-01", "02-16"), **MID_MAY))["counted_days"] == 40


def test_there_is_no_pace_outside_the_year():
    assert planning.at_present_pace(parse_case(daily_case())) is None


def test_other_interventions_earn_what_the_advices_example_says():
    options = planning.alternatives(parse_case(daily_case(floor="c")), 700)
    earned = {(one.hours, *sorted(one.enrolment.interventions)): one.result["reduction_percent"] for one in options}

    assert (earned[700,], earned[700, "scrape_12x"], earned[None, "scrape_12x"]) == ("3.1", "15.7", "13.0")
    assert len(earned) == 18


def test_young_stock_is_shown_the_other_measure_only_where_the_floor_fits():
    def measures_for(floor):
        options = planning.alternatives(parse_case(continuous_case(category="R-3", floor=floor)), 0)
        return [(one.hours or one.days, one.result["reduction_percent"]) for one in options]

    assert measures_for("a_slatted")[:3] == [(700, "2.0"), (2800, "8.2"), (50, "15.0")]
    assert [amount for amount, _ in measures_for("littered")] == [50, 75, 100, 125, 150, 175, 200]


@pytest.mark.parametrize(
    ("cleaned", "hours"), [([cleaning("08-01T06:30")], 1), ([], 4)], ids=["cleaned", "beyond saving"]
)
def test_the_window_that_is_open_now_is_part_of_the_plan(cleaned, hours):
    case = daily_case(*grazing_season(97, 7), grazing("08-01T06:00"), *cleaned, as_of="2025-08-01T09:00")

    assert need(case, 2).hours == hours


IN_JANUARY = {"as_of": "2025-01-10T09:00"}
LAST_SEASON = [one for one in grazing_season(100, 9, first=date(2024, 5, 1)) if one["kind"] == "grazing"]


def test_in_january_the_grazing_is_planned_for_the_season():
    daily, continuous = need(daily_case(**IN_JANUARY), 2), need(continuous_case(**IN_JANUARY), 15)

    assert (daily.first_day, daily.days, daily.last_day) == (date(2025, 4, 1), 114, date(2025, 7, 23))
    assert (continuous.first_day, continuous.days) == (date(2025, 4, 1), 50)
    assert need(veal_case(**IN_JANUARY), 5).first_day == date(2025, 1, 10)


def test_the_days_get_longer_before_they_run_into_winter():
    found = need(daily_case(as_of="2025-09-01T00:00"), 2)

    assert (found.hours_a_day, found.last_day) == (Fraction("11.2"), date(2025, 10, 31))


def test_a_year_without_grazing_yet_starts_from_last_season():
    case = daily_case(*LAST_SEASON, **IN_JANUARY)

    assert (forecast(case)["counted_hours"], need(case, 2).hours_a_day) == ("900.00", 9)


def test_last_season_is_dropped_once_the_herd_has_been_out():
    case = daily_case(*LAST_SEASON, *grazing_season(50, 7), **MID_MAY)

    assert forecast(case)["counted_hours"] == f"{214 * 7}.00"


@pytest.mark.parametrize("case", [daily_case(**MID_MAY), continuous_case(as_of="2025-09-01"), veal_case(**MID_MAY)])
def test_what_is_attainable_is_the_last_target_within_reach(case):
    most = planning.attainable(parse_case(case))

    assert [need(case, target).state == "out_of_reach" for target in (most, most + Fraction("0.1"))] == [False, True]


@pytest.mark.parametrize(
    ("target", "hours", "claim"),
    [
        (3, 700, []),
        (10, 2800, []),
        (15, 700, ["scrape_12x"]),
        (None, 2800, []),
        (99, 700, ["rubber_90", "scrape_12x", "water_3l"]),
    ],
)
def test_the_recommended_option_is_the_least_change_that_reaches_the_target(target, hours, claim):
    case = parse_case(daily_case(floor="c"))
    best = planning.recommended(list(planning.alternatives(case, 700)), case.enrolment, target)

    assert (best.enrolment.measure, best.hours, sorted(best.enrolment.interventions)) == ("daily_grazing", hours, claim)
