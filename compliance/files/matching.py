"""Which of a file's records are new to the logbook, already in it, or at odds with it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable
from datetime import datetime, timedelta
from typing import NamedTuple

from calculations.reading.columns import DAY_SHEET, ROUND_SHEET, VACANCY_SHEET
from calculations.reading.results import Found
from calculations.records import NEVER, SHAPES, Record
from calculations.times import Moment
from calculations.vocabulary import Kind, Method
from compliance.files.models import CHANNEL
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.querysets import AMENDING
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
    logged = _Logged(stable, [one.record for one in found])
    confirmed, seen_in_file = result.accounted_for, set()
    unknown: list[Found] = []
    for one in found:
        if record_id := logged.id_of(one.record):
            confirmed.add(record_id)
        fact = one.record._replace(note="", id="") if one.record.note or one.record.id else one.record
        (result.present if record_id or fact in seen_in_file else unknown).append(one)
        seen_in_file.add(fact)

    rivals, removed = _Rivals(stable, set(confirmed), [one.record for one in unknown]), logged.taken_away
    for one in unknown:
        # What a corrected file took away comes back only as a correction.
        if stored := rivals.claim(one) or (removed and removed.get(key_of(one.record, stable.zone))):
            confirmed.add(stored.record_id)
            result.contradictions.append(Contradiction(one, stored))
        else:
            result.new.append(one)
    return result


class _Logged:
    """Every version of the records that start when a file's do, so that it revives nothing corrected or rejected.

    What only files changed is forgotten, so that a file can be imported anew or gone back to.
    """

    def __init__(self, stable: Stable, records: list[Record]) -> None:
        self._zone = stable.zone
        first, last = (pick(record.start.instant for record in records) for pick in (min, max))
        within = (_minute(first), _minute(last) + timedelta(minutes=1))
        near = logbook.entries(stable).filter(kind__in={record.kind for record in records}, start__range=within)
        of_these = logbook.entries(stable).filter(AMENDING, record_id__in=near.values("record_id"))
        by_files = of_these.filter(origin__channel=CHANNEL)
        deciding = {entry.record_id: entry for entry in by_files.prevailing()}
        replaced = dict(by_files.values_list("supersedes", "origin__row"))
        self._ids: dict[str, Hashable] = {}
        self._starts: set[datetime] = set()
        self._with_seconds: dict[datetime, datetime] = {}
        for key, record_id, uid, kind, start in near.values_list("content_key", "record_id", "uid", "kind", "start"):
            decided = deciding.get(record_id)
            is_undone = uid in replaced and (decided or replaced[uid] is None)
            if not is_undone and not (decided and decided.is_withdrawn):
                self._ids[key] = record_id
                self._starts.add(start)
            if kind == Kind.CLEANING and start != _minute(start):
                self._with_seconds[_minute(start)] = start
        gone = (entry for entry in deciding.values() if entry.is_withdrawn and entry.origin["row"] is not None)
        self.taken_away = {entry.content_key: entry for entry in gone}
        """These are the withdrawals of what a corrected file took away."""

    def id_of(self, record: Record) -> Hashable | None:
        """A spreadsheet drops the seconds when it saves a log again. That must not double the passes."""
        if not self._starts:
            return None
        instant, minute = record.start.instant, _minute(record.start.instant)
        twin = self._with_seconds.get(instant) if instant == minute else minute
        versions = [record] * (instant in self._starts)
        if twin in self._starts and record.kind == Kind.CLEANING:
            versions.append(record._replace(start=Moment(twin)))
        return next(filter(None, (self._ids.get(key_of(version, self._zone)) for version in versions)), None)


def _minute(instant: datetime) -> datetime:
    return instant.replace(second=0, microsecond=0)


class _Rivals:
    """The current records that a row could be another account of. Each is claimed once."""

    def __init__(self, stable: Stable, confirmed: set[Hashable], records: list[Record]) -> None:
        self._zone, self._confirmed = stable.zone, confirmed
        self._taken: set[Hashable] = set()
        self._by_kind: defaultdict[str, list[Entry]] = defaultdict(list)
        self._by_place: defaultdict[Hashable, list[Entry]] = defaultdict(list)
        for kind in {record.kind for record in records}:
            own = [record for record in records if record.kind == kind]
            first = min(record.start.instant for record in own) - SAME_CHORE
            last = (
                max(NEVER - SAME_CHORE if one.is_open else (one.end or one.start).instant for one in own) + SAME_CHORE
            )
            near = logbook.entries(stable).filter(kind=kind).current().order_by("start")
            near = (
                near.touching(first, last) if "end" in SHAPES[kind].fields else near.filter(start__range=(first, last))
            )
            for entry in near.exclude(details__method=Method.ROBOT) if kind == Kind.CLEANING else near:
                self._by_kind[kind].append(entry)
                self._by_place[self._place(entry.record)].append(entry)

    def claim(self, found: Found) -> Entry | None:
        if not self._by_kind[found.record.kind]:
            return None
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
