from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from compliance.accounts.access import require_inspector, signed_in
from compliance.inspections import downloads
from compliance.inspections.forms.cases import CaseForm, StepForm
from compliance.inspections.models import Case, Service
from compliance.inspections.models.cases import AS_A_LETTER, CLOSING, StepKind
from compliance.inspections.selectors import cases as selectors
from compliance.inspections.selectors.visits import get_visit_to_work_on, internal_notes
from compliance.inspections.services import cases as services
from compliance.registry.form_page import form_page
from compliance.registry.models import Farm, ForceMajeure
from compliance.registry.selectors import get_stable
from compliance.web.forms import posted, refusal_as_message
from compliance.web.pagination import page_of

ANSWERS = (StepKind.RESPONSE, StepKind.REPLY, StepKind.OBJECTION)


@require_safe
def cases(request: HttpRequest) -> HttpResponse:
    found, shows_all = selectors.cases(signed_in(request)), "all" in request.GET
    listed = found if shows_all else selectors.most_pressing_first(found)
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
    services.note_reading(user=user, case=case)
    steps = services.next_steps(case, for_inspector=user.is_inspector)
    answer = next((kind for kind in steps if kind in ANSWERS), None)
    context = {
        "answer": answer,
        "answer_form": answer and StepForm(case=case, kind=answer),
        "case": case,
        "farm": case.farm,
        "next_steps": [(kind.value, kind.label, kind in CLOSING) for kind in steps if kind != answer],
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
    if kind in AS_A_LETTER and not all(map(Service.get().worded, ("legal_basis", "appeal"))):
        context["intro"] = _("An admin has not yet set the legal basis and route of appeal, so the letter lacks them.")
    return form_page(request, form, submit, back=case.get_absolute_url(), **context)


@require_safe
def paper(request: HttpRequest, case_id: UUID, step_id: UUID) -> HttpResponseBase:
    with refusal_as_message(request):
        return downloads.paper_download(signed_in(request), case_id, step_id)
    return redirect("case", case_id)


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
