from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from compliance.accounts.access import signed_in
from compliance.accounts.forms import TokenForm
from compliance.accounts.selectors import machine_tokens
from compliance.accounts.services import issue_token, revoke_token
from compliance.registry.access import role_at
from compliance.registry.selectors import get_own_stable
from compliance.web.forms import posted
from compliance.web.links import absolute_url


def machines(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        form, secret = TokenForm(), issue_token(user=user, stable_id=stable.id, **form.cleaned_data)
    context = {
        "stable": stable,
        "form": form,
        "secret": secret,
        "address": absolute_url(request, reverse("api-records", args=[stable.id])),
        "machines": [
            (token, token.user.is_active and role_at(token.user, stable.farm)) for token in machine_tokens(stable.id)
        ],
    }
    return render(request, "logbook/machines.html", context)


@require_POST
def revoke_machine(request: HttpRequest, stable_id: UUID, machine_id: UUID) -> HttpResponse:
    stable = get_own_stable(signed_in(request), stable_id)
    revoke_token(token=get_object_or_404(machine_tokens(stable.id), id=machine_id))
    messages.success(request, _("The token is revoked."))
    return redirect("machines", stable.id)
