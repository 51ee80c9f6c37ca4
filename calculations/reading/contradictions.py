"""Rows of one file that cannot both be true. They are named together, and neither counts."""

from collections.abc import Iterator

from calculations.messages import Message, gettext_noop
from calculations.reading.columns import RECORD_LIST
from calculations.reading.results import Found, Reading, RowNote
from calculations.records import MOST_RUNNING, SHAPES
from calculations.vocabulary import Kind

CONTRADICTION = gettext_noop("Lines %(one)s and %(other)s contradict each other.")


def name_overlaps(reading: Reading) -> None:
    refused = set()
    for pair in _overlaps(reading):
        places = [(one.table.sheet.name, one.line) for one in pair]
        if all(one.table.layout == RECORD_LIST for one in pair):
            # A logbook may hold such records, and its export must come back whole.
            template = gettext_noop("The periods on lines %(one)s and %(other)s overlap.")
            reading.row_notices.append(RowNote(*places[1], Message((), template, _lines(*places))))
            continue
        refused.update(places)
        message = Message((), CONTRADICTION, _lines(*places))
        if places[0] == places[1]:
            message = Message((), gettext_noop("The times on this line overlap."))
        reading.problems += [RowNote(*place, message) for place in dict.fromkeys(places)]
    for part in reading.parts if refused else ():
        kept = [
            one for one in zip(part.records, part.lines, strict=True) if (part.table.sheet.name, one[1]) not in refused
        ]
        part.records, part.lines = [record for record, _ in kept], [line for _, line in kept]


def _lines(one: tuple[str, int], other: tuple[str, int]) -> dict[str, object]:
    names = [str(line) if one[0] == other[0] else f"{line} ({sheet})" for sheet, line in sorted([one, other])]
    return {"one": names[0], "other": names[1]}


def _overlaps(reading: Reading) -> Iterator[tuple[Found, Found]]:
    periods = [
        Found(record, part.table, line, False)
        for part in reading.parts
        for record, line in zip(part.records, part.lines, strict=True)
        if SHAPES[record.kind].can_be_open
    ]
    running: list[Found] = []
    for one in sorted(periods, key=lambda one: (one.record.kind, one.record.start)):
        running = [
            other for other in running[-MOST_RUNNING:] if other.record.kind == one.record.kind and _clash(other, one)
        ]
        rivals = (other for other in running if other.record.clashes_with(one.record))
        rival = next((other for other in rivals if other.record._replace(note=one.record.note) != one.record), None)
        if rival:
            yield rival, one
        running.append(one)


def _clash(earlier: Found, later: Found) -> bool:
    # A forgotten time in earns nothing, and says nothing against the next window.
    if earlier.record.is_open and earlier.record.kind == Kind.GRAZING:
        return earlier.record.start == later.record.start
    return earlier.record.overlaps(later.record)
