"""One stable's logbook, as a bundle holds it: its chain, and the case and tallies that follow from its entries."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from fractions import Fraction
from hashlib import sha256
from typing import Any, NamedTuple
from uuid import UUID
from zoneinfo import ZoneInfo

from calculations import Case
from calculations.measures import KINDS, Reach
from calculations.records import SHAPES, Record, parse_record
from calculations.timeliness import Source, Timeliness, Version, timeliness
from calculations.times import midnight
from calculations.vocabulary import Kind
from compliance.assessments.assembly import assemble_case
from compliance.logbook import chain
from compliance.logbook.lateness import is_late, source_of, terms_in
from compliance.statements.evidence.content import StablePart, Tally
from compliance.statements.evidence.errors import DoesNotHold, Unreadable
from compliance.statements.evidence.mentions import CAN_BE_UNFAVOURABLE

Clock = Callable[[int, datetime], datetime]
"""Given an entry's number and the time that it bears, this says when it is taken to have been received."""


class Received(NamedTuple):
    sequence: int
    action: str
    start: Any
    end: Any
    details: Any
    at: datetime
    source: Source | None


@dataclass(slots=True)
class History:
    """A record's deciding entry, and what any of its entries was."""

    id: str
    kind: str
    sequence: int = 0
    year: int | None = None
    start: Any = None
    end: Any = None
    details: Any = None
    is_withdrawn: bool = False
    is_an_inspectors: bool = False
    late: bool = False
    corrected: bool = False
    imported: bool = False
    by_machine: bool = False
    versions: list[Received] = field(default_factory=list)

    def add(self, entry: chain.Canonical) -> None:
        by_inspector = entry["author"]["role"] == "inspector"
        if by_inspector or not self.is_an_inspectors:
            self.sequence, self.year, self.start, self.end, self.details = (
                entry[name] for name in ("sequence", "year", "start", "end", "details")
            )
            self.is_withdrawn, self.is_an_inspectors = entry["action"] == "withdraw", by_inspector
        end = entry["end"] and _instant(entry["end"])
        self.late |= is_late(
            entry["action"], _instant(entry["start"]), end, datetime.fromisoformat(entry["recorded_at"])
        )
        self.corrected |= entry["action"] == "correct"
        self.imported |= entry["origin"]["channel"] == "import"
        self.by_machine |= entry["author"]["role"] == "machine"
        source = source_of(entry["author"]["role"], entry["origin"]["channel"], is_tapped=bool(entry["device_time"]))
        said = {name: entry[name] for name in ("sequence", "action", "start", "end", "details")}
        self.versions.append(Received(**said, at=datetime.fromisoformat(entry["recorded_at"]), source=source))

    def record(self, zone: ZoneInfo, version: Received | None = None) -> Record:
        """Through the validation that every record passes, so that a forged chain cannot hold an impossible one."""
        said = version or self
        times = {name: _as_written(moment) for name, moment in (("start", said.start), ("end", said.end)) if moment}
        return parse_record({**said.details, **times, "kind": self.kind, "id": self.id}, zone).record

    def touches(self, first: datetime, stop: datetime) -> bool:
        start = _instant(self.start)
        is_open = self.end is None and SHAPES[Kind(self.kind)].can_be_open
        return start < stop and (is_open or _instant(self.end or self.start) >= first)


