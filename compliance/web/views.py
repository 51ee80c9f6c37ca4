import errno
import sys

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.http import require_safe

from compliance.web.help import QUESTIONS

NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok"})


@login_not_required
@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "web/help.html", {"questions": QUESTIONS.values()})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": _("Not found.")}, status=404)
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Render without the request, since a page for a user would ask the database who that is."""
    error, is_api = sys.exception(), request.path.startswith("/api/")
    if not (isinstance(error, OperationalError | InterfaceError) or getattr(error, "errno", None) in NO_SPACE):
        return (
            JsonResponse({"detail": _("Something went wrong")}, status=500)
            if is_api
            else defaults.server_error(request)
        )
    detail = _("The database cannot be reached, or its disk is full. What was saved before is safe. Try again later.")
    response = (
        JsonResponse({"detail": detail}) if is_api else HttpResponse(render_to_string("503.html", {"detail": detail}))
    )
    response.status_code, response["Retry-After"] = 503, 10
    return response
