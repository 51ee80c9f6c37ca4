import pytest

from tests.cases import codes, day, empty_for, record, vacancy, veal

TEN_DAYS = vacancy("02-01T00:00", "02-11T00:00")
CLEARED = record("floor_cleared", "02-01")
EMPTIED = record("pit_emptied", "02-01")


def ventilation(state, start="02-01", end="02-11"):
    return record("ventilation", start, end, state=state)


def clean_round(days, start, **extra):
    return [empty_for(days, start, **extra), record("floor_cleared", start), record("pit_emptied", start)]


def test_all_periods_add_up_before_rounding():
    rounds = [*clean_round(19, "2025-02-01T06:00", hours=12), *clean_round(18, "2025-09-01T06:00", hours=12)]

    assert (veal(*rounds)["counted_days"], veal(*rounds)["reduction_percent"]) == (38, "5.0")


@pytest.mark.parametrize(("cleared", "days"), [("01-31", 0), ("02-03T23:59", 10), ("02-04T00:00", 6)])
def test_the_floor_is_cleared_promptly_or_only_later_dates_count(cleared, days):
    result = veal(TEN_DAYS, EMPTIED, record("floor_cleared", cleared))

    assert (result["counted_days"], "floor_not_cleared" in codes(result)) == (days, days < 10)


@pytest.mark.parametrize(("emptied", "days"), [("02-01", 10), ("02-03T23:59", 8), ("02-04T00:00", 0)])
def test_only_a_prompt_emptying_makes_ventilation_irrelevant_from_its_date_on(emptied, days):
    assert veal(TEN_DAYS, CLEARED, record("pit_emptied", emptied), ventilation("active"))["counted_days"] == days


@pytest.mark.parametrize("state", ["off", "minimal"])
def test_over_a_full_pit_a_date_counts_if_the_air_was_still_and_never_active(state):
    result = veal(TEN_DAYS, CLEARED, ventilation(state, end="02-08"), ventilation("active", "02-02", "02-03"))

    assert result["counted_days"] == 6
    assert [day(result, f"02-{number:02}")["reasons"] for number in (1, 2, 3, 8, 9, 11)] == [
        [],
        ["ventilation_active"],
        ["ventilation_active"],
        [],
        ["ventilation_not_logged"],
        [],
    ]


def test_ventilation_without_an_end_is_one_day():
    assert veal(TEN_DAYS, CLEARED, ventilation("off", "02-05", None))["counted_days"] == 1


def test_today_is_not_lost_while_its_ventilation_can_still_be_logged():
    result = veal(vacancy("02-01T00:00"), CLEARED, as_of="2025-02-08T09:00")

    assert [day(result, f"02-0{number}")["verdict"] for number in (7, 8, 9)] == ["lost", "open", "to_come"]


def test_after_an_interruption_the_floor_must_be_cleared_anew():
    records = [TEN_DAYS, CLEARED, ventilation("off"), record("soiling", "02-05T09:00")]

    assert veal(*records)["counted_days"] == 4
    assert veal(*records, record("floor_cleared", "02-06"))["counted_days"] == 9


def test_a_period_across_new_year_is_shared():
    records = clean_round(30, "2024-12-22T00:00")

    assert (veal(*records, year=2024)["counted_days"], veal(*records)["counted_days"]) == (10, 20)


@pytest.mark.parametrize(("minutes", "percent"), [(0, "7.5"), (-1, "5.0")])
def test_the_step_follows_the_mean_of_unrounded_totals(minutes, percent):
    records = [
        *clean_round(60, "2024-04-01T00:00", hours=12),
        *clean_round(31, "2025-04-01T00:00", hours=12, minutes=minutes),
    ]
    result = veal(*records, averaging_years=2)

    assert (result["counted_days"], result["reduction_percent"]) == (31, percent)


@pytest.mark.parametrize(("years", "percent"), [(1, "0.0"), (2, "0.0"), (3, "5.0")])
def test_averaging_reaches_back_as_many_years_as_agreed(years, percent):
    assert veal(*clean_round(114, "2023-04-01T00:00"), averaging_years=years)["reduction_percent"] == percent


def test_findings_cover_the_years_averaged_and_no_others():
    never_cleared = [vacancy("2023-05-01", "2023-05-02"), vacancy("2024-05-01", "2024-05-02")]
    findings = veal(*never_cleared, averaging_years=2)["findings"]

    assert [found["date"] for found in findings if found["code"] == "floor_not_cleared"] == ["2024-05-01"]
