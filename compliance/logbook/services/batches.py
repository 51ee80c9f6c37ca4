"""Records that are entered together say so, and can be taken back together."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.records import NEVER, SHAPES, Record
from calculations.times import Moment
from compliance.accounts.models import User
from compliance.logbook import selectors
from compliance.logbook.models import Action
from compliance.logbook.services.appending import FORM, Origin, append, as_member, draft_record
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable

NO_TIME = Moment(NEVER)
# A bare date is stored as its noon, and the next noon is up to 25 hours later.
TWO_NOONS = timedelta(hours=36)


def together(batch_id: UUID) -> Origin:
    return replace(FORM, batch=str(batch_id))


def in_runs(records: Iterable[Record]) -> list[Record]:
    """Join what says the same of whole days in a row into one record."""
    joined: list[Record] = []
    last_like: dict[Record, int] = {}
    for record in sorted(records, key=lambda record: record.start):
        like = record._replace(start=NO_TIME, end=None)
        at = last_like.get(like) if SHAPES[record.kind].whole_days else None
        if at is not None and record.start.instant - (joined[at].end or joined[at].start).instant < TWO_NOONS:
            joined[at] = joined[at]._replace(end=record.end)
        else:
            last_like[like] = len(joined)
            joined.append(record)
    return joined


@transaction.atomic
def undo_batch(*, user: User, stable: Stable, batch_id: UUID) -> int:
    """Withdraw what still stands of it, apart from what an inspector corrected. Return how many records that is."""
    stable = lock_stable(stable.id)
    about = {"origin": FORM, "action": Action.WITHDRAW, "reason": _("Undone with all that was entered together")}
    drafts = [draft_record(stable, one.record, supersedes=one, **about) for one in selectors.batch(stable, batch_id)]
    append(stable, drafts, author=as_member(user, stable), at=timezone.now())
    return len(drafts)
