"""Signing in through the organisation, and the second factor that an admin can require."""

import pytest
import requests
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.exceptions import ImproperlyConfigured

from compliance import environment
from compliance.accounts.models import User
from tests.accounts.provider import CLIENT, SECRET, Provider
from tests.farm import text


@pytest.fixture
def provider(settings, monkeypatch):
    provider = Provider()
    for name, value in {"URL": provider.url, "CLIENT_ID": CLIENT, "SECRET": SECRET}.items():
        monkeypatch.setenv(f"STALBOEK_OIDC_{name}", value)
    settings.SOCIALACCOUNT_PROVIDERS = environment.staff_provider()
    yield provider
    provider.stop()


@pytest.fixture
def sign_in(provider, client):
    def through_the_provider(email, subject="1", verified=True):
        client.logout()
        provider.person = {"sub": subject, "email": email, "email_verified": verified}
        there = client.get("/accounts/oidc/staff/login/").url
        return client.get(requests.get(there, allow_redirects=False, timeout=9).headers["Location"], follow=True)

    return through_the_provider


def test_staff_sign_in_through_their_provider_and_stay_known_by_its_id(sign_in, inspector, client):
    assert "sign in through your organisation" in text(client.get("/accounts/login/"))
    assert sign_in(inspector.email.upper()).context["user"] == inspector
    assert sign_in("renamed@example.org").context["user"] == inspector


@pytest.mark.parametrize("who", ["owner", "stranger", "unverified", "blocked", "for another client"])
def test_nobody_else_gets_in_or_gets_an_account(sign_in, provider, inspector, owner, who):
    User.objects.filter(id=inspector.id).update(is_active=who != "blocked")
    provider.audience = "other" if who == "for another client" else CLIENT
    email = f"{who}@example.org" if who in ("owner", "stranger") else inspector.email
    answer = sign_in(email, verified=who != "unverified")

    assert (answer.wsgi_request.user.is_authenticated, User.objects.count()) == (False, 2)


def test_a_provider_that_is_down_gets_a_clear_message(provider, client, person):
    provider.stop()

    assert "cannot be reached" in text(client.get("/accounts/oidc/staff/login/", follow=True))


def test_a_provider_without_tls_is_refused(provider, monkeypatch):
    monkeypatch.setenv("STALBOEK_OIDC_URL", "http://id.example.org")
    with pytest.raises(ImproperlyConfigured, match="https"):
        environment.staff_provider()


def test_an_admin_can_require_a_second_factor_of_staff(admin, browser_of, desk, official, web, inspector, sign_in):
    def answers():
        return desk.get("/work-list/").status_code, official.get("/api/v1/work-list/").status_code

    browser_of(admin).post("/admin/second-factor/", {"required": ""})
    assert (answers(), desk.get("/cases/").url) == ((302, 401), "/accounts/2fa/totp/activate/")
    assert (web.get("/today/").status_code, desk.get("/accounts/logout/").status_code) == (200, 200)

    TOTP.activate(inspector, generate_totp_secret())
    assert answers() == (200, 200)
    assert sign_in(inspector.email).wsgi_request.path == "/accounts/2fa/authenticate/"
