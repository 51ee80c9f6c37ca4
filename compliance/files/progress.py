"""How far a job is, and that it is alive. It lives in the cache, which takes no lock."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from uuid import UUID

from django.core.cache import cache

SILENT_FOR_SECONDS = 20


def note(import_id: UUID, percent: int) -> None:
    cache.set(_key(import_id), percent, SILENT_FOR_SECONDS)


def of(import_id: UUID) -> int | None:
    """Return None if no job has been heard of lately."""
    percent: int | None = cache.get(_key(import_id))
    return percent


@contextmanager
def at_work_on(import_id: UUID) -> Iterator[None]:
    """Reading a file can take longer than a job may be silent, so a thread keeps saying that it lives."""
    has_ended = Event()

    def keep_alive() -> None:
        while not has_ended.wait(SILENT_FOR_SECONDS / 4):
            cache.touch(_key(import_id), SILENT_FOR_SECONDS)

    note(import_id, 0)
    Thread(target=keep_alive, daemon=True).start()
    try:
        yield
    finally:
        has_ended.set()


def _key(import_id: UUID) -> str:
    return f"import-progress:{import_id}"
