import pytest

from tests.cases import cleaning, codes, daily, day, finding, grazing, grazing_season, record, total

OUT = grazing("06-02T08:00", "06-02T14:00")
SCRAPED = cleaning("06-02T08:30")


@pytest.mark.parametrize(("back", "hours"), [("11:59:59", "0.00"), ("12:00", "4.00")])
def test_a_window_needs_four_hours(back, hours):
    assert daily(grazing("06-02T08:00", f"06-02T{back}"), SCRAPED)["counted_hours"] == hours


def test_a_finding_names_its_records_what_was_required_and_what_was_found():
    result = daily(grazing("06-02T08:00", "06-02T11:20", id="r1"), SCRAPED)

    assert result["findings"] == [
        {
            "code": "too_short",
            "date": "2025-06-02",
            "until": "2025-06-02",
            "records": [
                {
                    "kind": "grazing",
                    "start": "2025-06-02T08:00:00+02:00",
                    "end": "2025-06-02T11:20:00+02:00",
                    "id": "r1",
                }
            ],
            "required": {"seconds": 14400},
            "found": {"seconds": 12000},
            "message": "Out 3 h 20, needs 4 h.",
        }
    ]
    assert day(result, "06-02")["verdict"] == "lost"
    assert day(result, "06-02")["reasons"] == ["too_short"]


@pytest.mark.parametrize(
    ("at", "hours"), [("07:59:59", "0.00"), ("08:00", "6.00"), ("10:00", "6.00"), ("10:00:00.001", "0.00")]
)
def test_the_floor_is_cleaned_from_turnout_up_to_two_hours_later(at, hours):
    assert daily(OUT, cleaning(f"06-02T{at}"))["counted_hours"] == hours


def test_a_late_pass_is_named():
    assert finding(daily(OUT, cleaning("06-02T10:00:20")), "not_cleaned_in_time")["message"] == (
        "Needs a cleaning pass from 08:00 to 10:00. Nothing was logged in that time. The next pass was at 10:00:20."
    )


def test_a_daily_total_does_not_prove_cleaning_in_time():
    assert codes(daily(OUT, total("06-02", passes=24))) == {"not_cleaned_in_time"}


PASSES = {
    "hand": [cleaning("06-02T08:30", "manual")],
    "drop": [cleaning("06-02T08:30", "water", "0.49")],
    "robot": [cleaning("06-02T08:30", "robot")],
    "water": [cleaning("06-02T08:30", "water", 0.2), cleaning("06-02T09:30", "water", 0.3)],
    "both": [cleaning("06-02T08:20", "water", "0.5"), SCRAPED],
}


@pytest.mark.parametrize(
    ("floor", "claim", "enough"),
    [
        ("a_slatted", [], {"hand", "drop", "robot", "water", "both"}),
        ("a_slatted", ["rubber_90"], {"hand", "drop", "robot", "water", "both"}),
        ("a_other", [], {"robot", "water", "both"}),
        ("b", [], {"both"}),
        ("c", [], {"robot", "water", "both"}),
        ("d", [], {"robot", "water", "both"}),
        ("a_slatted", ["scrape_12x"], {"robot", "both"}),
        ("c", ["water_6l"], {"water", "both"}),
        ("d", ["scrape_12x", "water_3l"], {"both"}),
    ],
)
def test_what_each_floor_and_claim_needs_after_turnout(floor, claim, enough):
    all_year = [total("01-01", "12-31", passes=12), total("01-01", "12-31", passes=12, litres=6)]

    def counts(passes):
        return daily(OUT, *passes, *all_year, floor=floor, interventions=claim)["counted_hours"] == "6.00"

    assert {name for name, passes in PASSES.items() if counts(passes)} == enough


def test_water_passes_at_one_instant_are_one_at_the_larger_volume():
    def hours(*volumes):
        return daily(OUT, *(cleaning("06-02T08:30", "water", litres) for litres in volumes), floor="c")["counted_hours"]

    assert hours("0.3", "0.4") == "0.00"
    assert hours("0.5", "0.1") == "6.00"


