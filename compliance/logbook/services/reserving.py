"""Holding a logbook for one large change, without holding the database. Others wait outside any lock."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import wraps
from threading import BoundedSemaphore
from time import monotonic, sleep
from typing import ParamSpec, TypeVar
from uuid import UUID, uuid4

from django.db import connection, transaction
from django.utils import timezone

from calculations.messages import Message, gettext_noop
from compliance.logbook.models import Entry, Reservation
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Busy

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

STEP = 1000
ABANDONED_AFTER = timedelta(seconds=15)
WAITS_SECONDS, PAUSE_SECONDS = 20, 0.05
BUSY = Message(
    (), gettext_noop("A large file is entering this logbook, so this was not stored. Try again in a moment.")
)

# A server has four threads, and one must stay free.
_waiting = BoundedSemaphore(2)


def require_unreserved(stable_id: UUID) -> None:
    if Reservation.objects.filter(stable=stable_id).exists():
        raise Busy([BUSY])


def patiently(write: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Try again while a logbook is reserved. Within a caller's transaction, waiting would hold its locks."""

    @wraps(write)
    def attempts(*arguments: Arguments.args, **options: Arguments.kwargs) -> Answer:
        deadline = monotonic() + WAITS_SECONDS
        while True:
            try:
                return write(*arguments, **options)
            except Busy:
                if connection.in_atomic_block or monotonic() > deadline or not _waiting.acquire(blocking=False):
                    raise
            try:
                clear_abandoned()
                sleep(5 * PAUSE_SECONDS)
            finally:
                _waiting.release()

    return attempts


@contextmanager
def step(reservation: Reservation) -> Iterator[Stable]:
    """One short transaction, for as long as nobody has taken the reservation for abandoned."""
    with transaction.atomic():
        stable = lock_stable(reservation.stable_id)
        own = Reservation.objects.filter(stable=stable, holder=reservation.holder)
        if not own.update(heard_at=timezone.now()):
            raise Busy([BUSY])
        yield stable


def give_up(reservation: Reservation) -> None:
    """Delete what was written under it, which no reader has seen."""
    unpublished = Entry.objects.of(reservation.stable_id).filter(sequence__gt=reservation.length)
    while True:
        with step(reservation):
            last = unpublished.order_by("-sequence").values_list("sequence", flat=True).first()
            if last is None:
                Reservation.objects.filter(stable=reservation.stable_id).delete()
                return
            unpublished.filter(sequence__gt=last - STEP).delete()
        sleep(PAUSE_SECONDS)  # SQLite keeps no queue for its lock, so others need a gap in which to take it.


def clear_abandoned() -> None:
    silent = Reservation.objects.filter(heard_at__lt=timezone.now() - ABANDONED_AFTER)
    for reservation in silent:
        reservation.holder = uuid4()
        if silent.filter(stable=reservation.stable_id).update(holder=reservation.holder, heard_at=timezone.now()):
            give_up(reservation)
