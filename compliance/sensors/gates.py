"""A gate gives a window its times. That the stable was empty remains the farmer's word."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone

from calculations.records import NEVER, Record
from calculations.times import Moment, midnight
from calculations.vocabulary import Kind
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.lateness import usual_grace
from compliance.logbook.models import Entry
from compliance.logbook.services.batches import together
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.sensors.models import Sensor, Watches
from compliance.sensors.movements import Step, steps

SHORTEST_PROPOSED, LONGEST_PROPOSED = timedelta(hours=1), timedelta(hours=24)
DELAY = timedelta(hours=25)
NEAR = timedelta(hours=1)
# The message before the first move says what the gate moved from, and heartbeats come daily.
RUN_UP = timedelta(days=2)


class Proposal(NamedTuple):
    sensor_id: UUID
    start: datetime
    end: datetime

    @property
    def key(self) -> str:
        return f"{self.start.timestamp():.0f}-{self.end.timestamp():.0f}"


class GateWatch(NamedTuple):
    since: datetime
    until: datetime
    moves: list[datetime]

    def watched(self, window: Record) -> bool:
        return self.since <= window.start.instant and (window.end or window.start).instant <= self.until

    def moved_near(self, moment: Moment) -> bool:
        at = bisect_left(self.moves, moment.instant - NEAR)
        return at < len(self.moves) and self.moves[at] <= moment.instant + NEAR

    def moved_for(self, window: Record) -> bool:
        return any(map(self.moved_near, filter(None, (window.start, window.end))))

    def agrees_with(self, window: Record) -> bool:
        return window.end is not None and self.moved_near(window.start) and self.moved_near(window.end)


def gates_watched(stable: Stable, start: datetime, end: datetime) -> list[GateWatch]:
    return [
        GateWatch(gate.created_at, gate.removed_at or NEVER, [one.uplink.at for one in _moves(gate, start, end)])
        for gate in stable.sensors.filter(watches=Watches.GATE)
    ]


def proposals(stable: Stable, now: datetime) -> list[Proposal]:
    """Return the recent windows that the gate suggests and the logbook lacks.

    Those are the times for which it stood open. On a date without any, it was shut behind the herd, which was then
    out for its longest rest: by day or overnight, as in the last window.
    """
    first = midnight((now - usual_grace()).astimezone(stable.zone).date(), stable.zone)
    gates = stable.sensors.in_place().filter(watches=Watches.GATE)
    found = sorted((one for gate in gates for one in _times_out(gate, stable, first, now)), key=lambda one: one.start)
    if not found:
        return []
    taken = logbook.as_records(logbook.records(stable, kind=Kind.GRAZING).touching(first, now))
    free = []
    for proposal in found:
        window = Record(Kind.GRAZING, Moment(proposal.start), Moment(proposal.end))
        if not any(map(window.overlaps, taken)):
            free.append(proposal)
            taken.append(window)
    return free


@transaction.atomic
def confirm(*, user: User, stable: Stable, keys: Collection[str], counts: Mapping[str, object]) -> UUID | None:
    """Log the proposals that the page showed and that are still open. Return the batch."""
    stable, batch_id = lock_stable(stable.id), uuid4()
    confirmed = [one for one in proposals(stable, timezone.now()) if one.key in keys]
    for one in confirmed:
        window = {"kind": Kind.GRAZING, "start": one.start, "end": one.end, **counts}
        origin = replace(together(batch_id), sensor=str(one.sensor_id))
        services.log_record(user=user, stable=stable, data=window, origin=origin)
    return batch_id if confirmed else None


def _times_out(gate: Sensor, stable: Stable, first: datetime, now: datetime) -> Iterator[Proposal]:
    moves = [one for one in _moves(gate, first, now) if one.uplink.at >= first]
    # Both ends must be moves whose time is known, with nothing lost between them.
    rests = [
        (before.uplink.is_open, Proposal(gate.id, *(one.uplink.at.replace(microsecond=0) for one in (before, after))))
        for before, after in pairwise(moves)
        if before.held_since and after.held_since == before.uplink.at
    ]
    rests = [(is_open, one) for is_open, one in rests if SHORTEST_PROPOSED <= one.end - one.start <= LONGEST_PROPOSED]

    def dates(period: Proposal | Entry) -> set[date]:
        return {moment.astimezone(stable.zone).date() for moment in (period.start, period.end) if moment}

    stood_open = [one for is_open, one in rests if is_open]
    yield from stood_open
    last = logbook.records(stable, kind=Kind.GRAZING).exclude(end=None).first()
    by_night, taken = bool(last and len(dates(last)) > 1), {day for one in stood_open for day in dates(one)}
    shut = [one for _, one in rests if (len(dates(one)) > 1) == by_night and taken.isdisjoint(dates(one))]
    for _day, of_the_day in groupby(shut, lambda one: min(dates(one))):
        yield max(of_the_day, key=lambda one: one.end - one.start)


def _moves(gate: Sensor, start: datetime, end: datetime) -> list[Step]:
    """A network passes a message on at once. One that came days later is the sender's word, and not the gate's."""
    uplinks = gate.uplinks.filter(at__range=(start - RUN_UP, end + NEAR))
    return [step for step in steps(uplinks) if step.is_a_move and step.uplink.received_at - step.uplink.at <= DELAY]
