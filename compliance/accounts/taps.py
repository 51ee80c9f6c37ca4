"""The server's side of a phone's queue: what a page that is kept says of itself, and how a tap is answered."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations import InvalidInput
from compliance.web.errors import Busy

USER_HEADER = "Stalboek-User"


def to_be_kept(request: HttpRequest, page: HttpResponse) -> HttpResponse:
    get_token(request)  # This sets the cookie that taps are sent with.
    page.headers[USER_HEADER] = str(request.user.pk)
    page.headers["Stalboek-Time"] = timezone.now().isoformat()
    return page


def takes_taps(store: Callable[..., None]) -> Callable[..., HttpResponse]:
    """Only a `refused` answer makes a phone stop trying. A tap waits for the user who made it."""

    @login_not_required
    @require_POST
    @wraps(store)
    def view(request: HttpRequest, **route: Any) -> HttpResponse:
        if not request.user.is_authenticated or request.headers.get(USER_HEADER) != str(request.user.pk):
            return JsonResponse({}, status=401)
        try:
            store(request, **route)
        except Busy:
            return JsonResponse({}, status=503)
        except InvalidInput as error:
            suggestion = {"suggested": error.suggested} if hasattr(error, "suggested") else {}
            return JsonResponse({"refused": " ".join(one.text(_) for one in error.problems), **suggestion}, status=400)
        except PermissionDenied as error:
            return JsonResponse({"refused": str(error)}, status=403)
        except Http404:
            return JsonResponse(
                {"refused": _("The stable, record or visit is not there, or no longer yours.")}, status=404
            )
        return JsonResponse({"stored": True})

    return view
