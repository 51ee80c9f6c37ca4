"""A finished visit's report is frozen in words at once, and signed as a PDF by a job or by whoever asks first."""

from typing import Any

from django.conf import settings
from django.db.models import Count, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from compliance.documents.pdf import as_data, typeset_data
from compliance.inspections.models import FrozenReport, Removal, SignedReport, Visit
from compliance.inspections.report import photos_of, visit_report
from compliance.statements.keys import installation_signer, signed
from compliance.web.templatetags.wording import when


def freeze(visit: Visit) -> None:
    """A visit that an earlier release finished is frozen by the first sweep after the upgrade."""
    now = timezone.now()
    for language in dict(settings.LANGUAGES).keys() - set(visit.reports.values_list("language", flat=True)):
        with translation.override(language):
            frozen = {"document": as_data(visit_report(visit)), "frozen_at": now}
        visit.reports.get_or_create(language=language, defaults=frozen)


def signed_report(visit: Visit, language: str) -> bytes:
    freeze(visit)
    report: FrozenReport = visit.reports.get(language=language)
    stored = SignedReport.objects.filter(report=report).first()
    if stored is None:
        signer = installation_signer()
        pdf = signed(typeset_data(_as_it_can_be_shown(report), photos_of(visit), report.frozen_at), signer)
        stored, _ = SignedReport.objects.get_or_create(
            report=report, defaults={"content": pdf, "signer": signer.fingerprint}
        )
    return bytes(stored.content)


def _as_it_can_be_shown(report: FrozenReport) -> dict[str, Any]:
    """Once a visit's photos are removed, its report is signed anew with the same words, and says so."""
    removal = Removal.objects.filter(id=report.visit_id).first()
    if removal is None:
        return dict(report.document)
    with translation.override(report.language):
        text = _("These photos were removed on %(date)s, after their term.") % {"date": when(removal.removed_at)}
    note = {"kind": "paragraph", "text": text, "tone": "warning"}
    return {
        **report.document,
        "blocks": [note if one["kind"] == "photos" else one for one in report.document["blocks"]],
    }


def unsigned_visits() -> QuerySet[Visit]:
    finished = Visit.objects.exclude(finished_at=None)
    return finished.alias(signed=Count("reports__signed")).filter(signed__lt=len(settings.LANGUAGES))
