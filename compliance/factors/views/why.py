"""Estimates. Nothing here writes."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from calculations import rulesets
from calculations.vocabulary import Category
from compliance.accounts.access import signed_in
from compliance.assessments.selectors import standing
from compliance.factors.explanations import EXPLANATIONS, derivation
from compliance.factors.forms import OriginForm, WhyForm
from compliance.factors.starting_points import own_inputs, unlike_the_estimate
from compliance.factors.wording import as_given
from compliance.logbook.selectors import enrolment
from compliance.registry.selectors import get_stable, stables
from compliance.web.forms import errors_into


@require_safe
def why(request: HttpRequest, measure: str) -> HttpResponse:
    if measure not in EXPLANATIONS:
        raise Http404
    form, blocks = WhyForm(measure, request.GET), []
    if form.is_valid():
        with errors_into(form):
            blocks = list(EXPLANATIONS[measure](form.cleaned_data))
    context = {"form": form, "measure": measure, "measures": list(EXPLANATIONS), "document": {"blocks": blocks}}
    return render(request, "factors/why.html", context | _came_from(request))


def _came_from(request: HttpRequest) -> dict[str, Any]:
    """For the way back. Whoever is sent the address, and may not see the stable, gets the page without it."""
    origin = OriginForm(request.GET, stables(signed_in(request)))
    if not origin.is_valid():
        return {}
    entry = enrolment(**origin.cleaned_data)
    return {**origin.cleaned_data, "unlike": list(unlike_the_estimate(entry.details)) if entry else []}


@require_safe
def why_for_a_stable(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    found = standing(get_stable(signed_in(request), stable_id), year)
    if found is None or (measure := found.enrolment.details["measure"]) not in EXPLANATIONS:
        raise Http404
    is_of_it = found.assessment and found.assessment.result["measure"] == measure
    own = own_inputs(found.enrolment.details, found.assessment.result if found.assessment and is_of_it else {})
    query = {name: value if isinstance(value, str) else as_given(value) for name, value in own.items()}
    return redirect(f"{reverse('why', args=[measure])}?{urlencode(query | {'stable': stable_id, 'year': year})}")


@require_safe
def factor(request: HttpRequest, rules_id: str, category: str) -> HttpResponse:
    if rules_id not in rulesets.ids() or category not in (rules := rulesets.load(rules_id)).emission_factors:
        raise Http404
    context = {
        "rules": rules,
        "category": category,
        "measures": [measure for measure in EXPLANATIONS if category in rules.fits.get(measure, ())],  # type: ignore[call-overload]
        "document": {"blocks": list(derivation(rules, Category(category)))},
    }
    return render(request, "factors/factor.html", context)
