from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from compliance.accounts.access import require_inspector, signed_in
from compliance.logbook import selectors, services
from compliance.logbook.forms.enrolment import EnrolmentForm
from compliance.logbook.services.holds import lift
from compliance.logbook.wording import hold_text
from compliance.permits.selectors import permit_for, permits
from compliance.permits.terms import PermitLine
from compliance.registry.form_page import form_page
from compliance.registry.models import Stable
from compliance.registry.selectors import get_own_stable, get_stable
from compliance.web.forms import ReasonForm, errors_into, posted, with_local_decimals


def enrol(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    if year not in services.enrolment_years(stable):
        raise Http404
    nearest = selectors.nearest_enrolment(stable, year)
    is_change = nearest is not None and nearest.year == year
    # Declarations are made anew each time, so they never start ticked.
    initial = {**with_local_decimals(nearest.latest_details), "declarations": []} if nearest else {}
    permit = permit_for(permits(stable.farm_id), year)
    line = permit.line_for(stable.id) if permit else None
    if line and not is_change:
        initial |= with_local_decimals(_as_permitted(line, initial))
    holds = selectors.holds_in(stable, year)
    initial |= with_local_decimals({hold.field: hold.value for hold in holds if not (hold.is_barred or is_change)})
    old = nearest.enrolment if nearest and is_change else None
    if "save" in request.POST:
        form = EnrolmentForm(request.POST, initial=initial, old=old)
    else:
        typed = {"interventions": [], **EnrolmentForm.typed_so_far(request.POST)} if request.POST else {}
        form = EnrolmentForm(None, initial=initial | typed, old=old)
    if form.is_valid():
        with errors_into(form):
            services.enrol(user=user, stable=stable, year=year, data=form.enrolment_data(), origin=services.FORM)
            messages.success(request, _("The stable is enrolled for %(year)s.") % {"year": year})
            is_first_run = year == stable.today().year and not selectors.records(stable).exists()
            return redirect("today") if is_first_run else redirect("stable-year", stable.id, year)
    context = {"form": form, "stable": stable, "year": year, "is_change": is_change, "nearest": nearest}
    context |= {"permit": permit, "line": line, "holds": holds}
    context["grants"] = stable.grants.standing().filter(decided_on__year__lte=year)
    return render(request, "logbook/enrolment_form.html", context)


def lift_hold(request: HttpRequest, stable_id: UUID, hold_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ReasonForm(posted(request))
    stable = get_stable(user, stable_id)
    hold = get_object_or_404(stable.holds, id=hold_id)
    require_inspector(user)

    def submit() -> Stable:
        lift(user=user, holds=stable.holds.filter(id=hold.id), **form.cleaned_data)
        return stable

    context = {"title": _("Lift this ruling"), "intro": hold_text(hold), "button": _("Lift")}
    return form_page(request, form, submit, stable=stable, back=stable.get_absolute_url(), **context)


def _as_permitted(line: PermitLine, earlier: Mapping[str, Any]) -> dict[str, Any]:
    """A farm that kept fewer places than it may is taken to go on doing so."""
    terms = {name: value for name, value in line.items() if value is not None}
    fewer = {"places": earlier["places"]} if earlier.get("places", line["places"]) < line["places"] else {}
    return terms | fewer | {"committed_percent": line["required_percent"] or earlier.get("committed_percent")}
