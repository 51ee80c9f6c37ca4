"""The years that version 1 got wrong, and the input that it could not take."""

from datetime import datetime, timedelta

import pytest

from calculations import InvalidInput, assess, parse_case, planning
from tests.cases import (
    case,
    cleaning,
    codes,
    continuous,
    continuous_case,
    daily,
    daily_case,
    day,
    disallowed,
    empty_for,
    finding,
    grazing,
    grazing_season,
    record,
    total,
    vacancy,
    veal,
    veal_case,
)

DAY = (grazing("06-02T08:00", "06-02T16:00"), cleaning("06-02T08:30"))
ALL_YEAR = total("01-01", "12-31", passes=12)
SCRAPING = {"floor": "d", "interventions": ["scrape_12x"]}


def passes(minutes_apart):
    first = datetime.fromisoformat("2025-06-02T01:00")
    return [cleaning((first + timedelta(minutes=minutes_apart * number)).isoformat()) for number in range(12)]


def done(at, *kinds):
    return [record(kind, at) for kind in kinds or ("floor_cleared", "pit_emptied")]


def floor_case(*records, **fields):
    return case("floor_cleaning", {"category": "R-1", **SCRAPING}, list(records), **fields)


@pytest.mark.parametrize(
    ("year", "figure", "first", "second"),
    [
        (daily_case(*DAY, grazing("06-02T10:00", "06-02T11:00", out=70)), "counted_hours", "8.00", "0.00"),
        (daily_case(*DAY, grazing("06-02T16:00", "06-02T18:00", out=70)), "counted_hours", "8.00", "8.00"),
        (daily_case(*DAY, grazing("06-02T10:00", out=70)), "counted_hours", "8.00", "8.00"),
        (daily_case(*passes(29), **SCRAPING), "floor_percent", "0.04", "0.00"),
        (daily_case(*passes(30), **SCRAPING), "floor_percent", "0.04", "0.04"),
        (daily_case(DAY[0], cleaning("06-02T08:30", "water", "0")), "counted_hours", "8.00", "0.00"),
        (veal_case(empty_for(40), *done("04-05T09:59")), "counted_days", 40, 0),
        (veal_case(empty_for(40), *done("04-05T10:00")), "counted_days", 40, 40),
        (veal_case(empty_for(40, "2025-04-05T20:00"), *done("04-05")), "counted_days", 40, 40),
        (
            veal_case(empty_for(60), *done("04-05"), record("soiling", "04-10T09:00"), *done("04-10", "floor_cleared")),
            *("counted_days", 4, 59),
        ),
        (continuous_case(empty_for(200), *done("04-04", "pit_emptied"), floor="a_slatted"), "counted_days", 0, 200),
        (continuous_case(empty_for(200), *done("04-03", "pit_emptied"), floor="a_slatted"), "counted_days", 0, 0),
        (
            continuous_case(
                empty_for(200), *done("04-07T08:00"), record("animals_inside", "04-07T18:00"), floor="a_slatted"
            ),
            *("counted_days", 197, 1),
        ),
    ],
)
def test_version_2_corrects_a_year_and_version_1_keeps_its_figure(year, figure, first, second):
    assert [assess(year | version)[figure] for version in ({"rules_version": 1}, {})] == [first, second]


def test_records_that_disagree_are_both_named():
    found = finding(daily(*DAY, grazing("06-02T10:00", "06-02T11:00", out=70)), "records_disagree")

    assert [one["start"][11:16] for one in found["records"]] == ["10:00", "08:00"]
    assert "has 30 animals inside" in found["message"]


def test_a_day_of_bunched_passes_says_so():
    found = [one for one in daily(*passes(1), **SCRAPING)["findings"] if one["date"] == "2025-06-02"]

    assert "within 30 minutes of another, and do not count: 11" in found[0]["message"]


def test_a_pit_that_is_needed_again_blames_the_sighting():
    result = continuous(empty_for(200), *done("04-05"), record("animals_inside", "07-15"), floor="a_slatted")
    found = finding(result, "pit_not_emptied")

    assert (found["found"]["blames"], found["records"][0]["kind"]) == ("period_interrupted", "animals_inside")
    assert found["message"].startswith("Animals were seen inside on 2025-07-15")


