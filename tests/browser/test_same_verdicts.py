"""Without a connection the phone judges chores and counts by itself. It must agree with the server."""

from datetime import datetime, timedelta
from itertools import product
from random import Random

import pytest

from calculations import parse_case
from calculations.routine import attempts, done_by, routine, spoilers
from calculations.times import DEFAULT_ZONE
from compliance.today.phone import attempt_for_the_phone, chore_for_the_phone, since_1970
from tests.cases import continuous_case, daily_case, grazing, veal_case

START = datetime(2025, 6, 2, 8, tzinfo=DEFAULT_ZONE)
JUDGE = """async ([script, situations, counts]) => {
  const { applyTaps, choreStatus, isSpoiled } = await import(script);
  const statuses = situations.map(({ state, taps, now }) => {
    const after = applyTaps(state, taps);
    return after.chores.map((chore) => choreStatus(after, after.periods[0], chore, now));
  });
  return [statuses, counts.map((record) => isSpoiled(record, 10))];
}"""


def flush(minutes, litres):
    return {"kind": "cleaning", "method": "water", "litres_per_m2": litres, "start": START + timedelta(minutes=minutes)}


def cleanings(random):
    def one():
        at, method = random.choice([-1, 0, 30, 30, 120, 121]), random.choice(["water"] * 4 + ["scraper", "manual"])
        return flush(at, random.choice(["0", "0.1", "0,2", "0.3", "0.5"])) | (
            {} if method == "water" else {"method": method, "litres_per_m2": None}
        )

    return daily_case(floor=random.choice(["a_slatted", "b", "c"])), [one() for _ in range(random.randint(0, 4))]


def emptying(random):
    kinds = random.choices(["floor_cleared", "pit_emptied"], k=random.randint(0, 2))
    year = random.choice([veal_case(), continuous_case(floor="a_slatted")])
    return year, [
        {"kind": kind, "start": START + timedelta(hours=random.choice([-33, -9, -8, 0, 1]))} for kind in kinds
    ]


def both_verdicts(data, records, stored):
    """The first so many records have reached the server, and the others wait on the phone."""
    now = START + timedelta(hours=3)
    known, whole = (parse_case(data | {"records": some, "as_of": now}) for some in (records[:stored], records))
    steps = routine(whole.enrolment)
    done = [attempt_for_the_phone(chore, one, now) for chore in steps.chores for one in attempts(known, chore, START)]
    state = {
        "zone": DEFAULT_ZONE.key,
        "kind": steps.kind,
        "chores": [chore_for_the_phone(chore, left_to_the_robot=False) for chore in steps.chores],
        "periods": [{"choresStart": since_1970(START), "end": None, "done": done}],
        "taps": [],
    }
    taps = [
        {
            "id": number,
            "action": "log",
            "chore": chore.code,
            "at": since_1970(one["start"]),
            "record": one | {"start": 0},
        }
        for number, one in enumerate(records[stored:])
        for chore in steps.chores
        if chore.kind == one["kind"] and one.get("method") in (chore.methods or [None])
    ]
    is_done = [bool(done_by(whole, chore, START)) for chore in steps.chores]
    return {"state": state, "taps": taps, "now": since_1970(now)}, is_done


@pytest.fixture
def judge(new_phone):
    page = new_phone().page
    page.goto("/accounts/login/")
    script = page.get_attribute("script[src$='app.js']", "src").replace("app.js", "today/state.js")
    return lambda situations, counts=(): page.evaluate(JUDGE, [script, list(situations), list(counts)])


def test_two_flushes_add_up_whether_they_are_sent_or_not(judge):
    situations = [both_verdicts(daily_case(floor="c"), [flush(10, "0.2"), flush(20, "0.3")], n)[0] for n in range(3)]

    assert judge(situations)[0] == [["done"]] * 3


def test_the_phone_and_the_server_agree(judge):
    random = Random(1)
    made_up = [random.choice([cleanings, cleanings, emptying])(random) for _ in range(300)]
    situations, expected = zip(*(both_verdicts(*one, random.randint(0, len(one[1]))) for one in made_up), strict=True)
    counts = [
        {"herd": out + sick_bay + left, "out": out, "sick_bay": sick_bay}
        for out, sick_bay, left in product((0, 80), (0, 10, 11), (0, 1))
    ]
    cases = [parse_case(daily_case(grazing("06-02T08:00", **one)) | {"as_of": "2025-06-02T09:00"}) for one in counts]
    statuses, are_spoiled = judge(situations, counts)

    assert [[status == "done" for status in one] for one in statuses] == list(expected)
    assert are_spoiled == [bool(spoilers(case, case.records[0])) for case in cases]
    assert 50 < sum(map(sum, expected)) < sum(map(len, expected)) - 50
