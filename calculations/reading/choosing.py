"""Settling what a file's tables are, and which stable's to read, by asking where the file does not say."""

from collections.abc import Callable
from dataclasses import replace

from calculations.messages import Message, gettext_noop, quoted, refusal, shortened
from calculations.reading import stables
from calculations.reading.causes import cause_of_refusal
from calculations.reading.columns import FURTHER_ROLES, ROLES, TIMES_BESIDE, is_complete
from calculations.reading.fitting import Certainty, Fit, best_of
from calculations.reading.grid import Sheet
from calculations.reading.layouts import fits
from calculations.reading.options import Assignment, Options
from calculations.reading.questions import Question, Source
from calculations.reading.results import Reading
from calculations.reading.tables import Table

WHAT_IS_IT = Message((), gettext_noop("This table could be more than one thing. What is it?"))
MOST_NAMES = 100


def with_layouts(found: list[Table], reading: Reading, options: Options, sheets: list[Sheet]) -> list[Table]:
    """Return the tables that can be read. If there are none, the reading says why or asks."""
    judged = [(table, fits(table.columns, table.title)) for table in found]
    given = options.answers.get("layout", "")
    fitting = [table for table, fit in judged if given and fit[given].certainty >= Certainty.POSSIBLE]
    answered = [table for table in fitting if not table.assignment] or fitting
    tables = []
    for table, fit in judged:
        earlier = options.remembered.get(table.signature, {}).get("layout", "")
        # A header that the farm has imported before keeps working, unless it is plainly another layout's.
        needed = Certainty.POSSIBLE if table.assignment else Certainty.CONTRADICTED
        if any(table is one for one in answered):
            table = _as(given, Source.GIVEN, table, fit, reading)
        elif earlier and not given and not table.is_assigned and fit[earlier].certainty >= needed:
            table = _as(earlier, Source.REMEMBERED, table, fit, reading)
        tables += [table] if table.assignment else []
    if tables and (not given or any(table.layout == given for table in tables)):
        return tables
    likeliest = max(judged, key=lambda one: (best_of(one[1]).certainty, len(one[0].lines)), default=None)
    reading.unknown, fit = likeliest or (None, {})
    if reading.unknown and not given and _choices(fit):
        reading.put(Question("layout", _doubt(fit), reading.unknown.signature, _choices(fit)))
    else:
        considered = [one for layout, one in fit.items() if layout == given or not given]
        reading.obstruct(cause_of_refusal(sheets, reading.unknown, considered))
    return []


def of_one_stable(tables: list[Table], reading: Reading, options: Options) -> list[Table]:
    reading.names = names = stables.distinct_names(tables)[:MOST_NAMES]
    first = next((table for table in tables if table.name), tables[0])
    given, earlier = options.answers.get("only", ""), options.remembered.get(first.signature, {}).get("only", "")
    if not names or (len(names) == 1 and not given and not earlier):
        return tables
    chosen = stables.matching_name(given or earlier, names) if given or earlier else ""
    template = gettext_noop("The file is about %(names)s. Stables and herds are never added up: which is this one?")
    message = Message((), template, {"names": ", ".join(map(quoted, names))})
    source = Source.OPEN if not chosen else Source.GIVEN if given else Source.REMEMBERED
    reading.put(Question("only", message, first.signature, names, chosen, source))
    if not chosen:
        reading.unknown = first
        return []
    for table in tables:
        if not table.name and len(names) > 1:
            template = gettext_noop("The table on %(place)s names no stable or herd, and was skipped.")
            reading.notice(Message((), template, {"place": quoted(table.sheet.name or table.header_line)}))
    return [table for table in tables if table.name.casefold() == chosen.casefold() or len(names) == 1]


def checked_assignment(layout: str, roles: list[str], name_of: Callable[[str], str] = str) -> Assignment:
    """Check what a user says that the columns mean. `name_of` gives a role as that user knows it."""
    for role in filter(None, roles):
        if role not in (*ROLES[layout], *FURTHER_ROLES[layout], *TIMES_BESIDE):
            raise refusal(
                gettext_noop("This layout has no column “%(role)s”."), "columns", role=shortened(name_of(role))
            )
        if roles.count(role) > 1:
            raise refusal(gettext_noop("“%(role)s” is chosen twice."), "columns", role=name_of(role))
    if not is_complete(layout, tuple(roles)) or any(TIMES_BESIDE.get(role, role) not in roles for role in roles):
        raise refusal(gettext_noop("Choose the columns that say when it happened."), "columns")
    return Assignment(layout, tuple(roles))


def _as(layout: str, source: Source, table: Table, fit: dict[str, Fit], reading: Reading) -> Table:
    if table.layout == layout:
        return table
    choices = tuple(dict.fromkeys([layout, *_choices(fit)]))
    reading.put(Question("layout", fit[layout].doubt or _doubt(fit), table.signature, choices, layout, source))
    return replace(table, assignment=Assignment(layout, fit[layout].roles), is_assigned=False)


def _choices(fit: dict[str, Fit]) -> tuple[str, ...]:
    return tuple(layout for layout, one in fit.items() if one.certainty >= Certainty.POSSIBLE)


def _doubt(fit: dict[str, Fit]) -> Message:
    return next(filter(None, (fit[layout].doubt for layout in _choices(fit))), WHAT_IS_IT)
