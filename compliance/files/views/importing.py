from io import BytesIO
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST, require_safe

from calculations import InvalidInput
from compliance.accounts.access import signed_in
from compliance.files import labels, selectors, services, tasks
from compliance.files.choices import Choices
from compliance.files.forms import UploadForm
from compliance.files.models import Import
from compliance.logbook import selectors as logbook
from compliance.registry.access import role_at
from compliance.registry.selectors import get_own_stable, get_stable
from compliance.web.forms import errors_into, posted


def files(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id) if request.method == "POST" else get_stable(user, stable_id)
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_into(form):
            upload, _sheets = services.receive(user=user, stable=stable, file=form.cleaned_data["file"])
            tasks.queue(upload, Import.State.READING, Choices())
            return redirect(upload)
    context = {
        "stable": stable,
        "form": form if role_at(user, stable.farm) else None,
        "imports": selectors.imports(stable),
        "years": [entry.year for entry in logbook.enrolments([stable]).reverse()],
        "layouts": [
            (code, name, labels.EXPLANATIONS[code])
            for code, name in labels.LAYOUTS.items()
            if code in labels.FILLED_BY_HAND
        ],
    }
    return render(request, "files/files.html", context)


@require_POST
def withdraw(request: HttpRequest, stable_id: UUID, import_id: UUID) -> HttpResponse:
    user = signed_in(request)
    upload = selectors.get_import(user, get_own_stable(user, stable_id), import_id)
    try:
        count = services.withdraw_import(user=user, upload=upload, reason=request.POST.get("reason", ""))
    except InvalidInput as error:
        messages.error(request, error.problems[0].text(gettext))
    else:
        taken_back = ngettext("%(count)s record is taken back.", "%(count)s records are taken back.", count)
        messages.success(request, taken_back % {"count": count})
    return redirect(upload)


@require_safe
def original(request: HttpRequest, stable_id: UUID, import_id: UUID) -> HttpResponseBase:
    user = signed_in(request)
    upload = selectors.get_import(user, get_stable(user, stable_id), import_id)
    content = BytesIO(upload.content)
    return FileResponse(content, as_attachment=True, filename=upload.name, content_type="application/octet-stream")


@require_safe
def import_of_entry(request: HttpRequest, stable_id: UUID, sequence: int) -> HttpResponse:
    return redirect(selectors.get_import_of_entry(get_stable(signed_in(request), stable_id), sequence))
