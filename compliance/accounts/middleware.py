from django.http import HttpRequest, HttpResponseBase
from django.utils import translation

from compliance.accounts.models import User
from compliance.web.middleware import View


def prefer_chosen_language(get_response: View) -> View:
    """A user's own choice follows them to every device, ahead of its browser's language."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if isinstance(request.user, User) and request.user.language:
            translation.activate(request.user.language)
        return get_response(request)

    return middleware
