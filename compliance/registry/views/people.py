from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from compliance.accounts.access import signed_in
from compliance.registry import selectors, services
from compliance.registry.access import require_farmer, require_owner, role_at
from compliance.registry.forms import HandoverForm, InvitationForm
from compliance.registry.mails import mail_invitation
from compliance.registry.models import FarmRole
from compliance.web.forms import errors_into, posted
from compliance.web.links import absolute_url


@require_safe
def farm_details(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    is_owner = role_at(user, farm) == FarmRole.OWNER
    context = {
        "farm": farm,
        "is_owner": is_owner,
        "people": selectors.people(farm),
        "changes": selectors.changes(farm),
        "invitations": selectors.open_invitations().filter(farm=farm) if is_owner else [],
    }
    return render(request, "registry/farm_details.html", context)


def invite(request: HttpRequest, farm_id: UUID, *, handover: bool = False) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    require_owner(user, farm)
    form = (HandoverForm if handover else InvitationForm)(posted(request))
    if form.is_valid():
        with errors_into(form):
            role = FarmRole.OWNER if handover else form.cleaned_data["role"]
            invitation, secret = services.invite(user=user, farm=farm, email=form.cleaned_data["email"], role=role)
            link = absolute_url(request, reverse("invitation", args=[secret]))
            context = {
                "farm": farm,
                "invitation": invitation,
                "link": link,
                "mailed": mail_invitation(invitation, link),
            }
            return render(request, "registry/invitation_link.html", context)
    return render(request, "registry/invitation_form.html", {"form": form, "farm": farm, "handover": handover})


@require_POST
def cancel_invitation(request: HttpRequest, farm_id: UUID, invitation_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    services.cancel_invitation(user=user, invitation=get_object_or_404(farm.invitations, id=invitation_id))
    messages.success(request, _("The invitation is cancelled."))
    return redirect("farm-details", farm.id)


def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    user = signed_in(request)
    invitation = selectors.get_invitation(user, secret)
    require_farmer(user)
    if request.method == "POST":
        return redirect(services.accept_invitation(user=user, secret=secret))
    return render(request, "registry/invitation.html", {"invitation": invitation})


@require_POST
def remove_member(request: HttpRequest, farm_id: UUID, membership_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    membership = get_object_or_404(selectors.people(farm), id=membership_id)
    services.remove_member(user=user, membership=membership)
    messages.success(request, _("%(person)s no longer belongs to the farm.") % {"person": membership.user})
    return redirect("home") if membership.user == user else redirect("farm-details", farm.id)
