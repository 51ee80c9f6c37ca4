"""The figures that the advices themselves print, typed in here apart from the rule-set files."""

from fractions import Fraction

import pytest

from calculations import assess
from tests.cases import case, continuous, daily, empty_for, grazing_season, record, total, veal


def exact(result, code):
    return next(Fraction(step["exact"]) for step in result["steps"] if step["code"] == code)


@pytest.mark.parametrize(("days", "hours", "printed", "granted"), [(100, 7, "2.06", "2.0"), (200, 14, "8.25", "8.2")])
def test_grazing_by_floor_type_table_1(days, hours, printed, granted):
    result = daily(*grazing_season(days, hours))

    assert round(exact(result, "grazing_percent"), 2) == Fraction(printed)
    assert result["reduction_percent"] == granted


@pytest.mark.parametrize(
    ("claim", "percents"),
    [
        ("", (0, 0, 0, 0, 0)),
        ("scrape_12x", (10, 10, 0, 13, 17)),
        ("water_3l", (0, 0, 0, 0, 0)),
        ("water_6l", (10, 10, 0, 13, 17)),
        ("rubber_40", (0, 0, 0, 0, 0)),
        ("rubber_90", (0, 0, 0, 0, 0)),
        ("scrape_12x water_3l", (12, 12, 15, 15, 18)),
        ("scrape_12x rubber_40", (15, 15, 18, 18, 22)),
        ("water_6l rubber_90", (19, 19, 22, 22, 25)),
        ("scrape_12x rubber_90", (19, 19, 22, 22, 25)),
        ("scrape_12x water_3l rubber_40", (18, 18, 22, 22, 25)),
        ("scrape_12x water_3l rubber_90", (22, 22, 25, 25, 28)),
    ],
)
def test_grazing_by_floor_type_table_2(claim, percents):
    all_year = [total("01-01", "12-31", passes=12), total("01-01", "12-31", passes=12, litres=6)]
    results = [
        daily(*all_year, floor=floor, interventions=claim.split()) for floor in ("a_slatted", "a_other", "b", "c", "d")
    ]

    assert [result["reduction_percent"] for result in results] == [f"{percent}.0" for percent in percents]


@pytest.mark.parametrize(
    ("floor", "grazing_percent", "together", "granted"),
    [("a_slatted", "2.06", "11.86", "11.8"), ("c", "3.15", "15.74", "15.7")],
)
def test_grazing_by_floor_type_table_3(floor, grazing_percent, together, granted):
    records = [*grazing_season(100, 7), total("01-01", "12-31", passes=12)]
    result = daily(*records, floor=floor, interventions=["scrape_12x"])

    assert (result["grazing_percent"], result["reduction_percent"]) == (grazing_percent, granted)
    assert round(exact(result, "combined_percent"), 2) == Fraction(together)


@pytest.mark.parametrize(("floor", "percent"), [("a_other", "1.07"), ("b", "1.64"), ("c", "1.64"), ("d", "1.64")])
def test_one_hour_a_day_all_year_earns_what_the_answer_to_question_1_says(floor, percent):
    assert daily(*grazing_season(73, 5, flushed=True), floor=floor)["grazing_percent"] == percent


@pytest.mark.parametrize("category", ["R-2", "R-3", "R-6", "R-7"])
@pytest.mark.parametrize(
    ("rules", "percents"),
    [("be-wecomv", (0, 15, 22, 29, 37, 44, 51, 59)), ("be-pas-2018", (0, 0, 0, 15, 20, 30, 40, 45))],
    ids=["table 13", "table 2"],
)
def test_advice_2023_12a_on_both_sides_of_each_step(rules, percents, category):
    def earned(days, **extra):
        return continuous(empty_for(days, **extra), rules=rules, category=category)["reduction_percent"]

    thresholds = (50, 75, 100, 125, 150, 175, 200)
    assert [earned(days) for days in thresholds] == [f"{percent}.0" for percent in percents[1:]]
    assert [earned(days, minutes=-1) for days in thresholds] == [f"{percent}.0" for percent in percents[:-1]]


@pytest.mark.parametrize(("days", "below", "percent"), [(38, "0.0", "5.0"), (46, "5.0", "7.5"), (55, "7.5", "10.0")])
def test_advice_2024_7_table_1_on_both_sides_of_each_step(days, below, percent):
    clean = [record("floor_cleared", "04-05"), record("pit_emptied", "04-05")]

    assert veal(empty_for(days), *clean)["reduction_percent"] == percent
    assert veal(empty_for(days, minutes=-1), *clean)["reduction_percent"] == below


@pytest.mark.parametrize(
    ("rules", "kilograms"),
    [
        ("be-wecomv", {"R-1": 1300, "R-2": 588, "R-3": 510, "R-4": 350, "R-6": 607, "R-7": 819}),
        ("be-pas-2018", {"R-2": 410, "R-3": 440, "R-6": 530, "R-7": 620}),
        ("nl-rav-2015", {"R-1": 1300}),
    ],
)
def test_emission_factors_for_a_hundred_places(rules, kilograms):
    results = {category: assess(case("none", {"category": category}, [], rules=rules)) for category in kilograms}

    assert {category: result["emitted_kg"] for category, result in results.items()} == {
        category: f"{amount}.0" for category, amount in kilograms.items()
    }
