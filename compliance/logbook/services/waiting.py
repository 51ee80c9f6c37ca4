"""What a machine sends about a closed year waits, and enters the logbook when that year is reopened."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from django.utils import timezone

from calculations.messages import Message, gettext_noop
from calculations.records import parse_record
from compliance.logbook import selectors
from compliance.logbook.closed_years import closed_year_of, closed_years
from compliance.logbook.models import AuthorRole, WaitingRecord
from compliance.logbook.services.appending import API, Author, Logged, append, draft_record
from compliance.registry.models import Stable

WAITS = Message((), gettext_noop("This is about a closed year. It is kept, and counts once that year is reopened."))


def set_aside(stable: Stable, logged: Sequence[Logged], machine: Author, now: datetime) -> list[Logged]:
    """Return the same list, in which those that must wait are no longer `created`."""
    closed, waiting, answers = closed_years(stable), [], []
    for one in logged:
        entry = one.entry
        if one.created and (year := closed_year_of(entry.record, closed)):
            entry.author_role, entry.recorded_at = machine.role, now
            kept = {name: getattr(entry, name) for name in ("stable", "uid", "content_key", "device_time")}
            record = entry.record.as_dict(stable.zone)
            waiting.append(WaitingRecord(year=year.year, record=record, machine_id=machine.id, **kept))
            one = Logged(entry, False, [WAITS])
        answers.append(one)
    WaitingRecord.objects.bulk_create(waiting, ignore_conflicts=True)
    return answers


def let_in(stable: Stable) -> None:
    """Enter what need wait no longer. The caller holds the stable's lock."""
    closed, now = closed_years(stable), timezone.now()
    parsed = ((one, parse_record(one.record, stable.zone).record) for one in stable.waiting_records.all())
    free = [(one, record) for one, record in parsed if not closed_year_of(record, closed)]
    stored = selectors.entries(stable)
    known = set(stored.filter(content_key__in=stable.waiting_records.values("content_key")).values_list("content_key"))
    taken = set(stored.filter(uid__in=stable.waiting_records.values("uid")).values_list("uid", flat=True))
    for machine_id, group in groupby(free, lambda pair: pair[0].machine_id):
        drafts = []
        for one, record in group:
            if (one.content_key,) not in known:
                uid = None if one.uid in taken else one.uid
                drafts.append(draft_record(stable, record, origin=API, uid=uid, device_time=one.device_time))
            taken.add(one.uid)
            one.delete()
        append(stable, drafts, author=Author(machine_id, AuthorRole.MACHINE), at=now)
