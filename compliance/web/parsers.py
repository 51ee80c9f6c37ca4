from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

from calculations.reading.json_data import load_json


class StrictJSONParser(JSONParser):
    """JSON as case files are read, with exact numbers and bounded depth. DRF has bounded its size."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            return load_json(stream.read().decode("utf-8-sig"))
        except UnicodeDecodeError:
            raise ParseError(_("The request is not in UTF-8.")) from None
