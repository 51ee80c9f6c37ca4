"""What a gate's log and a pasture app's share: a time and a direction on each row."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from calculations.messages import quoted
from calculations.reading.context import Context
from calculations.reading.directions import Direction
from calculations.reading.layouts.day_meanings import IN_MEANS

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
