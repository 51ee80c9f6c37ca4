import pytest

from tests.cases import cleaning, codes, daily, day, finding, grazing, grazing_season, record, total

SEVEN_HOURS = grazing("06-02T08:00", "06-02T15:00")


def earned(*records, claim, on="06-02", floor="c", **fields):
    return day(daily(*records, floor=floor, interventions=claim, **fields), on)["floor_percent"]


@pytest.mark.parametrize(("passes", "percent"), [(11, 0), (12, 13)])
def test_a_day_indoors_needs_twelve_passes(passes, percent):
    assert earned(total("06-02", passes=passes), claim=["scrape_12x"]) == percent


@pytest.mark.parametrize(
    ("back", "passes", "percent"), [("15:00", 9, 13), ("15:00", 8, 0), ("16:00", 8, 13), ("15:59:59", 8, 0)]
)
def test_hours_outside_lower_the_passes_needed_rounded_up(back, passes, percent):
    records = [grazing("06-02T08:00", f"06-02T{back}"), cleaning("06-02T08:30"), total("06-02", passes=passes)]

    assert earned(*records, claim=["scrape_12x"]) == percent


@pytest.mark.parametrize(
    ("passes", "litres", "percent"),
    [(9, "4.25", 13), (8, "4.25", 0), (9, "4.2499", 0)],
    ids=["met", "passes", "litres"],
)
def test_six_litres_need_both_passes_and_volume(passes, litres, percent):
    flushed = cleaning("06-02T08:30", "water", "0.5")

    assert earned(SEVEN_HOURS, flushed, total("06-02", passes=passes, litres=litres), claim=["water_6l"]) == percent


@pytest.mark.parametrize(("passes", "litres", "percent"), [(6, 3, 15), (5, 3, 13), (6, "2.99", 13)])
def test_three_litres_need_both_passes_and_volume(passes, litres, percent):
    records = [total("01-01", "12-31", passes=12), total("06-02", passes=passes, litres=litres)]

    assert earned(*records, claim=["scrape_12x", "water_3l"]) == percent


def test_an_uncounted_window_lowers_the_need_but_a_dropped_one_does_not():
    records = [SEVEN_HOURS, total("06-02", passes=9)]

    assert earned(*records, claim=["scrape_12x"]) == 13
    assert earned(*records, record("animals_inside", "06-02"), claim=["scrape_12x"]) == 0


@pytest.mark.parametrize("on", ["03-30", "06-02", "10-26"], ids=["23 hours", "24 hours", "25 hours"])
def test_a_day_wholly_outside_needs_no_pass(on):
    assert earned(grazing("03-01T08:00", "11-01T08:00"), cleaning("03-01T09:00"), claim=["scrape_12x"], on=on) == 13


def test_the_share_is_not_negative_on_the_longest_day():
    out = [grazing("10-26T00:00", "10-26T23:30"), cleaning("10-26T00:30")]

    assert earned(*out, claim=["scrape_12x"], on="10-26") == 13


def test_timed_passes_and_totals_are_never_added():
    timed = [cleaning(f"06-02T{hour:02}:00", "robot") for hour in range(12)]
    totals = [total("06-02", passes=6), total("06-01", "06-03", passes=6, method="robot")]

    assert earned(*timed[:11], *totals, claim=["scrape_12x"]) == 0
    assert earned(*timed, *totals, claim=["scrape_12x"]) == 13


def test_scraper_and_robot_at_one_instant_are_one_pass_and_a_hand_is_none():
    passes = [cleaning(f"06-02T{hour:02}:00", method) for hour in range(11) for method in ("robot", "scraper")]

    assert earned(*passes, cleaning("06-02T20:00", "manual"), claim=["scrape_12x"]) == 0


def test_passes_and_litres_each_take_their_own_largest_source():
    records = [total("06-02", passes=12, litres=1), cleaning("06-02T10:00", "water", 6)]

    assert earned(*records, claim=["water_6l"]) == 13


def test_six_litres_include_three():
    records = [total("06-02", passes=12), total("06-02", passes=6, litres=3)]
    result = daily(*records, floor="c", interventions=["scrape_12x", "water_6l"])

    assert day(result, "06-02")["floor_percent"] == 15
    assert "larger-includes-smaller" in result["readings"]


def test_cleaning_that_is_not_claimed_earns_nothing():
    result = daily(total("01-01", "12-31", passes=12), floor="c")

    assert (result["floor_percent"], result["findings"]) == ("0.00", [])


def test_a_short_day_says_what_it_lacked():
    records = [total("01-01", "12-31", passes=12), total("01-02", "12-31", passes=6, litres=3)]
    result = daily(
        *records, total("01-01", passes=5, litres="2.5"), floor="d", interventions=["scrape_12x", "water_3l"]
    )

    assert [found["message"] for found in result["findings"]] == [
        "Water passes: 5, needs 6. Water: 2.5 l/m², needs 3. The floor earns 17% on this day, of the 18% claimed."
    ]
    assert (day(result, "01-01")["verdict"], day(result, "01-02")["verdict"]) == ("partly", "floor_only")


@pytest.mark.parametrize(("as_of", "short_days"), [("2025-01-12T23:59", 1), ("2025-01-13T00:00", 2)])
def test_days_to_come_are_neither_earned_nor_missed(as_of, short_days):
    result = daily(total("01-01", "01-10", passes=12), floor="c", interventions=["scrape_12x"], as_of=as_of)

    assert result["floor_percent"] == "0.35"
    assert len(result["findings"]) == short_days
    assert {day["verdict"] for day in result["days"][10 + short_days :]} == {"to_come"}


def test_a_claim_that_costs_the_grazing_falls_back_to_a_smaller_one():
    records = [*grazing_season(100, 7), total("01-01", "12-31", passes=12)]
    result = daily(*records, floor="c", interventions=["scrape_12x", "water_3l"])

    assert (result["reduction_percent"], codes(result)) == ("15.7", {"smaller_claim_earns_more"})
    assert finding(result, "smaller_claim_earns_more")["found"] == {"interventions": ["scrape_12x"], "percent": "15.74"}


def test_the_full_claim_wins_a_tie():
    result = daily(total("01-01", "12-31", passes=12), floor="c", interventions=["scrape_12x", "water_3l"])

    assert codes(result) == {"cleaning_frequency_short"}


def test_a_reading_is_named_only_when_it_changed_the_result():
    def readings(passes):
        records = [SEVEN_HOURS, cleaning("06-02T08:30"), total("06-02", passes=passes)]
        other_days = [total("01-01", "06-01", passes=12), total("06-03", "12-31", passes=12)]
        return daily(*records, *other_days, floor="c", interventions=["scrape_12x"])["readings"]

    assert readings(9) == ["no-minimum-hours"]
    assert readings(8) == ["no-minimum-hours", "floor-by-day", "passes-rounded-up"]
    assert readings(7) == ["no-minimum-hours", "floor-by-day"]
