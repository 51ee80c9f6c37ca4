"""`stalboek calculate`: assess case files, with no database and no Django."""

import argparse
import json
import sys
from collections import defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from calculations import Case, assess, parse_case
from calculations.reading import DeclaredCounts, Options, read_file, read_json
from calculations.records import Record
from compliance.cli.errors import UsageError
from compliance.cli.files import blaming, content_of
from compliance.cli.report import report

LINES_NAMED = 10


def run(options: argparse.Namespace) -> None:
    # Every file is read before anything is printed, so that bad input gives no partial output.
    cases = [_read_case(path, options) for path in options.cases]
    for path, case in zip(options.cases, cases, strict=True):
        result = assess(case)
        print(json.dumps(result) if options.json else report(path.name, result))


def _read_case(path: Path, options: argparse.Namespace) -> Case:
    with blaming(path):
        case = parse_case(read_json(content_of(path)))
    for notice in case.notices:
        print(f"{path}: {notice}", file=sys.stderr)
    counts = options.herd and DeclaredCounts(options.herd, None, options.sick_bay)
    zone = case.enrolment.timezone
    added = [
        record for file in options.records for record in _read_records(file, zone, counts, options.skip_unreadable)
    ]
    return replace(case, records=[*case.records, *added])


@cache
def _read_records(path: Path, zone: ZoneInfo, counts: DeclaredCounts | None, skip_unreadable: bool) -> list[Record]:
    with blaming(path):
        reading = read_file(content_of(path), zone, name=path.name, options=Options(counts=counts))
    if reading.obstacles:
        hint = " Use --herd and --sick-bay." if reading.missing_counts else ""
        raise UsageError("\n".join(f"{path}: {obstacle}{hint}" for obstacle in reading.obstacles))
    problems = [f"{path}: {problem}" for problem in reading.problems]
    if problems and not skip_unreadable:
        raise UsageError("\n".join([*problems, "Put these rows right, or leave them out with --skip-unreadable."]))
    skipped = defaultdict(list)
    for note in reading.skipped:
        skipped[str(note.message)].append(f"{note.sheet}:{note.line}" if note.sheet else str(note.line))
    remarks = [*reading.notices, *reading.row_notices, *(_skipped_rows(*group) for group in skipped.items())]
    for line in [*problems, *(f"{path}: {remark}" for remark in remarks)]:
        print(line, file=sys.stderr)
    return reading.records()


def _skipped_rows(reason: str, lines: list[str]) -> str:
    more = f" and {len(lines) - LINES_NAMED} more" if len(lines) > LINES_NAMED else ""
    return f"skipped {'line' if len(lines) == 1 else 'lines'} {', '.join(lines[:LINES_NAMED])}{more}: {reason}"
