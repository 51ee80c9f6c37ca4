"""A row is one mechanical pass. Logs are long, so the ordinary rows are read in bulk and only the rest one by one."""

from collections.abc import Callable
from datetime import UTC, datetime

import numpy as np

from calculations.local_year import Flags
from calculations.messages import gettext_noop, quoted
from calculations.moved import moved
from calculations.reading import words
from calculations.reading.columns import LONGEST_PASS, MOMENT_ROLES, PASS_LOG, Column, assign
from calculations.reading.context import Context
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.instants import read_instants
from calculations.reading.layouts.events import Test, demand_on, says_only_a_status
from calculations.reading.results import RobotPasses
from calculations.reading.rows import Row
from calculations.reading.tables import Table
from calculations.reading.words import VALUES, plain_words, says_done
from calculations.vocabulary import MECHANICAL, Kind, Method

moved(__name__, "calculations.reading.instants", "TIME_FORMATS")

BULK_FROM_ROWS = 500
ORDINARY_CELLS: dict[str, Callable[[str], bool]] = {
    "status": says_done,
    "method": lambda cell: VALUES["method"].get(plain_words(cell)) == Method.ROBOT,
    "note": lambda cell: not cell,
}
# A scraper that runs every half hour, with a day's margin for the change of the clocks.
PLAUSIBLE_PASSES_PER_DAY = 50
OTHER_TITLES = ("animals", "yields", "grazing")
ABOUT_SOMETHING_ELSE = gettext_noop("This is no log of a scraper or manure robot: %(column)s is about something else.")
DOES_NOT_SAY = gettext_noop("This log does not say what it is of. Is each row a pass of the scraper or manure robot?")


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(PASS_LOG, columns))
    has_known_times = table.has_moments
    table.guess_moments()
    if not table.has_moments:
        return NO_FIT
    if not table.has("status"):
        _find_status(table)
    if table.names & (words.GRAZING_HEADERS | words.VACANCY_HEADERS):
        return table.fit(Certainty.CONTRADICTED)
    names_a_cleaner = _names_a_cleaner(table)
    # A robot knows its own position too.
    others = ("animals", "yields", "other_machine", *["positions"] * (not names_a_cleaner))
    if animal := next((one for one in table.unexplained if one.may_mean("animal")), None):
        return table.fit(Certainty.CONTRADICTED, ABOUT_SOMETHING_ELSE, animal)
    machines = (one for one in table.unexplained if one.mostly(lambda cell: words.is_about("other_machine", cell)))
    if other := table.about(*others) or next((one for one in machines if not _names_routes(one)), None):
        return table.fit(Certainty.CONTRADICTED, ABOUT_SOMETHING_ELSE, other)
    is_doubtful = table.about("positions") or words.is_about("other_machine", title) or not has_known_times
    is_doubtful = is_doubtful or words.is_about("other_log", title) or _logs_states(table)
    if not is_doubtful and (names_a_cleaner or _has_only_times_and_a_status(table)):
        return table.fit(Certainty.LIKELY)
    return table.fit(Certainty.POSSIBLE, DOES_NOT_SAY)


def _logs_states(table: Attempt) -> bool:
    """Return whether its rows could be samples or switchings, as nothing in it says that a route was finished."""
    is_switched = any(column.mostly(lambda cell: words.is_about("switched", cell)) for column in table.columns)
    has_ends = any(says_done(cell) for column in table.columns for cell in column.values)
    return not has_ends and (is_switched or bool(table.about("readouts")))


def _has_only_times_and_a_status(table: Attempt) -> bool:
    others = [cell for column in (*table.unexplained, table.column("note")) for cell in column.values]
    done = filter(says_done, table.column("status").values)
    has_other_title = any(words.is_about(it, line) for line in table.title.splitlines() for it in OTHER_TITLES)
    is_long = (table.usual_length or LONGEST_PASS) > LONGEST_PASS
    return all(map(says_only_a_status, [*others, *done])) and not has_other_title and not is_long


