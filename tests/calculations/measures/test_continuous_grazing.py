import pytest

from tests.cases import codes, continuous, day, empty_for, finding, record, vacancy

SUMMER = vacancy("05-01T10:00", "08-09T10:00")


def on_slats(*records, **fields):
    return continuous(*records, floor="a_slatted", **fields)


@pytest.mark.parametrize(("back", "days"), [("10:00", 50), ("09:59", 49)])
def test_parts_of_days_add_up_and_are_rounded_down_once(back, days):
    assert continuous(vacancy("05-01T10:00", f"06-20T{back}"))["counted_days"] == days


@pytest.mark.parametrize(("start", "end"), [("03-25", "04-04"), ("10-21", "10-31")], ids=["forward", "back"])
def test_noon_to_noon_is_a_day_when_the_clocks_change(start, end):
    assert continuous(vacancy(start, end))["counted_days"] == 10
    assert continuous(vacancy(start, f"{end}T11:59"))["counted_days"] == 9


@pytest.mark.parametrize(("second_start", "days"), [("06-01T10:00", 61), ("06-01T10:01", 31)])
def test_vacancies_that_touch_are_one_period(second_start, days):
    records = [vacancy("05-01T10:00", "06-01T10:00"), vacancy(second_start, "07-01T10:00")]

    assert continuous(*records)["counted_days"] == days


def test_only_the_longest_period_counts_and_the_other_says_why():
    result = continuous(empty_for(60), empty_for(80, "2025-08-01T10:00"))

    assert (result["counted_days"], day(result, "05-01")["reasons"]) == (80, ["not_the_longest_period"])
    assert (day(result, "05-01")["verdict"], day(result, "09-01")["verdict"]) == ("lost", "counted")


def test_the_longest_period_is_the_one_with_most_counted_time_in_the_year():
    winter = vacancy("2024-06-01", "2025-01-21")

    assert continuous(winter, empty_for(60))["counted_days"] == 60


def test_an_open_period_runs_to_the_moment_of_assessment():
    result = continuous(vacancy("05-01T10:00"), as_of="2025-06-20T10:00")

    assert (result["counted_days"], day(result, "06-21")["verdict"]) == (50, "to_come")
    assert continuous(vacancy("05-01T10:00"))["counted_days"] == 244
    assert continuous(vacancy("05-01T10:00"), as_of="2025-04-01")["counted_days"] == 0


@pytest.mark.parametrize(
    ("emptied", "days", "found"),
    [
        ("04-29T23:59", 0, True),
        ("05-01T00:00", 100, False),
        ("05-03T23:59", 100, False),
        ("05-04T00:00", 96, True),
        ("08-09T10:00", 0, True),
    ],
)
def test_the_pit_is_emptied_from_the_date_before_to_the_second_after(emptied, days, found):
    result = on_slats(SUMMER, record("pit_emptied", emptied))

    assert (result["counted_days"], "pit_not_emptied" in codes(result)) == (days, found)


def test_the_first_emptying_decides():
    result = on_slats(SUMMER, record("pit_emptied", "07-01"), record("pit_emptied", "05-10"))

    assert result["counted_days"] == 90
    assert finding(result, "pit_not_emptied")["message"] == (
        "The pit was emptied on 2025-05-10, needs it by 2025-05-03. Only the dates after it count."
    )
    assert (day(result, "05-10")["verdict"], day(result, "05-11")["verdict"]) == ("lost", "counted")


@pytest.mark.parametrize(("as_of", "verdict"), [("2025-05-03T23:59", "open"), ("2025-05-04T00:00", "lost")])
def test_days_wait_while_the_pit_can_still_be_emptied_in_time(as_of, verdict):
    assert day(on_slats(vacancy("05-01T10:00"), as_of=as_of), "05-02")["verdict"] == verdict


@pytest.mark.parametrize("kind", ["animals_inside", "soiling", "litter_disturbed"])
def test_an_interruption_splits_the_period_and_loses_its_date(kind):
    result = continuous(SUMMER, record(kind, "05-20T23:00"))

    assert result["counted_days"] == 80
    assert day(result, "05-20") == {
        "date": "2025-05-20",
        "verdict": "lost",
        "hours": "0.00",
        "reasons": ["period_interrupted"],
    }


def test_an_interruption_at_midnight_loses_the_date_that_begins():
    assert continuous(SUMMER, record("soiling", "07-31T00:00"))["counted_days"] == 90


@pytest.mark.parametrize("at", ["05-01T10:00", "08-09T10:00"])
def test_animals_at_the_very_ends_do_not_interrupt(at):
    assert continuous(SUMMER, record("animals_inside", at))["counted_days"] == 100


def test_after_an_interruption_the_pit_must_be_emptied_anew():
    records = [SUMMER, record("pit_emptied", "05-01"), record("animals_inside", "05-20T15:00")]

    assert on_slats(*records)["counted_days"] == 18
    assert on_slats(*records, record("pit_emptied", "05-20T15:00"))["counted_days"] == 80


@pytest.mark.parametrize(("moved", "days"), [("05-03T23:59", 100), ("05-04T00:00", 96)])
def test_mucking_out_is_allowed_if_prompt(moved, days):
    assert continuous(SUMMER, record("litter_disturbed", moved))["counted_days"] == days


def test_prompt_mucking_out_is_reckoned_from_the_unsplit_period():
    records = [SUMMER, record("animals_inside", "05-20"), record("litter_disturbed", "05-21")]

    assert continuous(*records)["counted_days"] == 79


def test_litter_does_not_matter_on_slats():
    records = [SUMMER, record("pit_emptied", "05-01"), record("litter_disturbed", "06-01")]

    assert on_slats(*records)["counted_days"] == 100


@pytest.mark.parametrize(
    ("start", "end", "remarked"),
    [("04-01T00:00", "11-01T00:00", False), ("03-31T23:59", "11-01T00:00", True), ("04-01T00:00", "11-01T00:01", True)],
)
def test_time_outside_april_to_october_counts_with_a_remark(start, end, remarked):
    result = continuous(vacancy(start, end))

    assert (result["counted_days"], "outside_grazing_season" in codes(result)) == (214, remarked)


def test_last_years_emptying_serves_a_period_that_runs_into_this_year():
    records = [vacancy("2024-11-01", "2025-03-01"), record("pit_emptied", "2024-11-02")]

    assert on_slats(*records)["counted_days"] == 59


def test_no_record_means_no_credit():
    assert (continuous()["reduction_percent"], codes(continuous())) == ("0.0", {"below_minimum"})
