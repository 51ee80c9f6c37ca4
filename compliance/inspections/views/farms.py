"""What inspection adds to a farm and its stables."""

from datetime import timedelta
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.times import read_moment
from compliance.accounts.access import signed_in
from compliance.inspections.forms.area import MomentForm
from compliance.inspections.forms.cases import ForceMajeureForm
from compliance.inspections.forms.visits import InternalNoteForm
from compliance.inspections.history import AsItStood
from compliance.inspections.selectors import cases, visits
from compliance.inspections.services import force_majeure
from compliance.inspections.services.visits import add_note
from compliance.registry import selectors as registry
from compliance.registry.form_page import form_page
from compliance.web.forms import errors_into, posted
from compliance.web.pagination import page_of

MOMENTS_OFFERED = 5


@require_safe
def farm_inspections(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = registry.get_farm(user, farm_id)
    context = {
        "farm": farm,
        "visits": visits.visits(user).filter(farm=farm),
        "cases": cases.cases(user).filter(farm=farm),
        "notes": visits.internal_notes(user, farm),
        "page": None if user.is_inspector else page_of(request, farm.openings.select_related("user")),
    }
    return render(request, "inspections/farm.html", context)


def add_internal_note(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user, form = signed_in(request), InternalNoteForm(posted(request))
    farm, back = visits.get_farm_unnoticed(user, farm_id), reverse("add-note", args=[farm_id])

    def submit() -> str:
        add_note(user=user, farm=farm, **form.fields_with_id())
        return back

    return form_page(
        request, form, submit, "inspections/notes.html", farm=farm, notes=visits.internal_notes(user, farm)
    )


def record_force_majeure(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ForceMajeureForm(posted(request))
    stable = registry.get_stable(user, stable_id)

    def submit() -> str:
        recorded, _is_new = force_majeure.record_force_majeure(user=user, stable=stable, **form.fields_with_id())
        return reverse("stable-year", args=[stable.id, recorded.first_day.year])

    intro = _("It is shown beside the figure and on the statement, and never changes the figure.")
    return form_page(
        request, form, submit, title=_("Force majeure"), intro=intro, stable=stable, back=stable.get_absolute_url()
    )


@require_POST
def withdraw_force_majeure(request: HttpRequest, stable_id: UUID, force_majeure_id: UUID) -> HttpResponse:
    user = signed_in(request)
    recorded = get_object_or_404(registry.get_stable(user, stable_id).force_majeure, id=force_majeure_id)
    force_majeure.withdraw_force_majeure(user=user, recorded=recorded)
    return redirect("stable-year", stable_id, recorded.first_day.year)


@require_safe
def as_it_stood(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    stable = registry.get_stable(signed_in(request), stable_id)
    started = visits.started_visits().filter(farm=stable.farm).values_list("started_at", flat=True)[:MOMENTS_OFFERED]
    issued = stable.farm.statements.filter(year=year).values_list("issued_at", flat=True)[:MOMENTS_OFFERED]
    moments = [*((_("Visit"), at) for at in started), *((_("Statement"), at) for at in issued)]
    # A second on, so that what happened within that second is in it.
    offered = [(label, (at + timedelta(seconds=1)).astimezone(stable.zone)) for label, at in moments if at]
    form = MomentForm(
        request.GET or None, initial={"at": timezone.localtime(timezone=stable.zone).isoformat(timespec="minutes")}
    )
    context: dict[str, object] = {"stable": stable, "year": year, "form": form, "moments": offered}
    if form.is_valid():
        with errors_into(form):
            past = AsItStood(stable, year, read_moment(form.cleaned_data["at"], stable.zone, "at").instant)
            shows_records = "records" in request.GET
            page = page_of(request, past.records() if shows_records else past.changes(), 50)
            figures = [
                (_("At that moment"), past.then),
                (_("With the later changes"), past.with_hindsight),
                (_("Now"), past.now),
            ]
            context |= {"past": past, "page": page, "shows_records": shows_records, "figures": figures}
    return render(request, "inspections/as_it_stood.html", context)
