import pytest

from calculations import InvalidInput
from calculations.models import campaign, estimate
from tests.calculations.models.measured import DAY


def six_days(stable, nh3=(2.0, 2.1, 2.2, 2.3, 2.4, 2.5), **changes):
    seasons = ["winter", "winter", "summer", "summer", "summer", "winter"]
    return [
        DAY
        | {"stable": stable, "date": f"2025-{2 * number + 1:02}-15", "season": season, "nh3_inside_ppm": ppm, **changes}
        for number, (season, ppm) in enumerate(zip(seasons, nh3, strict=False))
    ]


def reasons(**changes):
    return campaign([DAY | changes]).days[0].reasons


def test_the_worked_day():
    [day] = estimate("campaign", DAY)["days"]

    assert day["reasons"] == []
    assert (round(day["emission"].pop("heat_w"), 1), round(day["emission"].pop("ventilation_m3_per_h"))) == (
        1402.4,
        210_365,
    )
    assert [round(kilograms, 3) for kilograms in day["emission"].values()] == [7.633, 7.262, 7.814]


def test_a_measured_ventilation_needs_no_co2_balance():
    [day] = campaign([DAY | {"ventilation_m3_per_h": 210_365, "co2_outside_ppm": None}]).days

    assert (day.reasons, round(day.emission.emission_kg, 3)) == ([], 7.814)


@pytest.mark.parametrize(
    ("code", "usable", "unusable"),
    [
        ("too_short", {"hours": 24}, {"hours": 23.9}),
        (
            "too_early",
            {"in_use_since": "2024-11-30", "date": "2025-02-28"},
            {"in_use_since": "2024-11-30", "date": "2025-02-27"},
        ),
        ("co2_not_above_outside", {"co2_inside_ppm": 420.1}, {"co2_inside_ppm": 420}),
        ("nh3_below_outside", {"nh3_inside_ppm": 0.1}, {"nh3_inside_ppm": 0.09}),
        ("dry_cows", {"dry_cows": 100}, {"dry_cows": 101}),
        ("co2_too_high", {"co2_inside_ppm": 2999}, {"co2_inside_ppm": 3000}),
        ("roughage", {"roughage_percent": 50}, {"roughage_percent": 49.9}),
        ("protein", {"crude_protein_g_per_kg": 160}, {"crude_protein_g_per_kg": 159}),
        ("milk", {"milk_kg": 20}, {"milk_kg": 19.9}),
        ("under_occupied", {"places": 375}, {"places": 376}),
        (
            "not_closed_off",
            {"cows": 270, "places": 300, "closed_off": False},
            {"cows": 269, "places": 300, "closed_off": False},
        ),
        ("technical_fault", {"technical_fault": ""}, {"technical_fault": "The pump stopped"}),
        ("not_noted", {}, {"roughage_percent": None}),
    ],
)
def test_each_condition_on_both_sides(code, usable, unusable):
    assert (reasons(**usable), reasons(**unusable)) == ([], [code])


def test_every_reason_is_given_and_a_co2_fault_divides_by_nothing():
    unnoted = {"herd_indoors": False, "calibrated": None, "smoke_check": " ", "welfare_met": False}
    [day] = campaign([DAY | unnoted | {"co2_inside_ppm": 400}]).days

    assert day.emission is None
    assert day.reasons == [
        "co2_not_above_outside",
        "herd_not_indoors",
        "not_calibrated",
        "no_smoke_check",
        "welfare_not_met",
    ]


def test_young_stock_may_be_30_percent_on_a_day_but_25_on_average():
    def with_young(*counts):
        days = [day | {"pregnant_young_stock": count} for day, count in zip(six_days("A"), counts, strict=False)]
        return [day.reasons for day in campaign(days).days]

    assert with_young(90, 60) == [[], []]
    assert with_young(91, 0) == [["young_stock"], []]
    assert with_young(90, 61) == [["young_stock_on_average"], []]


def test_days_must_be_spread_out_and_are_six_at_most():
    dates = ["2025-01-01", "2025-01-30", "2025-01-31"]
    assert [day.reasons for day in campaign([DAY | {"date": date} for date in dates]).days] == [[], ["too_close"], []]
    with pytest.raises(InvalidInput, match="has more"):
        campaign([DAY] * 7)


def test_the_factor_is_the_mean_without_outliers_and_provisional_under_four_stables():
    result = campaign(six_days("A", nh3=(2.0, 2.1, 2.2, 2.3, 2.4, 9)))
    values = [day.emission.emission_kg for day in result.days[:5]]

    assert (result.days[5].reasons, result.provisional, result.stables_lacking) == (["outlier"], True, 3)
    assert (result.emission_factor, result.lowest, result.highest) == pytest.approx(
        (sum(values) / 5, values[0], values[4])
    )
    assert result.with_grazing == pytest.approx((190 * sum(values[:2]) / 2 + 175 * sum(values[2:]) / 3 * 0.76) / 365)


@pytest.mark.parametrize(
    ("counts", "lacking", "by_stable"),
    [((4, 4, 6, 6), 0, {}), ((4, 4, 5, 6), 1, {}), ((3, 6, 6, 6), 1, {"A": 1}), ((6, 6, 6, 0), 4, {"D": 4})],
)
def test_a_factor_needs_four_days_at_each_stable_and_80_percent(counts, lacking, by_stable):
    days = [day for stable, count in zip("ABCD", counts, strict=True) for day in six_days(stable)[:count]]
    result = campaign(days, stables=list("ABCD"))

    assert (result.days_lacking, result.days_lacking_by_stable, result.provisional) == (lacking, by_stable, False)
    assert (result.emission_factor is None) == bool(lacking)


def test_co2_below_the_outside_is_a_fault_with_a_measured_ventilation_too():
    assert reasons(co2_inside_ppm=400, ventilation_m3_per_h=210_365) == ["co2_not_above_outside"]


@pytest.mark.parametrize("typed", [{"ventilation_m3_per_h": "210.000"}, {"co2_inside_ppm": "1.200"}, {"cows": "1,200"}])
def test_grouped_thousands_are_not_taken_for_decimals(typed):
    with pytest.raises(InvalidInput, match=next(iter(typed))):
        reasons(**typed)


def test_three_decimals_that_cannot_be_thousands_are_read():
    assert reasons(nh3_inside_ppm="2,100", nh3_outside_ppm="0.100") == []


def test_a_factor_from_one_season_says_so():
    assert "one season" not in str(campaign(six_days("A")).warnings)
    assert "one season" in str(campaign(six_days("A", season="winter")).warnings)


@pytest.mark.parametrize(
    ("dates", "reason"),
    [
        ([None] * 5, "without a date"),
        (["2025-01-01", "2025-02-05", "2025-03-10", "2025-04-20", "2025-05-31"], "within 151 days"),
    ],
)
def test_a_factor_without_a_year_of_measuring_is_provisional_with_the_reason(dates, reason):
    days = [DAY | {"stable": stable, "date": date} for stable in "ABCD" for date in dates]
    result = campaign(days)

    assert (result.provisional, result.stables_lacking, result.days_lacking) == (True, 0, 0)
    assert any(reason in warning.text() for warning in result.warnings)
