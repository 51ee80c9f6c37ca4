"""Recording what is seen, and the farm's answer."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.accounts.access import require_inspector, signed_in
from compliance.inspections.forms import visits as forms
from compliance.inspections.models import Observation
from compliance.inspections.selectors import visits as selectors
from compliance.inspections.services import observations as services
from compliance.logbook.services import FORM
from compliance.registry.access import require_member
from compliance.registry.form_page import form_page
from compliance.web.forms import ReasonForm, posted


def observe(request: HttpRequest, visit_id: UUID, stable_id: UUID) -> HttpResponse:
    by, back = at_the_stable(request, visit_id, stable_id)
    if by["visit"].finished_at and request.method != "POST":
        return redirect(by["visit"])
    enrolment = selectors.enrolment_for(by["visit"], by["stable"])
    now = timezone.localtime(timezone=by["stable"].zone).isoformat(timespec="minutes")
    measure = enrolment.details["measure"] if enrolment else None
    form = forms.ObservationForm(
        posted(request),
        request.FILES or None,
        measure=measure,
        days=[by["visit"].date],
        initial={"start": now, "kind": request.GET.get("kind")},
    )

    def submit() -> str:
        services.observe(**by, **form.fields_with_id())
        return back

    intro = _(
        "Animals inside, soiling, disturbed litter and active ventilation enter the logbook and change the figure."
    )
    return form_page(
        request, form, submit, title=_("Record an observation"), intro=intro, stable=by["stable"], back=back
    )


def add_photos(request: HttpRequest, visit_id: UUID, observation_id: UUID) -> HttpResponse:
    user, form = signed_in(request), forms.PhotosForm(posted(request), request.FILES or None)
    observation = selectors.get_observation(user, visit_id, observation_id)
    require_inspector(user)
    return _about(
        request,
        observation,
        form,
        _("Add photos"),
        lambda: services.add_photos(user=user, observation=observation, **form.cleaned_data),
    )


def withdraw(request: HttpRequest, visit_id: UUID, observation_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ReasonForm(posted(request))
    observation = selectors.get_observation(user, visit_id, observation_id)
    require_inspector(user)
    by: dict[str, Any] = {"user": user, "observation": observation, "origin": FORM}
    return _about(
        request, observation, form, _("Withdraw"), lambda: services.withdraw_observation(**by, **form.cleaned_data)
    )


def reply(request: HttpRequest, visit_id: UUID, observation_id: UUID) -> HttpResponse:
    user, form = signed_in(request), forms.ReplyForm(posted(request))
    observation = selectors.get_observation(user, visit_id, observation_id)
    require_member(user, observation.visit.farm)
    return _about(
        request,
        observation,
        form,
        _("Respond"),
        lambda: services.reply(user=user, observation=observation, **form.fields_with_id()),
    )


def at_the_stable(request: HttpRequest, visit_id: UUID, stable_id: UUID) -> tuple[dict[str, Any], str]:
    user = signed_in(request)
    visit = selectors.get_visit_to_work_on(user, visit_id)
    by = {"user": user, "visit": visit, "stable": selectors.get_stable_at(user, visit, stable_id), "origin": FORM}
    return by, f"{visit.get_absolute_url()}#stable-{stable_id}"


def _about(
    request: HttpRequest, observation: Observation, form: BaseForm, title: str, act: Callable[[], object]
) -> HttpResponse:
    back = observation.visit.get_absolute_url()

    def submit() -> str:
        act()
        return back

    context = {"title": title, "observation": observation, "stable": observation.stable, "back": back}
    return form_page(request, form, submit, "inspections/ruling.html", **context)
