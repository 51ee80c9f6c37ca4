"""What page one says of the permit and the inspection, and that `verify` recomputes it."""

from datetime import date
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.cli import main
from compliance.registry.services import update_farm
from compliance.statements import selectors
from compliance.statements.evidence.errors import DoesNotHold
from compliance.statements.evidence.verification import verify
from compliance.statements.services import declare_animals
from tests.cases import grazing, record
from tests.farm import text
from tests.inspections.visiting import Visiting
from tests.permits.permitting import judgement, permit
from tests.statements.forging import edit, signed_anew
from tests.statements.issuing import bundle_of, issue, member, pages, status, unpacked

DECISION = b"%PDF-1.7 made up"


@pytest.fixture
def eventful(inspector, owner, grazed):
    """A year with a permit, a visit, rulings, a case, and bad news that the farm took back."""
    owner.name = "Made-up Owner"
    owner.save()
    update_farm(
        user=owner, farm=grazed.stable.farm, address="Lane 1", enterprise_number="0123456749", farm_number="111"
    )
    grazed.stable.refresh_from_db()
    permit(
        inspector,
        grazed,
        required=15,
        ceiling_kg=900,
        counts_animals=True,
        decision=SimpleUploadedFile("d.pdf", DECISION),
    )
    declare_animals(user=owner, stable=grazed.stable, year=2025, data={"average": 95})
    grazed.withdraw(grazed.log(record("soiling", "04-03T09:00")))
    visiting = Visiting(inspector, grazed, date(2025, 8, 1))
    visiting.check(nobody_stays_in="no")
    visiting.rule_on(grazed.first)
    visiting.rule_on(grazed.enrol(), places=98)
    visiting.open_case()
    grazed.enrol(places=98, rules="nl-rav-2015")
    return issue(grazed)


def test_page_one_has_the_verdict_and_why_and_the_bundle_verifies_with_it(api, eventful, tmp_path, capsys):
    first = pages(selectors.file_content(eventful, "en"))[0]
    for expected in (
        "Disputed • A case is open: Open gate",
        "Test barn: On 1 Aug 2025 an inspector answered “no” to: ",
        "Rule set: Former Dutch 720-hour rule, where the permit has WeComV advices.",
        "0.0% is earned, and the permit requires 15.0%.",
        "The site emits 1235.0 kg, and its ceiling is 900 kg.",
        "Address Lane 1 Province Limburg Enterprise number 0123456749 Farm number 111",
        "Permit OMV-1 · 2025–… · confirmed",
        "Made-up Owner · Owner",
        "Visits 1 Aug 2025 Cases Open gate (open case)",
        "Test barn: Grazing, 1 Apr 2025 (rejected)",
        "Test barn: Enrolment (corrected)",
        "Test barn: Floor soiled, 3 Apr 2025 (withdrawn)",
    ):
        assert expected in first
    assert "advices are non-binding" not in first
    assert api.get(f"/api/v1/statements/{eventful.id}/").json()["verdict"] == "disputed"

    (tmp_path / "bundle.zip").write_bytes(bundle := bundle_of(eventful))
    assert (main(["verify", str(tmp_path / "bundle.zip")]), member(bundle, "manifest.json")["version"]) == (0, 2)
    assert ("Verdict: disputed" in capsys.readouterr().out, unpacked(bundle)["permit.pdf"]) == (True, DECISION)


def test_a_forged_judgement_does_not_hold_though_it_was_signed_anew(eventful, subtests):
    forgeries = {
        "verdict is stated as meets_permit": lambda stated: stated["judgement"].update(verdict="meets_permit"),
        "the grounds differ": lambda stated: stated["judgement"]["grounds"].pop(),
        "the balance differ": lambda stated: stated["judgement"]["balance"].update(emitted_kg="800.0"),
        "the rulings differ": lambda stated: stated["stables"][0]["rulings"].clear(),
        "the retractions differ": lambda stated: stated["stables"][0]["retractions"].clear(),
        "the animals differ": lambda stated: stated["stables"][0]["animals"].update(proven="0"),
        "not the decision": lambda stated: stated["judgement"]["permit"].update(decision_sha256=None),
        "not for 2025": lambda stated: stated["judgement"]["permit"].update(first_year=2026),
        "do not follow the format": lambda stated: stated.pop("judgement"),
    }
    for cause, change in forgeries.items():
        members = unpacked(bundle_of(eventful))
        edit(members, "statement.json", change)
        with subtests.test(cause), pytest.raises(DoesNotHold, match=cause):
            verify(BytesIO(signed_anew(members, with_pdf=False, format=2)))


def test_only_bad_news_that_is_really_gone_counts_as_taken_back(web, grazed):
    moved = grazed.log(record("soiling", "04-03T09:00"))
    grazed.correct(moved, record("soiling", "04-03T19:00"))
    grazed.correct(grazed.log(grazing("05-01T08:00", "05-01T15:00", out=90)), grazing("05-01T08:00", "05-01T15:00"))
    grazed.close(grazed.log(grazing("05-02T08:00", out=90)), "2025-05-02T15:00")
    restored = grazed.log(record("animals_inside", "04-05T09:00"))
    grazed.withdraw(restored)
    grazed.correct(restored, record("animals_inside", "04-05T09:00", note="It was true"))
    grazed.withdraw(grazed.log(grazing("05-03T08:00", "05-03T15:00")))
    grazed.withdraw(grazed.log(record("soiling", "2024-04-03T09:00")))

    assert [one["first_day"] for one in issue(grazed).content["stables"][0]["retractions"]] == [
        "2025-04-03",
        "2025-05-01",
    ]


def test_an_outdated_statement_shows_no_green_and_gives_todays_figure(api, web, client, inspector, grazed, visiting):
    permit(inspector, grazed, required="0.4")
    statement = issue(grazed)
    urls = [statement.get_absolute_url(), f"/check/{statement.check_code}/"]
    assert "notice success" in web.get(urls[0]).text
    visiting.rule_on(grazed.first)

    for page in (web.get(urls[0]), client.get(urls[1])):
        assert ("success" in page.text, "badge good" in page.text) == (False, False)
        assert "Today’s figure: 0.3% Falls short of the permit" in text(page)
    answer = api.get(f"/api/v1/statements/{statement.id}/").json()
    assert (answer["verdict"], answer["today"]["verdict"]) == ("meets_permit", "falls_short")


def test_a_case_or_a_confirmed_permit_outdates_a_statement_and_a_declared_one_does_not(
    inspector, owner, grazed, visiting
):
    first = issue(grazed)
    permit(owner, grazed)
    assert status(first) == "current"
    permit(inspector, grazed)
    assert status(first) == "outdated"

    second = issue(grazed)
    assert (second.verdict, status(second)) == ("meets_permit", "current")
    visiting.open_case(year=2025)
    assert (status(second), issue(grazed).verdict) == ("outdated", judgement(grazed)["verdict"])


def test_the_farm_is_warned_before_issuing_without_its_address_and_numbers(web, owner, grazed, farm):
    url = f"/farms/{farm.id}/years/2025/close/"
    assert "details of the farm: address, enterprise number, farm number" in text(web.get(url))
    update_farm(user=owner, farm=farm, address="Lane 1", enterprise_number="0123456749", farm_number="111")

    assert "details of the farm" not in text(web.get(url))
