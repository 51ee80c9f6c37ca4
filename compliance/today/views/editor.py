from datetime import date
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.wording import labels
from compliance.accounts.access import signed_in
from compliance.assessments.cases import current_view
from compliance.logbook import selectors as logbook
from compliance.logbook.closed_years import acceptances
from compliance.registry.models import Stable
from compliance.registry.selectors import get_own_stable
from compliance.sensors import gates
from compliance.today import floor
from compliance.today.day_forms import CARRIED_DOWN, GrazingDayForm
from compliance.today.editor import Editor
from compliance.web.forms import errors_into, posted, refusal_as_message
from compliance.web.language import LANGUAGE, say


def fill_in(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    enrolment = logbook.enrolment(stable, year)
    if enrolment is None or year in acceptances(stable.farm_id):
        return redirect("stable-year", stable.id, year)
    editor, is_saving = Editor(stable, enrolment, posted(request)), "save" in request.POST
    if is_saving:
        with errors_into(editor.picker):
            if batch_id := editor.save(user):
                return _saved(request, reverse("fill-in", args=[stable.id, year]), stable.id, batch_id)
    context = {"stable": stable, "year": year, "editor": editor, "view": current_view(stable, year)}
    return render(request, "today/editor.html", context | {"has_effect": not is_saving and editor.read()})


@require_POST
def confirm_floor(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    with refusal_as_message(request):
        if batch_id := floor.confirm(user=user, stable=stable, shown=request.POST.get("days", "").split()):
            return _saved(request, reverse("today"), stable.id, batch_id)
    return redirect("today")


@require_POST
def confirm_windows(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user, form = signed_in(request), GrazingDayForm(request.POST)
    stable = get_own_stable(user, stable_id)
    herd, sick_bay = (form.cleaned_data.get(name) if form.is_valid() else None for name in CARRIED_DOWN)
    counts = {"herd": herd, "sick_bay": sick_bay, "out": max((herd or 0) - (sick_bay or 0), 0)}
    with refusal_as_message(request):
        if batch_id := gates.confirm(user=user, stable=stable, keys=request.POST.getlist("windows"), counts=counts):
            _say_what_is_lost(request, stable, batch_id)
            return _saved(request, reverse("today"), stable.id, batch_id)
    return redirect("today")


def _say_what_is_lost(request: HttpRequest, stable: Stable, batch_id: UUID) -> None:
    """A gate knows nothing of the floor, which a farm that scrapes by hand still has to log."""
    view, ids = current_view(stable, stable.today().year), {one.record.id for one in logbook.batch(stable, batch_id)}
    for cause in view.causes() if view else ():
        if days := [one["date"] for one in cause.findings if any(record.get("id") in ids for record in one["records"])]:
            what = f"{say(labels.FINDINGS[cause.code])}: {', '.join(map(LANGUAGE.day, days))}."
            week = reverse("week", args=[stable.id, date.fromisoformat(days[0])])
            messages.warning(request, format_html('{} <a href="{}">{}</a>', what, week, _("Week grid")))


def _saved(request: HttpRequest, then: str, stable_id: UUID, batch_id: UUID) -> HttpResponse:
    undo = reverse("undo-batch", args=[stable_id, batch_id])
    messages.success(request, format_html('{} <a href="{}">{}</a>', _("Saved in the logbook."), undo, _("Undo")))
    return redirect(then)
