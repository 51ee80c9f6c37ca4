"""Records that overlap or contradict each other. They are stored all the same, and whoever enters one is told."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from itertools import chain

from django.utils import timezone

from calculations.messages import Message, gettext_noop
from calculations.records import CAN_CLASH, SHAPES, Record, clashes
from calculations.timeline import Series, span_of
from calculations.times import to_micros
from calculations.vocabulary import Kind
from compliance.logbook import selectors
from compliance.logbook.models import Entry
from compliance.registry.models import Stable

WARNED_OF = (*CAN_CLASH, Kind.ANIMALS_INSIDE)


def clashing_between(stable: Stable, start: datetime, end: datetime) -> list[Entry]:
    """Return the current records about that time that clash with another, in order of time."""
    entries = {entry.record.id: entry for entry in _current(stable, start, end)}
    ids = {one.id for pair in clashes(entry.record for entry in entries.values()) for one in pair}
    return sorted(map(entries.__getitem__, ids), key=lambda entry: (entry.start, entry.sequence))


def warnings_for(stable: Stable, new: Sequence[Record], without: Collection[str] = ()) -> Iterator[tuple[int, Message]]:
    """Yield a warning for each new record that clashes, with its position. They replace the records `without`."""
    positions = {id(record): at for at, record in enumerate(new) if record.kind in WARNED_OF}
    if not (own := [new[at] for at in positions.values()]):
        return
    ends = (timezone.now() if one.is_open else (one.end or one.start).instant for one in own)
    stored = (entry.record for entry in _current(stable, min(one.start.instant for one in own), max(ends)))
    records = [*own, *(record for record in stored if record.id not in without)]
    for pair in chain(clashes(records), _sightings_in_periods(records)):
        for record, other in (pair, pair[::-1]):
            if (at := positions.pop(id(record), None)) is not None:
                template = gettext_noop("This overlaps or contradicts the record from %(start)s. Check them both.")
                yield at, Message((), template, {"start": other.start.isoformat(stable.zone)[:16].replace("T", " ")})


def _sightings_in_periods(records: list[Record]) -> Iterator[tuple[Record, Record]]:
    """The rules settle these, so they are only warned of, and not listed as slips afterwards."""
    sightings = Series(record for record in records if record.kind == Kind.ANIMALS_INSIDE)
    for period in (record for record in records if sightings.records and SHAPES[record.kind].can_be_open):
        span = span_of(period, open_until=to_micros(timezone.now()))
        yield from ((period, sighting) for sighting in sightings.named(sightings.inside(span.start, span.end)))


def _current(stable: Stable, start: datetime, end: datetime) -> list[Entry]:
    return list(selectors.entries(stable).filter(kind__in=WARNED_OF).touching(start, end).current())
