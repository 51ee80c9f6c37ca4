"""`stalboek calculate`: assess calculation files, with no database and no Django."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from calculations import Case, assess, parse_case
from calculations.reading import Reading, read_json
from calculations.reading.bulk import without_collecting
from calculations.reading.reader import rows_outside
from compliance.cli.files import blaming, content_of
from compliance.cli.records import read_records
from compliance.cli.report import report


@without_collecting()
def run(options: argparse.Namespace) -> None:
    read_once = cache(lambda path, zone: read_records(path, zone, options))
    results = ((path, assess(_read_case(path, options.records, read_once))) for path in options.cases)
    # Every file is read before anything is printed, so that bad input gives no partial output.
    print("\n".join([json.dumps(result) if options.json else report(path.name, result) for path, result in results]))


def _read_case(path: Path, files: list[Path], read: Callable[[Path, ZoneInfo], Reading]) -> Case:
    with blaming(path):
        case = parse_case(read_json(content_of(path)))
    for notice in case.notices:
        print(f"{path}: {notice}", file=sys.stderr)
    records, zone = list(case.records), case.enrolment.timezone
    for file in files:
        records += (reading := read(file, zone)).records()
        if outside := rows_outside(reading, case.year, zone):
            print(f"{file}: {outside}", file=sys.stderr)
    return replace(case, records=records)
