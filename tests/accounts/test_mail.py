"""The outbox, against a real SMTP conversation."""

import re
from datetime import timedelta

import pytest
from django.test import Client

from compliance.accounts.mailing import mail_once, post, send_due_mail
from compliance.accounts.models import OutgoingMail
from tests.accounts.mail_server import MailServer
from tests.farm import PASSWORD


@pytest.fixture
def server(settings, person):
    with MailServer() as server:
        settings.EMAIL_BACKEND, settings.MAIL_ENABLED = "django.core.mail.backends.smtp.EmailBackend", True
        settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = "127.0.0.1", server.port, 0.3
        settings.ACCOUNT_EMAIL_VERIFICATION = "mandatory"
        yield server


@pytest.fixture
def sweeps(owner, clock):
    def run(count, every=timedelta(minutes=1)):
        for _ in range(count):
            mail_once(owner, lambda: ("A\nreminder", "Body"), key="once")
            send_due_mail()
            clock.shift(every)

    return run


@pytest.mark.parametrize(
    ("answers", "received"), [({}, 1), ({"RCPT": 550}, 0), ({".": 554}, 1), ({".": None}, 1), ({"QUIT": None}, 1)]
)
def test_a_mail_that_went_was_refused_for_good_or_may_have_gone_is_not_repeated(server, sweeps, answers, received):
    server.answers = answers
    sweeps(4)

    assert (server.recipients, len(server.received), OutgoingMail.objects.count()) == (1, received, 0)


@pytest.mark.parametrize("answers", [{"RCPT": 451}, {"greeting": 421}, {"greeting": None}])
def test_a_passing_failure_is_tried_again_ever_less_often(server, sweeps, answers):
    server.answers = answers
    sweeps(15)
    attempts, server.answers = OutgoingMail.objects.get().attempts, {}
    sweeps(2)

    assert (attempts, [mail["Subject"] for mail in server.received]) == (4, ["A reminder"])


def test_a_mail_is_given_up_in_the_end_and_a_bad_one_holds_up_no_other(server, sweeps, clock):
    post("stale@example.org", "Old", "Body")
    clock.shift(timedelta(days=4))
    post("bad\n@example.org", "Bad", "Body")
    sweeps(1)

    assert ([mail["To"] for mail in server.received], OutgoingMail.objects.count()) == (["owner@example.org"], 0)


def test_a_reset_sends_nothing_in_the_request_and_answers_alike_for_anyone(server, owner):
    server.answers = {"greeting": 421}
    answers = [Client().post("/accounts/password/reset/", {"email": one}) for one in (owner.email, "no@example.org")]
    assert [(one.status_code, one.url) for one in answers] == [(302, "/accounts/password/reset/done/")] * 2

    server.answers = {}
    send_due_mail()
    assert ["/password/reset/key/" in mail.get_content() for mail in server.received] == [True]


def test_a_new_address_is_verified_and_an_existing_account_is_not_locked_out(server, owner):
    def gets_in(email):
        client = Client()
        client.post("/accounts/login/", {"login": email, "password": PASSWORD})
        return client.get("/today/").status_code == 200

    Client().post("/accounts/signup/", {"email": "new@example.org", "password1": PASSWORD})
    assert (gets_in("new@example.org"), gets_in(owner.email)) == (False, True)

    send_due_mail()
    Client().post(re.search(r"/accounts/confirm-email/\S+", server.received[0].get_content())[0])
    assert gets_in("new@example.org")
