from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from compliance.accounts.access import signed_in
from compliance.permits import selectors, services
from compliance.permits.downloads import decision_download
from compliance.permits.forms import PermitForm
from compliance.permits.models import Permit
from compliance.registry.form_page import form_page
from compliance.registry.selectors import get_farm
from compliance.web.forms import ReasonForm, posted, refusal_as_message


@require_safe
def permits(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    farm, year = get_farm(signed_in(request), farm_id), timezone.localdate().year
    found = list(selectors.permits(farm.id).select_related("author").prefetch_related("reviews__author"))
    context = {"farm": farm, "permits": found, "this_year": year, "in_force": selectors.permit_for(found, year)}
    return render(request, "permits/permits.html", context)


def enter_permit(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = get_farm(user, farm_id)
    form = PermitForm(request, farm, selectors.permits(farm.id).first())

    def submit() -> Permit:
        with form.errors_into_parts():
            sent = {"data": form.permit_data(), "decision": form.cleaned_data["decision"]}
            return services.enter_permit(user=user, farm=farm, **sent)[0]

    context = {"title": _("Enter a permit"), "farm": farm, "back": reverse("permits", args=[farm.id])}
    return form_page(request, form, submit, "permits/permit_form.html", **context)


@require_POST
def confirm_permit(request: HttpRequest, farm_id: UUID, permit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    permit = selectors.get_permit(user, farm_id, permit_id)
    with refusal_as_message(request):
        services.confirm_permit(user=user, permit=permit)
        messages.success(request, _("The permit is confirmed."))
    return redirect(permit)


def withdraw_permit(request: HttpRequest, farm_id: UUID, permit_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ReasonForm(posted(request))
    permit = selectors.get_permit(user, farm_id, permit_id)
    services.require_may_withdraw(user, permit)
    return form_page(
        request,
        form,
        lambda: services.withdraw_permit(user=user, permit=permit, **form.cleaned_data),
        title=_("Withdraw the permit %(reference)s") % {"reference": permit.reference},
        button=_("Withdraw"),
        farm=permit.farm,
        back=permit.get_absolute_url(),
    )


@require_safe
def decision(request: HttpRequest, farm_id: UUID, permit_id: UUID) -> FileResponse:
    return decision_download(selectors.get_permit(signed_in(request), farm_id, permit_id))