@pytest.mark.parametrize(
    ("counts", "found"),
    [
        ({"out": 97, "sick_bay": 3}, {"below_advised_range"}),
        ({"out": 96, "sick_bay": 3}, {"animals_left_inside"}),
        ({"herd": 3, "out": 0, "sick_bay": 3}, {"animals_left_inside"}),
        ({"out": 80, "sick_bay": 15}, {"animals_left_inside", "sick_bay_over_capacity"}),
    ],
)
def test_only_the_sick_bay_may_stay_in(counts, found):
    assert codes(daily(grazing("06-02T08:00", "06-02T14:00", **counts), SCRAPED)) == found


@pytest.mark.parametrize(
    ("stable", "room"),
    [({"places": 100}, 10), ({"places": 101}, 11), ({"sick_bay_places": 0}, 0), ({"sick_bay_places": 25}, 25)],
)
def test_the_sick_bay_holds_its_places_or_a_tenth_rounded_up(stable, room):
    def result(sick):
        return daily(grazing("06-02T08:00", "06-02T14:00", out=100 - sick, sick_bay=sick), SCRAPED, **stable)

    assert result(room)["counted_hours"] == "6.00"
    assert codes(result(room + 1)) == {"sick_bay_over_capacity"}
    assert "sick-bay-capacity" in result(room + 1)["readings"]


@pytest.mark.parametrize(("kind", "code"), [("soiling", "floor_soiled"), ("animals_inside", "animals_seen_inside")])
@pytest.mark.parametrize(("at", "voids"), [("08:00", False), ("08:00:01", True), ("13:59:59", True), ("14:00", False)])
def test_inside_a_window_means_strictly_between_its_ends(kind, code, at, voids):
    result = daily(OUT, SCRAPED, record(kind, f"06-02T{at}"))

    assert (code in codes(result)) is voids
    assert result["counted_hours"] == ("0.00" if voids else "6.00")


def test_a_bare_date_is_noon():
    morning = [grazing("06-02T06:00", "06-02T12:00"), cleaning("06-02T06:30")]

    assert "floor_soiled" in codes(daily(OUT, SCRAPED, record("soiling", "06-02")))
    assert "floor_soiled" not in codes(daily(*morning, record("soiling", "06-02")))


def test_every_failing_condition_is_reported():
    result = daily(grazing("06-02T08:00", "06-02T09:00"), record("soiling", "06-02T08:30"))

    assert day(result, "06-02")["reasons"] == ["floor_soiled", "not_cleaned_in_time", "too_short"]


@pytest.mark.parametrize(("second_start", "hours"), [("09:00", "5.00"), ("10:00", "5.00"), ("10:00:01", "0.00")])
def test_records_that_touch_or_overlap_are_one_window(second_start, hours):
    records = [grazing("06-02T08:00", "06-02T10:00"), grazing(f"06-02T{second_start}", "06-02T13:00")]

    assert daily(*records, SCRAPED)["counted_hours"] == hours


def test_a_day_with_a_good_and_a_bad_window_counts_partly():
    result = daily(OUT, SCRAPED, grazing("06-02T18:00", "06-02T20:00"))

    assert (day(result, "06-02")["verdict"], day(result, "06-02")["hours"]) == ("partly", "6.00")
    assert "whole-windows" in result["readings"]


def test_an_open_window_earns_nothing_yet():
    result = daily(grazing("06-02T08:00"), SCRAPED, as_of="2025-06-04T10:00")

    assert (result["counted_hours"], codes(result)) == ("0.00", {"open_window"})
    assert [day(result, f"06-0{number}")["verdict"] for number in (2, 3, 4)] == ["open", "not_logged", "to_come"]


def test_the_clocks_going_forward_shorten_a_window():
    result = daily(grazing("03-30T00:30", "03-30T04:30"), cleaning("03-30T01:00"))

    assert finding(result, "too_short")["found"] == {"seconds": 3 * 3600}


