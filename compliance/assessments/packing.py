"""A year's passes from their packed copy, brought up to date with the entries since."""

from datetime import date, datetime

from calculations.passes import Passes
from calculations.times import midnight
from calculations.vocabulary import Kind
from compliance.assessments.models import PackedPasses
from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable

REPACK_AFTER = 50
"""Entries that may follow a copy before it is written again. Until then, reading them costs less than that."""


def packed_span(stable: Stable, year: int) -> tuple[datetime, datetime]:
    """Return the first and the last instant of a year's packed copy. It includes both."""
    return midnight(date(year, 1, 1), stable.zone), midnight(date(year + 1, 1, 1), stable.zone)


def passes_of(stable: Stable, year: int, length: int) -> Passes:
    """Return the year's current passes, in the logbook as it stood at a length."""
    copies = stable.packed_passes.filter(year=year, length__lte=length)
    stored = copies.values_list("length", "content").first()
    packed_at, passes = (stored[0], Passes.from_bytes(bytes(stored[1]))) if stored else (0, Passes.of([]))
    if packed_at == length:
        return passes
    entries = logbook.entries(stable)
    later = entries.filter(kind=Kind.CLEANING, sequence__gt=packed_at, sequence__lte=length)
    changed = later.values_list("record_id", flat=True)
    if stored:
        passes = passes.without(list(changed))
    versions = entries.filter(record_id__in=changed, start__range=packed_span(stable, year))
    passes = passes.adding(logbook.as_records(versions.current(length)))
    if not stored or length - packed_at > REPACK_AFTER:
        # Each copy is true of its own length, so it does no harm if a slower job writes an older one.
        copy = PackedPasses(stable=stable, year=year, length=length, content=passes.to_bytes())
        PackedPasses.objects.bulk_create(
            [copy], update_conflicts=True, unique_fields=["stable", "year"], update_fields=["length", "content"]
        )
    return passes
