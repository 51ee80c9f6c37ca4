"""Estimates. Nothing here writes."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calculations import rulesets
from calculations.measures import MEASURES
from calculations.measures.explaining import Why
from calculations.vocabulary import Category, Measure
from compliance.accounts.access import signed_in
from compliance.assessments.selectors import standing
from compliance.factors.explanations import derivation
from compliance.factors.forms import OriginForm, WhyForm
from compliance.factors.why_page import WhyPage
from compliance.factors.wording import as_given
from compliance.logbook.models import Entry
from compliance.logbook.selectors import enrolment
from compliance.registry.selectors import get_stable, stables
from compliance.web.forms import errors_into
from compliance.web.language import say

EXPLAINED: dict[str, Why] = {measure: one.why for measure, one in MEASURES.items() if one.why}


@require_safe
def why(request: HttpRequest, measure: str) -> HttpResponse:
    if measure not in EXPLAINED:
        raise Http404
    form, blocks = WhyForm(Measure(measure), EXPLAINED[measure], request.GET), []
    if form.is_valid():
        with errors_into(form):
            EXPLAINED[measure].explain(page := WhyPage(form.cleaned_data), form.cleaned_data)
            blocks = page.blocks
    context = {"form": form, "measure": measure, "measures": list(EXPLAINED), "document": {"blocks": blocks}}
    return render(request, "factors/why.html", context | _came_from(request))


def _came_from(request: HttpRequest) -> dict[str, Any]:
    """Find the stable to link back to. Whoever may not see that stable gets the page without the link."""
    origin = OriginForm(request.GET, stables(signed_in(request)))
    if not origin.is_valid():
        return {}
    entry = enrolment(**origin.cleaned_data)
    return {**origin.cleaned_data, "unlike": list(_unlike_the_page(entry)) if entry else []}


def _unlike_the_page(enrolment: Entry) -> Iterator[str]:
    if enrolment.details["rules"] != rulesets.DEFAULT:
        text = _("This stable earns under the rule set %(rules)s. The advised rate on this page is not its figure.")
        yield text % enrolment.details
    if enrolment.measure.why:
        yield from map(say, enrolment.measure.why.unlike(enrolment.details))


@require_safe
def why_for_a_stable(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    found = standing(get_stable(signed_in(request), stable_id), year)
    if found is None or (measure := found.enrolment.details["measure"]) not in EXPLAINED:
        raise Http404
    is_of_it = found.assessment and found.assessment.result["measure"] == measure
    own = EXPLAINED[measure].own_inputs(
        found.enrolment.details, found.assessment.result if found.assessment and is_of_it else {}
    )
    query = {name: value if isinstance(value, str) else as_given(value) for name, value in own.items()}
    return redirect(f"{reverse('why', args=[measure])}?{urlencode(query | {'stable': stable_id, 'year': year})}")


@require_safe
def factor(request: HttpRequest, rules_id: str, category: str) -> HttpResponse:
    if rules_id not in rulesets.ids() or category not in (rules := rulesets.load(rules_id)).emission_factors:
        raise Http404
    context = {
        "rules": rules,
        "category": category,
        "measures": [measure for measure in EXPLAINED if category in rules.fits.get(Measure(measure), ())],
        "document": {"blocks": list(derivation(rules, Category(category)))},
    }
    return render(request, "factors/factor.html", context)
