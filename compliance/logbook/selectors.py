"""Reading logbooks. Callers get the stable from the registry's selectors, which apply the user's scope."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import F, OuterRef, QuerySet, Subquery, Value
from django.db.models.lookups import LessThanOrEqual
from django.shortcuts import get_object_or_404

from calculations.day_row import COUNTS
from calculations.records import USUALLY_OVER_AFTER, Record
from calculations.times import MICROSECOND, Moment, midnight
from calculations.vocabulary import Kind
from compliance.accounts.models import Token, User
from compliance.logbook import chain
from compliance.logbook.models import Action, AuthorRole, Entry, Hold
from compliance.logbook.querysets import AMENDING, EntryQuerySet, PublishedLength
from compliance.registry.models import Stable

RECORD_COLUMNS = ("kind", "start", "start_date_only", "end", "end_date_only", "details", "record_id")
RecordRow = tuple[Any, ...]


class Head(NamedTuple):
    length: int
    hash: str


def entries(stable: Stable, up_to: int | None = None) -> EntryQuerySet:
    # The "+ 0" keeps SQLite from reading the whole logbook by its sequence numbers.
    is_published = LessThanOrEqual(F("sequence") + 0, PublishedLength(Value(stable.id)) if up_to is None else up_to)
    return Entry.objects.of(stable.id).filter(is_published)


def newest_first(stable: UUID | OuterRef) -> EntryQuerySet:
    limit = PublishedLength(Value(stable) if isinstance(stable, UUID) else stable)
    return Entry.objects.of(stable).filter(sequence__lte=limit).order_by("-sequence")


def head(stable: Stable) -> Head:
    last = newest_first(stable.id).values_list("sequence", "hash").first()
    return Head(*last) if last else Head(0, chain.first_link(stable.id))


def length_at(stable: Stable, moment: datetime) -> int:
    return newest_first(stable.id).filter(recorded_at__lte=moment).values_list("sequence", flat=True).first() or 0


def length_of(stable: str) -> Subquery:
    """Return a subquery for the length of the logbook of the stable in the named field."""
    return Subquery(newest_first(OuterRef(stable)).values("sequence")[:1])


def first_break(stable: Stable) -> int | None:
    in_order = entries(stable).order_by("sequence").iterator()
    return chain.first_break(stable.id, ((entry.canonical(), entry.hash) for entry in in_order))


def records(stable: Stable, *, kind: str = "", withdrawn: bool = False) -> EntryQuerySet:
    """Return the deciding entry of each record, newest first."""
    found = entries(stable).filter(kind=kind) if kind else entries(stable).records()
    return (found.prevailing() if withdrawn else found.current()).with_conflicts().order_by("-start", "-sequence")


class AllRecords(Sequence[Entry]):
    """This is `records` for a paginator, but a page costs no more in a long logbook than in a short one."""

    def __init__(self, stable: Stable) -> None:
        self._stable = stable

    def __len__(self) -> int:
        """Nearly every entry adds a record, so the others are counted."""
        found = entries(self._stable)
        amending = found.filter(AMENDING).records()
        others = (found.enrolments(), amending, amending.filter(action=Action.WITHDRAW).prevailing())
        return max(head(self._stable).length - sum(one.count() for one in others), 0)

    def __getitem__(self, wanted: Any) -> Any:
        """Each kind has its own index, so only the newest of each need be sorted."""
        found, stop = records(self._stable), wanted.stop if isinstance(wanted, slice) else wanted + 1
        passes = records(self._stable, kind=Kind.CLEANING).values_list("start", flat=True)
        for oldest in passes[stop - 1 : stop] if stop else ():
            found = found.filter(kind__in=list(Kind), start__gte=oldest)
        return found[wanted]


def records_between(found: EntryQuerySet, stable: Stable, first: date, last: date) -> EntryQuerySet:
    return found.touching(midnight(first, stable.zone), midnight(last + timedelta(days=1), stable.zone) - MICROSECOND)


def open_records(stable: Stable) -> EntryQuerySet:
    return records(stable).filter(kind__in=[Kind.GRAZING, Kind.VACANCY], end=None)


def last_counts(stable: Stable) -> dict[str, int]:
    last = records(stable, kind=Kind.GRAZING).first()
    counts = {name: last.details[name] for name in COUNTS} if last else {}
    return counts | {"out": counts["herd"] - counts["sick_bay"]} if last and last.record.group else counts


def forgotten_after(stable: Stable) -> timedelta:
    """When an open window has probably been forgotten. A herd that stayed out all night last time may do so again."""
    last = records(stable, kind=Kind.GRAZING).exclude(end=None).first()
    usual = last.end - last.start if last and last.end else timedelta()
    return max(usual + timedelta(hours=2), USUALLY_OVER_AFTER[Kind.GRAZING])


def get_record(stable: Stable, record_id: UUID) -> Entry:
    """Return a record's deciding entry, even if that withdraws it."""
    return get_object_or_404(records(stable, withdrawn=True), record_id=record_id)


