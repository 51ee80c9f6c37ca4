from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from compliance.accounts.access import signed_in
from compliance.logbook import selectors, services
from compliance.logbook.forms.enrolment import EnrolmentForm
from compliance.logbook.services.amendments import require_not_an_inspectors
from compliance.registry.selectors import get_own_stable
from compliance.web.forms import errors_into, with_local_decimals


def enrol(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    if year not in services.enrolment_years(stable):
        raise Http404
    nearest = selectors.nearest_enrolment(stable, year)
    is_change = nearest is not None and nearest.year == year
    if nearest and is_change:
        require_not_an_inspectors(nearest)
    # Declarations are made anew each time, so they never start ticked.
    initial = {**with_local_decimals(nearest.latest_details), "declarations": []} if nearest else {}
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
    context["grants"] = stable.grants.standing().filter(decided_on__year__lte=year)
    return render(request, "logbook/enrolment_form.html", context)
