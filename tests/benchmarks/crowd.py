"""Fifty clients that log and read at once, each on a dairy's year of its own."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from itertools import count
from statistics import quantiles

from compliance.demo.logbooks import dairy_year
from tests.benchmarks.made_up_region import ROBOT, YEAR
from tests.cases import cleaning
from tests.farm import DAIRY

CLIENTS = 50
ASKS_EVERY = 0.5
PACES = {"flat out": 0, "a record every 10 s each": 10}
ROBOT_DAIRIES = 10


def prepare(installation):
    installation.add_farmer("crowd@example.org")
    stables = []
    for number in range(CLIENTS):
        stables.append(installation.new_stable(ROBOT if number < ROBOT_DAIRIES else DAIRY))
        records = dairy_year(YEAR, herd=90, robot=number < ROBOT_DAIRIES)
        as_text = [
            {name: value.isoformat() if name in ("start", "end") else value for name, value in one.items()}
            for one in records
        ]
        assert installation.call("POST", f"{stables[-1]}/records/", as_text)[0] == 201
    for stable in stables:
        installation.assessment(stable)
    return stables


def run(way, installation, seconds):
    stables = prepare(installation)
    for month, (name, pace) in enumerate(PACES.items(), start=1):
        one_run(
            f"{way}, {name}",
            installation,
            stables,
            seconds,
            pace,
            datetime.fromisoformat(f"{YEAR}-0{month}-01T00:00:30"),
        )


def one_run(way, installation, stables, seconds, pace, first):
    """A client logs a pass, reads its assessment until that is fresh, reads its records, and starts again."""
    durations, waits, errors = [], [], []

    def call(*request):
        began = time.perf_counter()
        try:
            status, answer = installation.call(*request)
        except OSError as error:
            status, answer = error, {}
        durations.append(time.perf_counter() - began)
        if status not in (200, 201):
            errors.append(status)
        return answer

    def client(stable):
        for minute in count():
            time.sleep(max(began + pace * (minute + stables.index(stable) / CLIENTS) - time.monotonic(), 0))
            if time.monotonic() > stop:
                return
            call("POST", f"{stable}/records/", cleaning((first + timedelta(minutes=minute)).isoformat()))
            logged = time.monotonic()
            while time.sleep(ASKS_EVERY) or not call("GET", f"{stable}/years/{YEAR}/assessment/").get("up_to_date"):
                assert time.monotonic() < logged + 300
            waits.append(time.monotonic() - logged)
            call("GET", f"{stable}/records/?page_size=10")

    began = time.monotonic()
    stop = began + seconds
    with ThreadPoolExecutor(CLIENTS) as clients:
        list(clients.map(client, stables))
    [middle, slow] = (quantiles(waits, n=20)[index] for index in (9, 18))
    print(
        f"{CLIENTS} clients, {way}: {len(durations) / (time.monotonic() - began):.0f} requests a second, "
        f"p95 {quantiles(durations, n=20)[18] * 1000:.0f} ms, {len(errors)} errors; "
        f"to a fresh assessment: median {middle:.1f} s, p95 {slow:.1f} s, over {len(waits)} records",
        flush=True,
    )
