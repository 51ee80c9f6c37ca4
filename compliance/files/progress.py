"""How far a job is. It lives in the cache, as nobody can see into the transaction that the job is writing."""

from uuid import UUID

from django.core.cache import cache

SILENT_FOR_SECONDS = 600


def note(import_id: UUID, percent: int) -> None:
    cache.set(f"import-progress:{import_id}", percent, SILENT_FOR_SECONDS)


def of(import_id: UUID) -> int | None:
    """Return None if no job has been heard of lately."""
    percent: int | None = cache.get(f"import-progress:{import_id}")
    return percent
