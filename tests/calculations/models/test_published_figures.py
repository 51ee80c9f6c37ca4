import json
from math import isfinite

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import InvalidInput, rulesets
from calculations.models import day_curve, estimate, puddle, tan, veal
from calculations.models.parameters import DATA, inputs
from calculations.models.tan import groups_of
from compliance.cli import main
from tests.calculations.models.simulation import simulate

MONTENY_1998 = {"animals": 40, "urea_g_per_l": 7.65, "tan_g_per_l": 3.06, "floor_m2": 140, "pit_m2": 184}
MONTENY_1998 |= {"floor_celsius": 18, "floor_air_speed": 0.21, "floor_ph": 8.6}
MONTENY_1998 |= {"pit_celsius": 18, "pit_air_speed": 0.02, "pit_ph": 8.6}
TRIAL_STABLE = {"floor_m2": 326, "pit_m2": 326, "floor_celsius": 9, "pit_celsius": 9, "puddle_mm": 0.37}
TRIAL_STABLE |= {"floor_air_speed": 0.12, "pit_air_speed": 0.04, "floor_ph": 9.2}


@pytest.mark.parametrize(("category", "printed"), [("R-2", 5.88), ("R-3", 5.10), ("R-6", 6.07), ("R-7", 8.19)])
def test_the_advised_factors_follow_from_nitrogen(category, printed):
    estimated = tan(groups_of(category))

    assert (estimated.emission_factor, estimated.warnings) == (pytest.approx(printed, abs=0.01), [])
    assert float(rulesets.load("be-wecomv").emission_factors[category].value) == printed


def test_the_dutch_factor_for_beef_cattle_is_not_what_its_own_weights_give():
    groups = [
        {"nitrogen_kg": 48.6, "tan_percent": 68, "weight": 54},
        {"nitrogen_kg": 51.1, "tan_percent": 57, "weight": 46},
    ]

    assert tan(groups).emission_factor == pytest.approx(5.24, abs=0.01)  # Printed: 5.3.


def test_veal_calves():
    assert [veal(tan_kg=12, pit_m2=1.8, p=percent).days_needed for percent in (5, 7.5, 10)] == [38, 46, 55]
    # A dairy cow's own nitrogen and pit give a dairy cow's factor.
    as_a_cow = veal(tan_kg=71.4, pit_m2=3.5)
    assert (as_a_cow.floor_kg, as_a_cow.pit_kg) == pytest.approx((9.1, 3.9))
    assert veal(tan_kg=71.4, pit_m2=3.5, vacancy_days=73).emission_factor == pytest.approx(10.4)


@pytest.mark.parametrize(
    ("hours", "day_total", "per_year"),
    [
        (4, 2305.7, [1.3, 1.6, 1.9]),
        (6, 2256.7, [2.0, 2.5, 2.9]),
        (8, 2206.7, [2.6, 3.3, 4.0]),
        (10, 2156.1, [3.3, 4.2, 5.0]),
        (12, 2105.1, [4.0, 5.1, 6.1]),
    ],
)
def test_van_doorens_tables_c_and_18(hours, day_total, per_year):
    curve = day_curve(hours=hours)

    assert (len(curve.hourly), sum(curve.hourly), curve.warnings) == (24, pytest.approx(day_total, abs=0.3), [])
    assert [day_curve(hours=hours, days=days).year_percent for days in (120, 150, 180)] == pytest.approx(
        per_year, abs=0.1
    )


def test_part_of_an_hour_lies_between_the_whole_ones():
    percents = [day_curve(hours=hours).day_percent for hours in (0, 6, 6.5, 7, 24)]

    assert (percents[0], sorted(set(percents))) == (0, percents)


@pytest.mark.parametrize(
    ("parameters", "floors", "pit"),
    [({}, [7.7, 5.8, 5.2, 4.5], 3.4), (MONTENY_1998, [11.0, 8.3, 7.5, 6.5], 7.2)],
    ids=["TAC-Rav", "1998"],
)
def test_van_doorens_table_b(parameters, floors, pit):
    runs = [puddle(**parameters, grazing_hours=hours) for hours in (0, 6, 8, 10)]

    assert [run.floor_kg for run in runs] == pytest.approx(floors, abs=0.15)
    assert [(run.pit_kg, run.warnings) for run in runs] == [(pytest.approx(pit, abs=0.15), [])] * 4


