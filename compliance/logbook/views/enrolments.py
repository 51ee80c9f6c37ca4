from collections import defaultdict
from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.enrolment import declarations_for
from calculations.messages import InvalidInput
from compliance.accounts.access import require_inspector, signed_in
from compliance.logbook import selectors, services
from compliance.logbook.forms.enrolment import EnrolmentForm
from compliance.logbook.new_year import carried_terms, left_behind
from compliance.logbook.services.holds import lift
from compliance.logbook.wording import ENROLMENT_LABELS, enrolment_facts, hold_text
from compliance.permits.selectors import permit_for, permits
from compliance.permits.terms import PermitLine, departures
from compliance.registry.form_page import form_page
from compliance.registry.models import Stable
from compliance.registry.selectors import get_own_farm, get_own_stable, get_stable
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
    options: dict[str, Any] = {
        "old": nearest.enrolment if nearest and is_change else None,
        "year": year,
        "others": [] if is_change else _others_to_enrol(stable, year),
        "barred": [hold.value for hold in holds if hold.is_barred and hold.field == "measure"],
    }
    if "save" in request.POST:
        form = EnrolmentForm(request.POST, initial=initial, **options)
    else:
        typed = EnrolmentForm.typed_so_far(request.POST) if request.POST else {}
        if "places" not in typed:
            typed["also"] = request.GET.getlist("also")
        form = EnrolmentForm(None, initial=initial | typed, **options)
    if form.is_valid():
        with errors_into(form):
            _enrol_all(request, year, {stable: form.enrolment_data()} | form.other_stables(), asked_about=stable)
            is_first_run = year == stable.today().year and not selectors.records(stable).exists()
            return redirect("today") if is_first_run else redirect("stable-year", stable.id, year)
    context = {"form": form, "stable": stable, "year": year, "is_change": is_change, "nearest": nearest}
    context |= {"permit": permit, "line": line, "holds": holds}
    context["grants"] = stable.grants.standing().filter(decided_on__year__lte=year)
    return render(request, "logbook/enrolment_form.html", context)


def carry_over(request: HttpRequest, farm_id: UUID, year: int) -> HttpResponse:
    farm = get_own_farm(signed_in(request), farm_id)
    enrolments = list(selectors.enrolments(farm.stables.all()))
    last = {entry.stable_id: entry for entry in enrolments if entry.year == year - 1}
    carried = {one: carried_terms(one, last[one.id], year) for one in left_behind(farm.stables.all(), enrolments, year)}
    if not carried:
        return redirect("farm-year", farm.id, year)
    form, declared = forms.Form(posted(request)), defaultdict(list)
    form.fields["stables"] = forms.MultipleChoiceField(choices=[(str(one.id), one.name) for one in carried])
    for stable, terms in carried.items():
        has_own_factor = terms["emission_factor"] is not None
        for code in declarations_for(
            terms["measure"], terms["floor"], terms["interventions"], has_own_factor=has_own_factor
        ):
            declared[code].append(stable.name)
    if form.is_valid():
        with errors_into(form):
            _enrol_all(
                request, year, {one: carried[one] for one in carried if str(one.id) in form.cleaned_data["stables"]}
            )
            return redirect("today")
    context = {
        "form": form,
        "farm": farm,
        "title": _("Enrol for %(year)s") % {"year": year},
        "intro": _("Untick a stable in which something has changed, and enrol that one on its own page."),
        "button": _("Declare and enrol") if declared else _("Enrol"),
        "back": reverse("today"),
        "stables": [(one, " · ".join(map(": ".join, enrolment_facts(terms)))) for one, terms in carried.items()],
        "declarations": list(declared.items()),
    }
    return render(request, "logbook/carry_over.html", context)


def _enrol_all(
    request: HttpRequest, year: int, terms: Mapping[Stable, object], asked_about: Stable | None = None
) -> None:
    """Enrol all or none. A refusal names its stable, unless the form's own fields are about that one."""
    enrolled = {}
    with transaction.atomic():
        for stable in sorted(terms, key=lambda stable: stable.id):
            try:
                by: dict[str, Any] = {"user": signed_in(request), "stable": stable, "origin": services.FORM}
                enrolled[stable] = services.enrol(year=year, data=terms[stable], **by).entry
            except InvalidInput as error:
                if stable == asked_about:
                    raise
                raise ValidationError([f"{stable}: {one.text(_)}" for one in error.problems]) from None
    done = ngettext("The stable is enrolled for %(year)s.", "The stables are enrolled for %(year)s.", len(enrolled))
    messages.success(request, done % {"year": year})
    permit = permit_for(permits(next(iter(terms)).farm_id), year)
    for stable, entry in enrolled.items():
        line = permit.line_for(stable.id) if permit else None
        if fields := [str(ENROLMENT_LABELS[one.field]) for one in departures(line, entry.details)] if line else []:
            warning = _("%(stable)s differs from its permit, and the statement will say so: %(fields)s.")
            messages.warning(request, warning % {"stable": stable, "fields": ", ".join(fields)})


def _others_to_enrol(stable: Stable, year: int) -> list[Stable]:
    enrolled = selectors.enrolments(stable.farm.stables.all()).filter(year=year).values("stable")
    others = stable.farm.stables.exclude(id=stable.id).exclude(id__in=enrolled)
    return [other for other in others if year in services.enrolment_years(other)]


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
