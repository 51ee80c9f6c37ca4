"""What a sensor's messages prove. Where one was lost, nothing is supposed about the time between its neighbours."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from compliance.sensors.models import Uplink

SHORTEST_PASS = timedelta(minutes=2)


class Step(NamedTuple):
    uplink: Uplink
    lost_before: int
    is_a_move: bool
    """It says otherwise than the last message that said anything."""
    held_since: datetime | None
    """With no message lost, the state before this move is known to have held from then, and to have ended now."""

    @property
    def is_a_pass(self) -> bool:
        came_back = self.is_a_move and not self.uplink.is_open
        return came_back and self.held_since is not None and self.uplink.at - self.held_since >= SHORTEST_PASS


def steps(in_order: Iterable[Uplink]) -> Iterator[Step]:
    previous, state, since = None, None, None
    for uplink in in_order:
        jump = uplink.counter - previous.counter if previous else 1
        # A counter that goes back means that the sensor joined anew, and may have moved meanwhile.
        if jump not in (0, 1):
            since = None
        is_a_move = None not in (state, uplink.is_open) and uplink.is_open != state
        yield Step(uplink, max(jump - 1, 0), is_a_move, since if is_a_move else None)
        if uplink.is_open is not None:
            state, since = uplink.is_open, uplink.at if is_a_move or since is None else since
        previous = uplink
