from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import status
from rest_framework.exceptions import APIException, ParseError
from rest_framework.parsers import JSONParser

from calculations.reading.json_data import load_json


class RequestTooLarge(APIException):
    status_code = status.HTTP_413_REQUEST_ENTITY_TOO_LARGE


class StrictJSONParser(JSONParser):
    """JSON as case files are read, with exact numbers and bounded depth, and bounded in size."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise RequestTooLarge(_("A request holds at most %(limit)s MB.") % {"limit": limit // 2**20})
        try:
            return load_json(body.decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise ParseError(_("The request is not in UTF-8.")) from None
