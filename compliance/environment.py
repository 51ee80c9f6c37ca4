"""Reading the environment, and refusing what is unsafe or cannot be meant."""

import os
import re
from ipaddress import ip_address
from typing import TypeVar
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

env = environ.Env()
Number = TypeVar("Number", int, float)

SHORTEST_SECRET, FEWEST_DISTINCT = 32, 8
THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
LOCAL_ENDINGS = (".localhost", ".local", ".lan", ".internal", ".home.arpa", ".test")


def public_url() -> str:
    url = env.str("STALBOEK_URL", "").rstrip("/")
    if url and not re.fullmatch(r"https?://[^/\s]+", url):
        raise ImproperlyConfigured("STALBOEK_URL must look like https://stalboek.example.org")
    if url.startswith("http:") and not _is_local(urlsplit(url).hostname or ""):
        raise ImproperlyConfigured(
            "STALBOEK_URL must use https outside a local network, or passwords travel unprotected"
        )
    return str(url)


def debug(url: str) -> bool:
    wanted = bool(env.bool("STALBOEK_DEBUG", False))
    if wanted and url and urlsplit(url).hostname not in THIS_COMPUTER:
        raise ImproperlyConfigured("STALBOEK_DEBUG shows internals to any visitor, so it cannot go with STALBOEK_URL")
    return wanted


def secret(name: str) -> str:
    # Not through `env`, to which a value that starts with $ names another variable.
    value = os.environ.get(name, "")
    if value and (len(value) < SHORTEST_SECRET or len(set(value)) < FEWEST_DISTINCT):
        raise ImproperlyConfigured(
            f"{name} needs {SHORTEST_SECRET} random characters or more: try `openssl rand -hex 32`"
        )
    return value


def url(name: str, *schemes: str) -> str:
    """The message leaves the value out, as it may hold a password."""
    value = str(env.str(name, ""))
    if value and not value.startswith(tuple(f"{scheme}:" for scheme in schemes)):
        raise ImproperlyConfigured(f"{name} must start with {schemes[0]}://")
    return value


def redis_url() -> str:
    """Unless it is told to, Celery's broker checks no certificate."""
    address = url("REDIS_URL", "redis", "rediss")
    is_unsaid = address.startswith("rediss:") and "ssl_cert_reqs=" not in address
    return f"{address}{'&' if '?' in address else '?'}ssl_cert_reqs=required" if is_unsaid else address


def staff_provider() -> dict[str, object]:
    """Return allauth's settings for the organisation's OpenID Connect provider, if one is set."""
    address = url("STALBOEK_OIDC_URL", "https", "http")
    if not address:
        return {}
    client, password = (os.environ.get(f"STALBOEK_OIDC_{name}", "") for name in ("CLIENT_ID", "SECRET"))
    if not (client and password):
        raise ImproperlyConfigured("STALBOEK_OIDC_URL needs STALBOEK_OIDC_CLIENT_ID and STALBOEK_OIDC_SECRET")
    # allauth trusts the identity because TLS vouches for the provider, and checks no signature.
    if address.startswith("http:") and urlsplit(address).hostname not in THIS_COMPUTER:
        raise ImproperlyConfigured("STALBOEK_OIDC_URL must use https")
    app = {"provider_id": "staff", "name": urlsplit(address).hostname, "client_id": client, "secret": password}
    options = {"server_url": address.rstrip("/"), "oauth_pkce_enabled": True}
    return {"openid_connect": {"APPS": [app | {"settings": options}]}}


def origins(name: str) -> list[str]:
    found = [one.strip().rstrip("/") for one in env.str(name, "").split(",") if one.strip()]
    if not all(re.fullmatch(r"https?://[\w.:-]+", one) for one in found):
        raise ImproperlyConfigured(f"{name} must list addresses such as https://push.example.org, with commas")
    return found


def number(name: str, default: Number, *, at_least: Number) -> Number:
    try:
        value = type(default)(env.str(name, "") or default)
    except ValueError:
        value = None
    if value is None or not at_least <= value < 10**9:
        raise ImproperlyConfigured(f"{name} must be a number from {at_least} up")
    return value


def one_of(name: str, default: str, *others: str) -> str:
    value = str(env.str(name, "") or default)
    if value not in (default, *others):
        raise ImproperlyConfigured(f"{name} must be one of: {', '.join((default, *others))}")
    return value


def _is_local(host: str) -> bool:
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(LOCAL_ENDINGS)
