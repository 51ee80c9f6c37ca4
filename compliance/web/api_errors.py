"""Every refusal as JSON, with messages by field."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.exceptions import ValidationError as ModelValidationError
from django.http import Http404
from django.utils.translation import gettext
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from calculations.messages import InvalidInput, Message
from compliance.web.errors import Busy, Conflict, Forbidden

REFUSALS = {
    "400": "Bad input, by field. Nothing is stored.",
    "401": "No valid token.",
    "403": "You may see it, but not do that.",
    "404": "It does not exist, or you may not see it.",
    "409": "It clashes with what is stored.",
    "413": "The request is too large.",
    "415": "The body is not of a type that this route takes.",
    "429": "Too many requests.",
    "503": "The database is away or full, or a large file is entering that logbook. Try again, with the same `id`.",
}


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Forbidden):
        detail = " ".join(problem.text(gettext) for problem in error.problems)
        return Response({"detail": detail, **by_field(error.problems)}, status=status.HTTP_403_FORBIDDEN)
    if isinstance(error, Busy):
        detail = error.problems[0].text(gettext)
        return Response({"detail": detail}, status.HTTP_503_SERVICE_UNAVAILABLE, headers={"Retry-After": "10"})
    if isinstance(error, InvalidInput):
        code = status.HTTP_409_CONFLICT if isinstance(error, Conflict) else status.HTTP_400_BAD_REQUEST
        return Response(by_field(error.problems), status=code)
    if isinstance(error, RequestDataTooBig):
        limit = {"limit": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20}
        detail = gettext("A request holds at most %(limit)s MB.") % limit
        return Response({"detail": detail}, status=status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if isinstance(error, ModelValidationError):
        error = exceptions.ValidationError(as_serializer_error(error))
    if isinstance(error, Http404):
        # Django's own message names the model that was looked for.
        error = exceptions.NotFound()
    return exception_handler(error, context)


def by_field(problems: Iterable[Message]) -> dict[str, Any]:
    """`{"end": [...]}` for one object, and `{"3": {"end": [...]}}` for a list of them.

    A problem deeper down, such as with one of a permit's stables, says where in its text.
    """
    errors: dict[str, Any] = {}
    for problem in problems:
        path, level = list(problem.path), errors
        if path and isinstance(path[0], int):
            level = errors.setdefault(str(path.pop(0)), {})
        field = str(path[0]) if path else api_settings.NON_FIELD_ERRORS_KEY
        level.setdefault(field, []).append(_place(path[1:]) + problem.text(gettext))
    return errors


def _place(path: list[str | int]) -> str:
    return f"[{path[0]}].{path[1]}: " if len(path) > 1 else ""


def document_errors(result: dict[str, Any], **_: object) -> dict[str, Any]:
    """Tell the schema that any route can refuse in these ways."""
    content = {"application/json": {"schema": {"type": "object"}}}
    result["components"]["responses"] = {
        code: {"description": text, "content": content} for code, text in REFUSALS.items()
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            operation["responses"] |= {code: {"$ref": f"#/components/responses/{code}"} for code in REFUSALS}
    return result
