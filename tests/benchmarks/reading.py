"""Reading a robot's log, beside pandas. Run it with `make bench`."""

import io
from datetime import datetime, timedelta
from statistics import median
from time import perf_counter

import pandas as pd

from calculations.reading import read_file
from calculations.times import DEFAULT_ZONE
from tests.benchmarks.measuring import peak_megabytes

ROUNDS = 9


def robot_log(rows):
    """Ten years of passes, one in 500 of them aborted."""
    first, step = datetime.fromisoformat("2015-01-01T00:00:07"), timedelta(days=3650) / rows
    lines = (
        f"{first + number * step:%Y-%m-%d %H:%M:%S},Robot 1,{number % 3},{'Completed' if number % 500 else 'Aborted'}"
        for number in range(rows)
    )
    return "\n".join(["Timestamp,Device,Route,Status", *lines, ""]).encode()


def ours(content):
    return read_file(content, DEFAULT_ZONE)


def ours_as_objects(content):
    return ours(content).records()


def baseline(content):
    return pd.read_csv(io.BytesIO(content), parse_dates=["Timestamp"])


def seconds(read, content):
    start = perf_counter()
    result = read(content)
    elapsed = perf_counter() - start
    assert len(result) > 0.99 * content.count(b"\n")
    return elapsed


def main():
    small, large = robot_log(50_000), robot_log(500_000)
    ours(small)
    rounds = [(seconds(baseline, small), seconds(ours, small), seconds(ours, large)) for _ in range(ROUNDS)]
    theirs, usual, tenfold = map(median, zip(*rounds, strict=True))
    memory, tenfold_memory = peak_megabytes(ours, small), peak_megabytes(ours, large)
    print(f"50,000 rows: {usual * 1000:.0f} ms, pandas {theirs * 1000:.0f} ms: {usual / theirs:.1f} times (goal: 3)")
    objects = median(seconds(ours_as_objects, small) for _ in range(ROUNDS))
    print(f"  with a Python object for each pass: {objects * 1000:.0f} ms: {objects / theirs:.1f} times")
    print(f"500,000 rows: {tenfold * 1000:.0f} ms: {tenfold / usual:.1f} times (goal: 11)")
    print(f"Peak memory: {memory:.0f} and {tenfold_memory:.0f} MB: {tenfold_memory / memory:.1f} times (goal: 11)")


if __name__ == "__main__":
    main()
