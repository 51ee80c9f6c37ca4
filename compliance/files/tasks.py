"""The web's uploads are read and imported by jobs, so that a large file shows its progress."""

from datetime import timedelta
from functools import partial
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from calculations import InvalidInput
from calculations.messages import Message, gettext_noop
from compliance.celery import app
from compliance.files import batches, progress, services
from compliance.files.choices import Choices
from compliance.files.models import Import
from compliance.files.reports import report_of_refusal
from compliance.logbook.services.reserving import clear_abandoned
from compliance.web import jobs
from compliance.web.errors import Busy

BUSY = [Import.State.READING, Import.State.IMPORTING]
UNUSED_FOR = timedelta(days=1)


class Overtaken(Exception):
    pass


def queue(upload: Import, state: Import.State, choices: Choices) -> None:
    upload.state, upload.choices = state, choices.as_json()
    upload.save()
    progress.note(upload.id, 0)
    transaction.on_commit(partial(jobs.queue, work_on_import, upload.id), robust=True)


@app.task
def work_on_import(import_id: str) -> None:
    upload = Import.objects.filter(id=UUID(import_id), state__in=BUSY).select_related("stable__farm", "user").first()
    if upload is None:
        return
    # A doubled job, or one that the user has overtaken with other choices, finds this empty and stores nothing.
    as_found = Import.objects.filter(id=upload.id, changed_at=upload.changed_at)

    def still_wanted() -> None:
        if not as_found.exists():
            raise Overtaken

    try:
        with progress.at_work_on(upload.id):
            reading = services.read(upload)
            if upload.state == Import.State.READING:
                services.preview(upload, reading)
            else:
                services.store_import(upload, reading, still_wanted)
    except (Busy, Overtaken):
        return
    except InvalidInput as error:
        upload.state, upload.report = Import.State.PREVIEWED, report_of_refusal(error.problems)
    except PermissionDenied:
        gone = Message((), gettext_noop("Whoever started this import no longer belongs to the farm."))
        upload.state, upload.report = Import.State.PREVIEWED, report_of_refusal([gone])
    done = {"state": upload.state, "report": upload.report, "imported_at": upload.imported_at}
    with transaction.atomic():
        is_current = as_found.update(**done, changed_at=timezone.now())
        if is_current and upload.state == Import.State.PREVIEWED and (stables := batches.remembered_stables(upload)):
            _itself, *others = batches.spread(upload, stables)
            upload.save(update_fields=["batch"])
            for other, choices in others:
                queue(other, Import.State.READING, choices)


@app.task
def sweep_imports() -> None:
    """Start lost jobs again, and drop the files that are evidence of nothing."""
    Import.objects.filter(first_entry=None, changed_at__lt=timezone.now() - UNUSED_FOR).delete()
    clear_abandoned()
    for import_id in Import.objects.filter(state__in=BUSY).values_list("id", flat=True):
        revive(import_id)


def revive(import_id: UUID) -> int:
    """Return how far an import's job is, and start another if it has not been heard of."""
    if progress.of(import_id) is None:
        progress.note(import_id, 0)
        jobs.queue(work_on_import, import_id)
    return progress.of(import_id) or 0
