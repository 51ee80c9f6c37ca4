from datetime import timedelta

import pytest

from tests.cases import grazing
from tests.farm import secret_on, text


@pytest.fixture
def guest(person):
    return person("guest")


@pytest.fixture
def invite(web, farm):
    return lambda email="Guest@example.org": web.post(f"/farms/{farm.id}/invite/", {"email": email, "role": "adviser"})


def test_an_adviser_is_invited_logs_in_that_role_and_is_removed_again(web, invite, guest, browser_of, api_of, logbook):
    farm, theirs = logbook.stable.farm, browser_of(guest)
    link = secret_on(invite())
    assert theirs.get(f"/farms/{farm.id}/").status_code == 404

    theirs.post(link)
    assert api_of(guest).post(f"{logbook.api}/records/", grazing("06-02T08:00")).json()["author_role"] == "adviser"

    web.post(f"/farms/{farm.id}/people/{guest.memberships.get().id}/remove/")
    assert theirs.get(f"/farms/{farm.id}/").status_code == 404
    assert theirs.post(link).status_code == 404


@pytest.mark.parametrize(("age", "status"), [(timedelta(days=14, seconds=-1), 302), (timedelta(days=14), 404)])
def test_an_invitation_lasts_two_weeks(invite, guest, browser_of, clock, age, status):
    link = secret_on(invite())
    clock.shift(age)

    assert browser_of(guest).post(link).status_code == status


def test_a_cancelled_invitation_is_dead(web, invite, farm, guest, browser_of):
    link = secret_on(invite())
    web.post(f"/farms/{farm.id}/invitations/{farm.invitations.get().id}/cancel/")

    assert browser_of(guest).post(link).status_code == 404


def test_an_inspector_cannot_join_a_farm(invite, inspector, browser_of):
    assert browser_of(inspector).post(secret_on(invite(inspector.email))).status_code == 403


def test_a_member_is_not_invited_again(invite, colleague):
    assert "belongs to the farm already" in text(invite(colleague.email))


def test_the_mail_holds_the_link_and_the_farms_name_as_text(invite, farm, settings, mails):
    settings.MAIL_ENABLED = True
    farm.name = "Kip & <Co>\nBcc: x@example.org"
    farm.save()
    link = secret_on(invite())

    [mail] = mails()
    assert (mail.recipients(), mail.subject) == (["guest@example.org"], "An invitation to a farm in Stalboek")
    assert link in mail.body
    assert "Kip & <Co>" in mail.body


def test_a_colleague_can_leave_but_the_owner_cannot(web, owner, colleague, farm, browser_of):
    assert web.post(f"/farms/{farm.id}/people/{owner.memberships.get().id}/remove/").status_code == 403
    browser_of(colleague).post(f"/farms/{farm.id}/people/{colleague.memberships.get().id}/remove/")

    assert [membership.user for membership in farm.memberships.all()] == [owner]


def test_a_successor_gets_the_farm_and_the_old_owner_loses_it(web, invite, colleague, guest, logbook, browser_of):
    farm, successor = logbook.stable.farm, browser_of(colleague)
    entry = logbook.log(grazing("06-02T08:00"))
    pending = secret_on(invite())
    successor.post(secret_on(web.post(f"/farms/{farm.id}/hand-over/", {"email": colleague.email, "understood": "on"})))

    assert list(farm.memberships.values_list("user", "role")) == [(colleague.id, "owner")]
    assert web.get(f"/farms/{farm.id}/").status_code == 404
    assert browser_of(guest).post(pending).status_code == 404
    assert "Owner: owner@example.org → colleague@example.org" in text(successor.get(f"/farms/{farm.id}/details/"))
    assert "owner@example.org · Owner" in text(successor.get(entry.get_absolute_url()))