def test_the_clocks_going_back_lengthen_a_window_and_bring_the_deadline_forward():
    night = grazing("10-26T01:30", "10-26T04:30")

    assert daily(night, cleaning("10-26T02:30+01:00"))["counted_hours"] == "4.00"
    assert codes(daily(night, cleaning("10-26T03:00"))) == {"not_cleaned_in_time"}


def test_a_window_across_new_year_is_judged_whole_and_shared_between_the_years():
    records = [grazing("2024-12-31T23:00", "2025-01-01T03:00"), cleaning("2025-01-01T00:30")]

    assert daily(*records, year=2024)["counted_hours"] == "1.00"
    assert daily(*records, year=2025)["counted_hours"] == "3.00"


def test_other_years_give_no_findings():
    failures = [grazing("2024-12-31T22:00", "2025-01-01T00:00"), grazing("2026-01-01T00:00", out=1)]

    assert daily(*failures)["findings"] == []


def test_days_are_those_of_the_stables_time_zone():
    records = [grazing("06-02T20:00Z", "06-03T02:00Z"), cleaning("06-02T20:30Z")]

    assert day(daily(*records), "06-02")["hours"] == "2.00"
    assert day(daily(*records, timezone="Europe/London"), "06-02")["hours"] == "3.00"


def an_extra_minute(days):
    """Lengthen the last window of a season that starts on 1 April at 06:00."""
    last = days[-2]
    return grazing(last["end"], last["end"][:-2] + "01")


def test_hours_past_2800_count_but_do_not_earn():
    season = grazing_season(200, 14)
    at_the_cap, past_it = daily(*season), daily(*season, an_extra_minute(season))

    assert (at_the_cap["counted_hours"], at_the_cap["grazing_percent"], codes(at_the_cap)) == ("2800.00", "8.24", set())
    assert (past_it["counted_hours"], codes(past_it)) == ("2800.01", {"hours_capped"})
    assert [step["exact"] for step in past_it["steps"] if step["code"] == "grazing_percent"] == ["602/73"]


def test_fewer_than_700_hours_earn_with_a_remark():
    below = daily(*grazing_season(99, 7), grazing("10-01T06:00", "10-01T12:59"), cleaning("10-01T07:00"))

    assert (below["reduction_percent"], codes(below)) == ("2.0", {"below_advised_range"})
    assert codes(daily(*grazing_season(100, 7))) == set()
    assert codes(daily()) == set()


def test_a_leap_year_keeps_the_divisor_365():
    result = daily(grazing("2024-04-01T00:00", "2024-06-13T00:00"), cleaning("2024-04-01T01:00"), year=2024)

    assert (result["counted_hours"], result["grazing_percent"]) == ("1752.00", "5.16")
    assert "leap-year" in result["readings"]


def test_a_result_exactly_on_a_step_is_not_rounded_below_it():
    # 1.075 × 1460 / 365 is exactly 4.3, and 4.299999999999999 in some orders of floating-point operations.
    assert daily(*grazing_season(146, 10))["reduction_percent"] == "4.3"


def test_the_dutch_rule_grants_5_from_720_hours_whatever_the_cleaning():
    def result(back):
        return daily(grazing("06-01T00:00", back), record("soiling", "06-10"), rules="nl-rav-2015")

    assert (result("07-01T00:00")["reduction_percent"], codes(result("07-01T00:00"))) == ("5.0", set())
    assert (result("06-30T23:59")["reduction_percent"], codes(result("06-30T23:59"))) == ("0.0", {"below_minimum"})
    assert "floor_percent" not in result("07-01T00:00")


def test_the_dutch_rule_drops_windows_with_animals_inside():
    result = daily(grazing("06-01T00:00", "07-01T00:00"), record("animals_inside", "06-10"), rules="nl-rav-2015")

    assert codes(result) == {"animals_seen_inside", "below_minimum"}
