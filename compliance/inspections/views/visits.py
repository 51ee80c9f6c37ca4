"""A visit, from its planning to its report."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.vocabulary import Kind
from compliance.accounts.access import signed_in
from compliance.inspections import downloads
from compliance.inspections.forms.visits import ChecklistForm, ConclusionForm, PlanForm
from compliance.inspections.models import Check, Visit
from compliance.inspections.selectors import visits as selectors
from compliance.inspections.services import visits as services
from compliance.logbook import selectors as logbook
from compliance.permits.selectors import permit_for, permits
from compliance.registry.form_page import form_page
from compliance.web.forms import posted, refusal_as_message
from compliance.web.pagination import page_of

PASSES_SHOWN, OTHERS_SHOWN = 4, 6


@require_safe
def visits(request: HttpRequest) -> HttpResponse:
    return render(request, "inspections/visits.html", {"page": page_of(request, selectors.visits(signed_in(request)))})


def plan_visit(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm_unnoticed(user, farm_id)
    form = PlanForm(posted(request), initial={"date": timezone.localdate()})
    unfinished = farm.visits.filter(finished_at=None)

    def submit() -> Visit:
        visit = unfinished.filter(inspector=user, date=form.cleaned_data["date"]).first()
        visit = visit or services.plan_visit(user=user, farm=farm, **form.fields_with_id())[0]
        return services.start_visit(user=user, visit=visit) if "start" in request.POST else visit

    return form_page(request, form, submit, "inspections/plan.html", farm=farm, unfinished=unfinished)


@require_safe
def visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    visit = selectors.get_visit(user, visit_id)
    found, checks = list(selectors.observations(visit)), list(visit.checks.all())
    stables = [
        (
            stable,
            [one for one in checks if one.stable_id == stable.id],
            [one for one in found if one.stable_id == stable.id],
        )
        for stable in (visit.farm.stables.all() if visit.started_at else ())
    ]
    context = {
        "visit": visit,
        "farm": visit.farm,
        "stables": stables,
        "notes": selectors.internal_notes(user, visit.farm),
    }
    return render(request, "inspections/visit.html", context)


@require_POST
def start_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.start_visit(user=user, visit=selectors.get_visit(user, visit_id))
    return redirect("visit", visit_id)


@require_POST
def cancel_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.cancel_visit(user=user, visit=selectors.get_visit(user, visit_id))
        messages.success(request, _("The visit is cancelled."))
    return redirect("visits")


def finish_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ConclusionForm(posted(request))
    visit = selectors.get_visit_to_work_on(user, visit_id)
    return form_page(
        request,
        form,
        lambda: services.finish_visit(user=user, visit=visit, **form.cleaned_data),
        title=_("Finish the visit"),
        intro=_("Its report is then frozen and signed, and nothing can be added to it."),
        button=_("Finish the visit"),
        farm=visit.farm,
        back=visit.get_absolute_url(),
    )


def stable_at_visit(request: HttpRequest, visit_id: UUID, stable_id: UUID) -> HttpResponse:
    user, now = signed_in(request), timezone.now()
    visit = selectors.get_visit_to_work_on(user, visit_id)
    stable = selectors.get_stable_at(user, visit, stable_id)
    outcomes = dict(visit.checks.filter(stable=stable).values_list("point", "outcome"))
    points, permit = selectors.points_for(visit, stable), permit_for(permits(visit.farm_id), visit.date.year)
    form = ChecklistForm(posted(request), points=points, initial=outcomes)

    def submit() -> str:
        services.fill_in_checklist(user=user, visit=visit, stable=stable, outcomes=form.cleaned_data)
        then = request.POST.get("then", "")
        return then if then.startswith(visit.get_absolute_url()) and then.isprintable() else request.path

    passes = logbook.records(stable, kind=Kind.CLEANING)[:PASSES_SHOWN]
    others = logbook.records(stable).exclude(kind=Kind.CLEANING)[:OTHERS_SHOWN]
    context = {
        "visit": visit,
        "stable": stable,
        "now": now,
        "enrolment": selectors.enrolment_for(visit, stable),
        "last_enrolment": selectors.last_enrolment_for(visit, stable),
        "failed": [point for point in points if outcomes.get(point.code) == Check.Outcome.NOT_AS_REQUIRED],
        "permit": permit,
        "line": permit and permit.line_for(stable.id),
        "holds": logbook.holds_in(stable, visit.date.year),
        "claims": selectors.claims_at(stable, now),
        "latest": sorted([*passes, *others], key=lambda entry: entry.start, reverse=True),
        "observations": selectors.observations(visit).filter(stable=stable),
    }
    done = "" if request.POST.get("then") else _("Saved.")
    return form_page(request, form, submit, "inspections/stable.html", done=done, **context)


@require_safe
def report(request: HttpRequest, visit_id: UUID) -> HttpResponseBase:
    with refusal_as_message(request):
        return downloads.report_download(signed_in(request), visit_id)
    return redirect("visit", visit_id)


@require_safe
def attachment(request: HttpRequest, attachment_id: UUID) -> FileResponse:
    return downloads.attachment_download(signed_in(request), attachment_id)
