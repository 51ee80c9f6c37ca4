import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from compliance.documents.pdf import typeset
from compliance.registry.services import update_farm
from compliance.statements import selectors
from compliance.statements.composing import compose
from compliance.statements.document import statement_document
from tests.cases import cleaning, grazing, vacancy
from tests.farm import SUCKLERS, text
from tests.statements.issuing import bundle_of, issue, pages, unpacked


def pdf_pages(statement, language="en"):
    return pages(selectors.file_content(statement, language))


def test_page_one_gives_each_stable_the_total_and_the_verdict(grazed, another):
    sucklers = another("Suckler barn")
    sucklers.enrol(fields=SUCKLERS | {"floor": "littered"}, committed_percent=22)
    sucklers.log(vacancy("05-01T10:00", "06-25T10:00"))
    another("Shed")
    first = pdf_pages(issue(grazed))[0]

    for expected in (
        "Annual statement 2025 Test farm",
        "Suckler barn Continuous grazing 22.0% 15.0% 0.0% in time 588.0 88.2 499.8 Not met 7.0 points short",
        "Test barn Daily grazing 0.4% 0.4% 0.0% in time 1300.0 5.2 1294.8 Met",
        "Shed Missing not enrolled",
        "Total 4.9% 1888.0 93.4 1794.6",
        "No confirmed permit",
        "Of the commitments that the farm set itself, it meets 1 of 2.",
        "1 stable is not enrolled",
        "The WeComV advices are non-binding, and this statement is no permit decision.",
    ):
        assert expected in first


def test_the_page_and_the_pdf_explain_each_stable(web, grazed):
    grazed.log(grazing("05-02T08:00", "05-02T11:00"), cleaning("05-02T08:10"))
    statement = issue(grazed)
    part, signer = statement.content["stables"][0], selectors.Status(statement).signer

    for shown in (" ".join(pdf_pages(statement)), text(web.get(statement.get_absolute_url()))):
        for expected in (
            "Counted: 20",
            "1 × 1.075 × 140 / 365",
            "WeComV, advies over beweiding per vloertype, Formule 1",
            "Out too briefly 2 May 1",
            "Grazing 21 21 (100.0%) 0 (0.0%) 0 (0.0%)",
            "no animal stays in or walks back",
            "Fewer hours than the advice illustrates still earn.",
            f"Test barn 43 {part['head']}",
            f"/check/{statement.check_code}/",
            signer,
        ):
            assert expected in shown


def test_it_is_a_signed_pdf_a_in_both_languages(grazed):
    statement = issue(grazed, language="nl")
    reader = PdfReader(BytesIO(selectors.file_content(statement, "nl")))

    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert (reader.root_object["/Lang"], reader.get_fields()["Stalboek"]["/FT"]) == ("nl", "/Sig")
    assert "Jaarverklaring 2025" in pdf_pages(statement, "nl")[0]
    assert "1300,0 5,2 1294,8" in pdf_pages(statement, "nl")[0]
    assert "Annual statement 2025" in pdf_pages(statement, "en")[0]


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ('#read("/etc/hosts") *b* $x$ <b>"\\ // @ref', None),
        ("W" * 200, None),
        ("Ферма Ωμέγα 牛舍 목장 🐄", None),
        ("Barn \u1200\x07 \u202e01", "Barn [U+1200][U+0007] [U+202E]01"),
    ],
    ids=["markup", "long word", "scripts and emoji", "no glyph"],
)
def test_names_and_notes_print_as_they_are(web, farm, grazed, another, name, printed):
    issue(grazed)
    update_farm(user=grazed.user, farm=farm, name=name)
    another(name).enrol()
    statement = issue(grazed, reason=name)
    everything = "".join(pdf_pages(statement)).replace(" ", "")

    assert everything.count((printed or name).replace(" ", "")) >= 6
    assert "<b>" not in web.get(statement.get_absolute_url()).text


def test_thirty_stables_keep_the_verdict_on_page_one_and_leave_no_page_nearly_empty(grazed, another):
    for number in range(29):
        another(f"Barn {number:02}").enrol(fields=SUCKLERS)
    found = pdf_pages(issue(grazed))

    assert "No confirmed permit" in found[0]
    assert found[1].startswith("Stable Commitment Earned")
    assert sum(len(re.findall(r"(Barn \d\d|Test barn) Reduction earned", page)) for page in found) == 30
    assert min(map(len, found[2:-3])) > 800


def test_a_draft_says_so_on_every_page_and_has_no_seal(web, farm, logbook):
    logbook.enrol(2026)
    url = f"/farms/{farm.id}/years/2026/"
    pdf = web.get(f"{url}draft/pdf/").getvalue()

    assert all("DRAFT" in page and "not issued, not signed" in page for page in pages(pdf))
    assert (PdfReader(BytesIO(pdf)).get_fields(), "/check/" in " ".join(pages(pdf))) == (None, False)
    assert "This is a draft." in text(web.get(f"{url}draft/"))
    assert web.post(f"{url}close/")["Location"] == f"{url}draft/"


def test_the_widest_hash_stays_on_one_line(grazed):
    content = compose(grazed.stable.farm, 2025).content
    content["stables"][0]["head"] = "bd" * 32

    assert "bd" * 32 in " ".join(pages(typeset(statement_document(content))))


@pytest.mark.parametrize(("committed", "is_lowered"), [("0.4", True), (None, True), ("4.5", False)])
def test_every_version_tells_of_a_lowered_commitment_and_an_own_factor(grazed, committed, is_lowered):
    grazed.enrol(committed_percent=4)
    grazed.enrol(committed_percent=committed, emission_factor="0.5", reason="Too <high>")
    first, *others = pages(unpacked(bundle_of(issue(grazed)))["statement.pdf"])

    assert ("1 stable had a higher commitment" in first, "was 4.0%" in first) == (is_lowered, is_lowered)
    assert "Own emission factor: 0.5 kg (declared by the farmer)" in first
    assert "15 Jun 2026 10:00 · Owner Too <high> Commitment 4.0%" in " ".join(others)
