"""Files, for the pages and the API alike."""

from io import BytesIO
from uuid import UUID

from django.http import FileResponse, Http404

from compliance.accounts.models import User
from compliance.documents.pdf import typeset
from compliance.factors import selectors
from compliance.factors.report import campaign_report
from compliance.factors.results import Results
from compliance.web.filenames import stem_for


def report_download(user: User, campaign_id: UUID) -> FileResponse:
    campaign = selectors.get_campaign(user, campaign_id)
    pdf = typeset(campaign_report(Results(user, campaign)))
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{stem_for(campaign.name)}.pdf")


def series_download(user: User, campaign_id: UUID, stable_id: UUID, number: int) -> FileResponse:
    day = selectors.get_site(user, campaign_id, stable_id, number).measurements.filter(number=number).last()
    if day is None or not day.series:
        raise Http404
    content = BytesIO(day.content)
    return FileResponse(
        content, as_attachment=True, filename=day.series["name"], content_type="application/octet-stream"
    )
