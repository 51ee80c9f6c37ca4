"""A plan as plain data. Its messages are kept as templates, and worded when they are shown."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext

from calculations import Case
from calculations.assessment import judge
from calculations.messages import Message, shortened
from calculations.reading import Reading, RowNote
from calculations.reading.headers import line_of_text
from calculations.reading.reader import rows_outside
from calculations.reading.results import Found
from calculations.reading.tables import Table
from calculations.records import Record
from compliance.assessments.cases import load_case
from compliance.files.planning import Plan, place
from compliance.logbook import selectors as logbook
from compliance.logbook.models import AuthorRole, Entry

Report = dict[str, Any]

MOST_PROBLEMS, MOST_EXAMPLES, MOST_YEARS, TOP_ROWS = 1000, 50, 10, 12


def report_on(plan: Plan, now: datetime) -> Report:
    reading, match, zone = plan.reading, plan.match, plan.stable.zone
    contradicting = [one.found for one in match.contradictions]
    conflicting = set(map(place, contradicting))
    new = set(map(place, match.new)) - conflicting
    rows = {
        "new": len(new),
        "present": len(set(map(place, match.present)) - new - conflicting),
        "conflicting": len(conflicting),
        "unreadable": len({(note.sheet, note.line) for note in plan.problems}),
        "skipped": len(reading.skipped),
    }
    starts = [one.record.start for one in (*match.new, *match.present, *contradicting)]

    other_years = rows_outside(reading, None, zone)

    def examples(found: list[Found]) -> list[Report]:
        return [_at(*place(one)) | {"record": one.record.as_dict(zone)} for one in found[:MOST_EXAMPLES]]

    return {
        "tables": [table_report(table, with_top=not number) for number, table in enumerate(_tables(reading))],
        "questions": [question._asdict() | {"message": _message(question.message)} for question in reading.questions],
        "first_date": min(starts).local(zone).date().isoformat() if starts else None,
        "last_date": max(starts).local(zone).date().isoformat() if starts else None,
        "rows": rows,
        "records": {"new": len(match.new), "present": len(match.present), "conflicting": len(contradicting)},
        "corrected": len(plan.corrections),
        "removed": len(plan.removals),
        "years": _years(plan, now),
        "missing_counts": sorted(reading.missing_counts),
        "obstacles": list(map(_message, reading.obstacles)),
        "notices": list(map(_message, filter(None, [other_years, *reading.notices[:MOST_EXAMPLES]]))),
        "row_notices": list(map(_note, [*plan.clashes, *reading.row_notices][:MOST_EXAMPLES])),
        "unreadable": list(map(_note, plan.problems[:MOST_PROBLEMS])),
        "skipped": _by_reason(reading.skipped),
        "new": examples(match.new),
        "present": examples(match.present),
        "conflicts": [
            _at(*place(found)) | {"record": found.record.as_dict(zone), **_stored(stored, zone)}
            for found, stored in match.contradictions[:MOST_PROBLEMS]
        ],
        "removals": [
            _stored(stored, zone) | {"back_to": back_to.record.as_dict(zone) if back_to else None}
            for stored, _, back_to in plan.replaced[:MOST_PROBLEMS]
        ],
        "removable": len(plan.replaced),
        "gate_days": [
            {"date": day.isoformat(), "out": out, "herd": herd, "stayed_in": stayed_in[:MOST_EXAMPLES]}
            for day, out, herd, stayed_in in reading.gate_days[:MOST_PROBLEMS]
        ],
    }


def report_of_refusal(problems: Iterable[Message]) -> Report:
    return {"obstacles": list(map(_message, problems))}


def worded(part: Any) -> Any:
    if isinstance(part, list):
        return list(map(worded, part))
    if not isinstance(part, dict):
        return part
    if part.keys() == {"template", "values"}:
        return gettext(part["template"]) % part["values"]
    return {name: worded(value) for name, value in part.items()}


def _years(plan: Plan, now: datetime) -> list[Report]:
    """Return the reduction before and after, for the latest enrolled years that the file is about."""
    stable, length = plan.stable, logbook.head(plan.stable).length
    adding = [one.record for one in (*plan.match.new, *(correction.found for correction in plan.corrections))]
    adding += [one.back_to.record for one in plan.removals if one.back_to]
    without = {one.stored.record.id for one in plan.corrections} | {one.stored.record.id for one in plan.removals}
    about = [
        *adding,
        *(one.record for one in plan.match.present),
        *(one.stored.record for one in plan.replaced),
        *(one.found.record for one in plan.match.contradictions),
    ]
    this_year = stable.today().year
    touched = {year for record in about for year in _years_of(record, this_year)}
    years = []
    for entry in [entry for entry in logbook.enrolments([stable]) if entry.year in touched][-MOST_YEARS:]:
        assert entry.year is not None
        before = load_case(stable, entry.year, length=length, now=now, packed=True)
        after = load_case(stable, entry.year, length=length, now=now, packed=True, adding=adding, without=without)
        years.append({"year": entry.year, "before": _figures(before.case), "after": _figures(after.case)})
    return years


def _figures(case: Case) -> Report:
    result = judge(case)
    return {"reduction_percent": result["reduction_percent"], "avoided_kg": result["avoided_kg"]}


def _years_of(record: Record, this_year: int) -> range:
    last = this_year if record.is_open else (record.end or record.start).instant.year
    return range(record.start.instant.year, last + 1)


def _stored(entry: Entry, zone: ZoneInfo) -> Report:
    is_fixed = entry.author_role == AuthorRole.INSPECTOR
    stored = entry.record.as_dict(zone) | {"id": entry.record.id}
    return {"stored": stored, "is_withdrawn": entry.is_withdrawn, "is_an_inspectors": is_fixed}


def _tables(reading: Reading) -> list[Table]:
    """Return one table for each header, though its rows may have been read in several blocks."""
    tables: dict[tuple[str, int], Table] = {}
    for part in reading.parts:
        tables.setdefault((part.table.sheet.name, part.table.header_index), part.table)
    return list(tables.values())[:MOST_EXAMPLES] or list(filter(None, [reading.unknown]))


def table_report(table: Table, *, with_top: bool = True) -> Report:
    """With `top`, add the first rows of its sheet, from which a user can pick the header."""
    sheet = table.sheet
    top = range(len(sheet.grid))[: max(TOP_ROWS, table.header_index + 2) * (with_top and sheet.format != "json")]
    roles = table.assignment.roles if table.assignment else [""] * len(table.header)
    return {
        **_at(table.sheet.name, table.header_line),
        "format": table.sheet.format,
        "signature": table.signature,
        "layout": table.assignment and table.assignment.layout,
        "top": [
            {"line": sheet.lines[index], "text": shortened(text)}
            for index in top
            if (text := line_of_text(sheet.grid.row(index)))
        ],
        "columns": [
            {
                "header": shortened(column.header),
                "role": role,
                "example": shortened(next(filter(str.strip, column.sample), "")),
            }
            for column, role in zip(table.columns, roles, strict=True)
        ],
    }


def _by_reason(skipped: list[RowNote]) -> list[Report]:
    groups = defaultdict(list)
    for note in skipped:
        groups[str(note.message)].append(note)
    return [
        {
            "reason": _message(notes[0].message),
            "count": len(notes),
            "rows": [_at(*note[:2]) for note in notes[:MOST_EXAMPLES]],
        }
        for notes in list(groups.values())[:MOST_EXAMPLES]
    ]


def _note(note: RowNote) -> Report:
    return _at(note.sheet, note.line) | {"column": note.column, "value": note.value, "message": _message(note.message)}


def _at(sheet: str, line: int) -> Report:
    return {"sheet": shortened(sheet), "line": line}


def _message(message: Message) -> Report:
    return {"template": message.template, "values": {name: str(value) for name, value in message.values.items()}}
