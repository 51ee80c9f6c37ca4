"""`stalboek calculate`: assess case files, with no database and no Django."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from calculations import Case, InvalidInput, assess, limits, parse_case
from calculations.reading import read_json, read_records
from calculations.records import Record
from compliance.cli.errors import UsageError
from compliance.cli.report import report


def run(options: argparse.Namespace) -> None:
    # Every file is read before anything is printed, so that bad input gives no partial output.
    cases = [_read_case(path, options.records) for path in options.cases]
    for path, case in zip(options.cases, cases, strict=True):
        result = assess(case)
        print(json.dumps(result) if options.json else report(path.name, result))


def _read_case(path: Path, record_files: list[Path]) -> Case:
    with _blaming(path):
        case = parse_case(read_json(_content(path)))
    for notice in case.notices:
        print(f"{path}: {notice}", file=sys.stderr)
    added = [record for file in record_files for record in _read_record_file(file, case.enrolment.timezone)]
    return replace(case, records=[*case.records, *added])


@cache
def _read_record_file(path: Path, zone: ZoneInfo) -> list[Record]:
    with _blaming(path):
        file = read_records(_content(path), zone)
    for notice in file.notices:
        print(f"{path}: {notice}", file=sys.stderr)
    return file.records


def _content(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(limits.MAX_FILE_BYTES + 1)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from None
    except InvalidInput as error:
        raise UsageError("\n".join(f"{path}: {problem}" for problem in error.problems)) from None
