"""A user's own account."""

from typing import cast
from uuid import UUID

from allauth.socialaccount.providers.openid_connect.views import login as provider_login
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django.views.i18n import set_language
from requests import RequestException

from compliance.accounts import selectors, services
from compliance.accounts.access import signed_in
from compliance.accounts.forms import PreferencesForm, TokenForm
from compliance.web.forms import posted


def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = PreferencesForm(posted(request), initial=model_to_dict(user, PreferencesForm.Meta.fields))
    if not (settings.MAIL_ENABLED and user.is_farmer):
        del form.fields["wants_reminder_mail"]
    if form.is_valid():
        services.update_preferences(user=user, **form.cleaned_data)
        messages.success(request, _("The account is saved."))
        return redirect("account")
    return render(request, "accounts/account.html", {"form": form})


@login_not_required
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if request.user.is_authenticated and language in dict(settings.LANGUAGES):
        services.choose_language(user=signed_in(request), language=language)
    return set_language(request)


@login_not_required
@require_safe
def sign_in_as_staff(request: HttpRequest) -> HttpResponse:
    """allauth's own view lets the error through when the provider cannot be reached."""
    try:
        return cast(HttpResponse, provider_login(request, "staff"))
    except (KeyError, RequestException):
        messages.error(request, _("Your organisation’s sign-in cannot be reached. Try again later."))
        return redirect("account_login")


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