def _find_status(table: Attempt) -> None:
    """Go by the values, as overlooking a status would count the passes that failed."""
    for at, column in enumerate(table.columns):
        if not table.roles[at] and any(
            not words.DONE.isdisjoint(words.all_words(cell).split()) for cell in column.values
        ):
            table.roles[at] = "status"
            return


def _names_a_cleaner(table: Attempt) -> bool:
    texts = [*table.title.splitlines(), *(text for one in table.columns for text in (one.header, *one.values))]
    return any(map(words.names_a_cleaner, texts))


def _names_routes(column: Column) -> bool:
    return "route" in column.name


def read(context: Context) -> None:
    table = context.part.table
    tests = _tests(table)
    is_read = (
        _read_in_bulk(context, tests) if len(table.lines) >= BULK_FROM_ROWS else np.zeros(len(table.lines), np.bool_)
    )
    for row in context.rows(np.flatnonzero(~is_read).tolist()):
        _read_row(row, tests)
    _question_the_busiest_day(context)


def _tests(table: Table) -> dict[int, Test]:
    """Return a test for each column that could say that a row is no pass: any but the times, whatever its name."""
    untold = {at for role, at in table.places.items() if role in (*MOMENT_ROLES, "stable")} | table.others_columns
    has_other_reason = table.is_assigned or any(map(words.names_a_cleaner, [*table.title.splitlines(), *table.header]))
    roles = {at: role for role, at in table.places.items()}
    return {
        at: demand_on(column, roles.get(at, ""), set(table.cells_at(at)), has_other_reason=has_other_reason)
        for at, column in enumerate(table.columns)
        if at not in untold
    }


def _read_row(row: Row, tests: dict[int, Test]) -> None:
    against = [row.cells[at] for at, is_a_pass in tests.items() if not is_a_pass(row.cells[at])]
    if against:
        status = next(filter(words.says_failed, against), against[0]).strip()
        row.skip(gettext_noop("No pass: its status is %(status)s."), status=quoted(status))
        return
    method = row.code("method") or Method.ROBOT
    if method not in MECHANICAL:
        row.refuse(
            "method", gettext_noop("A pass log holds scraper and robot passes, not %(value)s."), value=quoted(method)
        )
    finished, note = row.logged_at(), row.note().strip()
    if not row.problems:
        row.add(
            {"kind": Kind.CLEANING, "start": finished, "method": method, "note": note}, {"start": row.table.log_role}
        )


def _read_in_bulk(context: Context, tests: dict[int, Test]) -> Flags:
    """Read the rows that need no more than a look at their time and status, and say which those were."""
    table = context.part.table
    seconds, is_plain = read_instants(context)
    ordinary = [(table.places[role], test) for role, test in ORDINARY_CELLS.items() if role in table.places]
    for at, is_ordinary in (*ordinary, *tests.items()):
        cells = table.cells_at(at)
        if unusual := {cell for cell in set(cells) if not is_ordinary(cell)}:
            is_plain &= ~np.fromiter(map(unusual.__contains__, cells), np.bool_, len(cells))
    lines = table.lines
    numbers = np.arange(lines.start, lines.stop) if isinstance(lines, range) else np.array(lines)
    context.part.robot_passes = RobotPasses(seconds[is_plain], numbers[is_plain])
    return is_plain


def _question_the_busiest_day(context: Context) -> None:
    part = context.part
    singly = np.array([int(record.start.instant.timestamp()) for record in part.records], np.int64)
    seconds = np.unique(np.concatenate([part.robot_passes.seconds, singly]))
    if not len(seconds):
        return
    offset = datetime.fromtimestamp(int(seconds[0]), context.zone).utcoffset()
    days, counts = np.unique((seconds + int(offset.total_seconds() if offset else 0)) // 86400, return_counts=True)
    most, day = int(counts.max()), datetime.fromtimestamp(int(days[counts.argmax()]) * 86400, UTC).date()
    if most > PLAUSIBLE_PASSES_PER_DAY:
        template = gettext_noop(
            "The log has %(count)s passes on %(date)s. If each is a whole route, how many a day are made at most?"
        )
        context.ask(
            "passes_per_day", template, holds=lambda answer: int(answer) >= most, count=most, date=day.isoformat()
        )
