import json
from datetime import UTC, datetime
from decimal import localcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import InvalidInput, assess, parse_case
from calculations.records import READERS
from tests.cases import (
    case,
    cleaning,
    continuous,
    continuous_case,
    daily,
    daily_case,
    empty_for,
    grazing,
    record,
    total,
    vacancy,
    veal_case,
)


def problems(data):
    with pytest.raises(InvalidInput) as refused:
        parse_case(data)
    return [str(problem) for problem in refused.value.problems]


@pytest.mark.parametrize(
    ("bad", "problem"),
    [
        (grazing("06-02T08:00", "06-02T08:00"), "end: The end must be after the start."),
        (grazing("10-26T02:10+01:00", "10-26T02:50+02:00"), "end: The end must be after the start."),
        (vacancy("06-02", "06-02"), "end: The end must be after the start."),
        (total("06-02", "06-01", passes=1), "end: The last day cannot be before the first."),
        (grazing("06-02"), "start: Give the time of day as well as the date."),
        (cleaning("06-02"), "start: Give the time of day as well as the date."),
        (total("06-02T08:00", passes=1), "start: This record is about whole days: give a date without a time."),
        (grazing("06-02T08:00", sick_bay=1), "out: 100 out and 1 in the sick bay is more than the herd of 100."),
        (grazing("06-02T08:00", out=-1), "out: Must be from 0 to 100000, not “-1”."),
        (grazing("06-02T08:00", herd=100_001), "herd: Must be from 0 to 100000, not “100001”."),
        (grazing("06-02T08:00", out=99.5), "out: Expected a whole number, not “99.5”."),
        (grazing("06-02T08:00", out="1.000"), "out: Expected a whole number, not “1.000”."),
        (grazing("06-02T08:00", out=True), "out: Expected a number, not “True”."),
        (grazing("06-02T08:00", herd=None), "herd: This field is required."),
        (cleaning("06-02T08:00", "water"), "litres_per_m2: This field is required."),
        (cleaning("06-02T08:00", "water", float("nan")), "litres_per_m2: Expected a number, not “nan”."),
        (cleaning("06-02T08:00", "water", 1e-30), "litres_per_m2: At most 20 decimals."),
        (cleaning("06-02T08:00", "robot", 1), "litres_per_m2: Litres belong to cleaning with water only."),
        (cleaning("06-02T08:00", "broom"), "method: “broom” is not one of: scraper, robot, water, manual."),
        (record("soiling", "06-02", "06-03"), "end: Unknown field. Expected: kind, start, note, id."),
        (record("soiling", "06-02", colour=""), "colour: Unknown field. Expected: kind, start, note, id."),
        (record("soiling", "06-02", note="\x00"), "note: The text holds a character that cannot be stored."),
        (record("soiling", "06-02", note="\ud800"), "note: The text holds a character that cannot be stored."),
        (record("soiling", "06-02", note="x" * 2001), "note: At most 2000 characters."),
        (record("soiling", "1989-12-31"), "start: Dates must lie in the years 1990 to 2100."),
        (vacancy("2025-01-01", "9999-12-31T23:59-12:00"), "end: Dates must lie in the years 1990 to 2100."),
        (
            record("soiling", "02-30"),
            "start: Expected a date or time such as 2025-06-02 or 2025-06-02T08:30, not “2025-02-30”.",
        ),
    ],
)
def test_a_bad_record_is_refused_at_its_field(bad, problem):
    assert problems(daily_case(cleaning("06-01T08:00"), bad)) == [f"records[1].{problem}"]


