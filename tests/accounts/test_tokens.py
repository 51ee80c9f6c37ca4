from hashlib import sha256

import pytest

from compliance.accounts.authentication import TokenThrottle
from compliance.accounts.models import Token
from tests.farm import secret_on


def status_with(client, header):
    return client.get("/api/v1/farms/", headers={"Authorization": header}).status_code


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(web, client):
    secret = secret_on(web.post("/account/tokens/", {"token-name": "Robot"}))
    token = Token.objects.get()

    assert token.digest == sha256(secret.encode()).hexdigest()
    assert secret not in repr(Token.objects.values().get()) + web.get("/account/tokens/").text
    assert status_with(client, f"Bearer {secret}") == 200

    web.post(f"/account/tokens/{token.id}/revoke/")
    assert status_with(client, f"Bearer {secret}") == 401


@pytest.mark.parametrize("header", ["Bearer", "Bearer stb_guess", "Bearer é", "Basic b3duZXI6eA=="])
def test_other_credentials_are_refused(client, owner, header):
    assert status_with(client, header) == 401


def test_a_blocked_account_loses_its_tokens_and_sessions(api, web, owner):
    owner.is_active = False
    owner.save()

    assert api.get("/api/v1/farms/").status_code == 401
    assert web.get("/").status_code == 302


def test_each_token_has_a_rate_limit_of_its_own(api_of, owner, monkeypatch):
    assert TokenThrottle().rate == "1000/min"
    monkeypatch.setitem(TokenThrottle.THROTTLE_RATES, "token", "2/min")
    busy, other = api_of(owner), api_of(owner)

    assert [busy.get("/api/v1/farms/").status_code for _ in range(3)] == [200, 200, 429]
    assert other.get("/api/v1/farms/").status_code == 200
