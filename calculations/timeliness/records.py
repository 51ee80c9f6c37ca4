"""What was known in time of one record, from all its versions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from calculations.enrolment import Enrolment
from calculations.records import NEVER, SHAPES, Record
from calculations.times import Moment, to_moment
from calculations.vocabulary import Kind, VentilationState

ALWAYS_AGAINST = (Kind.SOILING, Kind.ANIMALS_INSIDE, Kind.LITTER_DISTURBED, Kind.DISALLOWED)
A_DAY = timedelta(days=1)


class Source(StrEnum):
    TAPS = "taps"
    TYPING = "typing"
    FILES = "files"
    MACHINES = "machines"


class Version(NamedTuple):
    record: Record
    is_withdrawal: bool
    received: datetime
    source: Source | None
    """An inspector's has none."""


class Account(NamedTuple):
    source: Source
    as_known: list[Record]
    """A version replaces the one before only for the time that was still recent when it came."""
    still_standing: list[Record]
    """This is the part of that which the record still says, with all that it ever said against the farm."""


@dataclass(frozen=True)
class Cutoff:
    """What happened before this was no longer recent when a version came. A bare date is recent all day or not."""

    instant: datetime
    zone: ZoneInfo

    @property
    def day(self) -> date:
        return self.instant.astimezone(self.zone).date()

    def admits(self, moment: Moment) -> bool:
        return moment.local(self.zone).date() >= self.day if moment.date_only else moment.instant >= self.instant

    def before(self, record: Record) -> Iterator[Record]:
        shape = SHAPES[record.kind]
        last = to_moment(self.day - A_DAY, self.zone) if shape.whole_days else Moment(self.instant)
        if not self.admits(record.start):
            yield record._replace(end=min(record.end or last, last)) if "end" in shape.fields else record

    def since(self, record: Record) -> Iterator[Record]:
        first = to_moment(self.day, self.zone) if SHAPES[record.kind].whole_days else Moment(self.instant)
        if self.admits(record.start):
            yield record
        elif record.is_open or (record.end and _is_a_range(record.kind, first, record.end)):
            yield record._replace(start=first)


def speaks_against_the_farm(kind: str, details: Mapping[str, Any]) -> bool:
    if kind == Kind.GRAZING:
        return not details.get("group") and details["out"] + details.get("sick_bay", 0) < details["herd"]
    return kind in ALWAYS_AGAINST or details.get("state") == VentilationState.ACTIVE


def account_of(history: Sequence[Version], enrolment: Enrolment) -> Account | None:
    """Return nothing if the record counts in time just as it now reads."""
    overruled_at = next((at for at, version in enumerate(history) if version.source is None), len(history))
    own, rulings = history[:overruled_at], [version for version in history if version.source is None]
    if not own:
        return None
    deciding, pieces = (rulings or own)[-1], _as_known(own, enrolment)
    final = [] if deciding.is_withdrawal else [deciding.record]
    if rulings:
        pieces = [*(piece for piece in pieces if not _is_against(piece)), *filter(_is_against, final)]
    standing = [piece for piece in pieces if _is_against(piece)]
    for record in (record for record in final if not _is_against(record)):
        meant = [version for version in own if not _held_a_place(version.record, record, enrolment)]
        known = pieces if meant == own else _as_known(meant, enrolment)
        shared = (part for piece in known if not _is_against(piece) for part in _shared(record, piece))
        standing += _joined(list(dict.fromkeys(shared)))
    return None if pieces == standing == final else Account(own[-1].source or Source.TYPING, pieces, standing)


def _held_a_place(known: Record, final: Record, enrolment: Enrolment) -> bool:
    """A vacancy that was opened long before it is now said to have begun was not that vacancy's opening."""
    return known.is_open and final.start.instant - known.start.instant > timedelta(days=enrolment.rules.timely_days)


def _as_known(versions: Sequence[Version], enrolment: Enrolment) -> list[Record]:
    """An open vacancy claims all the time to come. An open window claims none until it is closed in time."""
    pieces: list[Record] = []
    for record, is_withdrawal, received, _source in versions:
        cutoff = Cutoff(received - timedelta(days=enrolment.rules.timely_days), enrolment.timezone)
        closes_in_time = record.end and cutoff.admits(record.end) and record._replace(end=None) in pieces
        claims = (piece for piece in pieces if not (piece.is_open and piece.kind == Kind.GRAZING))
        pieces = [] if closes_in_time else [part for piece in claims for part in cutoff.before(piece)]
        if not is_withdrawal:
            pieces += [record] if closes_in_time or _is_against(record) else cutoff.since(record)
        pieces = _joined(pieces)
    return pieces


def _joined(pieces: list[Record]) -> list[Record]:
    joined: list[Record] = []
    for piece in sorted(pieces, key=lambda piece: piece.start):
        if joined and _runs_on(joined[-1], piece):
            start, end = joined[-1].start, piece.end and max(piece.end, joined[-1].end or piece.end)
            joined[-1] = piece._replace(start=start, end=end)
        else:
            joined.append(piece)
    return joined


def _runs_on(earlier: Record, later: Record) -> bool:
    # Bare dates are stored as their noons, which lie up to 25 hours apart.
    slack = A_DAY * 1.5 if SHAPES[later.kind].whole_days else timedelta()
    says_the_same = earlier._replace(start=later.start, end=later.end, note=later.note) == later
    return says_the_same and later.start.instant <= (earlier.end or earlier.start).instant + slack


def _shared(final: Record, known: Record) -> Iterator[Record]:
    """Yield the final record, for no more time, passes or water than was known."""
    litres = final.litres_per_m2 and min(final.litres_per_m2, known.litres_per_m2 or final.litres_per_m2)
    less = final._replace(passes=min(final.passes, known.passes), litres_per_m2=litres)
    if "end" not in SHAPES[final.kind].fields or (final.is_open and final.kind == Kind.GRAZING):
        yield less
        return
    start, end = max(final.start, known.start), min(filter(None, (final.end, known.end)), default=None)
    if _is_a_range(final.kind, start, end or Moment(NEVER)):
        yield less._replace(start=start, end=end)


def _is_a_range(kind: Kind, start: Moment, end: Moment) -> bool:
    return start.instant <= end.instant if SHAPES[kind].whole_days else start.instant < end.instant


def _is_against(record: Record) -> bool:
    return speaks_against_the_farm(record.kind, record.details())
