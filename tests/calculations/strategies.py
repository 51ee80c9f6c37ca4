"""Made-up logbooks, crowded around New Year and the clock changes so that records meet and thresholds are hit."""

from datetime import datetime, timedelta

from hypothesis import strategies as st

from calculations.vocabulary import Intervention
from tests.calculations.second_opinion import instant
from tests.cases import cleaning, continuous_case, daily_case, disallowed, grazing, record, total, veal_case

ANCHORS = ["2024-12-30", "2025-03-28", "2025-06-01", "2025-10-24", "2025-12-30"]
HALF_HOUR = timedelta(minutes=30)

claims = st.sets(st.sampled_from([intervention.value for intervention in Intervention])).map(sorted)
floors = st.sampled_from(["a_slatted", "a_other", "b", "c", "d"])


def moments(anchor, days):
    return st.integers(0, days * 48).map(lambda steps: instant(f"{anchor}T00:00") + steps * HALF_HOUR)


@st.composite
def date_ranges(draw, anchor, days):
    first = datetime.fromisoformat(anchor).date() + timedelta(days=draw(st.integers(-2, days)))
    return first.isoformat(), (first + timedelta(days=draw(st.integers(0, days)))).isoformat()


@st.composite
def passes(draw, near):
    at = (near + draw(st.integers(-2, 10)) * HALF_HOUR / 2).isoformat()
    method = draw(st.sampled_from(["scraper", "robot", "water", "water", "manual"]))
    return cleaning(at, method, draw(st.sampled_from(["0.25", "0.5", "3", "0"])) if method == "water" else None)


@st.composite
def totals(draw, anchor):
    litres = draw(st.sampled_from([None, None, "2.25", "3", "4.5", "6"]))
    return total(*draw(date_ranges(anchor, 4)), passes=draw(st.sampled_from([5, 6, 8, 9, 11, 12])), litres=litres)


def events(anchor, days, kinds, most):
    return st.lists(st.builds(record, st.sampled_from(kinds), written(moments(anchor, days))), max_size=most)


def written(instants):
    return instants.map(datetime.isoformat) | instants.map(lambda at: at.date().isoformat())


@st.composite
def rulings(draw, anchor):
    start = draw(moments(anchor, 6))
    end = start + draw(st.integers(4, 200)) * HALF_HOUR
    scope = draw(st.sampled_from([{}, {"scope": "absence"}, {"scope": "floor"}]))
    return disallowed(draw(written(st.just(start))), draw(written(st.just(end + timedelta(days=1)))), **scope)


@st.composite
def changes(draw, anchor):
    days = (datetime.fromisoformat(anchor).date() + timedelta(days=number) for number in range(6))
    terms = st.fixed_dictionaries({"floor": floors}) | st.fixed_dictionaries({"interventions": claims})
    chosen = draw(st.lists(st.sampled_from([day for day in days if day.year == 2025]), max_size=2, unique=True))
    return [{"from": day.isoformat(), **draw(terms)} for day in chosen]


@st.composite
def with_new_input(draw, cases):
    """Any version, with rulings, and for daily grazing with changes and herds in groups."""
    case = draw(cases)
    anchor = min(ANCHORS, key=lambda anchor: abs(instant(anchor) - instant(case["records"][-1]["start"])))
    records = case["records"] + draw(st.lists(rulings(anchor), max_size=2))
    if case["measure"] == "daily_grazing":
        case = {**case, "stable": {**case["stable"], "changes": draw(changes(anchor))}}
        for window in (one for one in case["records"] if "end" in one and "herd" in one and draw(st.booleans())):
            later = (instant(window["start"]) + draw(st.integers(0, 2)) * HALF_HOUR).isoformat()
            other = {"group": draw(st.sampled_from(["Low", "Low", " high"])), "out": window["out"] - 60, "start": later}
            records = [one for one in records if one is not window] + [
                window | {"group": "High", "out": 60},
                window | other,
            ]
    return {**case, "records": records, "rules_version": draw(st.sampled_from([2, 2, 1]))}


@st.composite
def daily_cases(draw):
    anchor = draw(st.sampled_from(ANCHORS))
    records = draw(st.lists(totals(anchor), max_size=4)) + draw(events(anchor, 4, ["soiling", "animals_inside"], 2))
    for start in draw(st.lists(moments(anchor, 4), min_size=1, max_size=5)):
        half_hours = draw(st.sampled_from([8, 14, 3, 7, 30, 100, None]))
        out, sick_bay = draw(st.sampled_from([(100, 0), (100, 0), (90, 10), (89, 11), (95, 0)]))
        end = half_hours and (start + half_hours * HALF_HOUR).isoformat()
        records += [grazing(start.isoformat(), end, out=out, sick_bay=sick_bay)]
        records += draw(st.lists(passes(start), min_size=1, max_size=4))
    return daily_case(*records, floor=draw(floors), interventions=draw(claims))


@st.composite
def vacancy_cases(draw):
    anchor = draw(st.sampled_from(ANCHORS))
    records = draw(events(anchor, 16, ["soiling", "animals_inside", "litter_disturbed"], 2))
    for start in draw(st.lists(moments(anchor, 10), min_size=1, max_size=3)):
        half_hours = draw(st.sampled_from([240, 480, 100, 700, 5, None]))
        records.append(
            record("vacancy", start.isoformat(), half_hours and (start + half_hours * HALF_HOUR).isoformat())
        )
        for kind in ("floor_cleared", "pit_emptied"):
            records += draw(events((start - timedelta(days=draw(st.integers(0, 2)))).date().isoformat(), 4, [kind], 2))
    for first, last in draw(st.lists(date_ranges(anchor, 12), max_size=3)):
        records.append(record("ventilation", first, last, state=draw(st.sampled_from(["off", "minimal", "active"]))))
    as_of = {"as_of": draw(moments(anchor, 20)).isoformat()} if draw(st.booleans()) else {}
    floor = draw(st.sampled_from([None, "a_slatted", "littered"]))
    return continuous_case(*records, floor=floor, **as_of) if floor else veal_case(*records, **as_of)


cases = daily_cases() | vacancy_cases()