def deciding_entry(stable: Stable, record_id: UUID) -> Entry:
    """Return the deciding entry of a record or an enrolment, even if that withdraws it."""
    return get_object_or_404(entries(stable).prevailing().with_conflicts(), record_id=record_id)


def batch(stable: Stable, batch_id: UUID) -> EntryQuerySet:
    """Return the records that were entered together, as far as they stand and are still the farm's."""
    added = entries(stable).filter(action=Action.ADD, origin__batch=str(batch_id)).values("record_id")
    return records(stable).filter(record_id__in=added).exclude(author_role=AuthorRole.INSPECTOR)


def started_on(stable: Stable) -> date:
    """Return the date on which the farm first wrote in this logbook, or else today."""
    first = entries(stable).filter(sequence=1).values_list("recorded_at", flat=True).first()
    return first.astimezone(stable.zone).date() if first else stable.today()


def overruled(stable: Stable, *, slips_too: bool) -> dict[str, Entry]:
    """Map the key of each version that an inspector rejected or corrected to that inspector's entry."""
    # Sorted here, as SQLite would rather read the whole logbook in order.
    rulings = sorted(entries(stable).filter(author_role=AuthorRole.INSPECTOR), key=lambda entry: entry.sequence)
    deciding = {entry.record_id: entry for entry in rulings}
    if not deciding:
        return {}
    slips = set() if slips_too else set(stable.slips.values_list("sequence", flat=True))
    deciding = {record_id: entry for record_id, entry in deciding.items() if entry.sequence not in slips}
    versions = entries(stable).filter(record_id__in=deciding).exclude(author_role=AuthorRole.INSPECTOR)
    return {
        key: deciding[record_id]
        for key, record_id in versions.values_list("content_key", "record_id")
        if deciding[record_id].is_withdrawn or deciding[record_id].content_key != key
    }


def history(stable: Stable, record_id: UUID) -> EntryQuerySet:
    return entries(stable).filter(record_id=record_id).with_conflicts().order_by("sequence")


def enrolments(stables: Iterable[Stable], up_to: int | None = None) -> EntryQuerySet:
    return Entry.objects.filter(stable__in=stables).current_enrolments(up_to).order_by("year")


def enrolments_by_year(stable: Stable, up_to: int | None = None) -> dict[int, Entry]:
    """The oldest year comes first."""
    return {entry.enrolled_year: entry for entry in enrolments([stable], up_to)}


def enrolment(stable: Stable, year: int) -> Entry | None:
    return enrolments_by_year(stable).get(year)


def nearest_enrolment(stable: Stable, year: int) -> Entry | None:
    """Return the year's own enrolment, or else the last before it, or else the first after it."""
    enrolled = enrolments([stable])
    return enrolled.filter(year__lte=year).last() or enrolled.first()


def holds_in(stable: Stable, year: int) -> list[Hold]:
    """Of the corrections of one field only the latest binds, while every rejection does."""
    binding = list(stable.holds.filter(lifted_at=None, first_year__lte=year))
    corrections = {hold.field: hold for hold in binding if not hold.is_barred}
    return [*corrections.values(), *(hold for hold in binding if hold.is_barred)]


def authors(found: Iterable[Entry]) -> dict[UUID, User | Token]:
    ids = {entry.author_id for entry in found}
    return {**User.objects.in_bulk(ids), **Token.objects.in_bulk(ids)}


def as_records(found: QuerySet[Entry]) -> list[Record]:
    """Load records for the calculation without building model instances, which would cost more than it does."""
    return records_in(record_rows(found))


def record_rows(found: QuerySet[Entry]) -> QuerySet[Entry, RecordRow]:
    return found.values_list(*RECORD_COLUMNS)


def records_in(rows: Iterable[RecordRow]) -> list[Record]:
    return [
        Record.from_details(
            kind, Moment(start, start_date_only), Moment(end, end_date_only) if end else None, details, str(record_id)
        )
        for kind, start, start_date_only, end, end_date_only, details, record_id in rows
    ]
