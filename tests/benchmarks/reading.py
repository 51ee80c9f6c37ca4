"""Reading a robot's log and a gate's, beside the least that any reader must do. Run it with `make bench`."""

import csv
from datetime import date, datetime, timedelta
from statistics import median
from time import perf_counter

from calculations.reading import DeclaredCounts, Options, read_file
from calculations.times import DEFAULT_ZONE
from tests.benchmarks.measuring import peak_megabytes

ROUNDS = 5
COWS = 343
ANSWERS = Options(counts=DeclaredCounts(COWS), answers={"passes_per_day": "200"})


def robot_log(rows):
    """Ten years of passes, one in 500 of them aborted."""
    first, step = datetime.fromisoformat("2015-01-01T00:00:07"), timedelta(days=3650) / rows
    lines = (
        f"{first + number * step:%Y-%m-%d %H:%M:%S},Robot 1,{number % 3},{'Completed' if number % 500 else 'Aborted'}"
        for number in range(rows)
    )
    return "\n".join(["Timestamp,Device,Route,Status", *lines, ""]).encode()


def gate_log():
    """A year in which each cow goes out and comes back every day."""
    lines = (
        f"{date(2025, 1, 1) + timedelta(days=day)} {hour:02}:{cow // 10:02}:{cow % 10 * 6:02},{cow},{way}"
        for day in range(365)
        for hour, way in ((7, "Naar weide"), (15, "Naar stal"))
        for cow in range(COWS)
    )
    return "\n".join(["Tijdstip,Koenummer,Richting", *lines, ""]).encode()


def ours(content):
    return read_file(content, DEFAULT_ZONE, options=ANSWERS).records()


def baseline(content):
    return [datetime.fromisoformat(row[0]) for row in csv.reader(content.decode().splitlines()[1:])]


def seconds(read, content):
    start = perf_counter()
    assert len(read(content)) >= 365
    return perf_counter() - start


def main():
    for name, content in (("robot", robot_log(50_000)), ("robot", robot_log(500_000)), ("gate", gate_log())):
        rounds = [(seconds(ours, content), seconds(baseline, content)) for _ in range(ROUNDS)]
        (own, least), rows = map(median, zip(*rounds, strict=True)), len(content.splitlines()) - 1
        memory = peak_megabytes(ours, content)
        print(f"A {name}'s log of {rows:,} rows: {own:.2f} s and {memory:.0f} MB; csv and datetime {least:.2f} s")


if __name__ == "__main__":
    main()
