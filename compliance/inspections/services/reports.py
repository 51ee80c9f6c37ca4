"""A finished visit's report is frozen in words at once, and signed as a PDF by a job or by whoever asks first."""

from django.conf import settings
from django.db.models import Count, QuerySet
from django.utils import timezone, translation

from compliance.documents.pdf import as_data, typeset_data
from compliance.inspections.models import FrozenReport, SignedReport, Visit
from compliance.inspections.report import photos_of, visit_report
from compliance.statements.keys import installation_signer, signed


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
        pdf = signed(typeset_data(report.document, photos_of(visit), report.frozen_at), signer)
        stored, _ = SignedReport.objects.get_or_create(
            report=report, defaults={"content": pdf, "signer": signer.fingerprint}
        )
    return bytes(stored.content)


def unsigned_visits() -> QuerySet[Visit]:
    finished = Visit.objects.exclude(finished_at=None)
    return finished.alias(signed=Count("reports__signed")).filter(signed__lt=len(settings.LANGUAGES))
