"""Importing a file, all or nothing, and taking an import back."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from hashlib import sha256
from itertools import islice
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.messages import Message, gettext_noop, shortened
from calculations.reading import Reading, open_file
from calculations.reading.grid import Sheet
from calculations.reading.results import Found
from calculations.reading.tables import Table
from calculations.reading.text import check_length
from compliance.accounts.models import User
from compliance.files import memory, planning, progress
from compliance.files.choices import Choices
from compliance.files.models import CHANNEL, Import
from compliance.files.reports import report_on
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.services.appending import Author, Origin, append, as_member, draft_record
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict
from compliance.web.readers import read_reason

ENTRIES_AT_A_TIME = 2000
READ_PERCENT, MATCHED_PERCENT = 10, 30


def receive(*, user: User, stable: Stable, file: UploadedFile) -> tuple[Import, list[Sheet]]:
    """Return an unsaved import and its sheets. A file that cannot even be opened is refused here."""
    require_member(user, stable.farm)
    name, content = name_and_content(file)
    upload = Import(stable=stable, user=user, name=name, content=content, sha256=sha256(content).hexdigest())
    return upload, open_file(content, name)


def name_and_content(file: UploadedFile) -> tuple[str, bytes]:
    check_length(file.size or 0)
    return "".join(filter(str.isprintable, file.name or ""))[-200:] or "?", file.read()


def read(upload: Import, sheets: list[Sheet] | None = None) -> Reading:
    sheets = open_file(bytes(upload.content), upload.name) if sheets is None else sheets
    reading = planning.read(upload.stable, sheets, Choices.from_json(upload.choices))
    progress.note(upload.id, READ_PERCENT)
    return reading


def preview(upload: Import, reading: Reading) -> planning.Plan:
    """Put a report on the import, without saving anything."""
    now = timezone.now()
    plan = planning.plan(upload.stable, reading, Choices.from_json(upload.choices), now)
    upload.report, upload.state = report_on(plan, now), Import.State.PREVIEWED
    return plan


@transaction.atomic
def store_import(upload: Import, reading: Reading) -> planning.Plan:
    """Match under the stable's lock, so that the same rows twice at once are stored once. Obstacles store nothing."""
    upload.stable = stable = lock_stable(upload.stable_id)
    author = as_member(upload.user, stable)
    plan = preview(upload, reading)
    progress.note(upload.id, MATCHED_PERCENT)
    if plan.obstacles:
        return plan
    memory.remember_assignments(stable.farm, plan.choices.assignments)
    memory.remember_answers(stable, reading)
    upload.state, upload.imported_at = Import.State.IMPORTED, timezone.now()
    if count := len(plan.match.new) + len(plan.corrections) + len(plan.removals):
        upload.first_entry = logbook.head(stable).length + 1
        upload.last_entry = upload.first_entry + count - 1
        for done in _append_all(stable, _drafts(upload, plan), author, upload.imported_at):
            progress.note(upload.id, MATCHED_PERCENT + (100 - MATCHED_PERCENT) * done // count)
        upload.save()
    return plan


@transaction.atomic
def withdraw_import(*, user: User, upload: Import, reason: object) -> int:
    """Withdraw what it added and undo what it changed. An inspector's entry, or a later correction of a record
    that was there before, stands. Returns the number of records concerned."""
    stable = lock_stable(upload.stable_id)
    author, why = as_member(user, stable), read_reason(reason)
    upload.refresh_from_db(fields=["state", "first_entry", "last_entry"])
    if upload.state == Import.State.WITHDRAWN:
        return 0
    if upload.state != Import.State.IMPORTED or upload.first_entry is None:
        raise Conflict([Message((), gettext_noop("This file has added nothing to the logbook."))])
    length = logbook.head(stable).length
    count = max(_append_all(stable, _taking_back(upload, stable, why), author, timezone.now()), default=0)
    upload.state, upload.withdrawn_from_entry, upload.withdrawn_to_entry = (
        Import.State.WITHDRAWN,
        length + 1,
        length + count,
    )
    upload.save(update_fields=["state", "withdrawn_from_entry", "withdrawn_to_entry", "changed_at"])
    return count


def _drafts(upload: Import, plan: planning.Plan) -> Iterator[Entry]:
    def origin(found: Found) -> Origin:
        return at(found.table, found.line, counts_declared=found.counts_declared)

    def at(table: Table, line: int, *, counts_declared: bool = False) -> Origin:
        return Origin(CHANNEL, upload.sha256, shortened(table.sheet.name) or None, line, counts_declared)

    for found in plan.match.new:
        yield draft_record(plan.stable, found.record, origin=origin(found))
    reason = _("Corrected from the file %(name)s") % {"name": upload.name}
    for found, stored in plan.corrections:
        record = found.record._replace(note=found.record.note or stored.record.note)
        yield draft_record(
            plan.stable, record, origin=origin(found), action=Action.CORRECT, supersedes=stored, reason=reason
        )
    reason = _("No longer in the file %(name)s") % {"name": upload.name}
    for stored, table, back_to in plan.removals:
        yield _going_back(plan.stable, stored, back_to, origin=at(table, table.header_line), reason=reason)


def _going_back(stable: Stable, entry: Entry, before: Entry | None, **fields: Any) -> Entry:
    """Draft the entry that makes a record what it was before, which may be nothing."""
    if before is None or before.is_withdrawn:
        return draft_record(stable, entry.record, action=Action.WITHDRAW, supersedes=entry, **fields)
    return draft_record(stable, before.record, action=Action.CORRECT, supersedes=entry, **fields)


def _taking_back(upload: Import, stable: Stable, reason: str) -> Iterator[Entry]:
    entries = logbook.entries(stable)
    own = entries.filter(sequence__range=(upload.first_entry, upload.last_entry))
    deciding = entries.prevailing(up_to=logbook.head(stable).length).exclude(author_role=AuthorRole.INSPECTOR)
    fields = {"origin": Origin(CHANNEL, upload.sha256), "reason": reason}
    added = own.filter(action=Action.ADD).values("record_id")
    for entry in deciding.filter(record_id__in=added).exclude(action=Action.WITHDRAW).iterator():
        yield _going_back(stable, entry, None, **fields)
    before: dict[object, Entry] = {entry.uid: entry for entry in entries.filter(uid__in=own.values("supersedes"))}
    gone = list(stable.imports.filter(state=Import.State.WITHDRAWN).values_list("first_entry", "last_entry"))
    for entry in deciding.filter(id__in=own.exclude(action=Action.ADD)):
        earlier: Entry | None = before[entry.supersedes]
        # What a withdrawn import put there does not come back.
        while earlier and any(earlier.sequence in range(first or 0, (last or 0) + 1) for first, last in gone):
            earlier = entries.filter(uid=earlier.supersedes).first() if earlier.supersedes else None
        if not entry.is_withdrawn or (earlier and not earlier.is_withdrawn):
            yield _going_back(stable, entry, earlier, **fields)


def _append_all(stable: Stable, drafts: Iterable[Entry], author: Author, now: datetime) -> Iterator[int]:
    """Yield how many are stored so far."""
    remaining, done = iter(drafts), 0
    while batch := list(islice(remaining, ENTRIES_AT_A_TIME)):
        append(stable, batch, author=author, at=now)
        done += len(batch)
        yield done
