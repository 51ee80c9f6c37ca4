from io import BytesIO

from django.http import FileResponse, Http404

from compliance.permits.models import Permit
from compliance.web.filenames import stem_for


def decision_download(permit: Permit) -> FileResponse:
    """The PDF is someone else's, so it is only ever downloaded."""
    if not permit.decision_sha256:
        raise Http404
    return FileResponse(BytesIO(permit.decision), as_attachment=True, filename=f"{stem_for(permit.reference)}.pdf")
