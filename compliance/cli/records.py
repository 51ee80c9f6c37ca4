"""The logbook files of `stalboek calculate --records`."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from zoneinfo import ZoneInfo

from calculations import InvalidInput
from calculations.messages import Message
from calculations.reading import DeclaredCounts, Options, Question, Reading, open_file, read_answers, read_sheets
from calculations.reading.choosing import checked_assignment
from calculations.reading.questions import Source
from compliance.cli.errors import UsageError
from compliance.cli.files import blaming, content_of

LINES_NAMED = 10
ANIMALS_NAMED = 20


def read_records(path: Path, zone: ZoneInfo, flags: argparse.Namespace) -> Reading:
    with blaming(path):
        reading = _read(path, zone, flags)
    if reading.obstacles:
        raise UsageError("\n".join(f"{path}: {one.text()}{_hint(one, reading)}" for one in reading.obstacles))
    problems = [f"{path}: {problem}" for problem in reading.problems]
    if problems and not flags.skip_unreadable:
        raise UsageError("\n".join([*problems, "Put these rows right, or leave them out with --skip-unreadable."]))
    for line in [*problems, *(f"{path}: {remark}" for remark in _remarks(reading))]:
        print(line, file=sys.stderr)
    return reading


def _read(path: Path, zone: ZoneInfo, flags: argparse.Namespace) -> Reading:
    answers = _answers(flags)
    options = Options(counts=flags.herd and DeclaredCounts(flags.herd, None, flags.sick_bay), answers=answers)
    sheets = open_file(content_of(path), path.name)
    if len(flags.records) > 1:
        # Of several files, these flags are about the ones that do not say what they are.
        unaided = replace(options, answers={name: answer for name, answer in answers.items() if name != "layout"})
        if (reading := read_sheets(sheets, zone, unaided)).parts or reading.names:
            return reading
    options = replace(options, header_row=flags.header_row)
    reading = read_sheets(sheets, zone, options)
    if flags.columns and reading.first_table:
        assignment = checked_assignment(flags.layout, [role.strip() for role in flags.columns.split(",")])
        reading = read_sheets(sheets, zone, replace(options, assignments={reading.first_table.signature: assignment}))
    return reading


def _answers(flags: argparse.Namespace) -> dict[str, str]:
    if flags.columns and not flags.layout:
        raise UsageError("--columns goes with --layout.")
    try:
        return read_answers(vars(flags))
    except InvalidInput as error:
        raise UsageError("\n".join(f"{_flag(str(one.path[0]))}: {one.text()}" for one in error.problems)) from None


def _flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def _hint(obstacle: Message, reading: Reading) -> str:
    if question := next((one for one in reading.questions if obstacle.path == (one.option,)), None):
        return f" Answer with {_ways(question)}."
    if obstacle.path == ("columns",):
        return " Use --layout with --columns, and perhaps --header-row."
    return " Use --herd and --sick-bay." if obstacle.path == ("herd",) else ""


def _ways(question: Question) -> str:
    others = [f'"{one}"' if " " in one else one for one in question.choices if one != question.answer]
    return " or ".join(f"{_flag(question.option)} {choice}" for choice in others) or _flag(question.option)


def _remarks(reading: Reading) -> list[object]:
    skipped = defaultdict(list)
    for note in reading.skipped:
        skipped[str(note.message)].append(f"{note.sheet}:{note.line}" if note.sheet else str(note.line))
    return [
        *(
            f"{one.message} Taken as {_flag(one.option)} {one.answer}. If not, use {_ways(one)}."
            for one in reading.questions
            if one.source == Source.ASSUMED
        ),
        *reading.notices,
        *reading.row_notices,
        *(
            f"{day.day}: {day.out} of {day.herd} went out. Stayed in: {_some(day.stayed_in, ANIMALS_NAMED) or '?'}"
            for day in reading.gate_days
            if day.out < day.herd
        ),
        *(
            f"skipped {'line' if len(lines) == 1 else 'lines'} {_some(lines, LINES_NAMED)}: {reason}"
            for reason, lines in skipped.items()
        ),
    ]


def _some(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
