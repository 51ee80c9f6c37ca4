from compliance.statements import tasks
from compliance.statements.models import Statement
from tests.cases import grazing
from tests.farm import text
from tests.statements.issuing import issue

DECLARED = {"nobody_stays_in": "on", "complete": "on", "language": "en"}


def test_the_close_shows_what_to_look_at_and_needs_every_declaration(web, farm, grazed, another):
    grazed.log(grazing("09-02T08:00"))
    another("Shed")
    url = f"/farms/{farm.id}/years/2025/close/"
    page = text(web.get(url))

    assert "Still open Grazing since 2 Sep 2025 08:00" in page
    assert "1 day lost to a missing time in" in page
    assert "Shed Not enrolled for 2025. The statement will name it as missing." in page
    for left_out in ("nobody_stays_in", "complete"):
        assert "was not issued" in text(web.post(url, DECLARED | {left_out: ""}))
    assert web.post(url, DECLARED)["Location"] == Statement.objects.get().get_absolute_url()
    assert web.post(url, DECLARED)["Location"] == Statement.objects.get().get_absolute_url()


def test_a_new_version_shows_its_differences_first_and_needs_a_reason(web, farm, grazed):
    old, url = issue(grazed), f"/farms/{farm.id}/years/2025/close/"
    grazed.enrol(places=90)

    assert "Issue a new version" in text(web.get(old.get_absolute_url()))
    assert "Test barn Animal places 100 90" in text(web.post(url, DECLARED))
    assert "Reason Fewer places" in text(web.post(url, DECLARED | {"reason": "Fewer places"}, follow=True))
    assert "Version 2 replaces this one." in text(web.get(old.get_absolute_url()))


def test_the_check_page_tells_anyone_the_totals_and_status_and_no_more(client, farm, grazed):
    statement = issue(grazed)
    url = f"/check/{statement.check_code}/"
    page = client.get(url)

    assert "Annual statement 2025 ✓ This statement is genuine and current." in text(page)
    assert "1300.0 kg Avoided 5.2 kg Emitted 1294.8 kg" in text(page)
    for secret in ("Test farm", "Test barn", "owner", "imburg", farm.id, grazed.stable.id, statement.id):
        assert str(secret) not in page.text
    assert len(statement.check_code) >= 22
    assert "signed no statement with this code" in text(client.get(f"/check/{statement.check_code[::-1]}/"))
    grazed.withdraw(grazed.first)
    assert "genuine, but outdated" in text(client.get(url))
    issue(grazed)
    assert "a newer version replaces it" in text(client.get(url))


def test_an_issued_statement_appears_with_the_inspectors_of_the_area_only(
    browser_of, api_of, grazed, inspector, distant_inspector
):
    assert "Test farm" not in text(browser_of(inspector).get("/statements/"))
    issue(grazed)

    assert "Test farm, 2025" in text(browser_of(inspector).get("/statements/?q=test&year=2025"))
    assert "Test farm" not in text(browser_of(inspector).get("/statements/?year=2024"))
    assert "Test farm" not in text(browser_of(distant_inspector).get("/statements/?q=test"))
    assert [api_of(user).get("/api/v1/statements/").json()["count"] for user in (inspector, distant_inspector)] == [
        1,
        0,
    ]


def test_the_farm_is_reminded_until_it_has_a_current_statement(web, grazed):
    assert "The annual statement for 2025 has not been issued yet." in text(web.get("/today/"))
    issue(grazed)
    assert "annual statement for 2025" not in text(web.get("/today/"))
    grazed.withdraw(grazed.first)
    assert "The annual statement for 2025 is outdated." in text(web.get("/farms/"))


def test_the_owner_is_mailed_once_and_a_farm_without_an_enrolment_never(grazed, colleague, outsider, settings, mails):
    settings.MAIL_ENABLED = True
    grazed.user.language = "nl"
    grazed.user.save()
    tasks.remind_to_issue()
    tasks.remind_to_issue()

    assert [(mail.to, mail.subject) for mail in mails()] == [(["owner@example.org"], "Jaarverklaring 2025: Test farm")]
    assert f"/farms/{grazed.stable.farm_id}/years/2025/close/" in mails()[0].body


def test_a_download_is_offered_only_once_its_file_is_made(web, farm, grazed):
    web.post(f"/farms/{farm.id}/years/2025/close/", DECLARED)
    statement = Statement.objects.get()
    assert "PDF (English)" not in text(web.get(statement.get_absolute_url()))

    tasks.make_files(str(statement.id))
    assert "PDF (English)" in text(web.get(statement.get_absolute_url()))
