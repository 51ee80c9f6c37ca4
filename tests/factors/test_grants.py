import pytest
from django.urls import reverse

from compliance.registry.models import Grant
from tests.factors.measuring import GRANT, grant
from tests.farm import DAIRY, text
from tests.statements.issuing import issue, pages


@pytest.mark.parametrize(
    ("factor", "year", "basis"),
    [
        ("7.81", 2025, "granted"),
        ("7.810", 2026, "granted"),
        ("7.81", 2024, "declared"),
        ("7.8", 2025, "declared"),
        ("7.81000000000000001", 2025, "declared"),
    ],
)
def test_only_the_very_factor_is_granted_and_only_from_the_year_of_the_decision(
    logbook, inspector, factor, year, basis
):
    grant(inspector, logbook.stable)

    assert logbook.enrol(year, emission_factor=factor).details["factor_basis"] == basis


def test_a_grant_is_for_one_stable(logbook, inspector, another):
    grant(inspector, logbook.stable)

    assert another("Next door").enrol(emission_factor="7.81").details["factor_basis"] == "declared"


@pytest.mark.parametrize(("is_granted", "words"), [(True, "Granted"), (False, "Declared by the farmer")])
def test_the_statement_and_the_work_list_say_which_it_is(logbook, inspector, browser_of, web, is_granted, words):
    if is_granted:
        grant(inspector, logbook.stable)
    logbook.enrol(emission_factor="7.81")
    logbook.assess()
    printed = " ".join(pages(web.get(f"{issue(logbook).get_absolute_url()}pdf/").getvalue()))

    assert f"Own emission factor 7.81 kg Basis of that factor {words}" in printed
    assert ("OMV/2025/0001, 1 Dec 2025" in printed) == is_granted
    assert f"Own emission factor: {words}" in text(browser_of(inspector).get(reverse("work-list"), {"year": 2025}))


def test_an_admin_finds_a_stable_and_records_a_decision(admin, stable, browser_of):
    browser = browser_of(admin)
    assert "Test barn" not in text(browser.get("/admin/grants/"))
    assert "Test farm, Test barn" in text(browser.get("/admin/grants/", {"q": "test f"}))

    page = browser.post(f"/stables/{stable.id}/grants/", GRANT | {"factor": "7,81"}, follow=True)

    assert "7.81 kg · OMV/2025/0001" in text(page)


@pytest.mark.parametrize(
    "wrong", [{"factor": "0"}, {"factor": "1001"}, {"factor": "NaN"}, {"decided_on": "2026-06-16"}]
)
def test_an_impossible_grant_is_refused(inspector, logbook, api_of, browser_of, wrong):
    answer = api_of(inspector).post(f"{logbook.api}/grants/", GRANT | wrong)
    page = browser_of(inspector).post(f"{logbook.url}/grants/", GRANT | wrong)

    assert (answer.status_code, list(page.context["form"].errors)) == (400, list(wrong))
    assert not Grant.objects.exists()


def test_a_grant_cannot_be_withdrawn_from_under_an_enrolment(logbook, inspector, api_of):
    url = f"{logbook.api}/grants/{grant(inspector, logbook.stable).id}/withdraw/"
    logbook.enrol(emission_factor="7.81")

    assert api_of(inspector).post(url, {"reason": "Annulled"}).status_code == 409
    assert Grant.objects.standing().count() == 1
    logbook.enrol()
    assert api_of(inspector).post(url, {"reason": "Annulled"}).status_code == 204
    assert logbook.enrol(emission_factor="7.81").details["factor_basis"] == "declared"


def test_a_withdrawal_needs_a_reason_and_the_farm_sees_who_gave_it(logbook, inspector, browser_of, api_of, web):
    granted = grant(inspector, logbook.stable)
    url, browser = reverse("withdraw-grant", args=[logbook.stable.id, granted.id]), browser_of(inspector)

    assert api_of(inspector).post(f"{logbook.api}/grants/{granted.id}/withdraw/", {}).status_code == 400
    assert list(browser.post(url, {"reason": " "}).context["form"].errors) == ["reason"]
    browser.post(url, {"reason": "Annulled <on appeal>"})
    browser.post(url, {"reason": "Sent twice"})
    page = text(web.get(f"{logbook.url}/grants/"))
    assert "Withdrawn: 15 Jun 2026 10:00 · inspector@example.org · Annulled <on appeal>" in page


def test_the_same_decision_is_recorded_once(logbook, inspector, admin):
    assert grant(inspector, logbook.stable) == grant(admin, logbook.stable)


def test_a_factor_that_includes_grazing_takes_no_grazing_measure(api, inspector, logbook):
    grant(inspector, logbook.stable, includes_grazing=True)
    url, own = f"{logbook.api}/years/2025/", DAIRY | {"emission_factor": "7.81"}

    assert "already includes grazing" in api.put(url, own | {"emission_factor": "7.82"}).json()["measure"][0]
    assert api.put(url, own | {"measure": "none"}).json()["factor_basis"] == "granted"


def test_such_a_factor_is_not_granted_under_a_claim_of_grazing(api_of, inspector, logbook):
    logbook.enrol(emission_factor="7.81")
    answer = api_of(inspector).post(f"{logbook.api}/grants/", GRANT | {"includes_grazing": True})

    assert (answer.status_code, logbook.stable.grants.count()) == (409, 0)
