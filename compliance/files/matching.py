"""Which of a file's records are new to the logbook, already in it, or at odds with it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable
from datetime import datetime, timedelta
from typing import NamedTuple

from calculations.reading.columns import DAY_SHEET, ROUND_SHEET, VACANCY_SHEET
from calculations.reading.results import Found
from calculations.records import SHAPES, Record
from calculations.times import Moment
from calculations.vocabulary import Kind, Method
from compliance.files.models import CHANNEL
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.services.appending import key_of
from compliance.registry.models import MOST_GROUPS, Stable

SAME_CHORE = timedelta(days=7)


class Contradiction(NamedTuple):
    found: Found
    stored: Entry


class Match(NamedTuple):
    new: list[Found]
    present: list[Found]
    contradictions: list[Contradiction]
    accounted_for: set[Hashable]
    """The ids of the stored records that the file confirms or contradicts."""


def match(stable: Stable, found: list[Found]) -> Match:
    result = Match([], [], [], set())
    if not found:
        return result
    (record_of_key, removed), confirmed, seen_in_file = _known_keys(stable), result.accounted_for, set()
    passes = _PassesByMinute(stable)
    unknown: list[Found] = []
    for one in found:
        keys = [key_of(record, stable.zone) for record in (one.record, *passes.same_as(one.record))]
        key = next((key for key in keys if key in record_of_key), keys[0])
        if key in record_of_key:
            confirmed.add(record_of_key[key])
        (result.present if key in record_of_key or key in seen_in_file else unknown).append(one)
        seen_in_file.add(key)

    rivals = _Rivals(stable, set(confirmed))
    for one in unknown:
        # What a corrected file took away comes back only as a correction.
        if stored := rivals.claim(one) or (removed and removed.get(key_of(one.record, stable.zone))):
            confirmed.add(stored.record_id)
            result.contradictions.append(Contradiction(one, stored))
        else:
            result.new.append(one)
    return result


def _known_keys(stable: Stable) -> tuple[dict[str, Hashable], dict[str, Entry]]:
    """Return the record of each version's key, so that a file revives nothing that was corrected or rejected.

    What only files changed is forgotten, so that a file can be imported anew or gone back to.
    The second result has the withdrawals of what a corrected file took away.
    """
    entries = logbook.entries(stable).records()
    by_files = entries.filter(origin__channel=CHANNEL).exclude(supersedes=None)
    deciding = {entry.record_id: entry for entry in by_files.prevailing()}
    replaced = dict(by_files.values_list("supersedes", "origin__row"))
    known: dict[str, Hashable] = {}
    for key, record_id, uid in entries.values_list("content_key", "record_id", "uid").iterator():
        last = deciding.get(record_id)
        is_undone = uid in replaced and (last or replaced[uid] is None)
        if not is_undone and not (last and last.is_withdrawn):
            known[key] = record_id
    taken_away = (entry for entry in deciding.values() if entry.is_withdrawn and entry.origin["row"] is not None)
    return known, {entry.content_key: entry for entry in taken_away}


class _PassesByMinute:
    """A spreadsheet drops the seconds when it saves a log again. That must not double the passes."""

    def __init__(self, stable: Stable) -> None:
        stored = logbook.entries(stable).filter(kind=Kind.CLEANING).values_list("start", flat=True)
        self._with_seconds = {_minute(start): start for start in stored.iterator() if start != _minute(start)}

    def same_as(self, record: Record) -> list[Record]:
        instant = record.start.instant
        other = self._with_seconds.get(instant) if instant == _minute(instant) else _minute(instant)
        return [record._replace(start=Moment(other))] if other and record.kind == Kind.CLEANING else []


def _minute(instant: datetime) -> datetime:
    return instant.replace(second=0, microsecond=0)


class _Rivals:
    """The current records that a row could be another account of. Each is claimed once."""

    def __init__(self, stable: Stable, confirmed: set[Hashable]) -> None:
        self._zone, self._confirmed = stable.zone, confirmed
        self._taken: set[Hashable] = set()
        self._by_kind: defaultdict[str, list[Entry]] = defaultdict(list)
        self._by_place: defaultdict[Hashable, list[Entry]] = defaultdict(list)
        current = logbook.entries(stable).records().current().exclude(kind=Kind.CLEANING, details__method=Method.ROBOT)
        for entry in current.order_by("start"):
            self._by_kind[entry.kind].append(entry)
            self._by_place[self._place(entry.record)].append(entry)

    def claim(self, found: Found) -> Entry | None:
        # A second pass can stand beside one that the file confirms, but a second account of one window cannot.
        may_be_confirmed = SHAPES[found.record.kind].can_be_open
        free = (entry for entry in self._candidates(found) if entry.record_id not in self._taken)
        stored = next((entry for entry in free if may_be_confirmed or entry.record_id not in self._confirmed), None)
        if stored:
            self._taken.add(stored.record_id)
        return stored

    def _candidates(self, found: Found) -> list[Entry]:
        record, layout = found.record, found.table.layout
        of_its_kind = self._by_kind[record.kind]
        at = bisect_left(of_its_kind, record.start.instant, key=lambda entry: entry.start)
        reach = MOST_GROUPS if record.group else 2
        neighbours = of_its_kind[max(at - reach, 0) : at + reach]
        if SHAPES[record.kind].can_be_open:
            return [entry for entry in neighbours if record.clashes_with(entry.record)]
        if layout in (VACANCY_SHEET, ROUND_SHEET) and record.kind != Kind.VENTILATION:
            return [entry for entry in neighbours if abs(entry.start - record.start.instant) <= SAME_CHORE]
        that_day = self._by_place.get(self._place(record), [])
        # A day sheet has one cleaning of each sort to a row, so it can only be about a day's only pass.
        if layout in (DAY_SHEET, VACANCY_SHEET, ROUND_SHEET) and len(that_day) == 1:
            return that_day
        return [entry for entry in that_day if (entry.record.start, entry.record.end) == (record.start, record.end)]

    def _place(self, record: Record) -> Hashable:
        return record.kind, record.method, record.start.local(self._zone).date()
