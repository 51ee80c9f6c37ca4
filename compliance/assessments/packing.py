"""A year's passes from their packed copy, brought up to date with the entries since."""

from datetime import date, datetime
from uuid import UUID

from django.db.models import QuerySet

from calculations.passes import Passes
from calculations.times import midnight
from calculations.vocabulary import Kind
from compliance.assessments.models import PackedPasses
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.web.prepared import prepared

REPACK_AFTER = 50
"""Entries that may follow a copy before it is written again. Until then, reading them costs less than that."""


def packed_span(stable: Stable, year: int) -> tuple[datetime, datetime]:
    """Both ends included."""
    return midnight(date(year, 1, 1), stable.zone), midnight(date(year + 1, 1, 1), stable.zone)


def passes_of(stable: Stable, year: int, length: int) -> Passes:
    """The year's current passes, in the logbook as it stood at a length."""
    stored = _copy(stable_id=stable.id, year=year, length=length)
    packed_at, passes = (stored[0][0], Passes.from_bytes(bytes(stored[0][1]))) if stored else (0, Passes.of([]))
    if packed_at == length:
        return passes
    if stored:
        passes = passes.without(_changed_ids(stable_id=stable.id, after=packed_at, length=length))
    first, last = packed_span(stable, year)
    added = _changed_rows(stable_id=stable.id, after=packed_at, length=length, first=first, last=last)
    passes = passes.adding(logbook.records_in(added))
    if not stored or length - packed_at > REPACK_AFTER:
        # Each copy is true of its own length, so it does no harm if a slower job writes an older one.
        copy = PackedPasses(stable=stable, year=year, length=length, content=passes.to_bytes())
        PackedPasses.objects.bulk_create(
            [copy], update_conflicts=True, unique_fields=["stable", "year"], update_fields=["length", "content"]
        )
    return passes


@prepared
def _copy(*, stable_id: UUID, year: int, length: int) -> QuerySet[PackedPasses, tuple[int, bytes | memoryview]]:
    return PackedPasses.objects.filter(stable=stable_id, year=year, length__lte=length).values_list("length", "content")


@prepared
def _changed_ids(*, stable_id: UUID, after: int, length: int) -> QuerySet[Entry, UUID]:
    return _changed(stable_id, after, length)


@prepared
def _changed_rows(
    *, stable_id: UUID, after: int, length: int, first: datetime, last: datetime
) -> QuerySet[Entry, logbook.RecordRow]:
    versions = Entry.objects.filter(stable=stable_id, record_id__in=_changed(stable_id, after, length))
    return logbook.record_rows(versions.filter(start__range=(first, last)).current(length))


def _changed(stable_id: UUID, after: int, length: int) -> QuerySet[Entry, UUID]:
    later = Entry.objects.filter(stable=stable_id, kind=Kind.CLEANING, sequence__gt=after, sequence__lte=length)
    return later.values_list("record_id", flat=True)
