"""Where animals went, in the words of a gate or a pasture app."""

from enum import Enum, auto
from functools import lru_cache

from calculations.reading.words import MOVES, all_words

KNOWN = frozenset().union(*MOVES.values())


class Direction(Enum):
    TO_PASTURE = auto()
    TO_STABLE = auto()
    # These two do not say whether it is the stable or a paddock that was left or entered.
    OUT = auto()
    IN = auto()

    def goes_out(self, *, of_paddock: bool) -> bool:
        return self in (Direction.TO_PASTURE, Direction.IN if of_paddock else Direction.OUT)


@lru_cache(maxsize=1024)
def direction_of(cell: str) -> Direction | None:
    """Read "Naar weide", "from pasture", "Stal uit" or "Move in". "Weide gemaaid" is no direction."""
    said = [word for word in all_words(cell).split() if word not in MOVES["filler"] and not word.isdigit()]
    places = [at for at, word in enumerate(said) if word in MOVES["pasture"] | MOVES["stable"]]
    goals = [at for at in places if at and said[at - 1] in MOVES["towards"]]
    if not goals and not KNOWN.issuperset(said):
        return None

    def has(*groups: str) -> bool:
        return any(word in MOVES[group] for word in said for group in groups)

    if places:
        is_left = not goals and len(places) == 1 and has("away", "out")
        is_origin = {at: at > 0 and said[at - 1] in MOVES["away"] for at in places}
        place = said[(goals or [at for at in places if not is_origin[at]] or places)[-1]]
        return Direction.TO_PASTURE if (place in MOVES["pasture"]) != is_left else Direction.TO_STABLE
    if has("back", "turnout"):
        return Direction.TO_STABLE if has("back", "in") else Direction.TO_PASTURE
    if has("out") == has("in"):
        return None
    return Direction.OUT if has("out") else Direction.IN
