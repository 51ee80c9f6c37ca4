from dataclasses import replace
from datetime import date
from fractions import Fraction
from uuid import UUID

from hypothesis import given
from hypothesis import strategies as st

from calculations import assess, parse_case
from calculations.exact import fixed
from calculations.measures import KINDS, reach
from calculations.passes import Passes
from tests.calculations import second_opinion, strategies


def unrounded(case):
    return next(Fraction(step["exact"]) for step in assess(case)["steps"] if step["code"] == "combined_percent")


@given(strategies.with_new_input(strategies.cases), st.randoms(use_true_random=False))
def test_record_order_and_duplicates_change_nothing(case, random):
    records = case["records"] + random.sample(case["records"], len(case["records"]) // 2)
    random.shuffle(records)

    assert assess({**case, "records": records}) == assess(case)


@given(strategies.daily_cases(), st.data())
def test_an_added_cleaning_never_lowers_the_result(case, data):
    near = second_opinion.instant(data.draw(st.sampled_from(case["records"]))["start"])
    added = data.draw(strategies.passes(near) | strategies.totals(near.date().isoformat()))

    assert unrounded({**case, "records": [*case["records"], added]}) >= unrounded(case)


@given(strategies.daily_cases(), strategies.claims)
def test_a_larger_claim_never_earns_less(case, more):
    larger = {**case["stable"], "interventions": sorted({*case["stable"]["interventions"], *more})}

    assert unrounded({**case, "stable": larger}) >= unrounded(case)


@given(strategies.with_new_input(strategies.daily_cases()))
def test_daily_grazing_agrees_with_a_second_opinion(case):
    hours, reduction = second_opinion.daily_grazing(case)

    assert (assess(case)["counted_hours"], unrounded(case)) == (fixed(hours, 2), reduction)


@given(strategies.daily_cases(), st.randoms(use_true_random=False))
def test_packing_the_passes_changes_nothing(data, random):
    case = parse_case(data)
    # The trailing zeros are what numpy would drop.
    named = [
        record._replace(id=str(UUID(int=random.getrandbits(120) << 8 | index % 2)))
        for index, record in enumerate(case.records)
    ]
    packed = [record for record in named if record.kind == "cleaning" and random.random() < 0.8]
    passes = Passes.from_bytes(Passes.of(packed[::2]).adding(packed[1::2]).to_bytes())
    loose = [record for record in named if not any(record is one for one in packed)]

    assert assess(replace(case, records=loose, passes=passes)) == assess(replace(case, records=named))


@given(strategies.with_new_input(strategies.vacancy_cases()))
def test_empty_days_agree_with_a_second_opinion(case):
    assert assess(case)["counted_days"] == second_opinion.empty_days(case)


@given(strategies.with_new_input(strategies.cases))
def test_every_day_that_did_not_count_has_a_reason(case):
    days = assess(case)["days"]
    lost = [day for day in days if day["verdict"] in ("lost", "partly", "open", "disallowed")]

    assert [day for day in lost if not day["reasons"]] == []


@given(strategies.cases)
def test_records_out_of_reach_change_nothing(data):
    case = parse_case(data)
    within, kinds = reach(case), KINDS[case.enrolment.measure]
    bearing = [
        record
        for record in case.records
        if record.kind in kinds
        and record.start.instant <= within.end
        and (record.is_open or (record.end or record.start).instant >= within.start)
    ]

    assert assess(replace(case, records=bearing)) == assess(case)


def figures(case):
    result = assess(case)
    return [Fraction(str(result.get(name, 0))) for name in ("reduction_percent", "floor_percent", "counted_days")]


@given(strategies.with_new_input(strategies.cases), st.data())
def test_a_disallowance_never_raises_the_reduction(case, data):
    anchor = data.draw(st.sampled_from(case["records"]))["start"][:10]
    ruled = {**case, "records": [*case["records"], data.draw(strategies.rulings(anchor))]}
    worth = unrounded if case["measure"] == "daily_grazing" else figures

    assert worth(ruled) <= worth(case)


@given(strategies.daily_cases(), st.dates(date(2025, 1, 1), date(2025, 12, 31)))
def test_a_change_that_changes_nothing_changes_no_figure(case, day):
    same = {"from": day.isoformat(), **{name: case["stable"][name] for name in ("floor", "interventions")}}

    assert assess({**case, "stable": {**case["stable"], "changes": [same]}}) == assess(case)


@given(strategies.daily_cases(), st.integers(1, 89))
def test_a_herd_split_into_groups_that_go_out_together_earns_the_same(case, size):
    def split(one):
        is_whole = one["kind"] == "grazing" and (one["out"], one["sick_bay"]) == (100, 0)
        return [one | {"group": "A", "out": size}, one | {"group": "B", "out": 100 - size}] if is_whole else [one]

    in_groups = {**case, "records": [part for one in case["records"] for part in split(one)]}

    assert (unrounded(in_groups), figures(in_groups)) == (unrounded(case), figures(case))
