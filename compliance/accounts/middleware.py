from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from compliance.accounts.access import lacks_a_required_factor
from compliance.accounts.models import User
from compliance.web.middleware import View


def prefer_chosen_language(get_response: View) -> View:
    """A user's own choice follows them to every device, ahead of its browser's language."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if isinstance(request.user, User) and request.user.language:
            translation.activate(request.user.language)
        return get_response(request)

    return middleware


def demand_second_factor(get_response: View) -> View:
    """Staff who lack a factor that is required reach only the pages for setting one up, and for leaving."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        user, is_open = request.user, request.path.startswith(("/accounts/", reverse("choose-language")))
        if isinstance(user, User) and not is_open and lacks_a_required_factor(user):
            if request.headers.get("Sec-Fetch-Mode", "navigate") == "navigate":
                messages.warning(request, _("Staff must sign in with a second factor. Set one up first."))
            return redirect("mfa_activate_totp")
        return get_response(request)

    return middleware
