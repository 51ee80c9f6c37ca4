import pytest

from compliance.registry.services import update_stable
from compliance.today import mailing
from tests.cases import cleaning, grazing, record, vacancy
from tests.farm import SUCKLERS, VEAL, text


@pytest.fixture
def mailed_at(clock, web, colleague, settings, mails):
    """The owner wants mail and the colleague does not. Gives the reminders that a job at a local time sends."""
    settings.MAIL_ENABLED = True
    web.post("/account/", {"wants_reminder_mail": "on"})

    def run_job(local):
        clock.move_to(f"2026-{local}+02:00")
        mails().clear()
        mailing.mail_due_reminders()
        assert {address for mail in mails() for address in mail.to} <= {"owner@example.org"}
        return [mail.body.splitlines()[2] for mail in mails()]

    return run_job


@pytest.fixture
def herd_out(logbook):
    logbook.enrol(2026, floor="b")
    return logbook.log(grazing("2026-06-15T09:12"))


def test_cleaning_is_recalled_once_while_there_is_time(herd_out, mailed_at, web):
    reminder = "Clean the floor before 11:12, or these hours outside do not count."

    assert [mailed_at(at) for at in ("06-15T10:26", "06-15T10:27", "06-15T10:28")] == [[], [reminder], []]
    assert reminder in text(web.get("/today/"))


def test_cleaning_is_not_recalled_when_it_is_too_late(herd_out, mailed_at):
    assert mailed_at("06-15T11:13") == []


def test_cleaning_is_not_recalled_when_it_is_done(herd_out, mailed_at, logbook):
    logbook.log(cleaning("2026-06-15T09:20"), cleaning("2026-06-15T09:30", "water", "0.5"))

    assert mailed_at("06-15T11:00") == []


def test_a_window_left_open_is_recalled_once(herd_out, mailed_at):
    reminder = "The herd has been out since 15 Jun 2026 09:12. If it is back, log the time in."

    assert [mailed_at(at) for at in ("06-15T21:11", "06-15T21:12", "06-16T08:00")] == [[], [reminder], []]


def test_a_herd_that_usually_stays_out_all_night_gets_longer(herd_out, mailed_at, logbook):
    logbook.log(grazing("2026-06-14T09:00", "2026-06-15T05:00"))

    assert [len(mailed_at(at)) for at in ("06-16T07:11", "06-16T07:12")] == [0, 1]


def test_a_full_pit_is_recalled_a_day_and_a_half_ahead(logbook, mailed_at):
    logbook.enrol(2026, SUCKLERS)
    logbook.log(vacancy("2026-06-15T09:00"))
    reminder = "The pit is not yet emptied. Do that on 17 Jun 2026 at the latest."

    assert [mailed_at(at) for at in ("06-16T11:59", "06-16T12:00", "06-17T09:00")] == [[], [reminder], []]


def test_a_calf_house_is_reminded_only_of_what_is_left(logbook, mailed_at):
    logbook.enrol(2026, VEAL)
    logbook.log(vacancy("2026-06-15T08:00"), record("pit_emptied", "2026-06-15T09:00"))

    assert mailed_at("06-17T08:00") == ["The floor is not yet cleared. Do that on 17 Jun 2026 at the latest."]


def test_the_mail_is_in_the_users_language_with_the_name_as_text(herd_out, mailed_at, web, logbook, mails):
    web.post("/language/", {"language": "nl"})
    update_stable(user=logbook.user, stable=logbook.stable, name="A & B\nBcc: x@example.org")

    mailed_at("06-15T10:30")
    assert mails()[0].subject == "Herinnering voor A & B Bcc: x@example.org"
    assert "Reinig de vloer vóór 11:12" in mails()[0].body
