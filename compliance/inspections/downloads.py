"""Files, for the pages and the API alike."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from io import BytesIO
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import get_language, get_supported_language_variant
from django.utils.translation import gettext as _

from calculations.messages import Message, gettext_noop
from calculations.wording import labels
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.documents.pdf import typeset
from compliance.files.exports.spreadsheets import table_download
from compliance.inspections.models import Paper
from compliance.inspections.models.cases import AS_A_LETTER
from compliance.inspections.report import photos_of, visit_report
from compliance.inspections.selectors import cases, leads, visits
from compliance.inspections.services.cases import note_reading
from compliance.inspections.services.papers import signed_paper
from compliance.inspections.services.reports import signed_report
from compliance.inspections.wording import reasons
from compliance.statements.evidence.signing import UnusableKey
from compliance.web.errors import Conflict
from compliance.web.filenames import stem_for
from compliance.web.language import say

ROWS_AT_A_TIME = 5000


def report_download(user: User, visit_id: UUID) -> FileResponse:
    visit = visits.get_visit(user, visit_id)
    if visit.finished_at is None:
        pdf, name = typeset(replace(visit_report(visit), files=photos_of(visit))), visit.farm.name
    else:
        with _signing():
            pdf = signed_report(visit, get_supported_language_variant(get_language() or "en"))
        name = visit.reports.all()[0].document["subtitle"]
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{stem_for(name)}-{visit.date}.pdf")


def paper_download(user: User, case_id: UUID, step_id: UUID) -> FileResponse:
    """A letter is signed by whoever asks first. A referral's file is an inspector's, and is left to its job."""
    case = cases.get_case(user, case_id)
    paper = get_object_or_404(Paper, step=step_id, step__case=case)
    is_a_letter = paper.step.kind in AS_A_LETTER
    if not is_a_letter:
        require_inspector(user)
    if not (is_a_letter or paper.signed_at):
        raise Conflict([Message((), gettext_noop("The file is still being made. Try again in a minute."))])
    with _signing():
        content = signed_paper(paper)
    note_reading(user=user, case=case)
    name = f"{case.number}-{paper.step.number}-{paper.step.kind}.{'pdf' if is_a_letter else 'zip'}"
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


@contextmanager
def _signing() -> Iterator[None]:
    try:
        yield
    except UnusableKey:
        raise Conflict([Message((), gettext_noop("The installation’s signing key cannot be used."))]) from None


def attachment_download(user: User, attachment_id: UUID) -> FileResponse:
    """A photo was made by us and may be shown. A PDF is someone else's, and is only ever downloaded."""
    found = visits.get_attachment(user, attachment_id)
    content = BytesIO(found.content)
    return FileResponse(content, as_attachment=not found.is_photo, filename=found.name, content_type=found.media_type)


def work_list_download(user: User, wanted: dict[str, Any], ending: str) -> FileResponse:
    found = leads.work_list(user, **wanted)
    header = [
        *(_("Farm"), _("Address"), _("Province"), _("Stable"), _("Measure"), _("Commitment") + " (%)"),
        *(_("Earned") + " (%)", _("At stake") + " (kg)", _("Shortfall") + " (kg)", _("Last visit"), _("Why")),
        *(_("Logged in time") + " (%)", _("Enterprise number"), _("Farm number"), _("Herd number")),
        *(f"{title} (kg)" for title in (_("Without measures"), _("Required"), _("Avoided"), _("Logged in time"))),
        _("Emitted") + " (kg)",
    ]
    listed = list(found)
    batches = (listed[first : first + ROWS_AT_A_TIME] for first in range(0, len(listed), ROWS_AT_A_TIME))
    rows = [_cells(row) for batch in batches for row in leads.rows(batch, wanted["year"])]
    widths = [30, 30, 16, 20, 22, 14, 12, 14, 14, 14, 90, *[18] * 9]
    return table_download(_("Work list"), wanted["year"], ending, header, rows, widths)


def _cells(row: leads.Row) -> list[object]:
    lead, farm = row.lead, row.lead.farm
    return [
        *(farm.name, farm.address, farm.get_province_display(), lead.stable.name, say(labels.MEASURES[lead.measure])),
        Decimal(lead.committed_percent) if lead.committed_percent else None,
        *(lead.reduction_percent, lead.stake_kg, lead.shortfall_kg, row.last_visit),
        "; ".join(reason.text for reason in reasons(row)),
        *(lead.timely_percent, farm.enterprise_number, farm.farm_number, farm.herd_number),
        *(lead.baseline_kg, lead.required_kg, lead.avoided_kg, lead.timely_kg, lead.baseline_kg - lead.avoided_kg),
    ]
