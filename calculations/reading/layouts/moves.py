"""What a gate's log and a pasture app's share: a time and a direction on each row."""

from bisect import bisect
from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise
from statistics import median

from calculations.messages import gettext_noop, quoted
from calculations.reading.columns import LONGEST_WINDOW
from calculations.reading.context import Context
from calculations.reading.directions import Direction
from calculations.reading.layouts.day_meanings import IN_MEANS
from calculations.reading.rows import Row

HALF_A_DAY = 12 * 3600


def is_of_paddock(context: Context, moves: Sequence[tuple[int, Direction]]) -> bool:
    """Return whether a bare "in" is onto a paddock. `moves` are those of one animal or herd, in order of time.

    The usual meaning is taken if the log starts with going out, and that gives the shorter spells outside.
    """
    bare = [move for move in moves if move[1] in (Direction.IN, Direction.OUT)]
    if not bare:
        return False
    usual = "paddock" in context.part.table.places
    spells = [
        back - out for (out, one), (back, other) in pairwise(bare) if one.goes_out(of_paddock=usual) and one != other
    ]
    is_plain = bare[0][1].goes_out(of_paddock=usual) and (usual or not spells or median(spells) <= HALF_A_DAY)
    assumed = ("paddock" if usual else "stable") * is_plain
    return context.ask("in_means", IN_MEANS, assuming=assumed, word=quoted("in")) == "paddock"


def lies_between(unread: Sequence[int], one: int, other: int) -> bool:
    """Return whether one of these sorted rows lies between two others. It could be the move that ended the window."""
    return bisect(unread, one) != bisect(unread, other)


def remark_if_long(row: Row, length: timedelta) -> None:
    if length > LONGEST_WINDOW:
        row.remark("", gettext_noop("The next move back is %(days)s days later. Is one missing?"), days=length.days)
