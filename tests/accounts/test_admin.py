import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from compliance.accounts.models import User
from tests.accounts.test_signing_in import set_password, sign_in
from tests.cases import grazing
from tests.farm import PASSWORD, secret_on, text


@pytest.fixture
def office(browser_of, admin):
    return browser_of(admin)


def change(office, user, **changes):
    fields = {"email": user.email, "role": user.role, "area": user.area, "is_active": "on", **changes}
    return office.post(f"/admin/accounts/{user.id}/", fields)


def test_an_admin_adds_an_inspector_who_sets_their_own_password(office, client):
    page = office.post("/admin/accounts/new/", {"email": "New@example.org", "role": "inspector", "area": "limburg"})
    set_password(client, secret_on(page), PASSWORD)

    assert sign_in(client, "new@example.org")
    assert "Limburg, and farms without a province" in text(client.get("/", follow=True))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"email": "new@example.org", "role": "inspector"}, "An inspector needs an area."),
        ({"email": "new@example.org", "role": "farmer", "area": "all"}, "Only an inspector has an area."),
        ({"email": "ADMIN@example.org", "role": "farmer"}, "An account with this address exists already."),
    ],
)
def test_a_bad_account_is_refused(office, fields, message):
    assert message in text(office.post("/admin/accounts/new/", fields))
    assert User.objects.count() == 1


@pytest.mark.parametrize("changes", [{"role": "inspector", "area": "all"}, {"is_active": ""}])
def test_an_admin_cannot_make_themselves_an_inspector_or_lock_themselves_out(office, admin, changes):
    assert "Ask another admin" in text(change(office, admin, **changes))
    assert User.objects.values_list("role", "is_active").get() == ("admin", True)


def test_a_farmer_who_becomes_an_inspector_can_no_longer_log(office, owner, api, logbook):
    change(office, owner, role="inspector", area="all")

    assert api.post(f"{logbook.api}/records/", grazing("06-02T08:00")).status_code == 403


def test_an_old_address_no_longer_signs_in(office, client, browser_of):
    browser_of(None).post("/accounts/signup/", {"email": "old@example.org", "password1": PASSWORD})
    change(office, User.objects.get(email="old@example.org"), email="new@example.org")

    assert not sign_in(client, "old@example.org")
    assert sign_in(client, "new@example.org")


def test_an_admin_can_remove_a_lost_second_factor(office, owner, client):
    TOTP.activate(owner, generate_totp_secret())
    office.post(f"/admin/accounts/{owner.id}/reset/", {"remove_second_factor": "on"})

    assert sign_in(client, owner.email)
