"""A change of any size, which counts whole or not at all. It is worked out and hashed outside the lock."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import islice
from uuid import uuid4

from django.db import DatabaseError, transaction
from django.utils import timezone

from compliance.accounts.models import User
from compliance.logbook import closed_years, selectors
from compliance.logbook.models import Entry, Reservation
from compliance.logbook.querysets import EntryQuerySet
from compliance.logbook.services import reserving
from compliance.logbook.services.appending import as_member, chained
from compliance.logbook.services.inserting import insert
from compliance.logbook.signals import entries_appended
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Busy


class Change:
    """Begin one before reading the logbook. It raises `Busy` if what was read no longer holds by the time it writes."""

    def __init__(self, user: User, stable: Stable) -> None:
        reserving.require_unreserved(stable.id)
        self.stable = Stable.objects.select_related("farm").get(id=stable.id)
        self._user, self._author = user, as_member(user, self.stable)
        self._premises, self._length = _premises(self.stable), selectors.head(self.stable).length

    @contextmanager
    def publishing(
        self,
        drafts: Iterable[Entry],
        *,
        at: datetime,
        is_upset_by: Callable[[EntryQuerySet], bool] = EntryQuerySet.exists,
        progress: Callable[[int], None] = lambda _done: None,
    ) -> Iterator[range]:
        """Write the drafts, and yield their sequence numbers in the transaction that makes them count."""
        with transaction.atomic():
            reserving.require_unreserved(lock_stable(self.stable.id).id)
            before = head = selectors.head(self.stable)
            if is_upset_by(selectors.entries(self.stable).filter(sequence__gt=self._length)):
                raise Busy([reserving.BUSY])
            held = Reservation.objects.create(
                stable=self.stable, length=head.length, holder=uuid4(), heard_at=timezone.now()
            )
        try:
            remaining = iter(drafts)
            while batch := list(islice(remaining, reserving.STEP)):
                rows = chained(self.stable, batch, head, author=self._author, at=at)
                with reserving.step(held):
                    insert(rows)
                head = selectors.Head(batch[-1].sequence, batch[-1].hash)
                progress(head.length - before.length)
            with reserving.step(held) as stable:
                if (as_member(self._user, stable), _premises(stable)) != (self._author, self._premises):
                    raise Busy([reserving.BUSY])
                yield range(before.length + 1, head.length + 1)
                Reservation.objects.filter(stable=stable).delete()
                if head != before:
                    entries_appended.send(Entry, stable_id=stable.id)
        except Exception:
            # If this fails too, the reservation is soon taken for abandoned.
            with suppress(Busy, DatabaseError):
                reserving.give_up(held)
            raise


def _premises(stable: Stable) -> object:
    return stable.timezone, stable.retired_on, closed_years.closed_years(stable)
