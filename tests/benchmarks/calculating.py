"""`stalboek calculate` on 200 robot years, beside merely loading them. Both are whole processes."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.assessing import dairy_year
from tests.benchmarks.measuring import medians, report, timed
from tests.end_to_end.installation import COMMAND

YEARS, ROUNDS = 200, 3
LOADING = """
import json, sys
from datetime import datetime
for path in sys.argv[1:]:
    with open(path) as file:
        for record in json.load(file)["records"]:
            datetime.fromisoformat(record["start"])
            if "end" in record:
                datetime.fromisoformat(record["end"])
"""


def run(*command):
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def main():
    with TemporaryDirectory() as folder:
        paths, case = [Path(folder, f"{number}.json") for number in range(YEARS)], dairy_year()
        for path in paths:
            path.write_text(json.dumps(case))
        ours, theirs = (COMMAND, "calculate", "--json", *paths), (sys.executable, "-c", LOADING, *paths)
        times = medians((timed(run, *ours), timed(run, *theirs)) for _ in range(ROUNDS))
        report(f"Calculating {YEARS} years of {len(case['records'])} records, beside loading them", *times, unit="s")


if __name__ == "__main__":
    main()