def test_groups_count_from_the_last_out_to_the_first_back_and_are_cleaned_after_from_there():
    high, low = grazing("06-02T06:00", "06-02T15:00", out=60), grazing("06-02T08:00", "06-02T18:00", out=40)

    assert daily(high | {"group": "High"}, low | {"group": "Low"}, cleaning("06-02T10:00"))["counted_hours"] == "7.00"
    assert daily(high | {"group": "High"}, low | {"group": " high"}, cleaning("06-02T10:00"))["counted_hours"] == "0.00"
    assert "name each" in finding(daily(high, low), "animals_left_inside")["message"]


def test_rubber_in_december_earns_for_ten_days():
    changes = [{"from": "2025-12-22", "interventions": ["scrape_12x", "rubber_90"]}]
    year = daily_case(ALL_YEAR, interventions=["scrape_12x"], changes=changes)

    assert assess(year)["floor_percent"] == "10.24"
    assert "rubber_covers_90" in parse_case(year).enrolment.declarations()


def test_over_the_cap_the_hours_on_the_better_floor_earn():
    result = daily(*grazing_season(200, 15), changes=[{"from": "2025-07-10", "floor": "c"}])

    assert "(1.53 × 1500 + 1 × 1300) × 1.075 / 365" in [step["sum"] for step in result["steps"]]
    assert "best-hours" in result["readings"]


@pytest.mark.parametrize(
    ("year", "problem"),
    [
        (daily_case(changes=[{"from": "2026-01-01", "floor": "c"}]), "stable.changes: A change needs a date in 2025"),
        (daily_case(changes=[{"from": "2025-05-01"}]), "floor, interventions or both"),
        (daily_case(changes=[{"from": "2025-05-01T08:00", "floor": "c"}]), "without a time"),
        (daily_case(changes=[{"from": "2025-05-01", "floor": "c"}] * 2), "a date of its own"),
        (daily_case(changes=[{"from": "2025-05-01", "floor": "littered"}]), "needs one of these floors"),
        (continuous_case(changes=[{"from": "2025-05-01", "floor": "a_slatted"}]), "holds for the whole year"),
        (floor_case(interventions=[]), "at least one intervention"),
        (floor_case(changes=[{"from": "2025-05-01", "interventions": []}]), "at least one intervention"),
        (floor_case(rules_version=1), "has no measure floor_cleaning"),
        (daily_case(record("disallowed", "05-01")), "end: This field is required"),
        (daily_case(disallowed("05-02", "05-01")), "must be after the start"),
    ],
)
def test_input_that_cannot_hold_is_refused(year, problem):
    with pytest.raises(InvalidInput, match=problem):
        parse_case(year)


@pytest.mark.parametrize(
    ("scope", "hours", "floor"), [("absence", "0.00", 17), ("floor", "8.00", 0), ("all", "0.00", 0)]
)
def test_a_ruling_takes_what_its_scope_names(scope, hours, floor):
    result = daily(*DAY, ALL_YEAR, disallowed("06-02T15:59", "06-02", scope=scope), **SCRAPING)

    assert [day(result, "06-02")[name] for name in ("verdict", "hours", "floor_percent")] == [
        "disallowed",
        hours,
        floor,
    ]
    assert "cleaning_frequency_short" not in codes(result)


def test_a_ruling_takes_dates_from_a_vacancy_and_breaks_a_season():
    week = disallowed("05-01", "05-07")

    assert veal(empty_for(60), *done("04-05"), week)["counted_days"] == 53
    assert continuous(vacancy("04-01T00:00", "06-01T00:00"), week)["counted_days"] == 30
    assert continuous(vacancy("04-01T00:00", "06-01T00:00"), week | {"scope": "floor"})["counted_days"] == 61


def test_floor_cleaning_needs_a_full_day_whatever_the_grazing_and_declares_only_rubber():
    short = total("06-01", "12-31", passes=11)
    year = floor_case(total("01-01", "05-31", passes=12), short, *DAY, interventions=["scrape_12x", "rubber_40"])

    assert [assess(year)[name] for name in ("floor_percent", "reduction_percent")] == ["9.10", "9.1"]
    assert parse_case(year).enrolment.declarations() == ["rubber_covers_40"]


def test_floor_cleaning_is_planned_by_the_day():
    year = parse_case(floor_case(as_of="2025-01-01T00:00"))

    assert [planning.need(year, target).state for target in (17, 18)] == ["cleaning", "out_of_reach"]
    assert planning.need(year, 10).last_day.isoformat() == "2025-08-03"


def test_a_pace_does_not_repeat_a_ruling():
    year = parse_case(floor_case(total("01-01", "03-31", passes=12), disallowed("03-20", "03-21"), as_of="2025-04-01"))

    assert [one.kind for one in planning.at_present_pace(year).case.records].count("disallowed") == 1
