"""A row is one move of the whole herd, as a pasture app logs it. A move out and the move back make a window."""

from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from calculations.day_row import COUNTS
from calculations.messages import gettext_noop, quoted
from calculations.reading import words
from calculations.reading.columns import MOVE_LOG, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.directions import Direction, direction_of
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.layouts import counts
from calculations.reading.layouts.day_sheet import is_other_activity
from calculations.reading.layouts.moves import is_of_paddock, lies_between, remark_if_long
from calculations.reading.rows import Row
from calculations.vocabulary import Kind


class Move(NamedTuple):
    at: datetime
    direction: Direction
    row: Row


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(MOVE_LOG, columns))
    if not is_complete(MOVE_LOG, tuple(table.roles)) or not table.has_moments:
        return NO_FIT
    directions = table.column("direction").values
    has_an_end = any(column.may_mean("end") and column.values for column in table.unexplained)
    if has_an_end or (directions and not any(map(direction_of, directions))):
        return NO_FIT
    counts.count_the_paddocks_animals_as_out(table)
    if any(column.may_mean("animal") for column, role in zip(columns, table.roles, strict=True) if not role):
        return table.fit(Certainty.CONTRADICTED)
    takes_turns = all(one != other for one, other in pairwise(filter(None, map(direction_of, directions[:10]))))
    if table.has("paddock", *COUNTS) or (takes_turns and not table.unexplained):
        return table.fit(Certainty.SURE)
    return table.fit(Certainty.POSSIBLE, gettext_noop("Is each row a move of the whole herd, or of one animal?"))


def read(context: Context) -> None:
    has_counts = counts.has_counts(context)
    with context.all_rows() as rows:
        moves = sorted(filter(None, map(_read_move, rows)), key=lambda move: move.at)
        of_paddock = is_of_paddock(context, [(int(move.at.timestamp()), move.direction) for move in moves])

        def goes_out(move: Move) -> bool:
            return move.direction.goes_out(of_paddock=of_paddock)

        # A herd leaves one paddock before it enters the next, also at the same minute.
        moves.sort(key=lambda move: (move.at, goes_out(move)))
        for move in moves:
            move.row.skip(gettext_noop("A move without its counterpart, so no window."))
        unread = [row.position for row in rows if row.is_void or (row.problems and not row.why_no_data())]
        for out, back in pairwise(moves) if has_counts else ():
            if lies_between(unread, out.row.position, back.row.position):
                continue
            places = {move.row.text("paddock").casefold() for move in (out, back)} - {""}
            if goes_out(out) and not goes_out(back) and (len(places) < 2 or back.direction == Direction.TO_STABLE):
                _add_window(out, back)


def _read_move(row: Row) -> Move | None:
    direction = direction_of(row.text("direction"))
    if row.is_void:
        return None
    if direction is None:
        row.skip(gettext_noop("No grazing: %(what)s."), what=quoted(row.text("direction")))
        return None
    if is_other_activity(row):
        # A move into a barn that the app lists among its paddocks ends the grazing too.
        if direction in (Direction.OUT, Direction.TO_PASTURE) or not words.is_about("indoors", row.text("paddock")):
            return None
        direction = Direction.TO_STABLE
    at = row.instant()
    return Move(at, direction, row) if at and not row.problems else None


def _add_window(out: Move, back: Move) -> None:
    fields = {"kind": Kind.GRAZING, "start": out.at, "end": back.at, "note": out.row.note().strip()}
    out.row.add(fields | counts.counts_of(out.row), dict.fromkeys(("start", "end"), out.row.table.log_role))
    remark_if_long(out.row, back.at - out.at)
    back.row.mark_used()
