"""Importing a file, all or nothing, and taking an import back."""

from collections.abc import Callable, Iterator
from hashlib import sha256
from typing import Any

from django.core.files.uploadedfile import UploadedFile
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
from compliance.logbook.services.appending import Origin, draft_record
from compliance.logbook.services.reserving import STEP, patiently
from compliance.logbook.services.stepwise import Change
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.web.errors import Conflict
from compliance.web.readers import read_reason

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


@patiently
def store_import(upload: Import, reading: Reading, still_wanted: Callable[[], None] = lambda: None) -> planning.Plan:
    """Obstacles store nothing. The same rows twice at once are stored once, as the second is matched again."""
    change = Change(upload.user, upload.stable)
    upload.stable = stable = change.stable
    plan, now = preview(upload, reading), timezone.now()
    progress.note(upload.id, MATCHED_PERCENT)
    if plan.obstacles:
        return plan
    count = len(plan.match.new) + len(plan.corrections) + len(plan.removals)

    def tell(done: int) -> None:
        progress.note(upload.id, MATCHED_PERCENT + (100 - MATCHED_PERCENT) * done // count)

    with change.publishing(_drafts(upload, plan), at=now, is_upset_by=plan.is_upset_by, progress=tell) as written:
        still_wanted()
        memory.remember_assignments(stable.farm, plan.choices.assignments)
        memory.remember_answers(stable, reading)
        upload.state, upload.imported_at = Import.State.IMPORTED, now
        if written:
            upload.first_entry, upload.last_entry = written[0], written[-1]
            upload.save()
    return plan


@patiently
def withdraw_import(*, user: User, upload: Import, reason: object) -> int:
    """Withdraw what it added and undo what it changed, and return the number of records concerned.

    An inspector's entry, or a later correction of a record that was there before, stands.
    """
    change, why = Change(user, upload.stable), read_reason(reason)
    upload.refresh_from_db(fields=["state", "first_entry", "last_entry"])
    if upload.state == Import.State.WITHDRAWN:
        return 0
    if upload.state != Import.State.IMPORTED or upload.first_entry is None:
        raise Conflict([Message((), gettext_noop("This file has added nothing to the logbook."))])
    with change.publishing(_taking_back(upload, change.stable, why), at=timezone.now()) as written:
        upload.state = Import.State.WITHDRAWN
        upload.withdrawn_from_entry, upload.withdrawn_to_entry = written.start, written.stop - 1
        upload.save(update_fields=["state", "withdrawn_from_entry", "withdrawn_to_entry", "changed_at"])
    return len(written)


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
    assert upload.first_entry is not None
    assert upload.last_entry is not None
    for first in range(upload.first_entry, upload.last_entry + 1, STEP):
        added = entries.filter(action=Action.ADD, sequence__range=(first, min(first + STEP - 1, upload.last_entry)))
        for entry in deciding.filter(record_id__in=added.values("record_id")).exclude(action=Action.WITHDRAW):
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
