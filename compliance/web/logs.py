"""Log lines, as text or as JSON, from which anything that would grant access is taken out."""

import json
import logging
import re
from datetime import UTC, datetime
from time import perf_counter

from django.http import HttpRequest, HttpResponseBase

from compliance.web.middleware import View

logger = logging.getLogger("compliance.requests")

SECRETS = re.compile(r"(stb_|/check/|/invitations/|/password/reset/key/)[\w-]+|(://[^/\s:@]*:)[^\s]*(?=@)")


def without_secrets(text: str) -> str:
    return SECRETS.sub(r"\1\2***", text)


class PlainFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": without_secrets(record.getMessage()),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = without_secrets(self.formatException(record.exc_info))
        return json.dumps(line)


def log_requests(get_response: View) -> View:
    """Log the route's name, and not its address, which can hold a secret or what someone searched for."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        began = perf_counter()
        response = get_response(request)
        fields = {
            "method": request.method,
            "route": request.resolver_match and request.resolver_match.view_name,
            "status": response.status_code,
            "ms": round(1000 * (perf_counter() - began)),
        }
        logger.info("%(method)s %(route)s %(status)s in %(ms)s ms", fields, extra={"fields": fields})
        return response

    return middleware
