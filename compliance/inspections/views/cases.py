from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from compliance.accounts.access import require_inspector, signed_in
from compliance.inspections.forms.cases import CaseForm, StepForm
from compliance.inspections.models import Case
from compliance.inspections.models.cases import CLOSING, StepKind
from compliance.inspections.selectors import cases as selectors
from compliance.inspections.selectors.visits import get_visit_to_work_on, internal_notes
from compliance.inspections.services import cases as services
from compliance.registry.form_page import form_page
from compliance.registry.models import Farm, ForceMajeure
from compliance.registry.selectors import get_stable
from compliance.web.forms import posted
from compliance.web.pagination import page_of


@require_safe
def cases(request: HttpRequest) -> HttpResponse:
    found, shows_all = selectors.cases(signed_in(request)), "all" in request.GET
    listed = found if shows_all else selectors.most_pressing_first(selectors.still_open(found))
    return render(request, "inspections/cases.html", {"page": page_of(request, listed), "shows_all": shows_all})


def case_from_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    visit = get_visit_to_work_on(signed_in(request), visit_id)
    return _open_case(request, visit.farm, visit.get_absolute_url(), visit=visit)


def case_from_shortfall(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    stable = get_stable(signed_in(request), stable_id)
    require_inspector(signed_in(request))
    subject = _("Shortfall in %(year)s") % {"year": year}
    return _open_case(request, stable.farm, stable.get_absolute_url(), subject, stable=stable, year=year)


@require_safe
def case(request: HttpRequest, case_id: UUID) -> HttpResponse:
    user = signed_in(request)
    case = selectors.get_case(user, case_id)
    context = {
        "case": case,
        "farm": case.farm,
        "next_steps": [
            (kind.value, kind.label, kind in CLOSING)
            for kind in services.next_steps(case, for_inspector=user.is_inspector)
        ],
        "force_majeure_periods": ForceMajeure.objects.filter(stable__farm=case.farm).standing_in(case.year or 0),
        "notes": internal_notes(user, case.farm),
    }
    return render(request, "inspections/case.html", context)


def take_step(request: HttpRequest, case_id: UUID, step: str) -> HttpResponse:
    user = signed_in(request)
    case = selectors.get_case(user, case_id)
    if step not in StepKind.values:
        raise Http404
    kind = StepKind(step)
    services.role_for(user, case, kind)
    if request.method != "POST" and (obstacle := services.obstacle_to(case, kind)):
        messages.warning(request, obstacle.text(_))
        return redirect(case)
    form = StepForm(posted(request), request.FILES or None, case=case, kind=kind)

    def submit() -> Case:
        services.take_step(user=user, case=case, kind=kind, **form.fields_with_id())
        return case

    button = _("Close the case") if kind in CLOSING else _("Save")
    context: dict[str, Any] = {"title": kind.label, "intro": case.subject, "button": button, "farm": case.farm}
    return form_page(request, form, submit, back=case.get_absolute_url(), **context)


def _open_case(request: HttpRequest, farm: Farm, back: str, subject: str = "", **origin: Any) -> HttpResponse:
    form = CaseForm(posted(request), initial={"subject": subject})
    if "year" in origin:
        del form.fields["year"]
    else:
        form.fields["year"].initial = origin["visit"].date.year
    return form_page(
        request,
        form,
        lambda: services.open_case(user=signed_in(request), **origin, **form.fields_with_id())[0],
        title=_("Open a case"),
        button=_("Open a case"),
        farm=farm,
        back=back,
    )