def test_all_bad_records_are_listed_up_to_a_limit():
    assert len(problems(daily_case(*[grazing("06-02")] * 3))) == 3
    assert len(problems(daily_case(*[grazing("06-02")] * 500))) == 100


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (daily_case(category="R-2"), "stable.category: Under be-wecomv, daily_grazing is for R-1, R-3, not for R-2."),
        (daily_case(category="R-3", floor="c"), "stable.floor: For R-3, daily_grazing needs one of these floors: a_s"),
        (daily_case(category="R-3", interventions=["rubber_40"]), "stable.interventions: For R-3, daily_grazing takes"),
        (daily_case(floor=None), "stable.floor: For R-1, daily_grazing needs one of these floors"),
        (daily_case(floor="littered"), "stable.floor: For R-1, daily_grazing needs one of these floors"),
        (daily_case(emission_factor=9, interventions=["scrape_12x"]), "stable.interventions: A stable with its own"),
        (daily_case(emission_factor=0), "stable.emission_factor: An emission factor is more than 0."),
        (daily_case(rules="be-pas-2018"), "measure: be-pas-2018 has no measure daily_grazing."),
        (daily_case(rules="nl-rav-2015", category="R-3"), "stable.category: Under nl-rav-2015, daily_grazing is for"),
        (
            daily_case(averaging_years=2),
            "averaging_years: For daily_grazing, the number of years averaged is at most 1",
        ),
        (daily_case(places=0), "stable.places: Must be from 1 to 100000"),
        (daily_case(timezone="../etc/passwd"), "stable.timezone: “../etc/passwd” is not a time zone"),
        (daily_case(year=1989), "year: Must be from 1990 to 2100"),
        ({**daily_case(), "rules_version": 99}, "rules_version: This release knows no version 99 of be-wecomv."),
        (continuous_case(category="R-1"), "stable.category: Under be-wecomv, continuous_grazing is for R-2, R-3"),
        (continuous_case(floor="b"), "stable.floor: For R-2, continuous_grazing needs one of these floors"),
        (veal_case(averaging_years=4), "averaging_years: For veal_vacancy, the number of years averaged is at most 3."),
        (case("none", {"category": "R-4"}, [], rules="be-pas-2018"), "stable.category: be-pas-2018 has no emission"),
        ([], "Expected an object with named fields."),
    ],
)
def test_any_other_combination_is_refused_with_the_reason(data, problem):
    [found] = problems(data)

    assert found.startswith(problem)


@pytest.mark.parametrize(
    ("written", "utc_hour", "notice"),
    [
        ("2025-10-26T02:30", 0, "2025-10-26 02:30 occurred twice, as the clocks went back. It is read as the first."),
        ("2025-03-30T02:30", 1, "2025-03-30 02:30 did not occur, as the clocks went forward. It is read as 03:30."),
    ],
)
def test_a_local_time_in_a_clock_change_is_read_one_way_and_says_so(written, utc_hour, notice):
    parsed = parse_case(daily_case(cleaning(written)))

    assert parsed.records[0].start.instant == datetime.fromisoformat(written).replace(hour=utc_hour, tzinfo=UTC)
    assert list(map(str, parsed.notices)) == [f"records[0].start: {notice}"]


def test_the_widest_record_is_cut_to_the_year():
    result = daily(total("1990-01-01", "2100-12-31", passes=12), floor="d", interventions=["scrape_12x"])

    assert (result["reduction_percent"], len(result["days"])) == ("17.0", 365)


def test_kilograms_follow_the_rounded_percentage_and_add_up_as_shown():
    result = continuous(empty_for(50), places=7)

    assert (result["baseline_kg"], result["avoided_kg"], result["emitted_kg"]) == ("41.1", "6.1", "35.0")


def test_an_own_factor_replaces_the_rule_sets():
    result = continuous(empty_for(50), emission_factor=4.35)

    assert (result["baseline_kg"], result["avoided_kg"]) == ("435.0", "65.2")


def test_the_callers_decimal_context_changes_nothing():
    data = continuous_case(empty_for(50), emission_factor="4.3567")
    with localcontext(prec=2):
        coarse = assess(data)

    assert coarse == assess(data)


def test_a_result_is_plain_json():
    result = daily(grazing("06-02T08:00", "06-02T09:00"), floor="b", interventions=["scrape_12x", "water_6l"])

    assert repr(json.loads(json.dumps(result))) == repr(result)


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.datetimes().map(datetime.isoformat),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@given(st.sampled_from([*READERS, "year", "stable", "records", "as_of", "interventions", "timezone"]), junk)
def test_any_value_in_any_field_is_assessed_or_refused_but_never_crashes(name, value):
    data = daily_case(grazing("06-02T08:00", "06-02T14:00"))
    place = data["records"][0] if name in READERS else data["stable"] if name in ("interventions", "timezone") else data
    place[name] = value
    try:
        answer = assess(data)["reduction_percent"]
    except InvalidInput as error:
        answer = str(error).encode()

    assert answer
