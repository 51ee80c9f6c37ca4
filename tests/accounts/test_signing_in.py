import re
import time

from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value

from compliance.accounts.models import User
from compliance.accounts.selectors import password_path
from tests.farm import PASSWORD, text


def sign_in(client, email, password=PASSWORD):
    client.post("/accounts/login/", {"login": email, "password": password})
    return is_signed_in(client)


def is_signed_in(client):
    return client.get("/account/").status_code == 200


def set_password(client, link, password):
    page = client.get(link, follow=True)
    return client.post(page.request["PATH_INFO"], {"password1": password, "password2": password})


def test_signing_up_makes_a_farmer_whatever_is_sent(client, person):
    client.post(
        "/accounts/signup/", {"email": "New@Example.org", "password1": PASSWORD, "role": "inspector", "area": "all"}
    )

    assert User.objects.values_list("email", "role", "area").get() == ("new@example.org", "farmer", "")
    assert "Welcome to Stalboek" in text(client.get("/", follow=True))


def test_a_user_cannot_change_their_own_role_or_address(web, owner):
    web.post("/account/", {"name": "Milking shift", "role": "inspector", "area": "all", "email": "x@example.org"})
    web.post("/accounts/email/", {"email": "x@example.org", "action_add": ""})

    assert User.objects.values_list("name", "role", "email").get() == ("Milking shift", "farmer", "owner@example.org")
    assert not owner.emailaddress_set.filter(email="x@example.org").exists()


def test_an_admin_can_close_sign_up(client, admin, browser_of):
    browser_of(admin).post("/admin/signup/", {"signup": "closed"})
    refusal = client.post("/accounts/signup/", {"email": "new@example.org", "password1": PASSWORD})

    assert "Sign-up is closed" in text(refusal)
    assert list(User.objects.all()) == [admin]
    assert "Create an account" not in text(client.get("/accounts/login/"))


def test_a_password_link_works_once(client, owner, browser_of):
    link = password_path(owner)
    set_password(client, link, "een-nieuw-wachtwoord")
    set_password(browser_of(None), link, "nog-een-wachtwoord")

    assert not sign_in(client, owner.email)
    assert sign_in(client, owner.email, "een-nieuw-wachtwoord")


def test_without_mail_the_reset_page_points_to_the_command(client, owner):
    assert "stalboek user reset EMAIL" in text(client.get("/accounts/password/reset/"))


def test_with_mail_the_link_is_mailed(client, owner, settings, mails):
    settings.MAIL_ENABLED = True
    assert 'name="email"' in client.get("/accounts/password/reset/").text

    client.post("/accounts/password/reset/", {"email": owner.email})
    set_password(client, re.search(r"http://\S+", mails()[0].body)[0], "een-nieuw-wachtwoord")

    assert sign_in(client, owner.email, "een-nieuw-wachtwoord")


def test_with_a_second_factor_the_password_is_not_enough(client, owner):
    secret = generate_totp_secret()
    TOTP.activate(owner, secret)

    assert not sign_in(client, owner.email)
    client.post("/accounts/login/", {"login": owner.email, "password": PASSWORD})
    client.post("/accounts/2fa/authenticate/", {"code": format_hotp_value(hotp_value(secret, int(time.time()) // 30))})
    assert is_signed_in(client)
