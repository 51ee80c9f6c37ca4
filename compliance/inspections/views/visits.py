"""A visit, from its start to its report."""

from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from compliance.accounts.access import signed_in
from compliance.accounts.taps import takes_taps, to_be_kept
from compliance.inspections import downloads
from compliance.inspections.barn import Stop
from compliance.inspections.forms.visits import ChecklistForm, ConclusionForm
from compliance.inspections.selectors import visits as selectors
from compliance.inspections.selectors.cases import cases, still_open
from compliance.inspections.services import visits as services
from compliance.inspections.taps import store_tap
from compliance.inspections.views.observations import at_the_stable
from compliance.permits.selectors import permit_for, permits
from compliance.registry.form_page import form_page
from compliance.web.forms import posted, refusal_as_message


@require_safe
def visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    """While an inspector works on it, this is the page that their phone keeps. It holds every step."""
    user = signed_in(request)
    visit = selectors.get_visit(user, visit_id)
    farm, found, checks = visit.farm, list(selectors.observations(visit)), list(visit.checks.all())
    seen_in = {stable: [one for one in found if one.stable_id == stable.id] for stable in farm.stables.all()}
    context: dict[str, Any] = {"visit": visit, "farm": farm, "notes": selectors.internal_notes(user, farm)}
    if visit.finished_at or not user.is_inspector:
        checked = {stable: [one for one in checks if one.stable_id == stable.id] for stable in seen_in}
        context["stables"] = [(stable, checked[stable], seen) for stable, seen in seen_in.items()]
        return render(request, "inspections/visit.html", context | {"cases": cases(user).filter(visit=visit)})
    now, permit = timezone.now(), permit_for(permits(farm.id), visit.date.year)
    earlier = selectors.started_visits().filter(farm=farm, date__lte=visit.date).exclude(id=visit.id)
    context |= {
        "now": now,
        "permit": permit,
        "stops": [Stop(visit, stable, permit, seen, now) for stable, seen in seen_in.items()],
        "last_visit": earlier.order_by("-date", "-started_at").first(),
        "cases": still_open(cases(user)).filter(farm=farm),
        "conclusion_form": ConclusionForm(),
    }
    return to_be_kept(request, render(request, "inspections/barn/visit.html", context))


@takes_taps
def tap(request: HttpRequest, visit_id: UUID) -> None:
    user = signed_in(request)
    store_tap(user=user, visit=selectors.get_visit_to_work_on(user, visit_id), data=request.POST, files=request.FILES)


@require_POST
def start_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.start_visit(user=user, visit=selectors.get_visit(user, visit_id))
    return redirect("visit", visit_id)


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
    """This takes the checklist from a browser without scripts."""
    by, back = at_the_stable(request, visit_id, stable_id)
    if request.method != "POST":
        return redirect(back)
    form = ChecklistForm(request.POST, points=selectors.points_for(by["visit"], by["stable"]))

    def submit() -> str:
        services.fill_in_checklist(user=by["user"], visit=by["visit"], stable=by["stable"], outcomes=form.cleaned_data)
        return back

    return form_page(request, form, submit, title=_("Checklist"), stable=by["stable"], back=back)


@require_safe
def report(request: HttpRequest, visit_id: UUID) -> HttpResponseBase:
    with refusal_as_message(request):
        return downloads.report_download(signed_in(request), visit_id)
    return redirect("visit", visit_id)


@require_safe
def attachment(request: HttpRequest, attachment_id: UUID) -> FileResponse:
    return downloads.attachment_download(signed_in(request), attachment_id)
