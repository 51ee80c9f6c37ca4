from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse

View = Callable[[HttpRequest], HttpResponseBase]

POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
# Swagger UI styles its elements inline.
API_DOCS_POLICY = f"{POLICY}; style-src 'self' 'unsafe-inline'"


def protect_pages(get_response: View) -> View:
    """Let nothing load from another host, and keep a farm's pages out of caches on a shared device."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        policy = API_DOCS_POLICY if request.path == reverse("api-docs") else POLICY
        response.headers.setdefault("Content-Security-Policy", policy)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


def behind_a_proxy(get_response: View) -> View:
    """Take the client's address from the proxies that we know of, for the rate limits."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        # From the right, since a client can put anything in front.
        addresses = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
        if 0 < settings.PROXIES <= len(addresses):
            with suppress(ValueError):
                request.META["REMOTE_ADDR"] = str(ip_address(addresses[-settings.PROXIES].strip()))
        if settings.IS_HTTPS:
            # A proxy that does not say would otherwise be redirected for ever.
            request.META.setdefault("HTTP_X_FORWARDED_PROTO", "https")
        return get_response(request)

    return middleware