class Logbook:
    def __init__(self, part: StablePart, lines: Iterable[bytes]) -> None:
        """Raises `DoesNotHold` unless the lines form the chain that the statement names."""
        histories: dict[str, History] = {}
        self.enrolment_entries: list[chain.Canonical] = []
        self.notable_entries: list[chain.Canonical] = []
        self.hashes: list[str] = []
        for entry, digest in checked_entries(part, lines):
            self.hashes.append(digest)
            if entry["kind"] in CAN_BE_UNFAVOURABLE or entry["author"]["role"] == "inspector":
                self.notable_entries.append(entry)
            if entry["kind"] == "enrolment":
                self.enrolment_entries.append(entry)
            histories.setdefault(entry["record"], History(entry["record"], entry["kind"])).add(entry)
        self._histories = list(histories.values())
        self._current: defaultdict[str, list[History]] = defaultdict(list)
        for history in histories.values():
            if not history.is_withdrawn:
                self._current[history.kind].append(history)
        # An enrolment that the farm added later for the same year takes the place of an inspector's.
        added = {entry["year"]: entry["sequence"] for entry in self.enrolment_entries if entry["action"] == "add"}
        self.enrolments = {
            one.year: one.details for one in self._current["enrolment"] if one.sequence >= added[one.year]
        }

    def windows(self, zone: ZoneInfo) -> list[Record]:
        return [history.record(zone) for history in self._current[Kind.GRAZING]]

    def case(self, year: int, *, rules_version: int, retired_on: date | None, now: datetime) -> Case:
        agreed = chain.enrolment_in(self.enrolments[year], rules_version)

        def load(kinds: set[Kind], within: Reach | None) -> list[Record]:
            found = (history for kind in kinds for history in self._current[kind])
            wanted = (one for one in found if within is None or within.start <= _instant(one.start) <= within.end)
            return [history.record(agreed.timezone) for history in wanted]

        return assemble_case(year, agreed, load, enrolled=self.enrolments, retired_on=retired_on, now=now)[0]

    def timeliness(self, case: Case, reduction: str, clock: Clock = lambda _sequence, at: at) -> Timeliness:
        zone, grace = case.enrolment.timezone, timedelta(days=case.enrolment.rules.timely_days)
        in_the_case = {record.id for record in case.records}

        def is_doubtful(history: History) -> bool:
            if any(one.action in ("correct", "withdraw") for one in history.versions):
                return True
            may_be_late = any(clock(one.sequence, one.at) > _instant(one.start) + grace for one in history.versions)
            return may_be_late and history.id in in_the_case

        histories = {
            history.id: [
                Version(history.record(zone, one), one.action == "withdraw", clock(one.sequence, one.at), one.source)
                for one in history.versions
            ]
            for history in self._histories
            if history.kind in KINDS[case.enrolment.measure] and is_doubtful(history)
        }
        terms = [
            terms_in(entry, clock(entry["sequence"], datetime.fromisoformat(entry["recorded_at"])))
            for entry in self.enrolment_entries
        ]
        return timeliness(case, Fraction(reduction), histories=histories, terms=terms)

    def tallies(self, case: Case, timely: Timeliness | None) -> list[Tally]:
        """A statement without a timely figure has the older notion of late, and does not count machines."""
        first, stop = (midnight(date(year, 1, 1), case.enrolment.timezone) for year in (case.year, case.year + 1))
        tallies = []
        for kind in KINDS[case.enrolment.measure]:
            found = [history for history in self._current[kind] if history.touches(first, stop)]
            tally = Tally(
                kind=kind,
                records=len(found),
                late=sum(one.id in timely.late_ids if timely else one.late for one in found),
                corrected=sum(one.corrected for one in found),
                imported=sum(one.imported for one in found),
            )
            if timely:
                tally["machines"] = sum(one.by_machine for one in found)
            tallies += [tally] * bool(found)
        return tallies


def checked_entries(part: StablePart, lines: Iterable[bytes]) -> Iterator[tuple[chain.Canonical, str]]:
    """Yield each entry with its hash."""

    def broken(why: str) -> DoesNotHold:
        return DoesNotHold(f"The chain of “{part['name']}” is broken: {why}.")

    previous, length = chain.first_link(UUID(part["id"])), 0
    for length, line in enumerate(lines, start=1):
        entry = json.loads(line)
        if entry["sequence"] != length:
            raise broken(f"line {length} holds entry {entry['sequence']}, so an entry was dropped or reordered")
        if entry["previous"] != previous or entry["stable"] != part["id"]:
            raise broken(f"entry {length} does not follow from what comes before it, so an entry was changed")
        if entry["format"] != chain.FORMAT:
            raise Unreadable(f"It has entries in format {entry['format']}, which needs a later release of Stalboek.")
        previous = sha256(line).hexdigest()
        yield entry, previous
    if length != part["length"]:
        raise broken(f"it has {length} entries and the statement says {part['length']}, so one was dropped or added")
    if previous != part["head"]:
        raise broken("its last entry does not have the hash that the statement names, so an entry was changed")


def _instant(moment: chain.Canonical) -> datetime:
    return datetime.fromisoformat(moment["utc"])


def _as_written(moment: chain.Canonical) -> date | datetime:
    return (_instant(moment) + timedelta(seconds=moment["offset"])).date() if moment["date_only"] else _instant(moment)
