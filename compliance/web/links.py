from django.conf import settings
from django.http import HttpRequest


def absolute_url(request: HttpRequest, path: str) -> str:
    """Return a link for someone else, by the installation's public address if it has one."""
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def public_url() -> str:
    """Without a request to ask, use the configured address, or else where Stalboek was last served."""
    last_served = settings.DATA_FOLDER / "address"
    return settings.PUBLIC_URL or (last_served.read_text() if last_served.exists() else "http://localhost:8000")


def remember_url(url: str) -> None:
    (settings.DATA_FOLDER / "address").write_text(url)