@pytest.mark.parametrize(("hours", "alleys", "in_all"), [(0, 8.04, 8.3), (5, 6.85, 7.2)])
def test_the_applications_trial_stable(hours, alleys, in_all):
    stable = puddle(**TRIAL_STABLE, grazing_hours=hours).emission_factor
    waiting_floor = TRIAL_STABLE | {"floor_ph": 9.4, "pit_percent": 20, "grazing_hours": hours}
    larger, smaller = (puddle(**waiting_floor | {"floor_m2": m2, "pit_m2": m2}).emission_factor for m2 in (456, 326))

    assert (stable, stable + larger - smaller) == pytest.approx((alleys, in_all), abs=0.15)


@pytest.mark.parametrize(
    "changes",
    [
        {"grazing_hours": 6},
        {"floor_ph": 8, "urease_percent": 5, "grazing_hours": 14.5},
        {"floor_m2": 40, "grazing_hours": 3},
    ],
    ids=["standard", "slow", "crowded"],
)
def test_the_expected_value_agrees_with_a_random_simulation(changes):
    assert puddle(**changes).floor_kg == pytest.approx(simulate(0.02, **changes), rel=0.025)


@given(st.fixed_dictionaries({}, optional={name: st.floats(*one.possible) for name, one in inputs("puddle").items()}))
def test_no_floor_emits_more_nitrogen_than_lands_on_it(changes):
    given = {name: one.default for name, one in inputs("puddle").items()} | changes
    try:
        result = puddle(**changes)
    except InvalidInput:
        return
    urine_litres = given["urinations"] * given["puddle_m2"] * given["puddle_mm"] * 365

    assert -1e-6 <= result.floor_kg <= urine_litres * given["urea_g_per_l"] / 1000 * 17 / 14 + 1e-6
    assert isfinite(result.emission_factor)


@pytest.mark.parametrize("tiny", [5e-324, 1e-305, 1e-20])
@pytest.mark.parametrize("name", ["urease_percent", "urea_g_per_l", "floor_air_speed"])
def test_next_to_nothing_gives_a_floor_that_emits_next_to_nothing(name, tiny):
    assert puddle(**{name: tiny}).floor_kg == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("model", "data", "message"),
    [
        ("tan", {"groups": []}, "groups: Give at least one group"),
        ("tan", {"groups": [{"nitrogen_kg": 54, "tan_percent": 101}]}, "groups[0].tan_percent: Must be from 0 to 100"),
        ("veal", {"tan_kg": 12}, "pit_m2: This field is required."),
        ("day-curve", {"hours": 25}, "hours: Must be from 0 to 24"),
        ("puddle", {"floor_pH": 9}, "floor_pH: Unknown field"),
        ("puddle", {"floor_m2": 1}, "floor_m2: This floor is too small"),
        ("campaign", [], "Expected an object"),
    ],
)
def test_impossible_input_exits_2(tmp_path, capsys, model, data, message):
    (tmp_path / "input.json").write_text(json.dumps(data))

    assert main(["estimate", model, str(tmp_path / "input.json")]) == 2
    assert message in capsys.readouterr().err


def test_input_beyond_what_a_model_was_derived_for_gets_a_warning(tmp_path, capsys):
    (tmp_path / "input.json").write_text('{"hours": 16, "days": 180}')
    main(["estimate", "day-curve", str(tmp_path / "input.json"), "--json"])
    assert json.loads(capsys.readouterr().out)["warnings"] == ["hours: The model was derived for 4 to 12, not for 16."]
    main(["estimate", "day-curve", str(tmp_path / "input.json")])
    assert f"day_percent: {day_curve(hours=16).day_percent:.3f}" in capsys.readouterr().out

    crowded = estimate("puddle", {"animals": 200})
    assert crowded["warnings"] == ["floor_m2: The model was derived for 652 to 912, not for 350."]
    assert "leaves out scraping, and van Dooren measured a far smaller effect" in crowded["caveats"][1]


def test_every_constant_has_a_unit_and_a_source_unless_it_is_ours():
    constants = {name: one for model in DATA.keys() - {"documents"} for name, one in DATA[model]["constants"].items()}
    uncited = {
        name for name, one in constants.items() if one.get("document") not in DATA["documents"] or not one["where"]
    }

    assert all(one["unit"] for one in constants.values())
    assert uncited == {"outlier_ranges", "fewest_days_apart", "shortest_span"}
