"""Numbers, letters, telling the farm, objections, the referral's file, and removal."""

from datetime import timedelta
from hashlib import sha256

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction

from compliance.accounts.models import OutgoingMail
from compliance.cli import main
from compliance.inspections import tasks
from compliance.inspections.models import Attachment, Paper, Service, SignedReport, Step
from compliance.inspections.services.visits import add_note
from compliance.statements.composing import compose
from tests.farm import text
from tests.inspections.visiting import Visiting, photo
from tests.permits.permitting import permit
from tests.statements.forging import zipped
from tests.statements.issuing import bundle_of, issue, pages, unpacked

WORDS = {
    "name": "Made-up Service",
    "address": "Lane 1",
    "legal_basis_nl": "Artikel *1* (verzonnen)",
    "appeal_nl": "Binnen 30 dagen (verzonnen)",
    "legal_basis_en": "Article 1 (made up)",
}


@pytest.fixture
def case(visiting, grazed):
    visiting.observe("other", "2026-06-15T09:00", note="A gap", photos=[photo()])
    case = visiting.open_case(year=2025)
    visiting.finish()
    return case


@pytest.fixture
def take(case, official, api):
    def step(kind, **fields):
        client = api if kind in ("response", "objection") else official
        asked = {"actions": [{"text": "Fit a gate", "deadline": "2099-07-01"}]} if kind == "warning" else {}
        return client.post(f"/api/v1/cases/{case.id}/steps/", {"kind": kind, "text": f"My {kind}", **asked, **fields})

    return step


def paper_of(client, case, step):
    return client.get(f"/api/v1/cases/{case.id}/steps/{step.json()['id']}/paper/")


def test_cases_are_numbered_in_turn(case, inspector, logbook):
    assert (case.number, Visiting(inspector, logbook).open_case().number) == ("2026-0001", "2026-0002")


def test_a_warning_is_a_letter_in_the_farms_language_with_the_services_own_words(
    case, take, api, owner, browser_of, admin
):
    browser_of(admin).post("/admin/service/", WORDS)
    dutch = take("warning")
    owner.language = "en"
    owner.save()
    english = take("warning")
    Service.objects.update(name="Renamed")
    [in_dutch], [in_english] = (pages(paper_of(api, case, step).getvalue()) for step in (dutch, english))

    assert in_dutch.startswith("Made-up Service Lane 1 Aanmaning Test farm")
    for expected in ("2026-0001", "My warning", "Fit a gate", WORDS["legal_basis_nl"], WORDS["appeal_nl"]):
        assert expected in in_dutch
    assert "Legal basis Article 1 (made up) Route of appeal Binnen 30 dagen" in in_english
    assert paper_of(api, case, dutch).getvalue() == paper_of(api, case, dutch).getvalue()


def test_no_legal_text_is_invented(case, take, api, desk, owner):
    owner.language = "en"
    owner.save()
    [letter] = pages(paper_of(api, case, take("advice")).getvalue())

    assert ("My advice" in letter, "Legal basis" in letter, "appeal" in letter) == (True, False, False)
    assert "has not yet set the legal basis" in text(desk.get(f"/cases/{case.id}/warning/"))


def test_the_farm_is_told_and_the_case_shows_when_it_was_first_read(case, take, web, desk, settings, clock, owner):
    settings.MAIL_ENABLED = True
    take("dismissed")
    told, unread = text(web.get("/today/")), text(desk.get(f"/cases/{case.id}/"))
    for _ in range(2):
        clock.shift(timedelta(hours=1))
        web.get(f"/cases/{case.id}/")
    mail = OutgoingMail.objects.get()

    assert (mail.address, mail.subject, "My dismissed" in mail.body) == (
        owner.email,
        "Case 2026-0001: Dismissed",
        False,
    )
    assert ("Not read yet" in told, "Not yet read by the farm" in unread) == (True, True)
    assert text(desk.get(f"/cases/{case.id}/")).count("First read on 15 Jun 2026 11:00 by owner@example.org") == 2
    assert "Open gate" not in text(web.get("/today/"))


