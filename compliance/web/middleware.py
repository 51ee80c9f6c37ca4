from collections.abc import Callable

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
