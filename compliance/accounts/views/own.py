"""A user's own account."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from compliance.accounts import selectors, services
from compliance.accounts.access import signed_in
from compliance.accounts.forms import NameForm, TokenForm
from compliance.web.forms import posted


def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = NameForm(posted(request), initial={"name": user.name})
    if form.is_valid():
        services.rename(user=user, **form.cleaned_data)
        messages.success(request, _("Your name is saved."))
        return redirect("account")
    return render(request, "accounts/account.html", {"form": form})


def tokens(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        form, secret = TokenForm(), services.issue_token(user=user, **form.cleaned_data)
    return render(request, "accounts/tokens.html", {"form": form, "secret": secret, "tokens": selectors.tokens(user)})


@require_POST
def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    services.revoke_token(token=get_object_or_404(selectors.tokens(signed_in(request)), id=token_id))
    messages.success(request, _("The token is revoked."))
    return redirect("tokens")