def test_either_side_replies_the_farm_objects_after_closure_and_an_inspector_reopens(case, take, desk, farm):
    def verdict():
        return compose(farm, 2025).content["judgement"]["verdict"]

    assert [take(kind).status_code for kind in ("objection", "reopened", "reply", "response")] == [409, 409, 201, 201]
    assert [take(kind).status_code for kind in ("dismissed", "reply", "response", "objection")] == [201, 409, 409, 201]
    assert ("Objection of the farm" in text(desk.get("/cases/")), verdict()) == (True, "no_permit")
    take("reply")
    assert "Open gate" not in text(desk.get("/cases/"))
    assert (take("reopened").status_code, verdict(), take("advice").status_code) == (201, "disputed", 201)


def test_reopening_brings_back_what_was_never_found_done_and_answering_counts_as_reading(case, take):
    steps = [take(kind) for kind in ("warning", "referred", "objection", "reopened", "resolved")]

    assert ([one.status_code for one in steps], case.actions.get().state) == ([201] * 4 + [409], "open")
    assert Step.objects.get(kind="referred").notice.read_at is not None


def test_referring_makes_one_signed_file_with_an_index(case, take, grazed, official, api, inspector, tmp_path, capsys):
    inspector.language = "en"
    inspector.save()
    permit(inspector, grazed, required="15", decision=SimpleUploadedFile("d.pdf", b"%PDF-decision"))
    add_note(user=inspector, farm=case.farm, text="Tipped off")
    statement, warning = issue(grazed), take("warning")
    referral = take("referred")
    assert paper_of(official, case, referral).status_code == 409
    tasks.sign_paper(referral.json()["id"])
    file = paper_of(official, case, referral).getvalue()
    members = unpacked(file)
    index = " ".join(pages(members["index.pdf"]))

    assert sorted(members) == [
        *("index.pdf", "letters/2-warning.pdf", f"logbooks/{grazed.stable.id}.jsonl", "manifest.json", "manifest.sig"),
        *("permit.pdf", "signer.pem", "statements/2025-v1.pdf", "statements/2025-v1.zip"),
        *("visits/1-2026-06-15/photo-1.jpg", "visits/1-2026-06-15/report.pdf"),
    ]
    assert members["letters/2-warning.pdf"] == paper_of(api, case, warning).getvalue()
    assert members["statements/2025-v1.zip"] == bundle_of(statement)
    for expected in ("Why it is referred My referred", "OMV-1", "Fit a gate · by 1 Jul 2099 · Not found done"):
        assert expected in index
    assert (sha256(members["permit.pdf"]).hexdigest() in index, "Tipped off" in index) == (True, False)
    assert paper_of(api, case, referral).status_code == 403

    for content, expected in ((file, 0), (zipped(members | {"permit.pdf": b"%PDF-other"}), 1)):
        (tmp_path / "case.zip").write_bytes(content)
        assert main(["verify", str(tmp_path / "case.zip")]) == expected
    assert "permit.pdf was changed" in capsys.readouterr().out


def test_nothing_goes_until_it_is_due_and_an_admin_confirms_it(case, take, browser_of, admin, official, clock, farm):
    def due():
        return [str(one) for one, _text in browser_of(admin).get("/admin/service/removals/").context["due"]]

    def remove(*ids, **confirmation):
        return browser_of(admin).post("/admin/service/removals/", {"due": ids, **confirmation})

    report = f"/api/v1/inspections/{case.visit_id}/report/"
    assert b"/DCTDecode" in official.get(report).getvalue()
    take("warning")
    clock.shift(timedelta(days=800))
    Service.objects.update(case_years=2, photo_years=1)
    assert due() == []
    take("referred")
    clock.shift(timedelta(days=729))
    assert (due(), remove(case.id, is_meant="on").status_code) == ([], 200)
    clock.shift(timedelta(days=3))
    judgement = compose(farm, 2025).content["judgement"]
    assert "Test farm" not in remove(case.id).text
    for rows in (Step.objects.all(), SignedReport.objects.all()):
        with pytest.raises(DatabaseError), transaction.atomic():
            rows._raw_delete(rows.db)

    remove(case.id, is_meant="on")
    assert (Step.objects.count(), Paper.objects.count(), Attachment.objects.count()) == (0, 0, 1)
    assert (official.get(f"/api/v1/cases/{case.id}/").status_code, due()) == (404, [str(case.visit_id)])
    remove(case.visit_id, is_meant="on")
    pdf = official.get(report).getvalue()
    assert (Attachment.objects.count(), b"/DCTDecode" in pdf, due()) == (0, False, [])
    assert "These photos were removed on" in " ".join(pages(pdf))
    assert compose(farm, 2025).content["judgement"] == judgement
