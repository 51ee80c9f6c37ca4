"""Assessing a loaded dairy year, beside one with ten times its records."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from uuid import uuid4

from calculations import parse_case
from calculations.assessment import judge
from calculations.passes import Passes
from calculations.reading import read_file
from calculations.times import DEFAULT_ZONE, Moment
from tests.benchmarks.measuring import medians, peak_megabytes, report, timed
from tests.cases import daily_case

ROUNDS = 31
FILES = Path(__file__).parents[1] / "files" / "dairy"


def dairy_year():
    records = [
        record
        for path in sorted(FILES.glob("*.csv"))
        for record in read_file(path.read_bytes(), DEFAULT_ZONE).records()
    ]
    return daily_case(
        *(record.as_dict(DEFAULT_ZONE) for record in records), floor="c", interventions=["scrape_12x"], places=120
    )


def packed(case):
    records = [record._replace(id=str(uuid4())) for record in case.records]
    passes = Passes.of(record for record in records if record.kind == "cleaning")
    return replace(case, records=[record for record in records if record.kind != "cleaning"], passes=passes)


def tenfold(case):
    def shifted(moment, seconds):
        return moment and Moment(moment.instant + timedelta(seconds=seconds))

    copies = [
        one._replace(start=shifted(one.start, number), end=shifted(one.end, number))
        for one in case.records
        for number in range(10)
    ]
    return replace(case, records=copies)


def afresh(case):
    """A copy has not sorted its records yet."""
    return judge(replace(case))


def main():
    loose = parse_case(dairy_year())
    usual, large = packed(loose), packed(tenfold(loose))
    ours, ten = medians((timed(afresh, usual), timed(afresh, large)) for _ in range(ROUNDS))
    report("Ten times the records in a stable", ten, ours)
    report("  their memory", peak_megabytes(afresh, large), peak_megabytes(afresh, usual), unit="MB")


if __name__ == "__main__":
    main()
