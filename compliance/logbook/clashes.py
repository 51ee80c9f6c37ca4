"""Records that overlap or contradict each other. They are stored all the same, and whoever enters one is told."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from django.utils import timezone

from calculations.messages import Message, gettext_noop
from calculations.records import CAN_CLASH, Record, clashes
from compliance.logbook import selectors
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.web.language import LANGUAGE


def clashing_between(stable: Stable, start: datetime, end: datetime) -> list[Entry]:
    """Return the current records about that time that clash with another, in order of time."""
    entries = {entry.record.id: entry for entry in _current(stable, start, end)}
    ids = {one.id for pair in clashes(entry.record for entry in entries.values()) for one in pair}
    return sorted(map(entries.__getitem__, ids), key=lambda entry: (entry.start, entry.sequence))


def warnings_for(stable: Stable, new: Sequence[Record], without: Collection[str] = ()) -> Iterator[tuple[int, Message]]:
    """Yield a warning for each new record that clashes, with its position. They replace the records `without`."""
    positions = {id(record): at for at, record in enumerate(new) if record.kind in CAN_CLASH}
    if not (own := [new[at] for at in positions.values()]):
        return
    first, last = (
        min(one.start.instant for one in own),
        max(one.end.instant if one.end else timezone.now() for one in own),
    )
    stored = (entry.record for entry in _current(stable, first, last))
    for pair in clashes([*own, *(record for record in stored if record.id not in without)]):
        for record, other in (pair, pair[::-1]):
            if (at := positions.pop(id(record), None)) is not None:
                template = gettext_noop("This overlaps or contradicts the record from %(start)s. Check them both.")
                yield at, Message((), template, {"start": LANGUAGE.moment(other.start.isoformat(stable.zone))})


def _current(stable: Stable, start: datetime, end: datetime) -> list[Entry]:
    return list(selectors.entries(stable).filter(kind__in=CAN_CLASH).touching(start, end).current())
