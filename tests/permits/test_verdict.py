"""Each way in which a farm could set its own yardstick, and the verdict that it gets instead."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.inspections.services.cases import take_step
from compliance.registry.services import update_stable
from compliance.statements.services import declare_animals
from tests.cases import grazing, grazing_season
from tests.factors.measuring import grant
from tests.farm import DAIRY, SUCKLERS, text
from tests.inspections.visiting import Visiting
from tests.permits.permitting import judgement, line, permit, verdict
from tests.statements.issuing import issue


def declare(logbook, average):
    declare_animals(user=logbook.user, stable=logbook.stable, year=2025, data={"average": average})


@pytest.mark.parametrize(("required", "expected"), [("0.4", "meets_permit"), ("0.5", "falls_short percent")])
def test_the_required_percentage_counts_and_a_lowered_commitment_does_not(inspector, grazed, required, expected):
    permit(inspector, grazed, required=required)
    grazed.enrol(committed_percent=0)

    assert verdict(grazed) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"places": 99, "interventions": ["scrape_12x"]}, "meets_permit"),
        ({"places": 101}, "differs_from_permit places"),
        ({"rules": "nl-rav-2015"}, "differs_from_permit rules"),
        ({"floor": "d"}, "differs_from_permit floor"),
        ({"changes": [{"from": "2025-01-02", "floor": "d"}]}, "differs_from_permit floor"),
        ({"category": "R-3"}, "differs_from_permit category"),
        ({"measure": "none"}, "differs_from_permit measure"),
        ({"emission_factor": "0.1"}, "differs_from_permit emission_factor"),
    ],
)
def test_an_enrolment_that_is_not_the_permits_differs(inspector, grazed, changes, expected):
    permit(inspector, grazed)
    grazed.enrol(**changes)

    assert verdict(grazed) == expected


def test_an_own_factor_passes_if_it_was_granted_or_stands_in_the_permit(inspector, grazed):
    permit(inspector, grazed, DAIRY | {"emission_factor": "9.50"})
    assert verdict(grazed) == "differs_from_permit emission_factor"
    grazed.enrol(emission_factor="9.5")
    assert verdict(grazed) == "meets_permit"
    grazed.enrol(emission_factor=grant(inspector, grazed.stable).factor)
    assert verdict(grazed) == "meets_permit"


def test_leaving_a_stable_out_or_retiring_it_or_adding_one_differs(inspector, grazed, another):
    second = another("Second")
    permit(inspector, grazed)
    assert verdict(grazed) == "differs_from_permit extra"

    permit(inspector, grazed, stables=[line(grazed), line(second)])
    assert verdict(grazed) == "differs_from_permit missing"
    update_stable(user=second.user, stable=second.stable, retired_on=date(2024, 1, 1))
    assert verdict(grazed) == "differs_from_permit missing"


def test_a_stable_that_only_a_later_permit_has_is_not_held_against_the_year_before(inspector, grazed, another):
    permit(inspector, grazed)
    permit(inspector, grazed, reference="Extension", first_year=2026, stables=[line(grazed), line(another("New"))])

    assert (verdict(grazed), verdict(grazed, 2024)) == ("meets_permit", "no_permit not_entered")


@pytest.mark.parametrize(("ceiling", "expected"), [("1344.8", "meets_permit"), ("1344.79", "falls_short ceiling")])
def test_the_ceiling_holds_for_the_stables_and_the_other_species(inspector, grazed, ceiling, expected):
    permit(inspector, grazed, ceiling_kg=ceiling, other_kg=50)

    assert (verdict(grazed), judgement(grazed)["balance"]["emitted_kg"]) == (expected, "1344.8")


def test_fewer_places_lower_the_balance_only_if_the_logged_herd_fits_them(inspector, logbook):
    permit(inspector, logbook, ceiling_kg=700)
    logbook.enrol(places=50)
    assert verdict(logbook) == "meets_permit"

    logbook.log(*grazing_season(20, 7))
    assert (verdict(logbook), judgement(logbook)["balance"]["shares"][0]["counted"]) == ("falls_short ceiling", "100")


def test_a_permit_that_counts_animals_scales_by_the_declared_average_rounded_up(inspector, grazed):
    def emitted():
        return judgement(grazed)["balance"]["emitted_kg"]

    permit(inspector, grazed, ceiling_kg=1000)
    declare(grazed, 77)
    assert emitted() == "1294.8"
    permit(inspector, grazed, ceiling_kg=1000, counts_animals=True)
    assert (emitted(), verdict(grazed)) == ("997.0", "meets_permit")
    declare(grazed, 120)
    assert emitted() == "1553.8"


def test_a_declared_average_counts_for_no_less_than_the_logbook_proves_and_is_pointed_out(web, inspector, logbook):
    logbook.enrol()
    logbook.log(*grazing_season(219, 1))
    permit(inspector, logbook, ceiling_kg=100, counts_animals=True)
    assert judgement(logbook)["balance"]["shares"][0]["counted"] == "100"
    declare(logbook, 1)
    page = text(web.get(f"/farms/{logbook.stable.farm_id}/years/2025/draft/"))

    assert verdict(logbook) == "falls_short ceiling"
    assert "60 animals on 100 places, as the logbook shows" in page
    assert "the farm declares an average of 1, while its windows show 100" in page


def test_the_average_is_prefilled_from_the_logged_counts(api, web, grazed, farm):
    url, field = f"/farms/{farm.id}/years/2025/animals/", str(grazed.stable.id)
    assert web.get(url).context["form"][field].value() == "100"
    assert "Expected a number" in text(web.post(url, {field: "many"}))
    web.post(url, {field: "92,5"})

    assert api.get(f"{grazed.api}/years/2025/animals/").json() == {"average": "92.5", "logged": "100"}


def test_a_case_disputes_the_year_that_it_names_until_it_is_settled_and_for_good_once_referred(
    inspector, grazed, visiting
):
    def step(case, kind, **more):
        take_step(user=inspector, case=case, kind=kind, text="Why", **more)

    permit(inspector, grazed)
    assert (visiting.open_case().year, verdict(grazed)) == (2026, "meets_permit")
    case = visiting.open_case(year=2025)
    assert verdict(grazed) == "disputed open_case"
    step(case, "dismissed")
    assert verdict(grazed) == "meets_permit"

    case = visiting.open_case(year=2025)
    step(case, "warning", actions=[{"text": "Stop", "deadline": date(2026, 7, 1)}])
    step(case, "referred")
    assert verdict(grazed) == "disputed referred_case"


def test_a_failed_control_point_disputes_until_a_later_check_passes_even_if_the_claim_is_dropped(inspector, grazed):
    rubber = {"interventions": ["scrape_12x", "rubber_90"]}
    permit(inspector, grazed, first_year=2024)
    for year in (2024, 2025, 2026):
        grazed.enrol(year, **rubber)
    Visiting(inspector, grazed, date(2025, 8, 1)).check(rubber_covers_90="no", nobody_stays_in="yes")
    Visiting(inspector, grazed, date(2025, 7, 1)).check(rubber_covers_90="yes")
    assert [verdict(grazed, year)[:8] for year in (2024, 2025, 2026)] == ["meets_pe", "disputed", "disputed"]

    grazed.enrol(2025), grazed.enrol(2026)
    assert [verdict(grazed, year) for year in (2025, 2026)] == ["disputed failed_point", "meets_permit"]
    Visiting(inspector, grazed).check(rubber_covers_90="yes")
    assert verdict(grazed) == "meets_permit"


def test_a_dispute_comes_before_a_missing_permit(grazed, visiting):
    visiting.open_case(year=2025)

    assert verdict(grazed) == "disputed open_case not_entered"


def test_the_farms_page_warns_of_a_factor_that_is_not_the_one_in_force(web, logbook, farm):
    def page(**changes):
        logbook.enrol(fields=SUCKLERS, **changes)
        return text(web.get(f"/farms/{farm.id}/years/2025/"))

    assert "Test barn: WeComV’s factor of 5.88 kg a place is used. The one in force is 4.1 kg." in page()
    assert "in force" not in page(rules="be-pas-2018")


def test_the_planner_says_what_would_close_the_gap(web, inspector, logbook, farm):
    permit(inspector, logbook, ceiling_kg=1250)
    logbook.enrol(2026)
    logbook.assess(2026)
    page = text(web.get(f"/farms/{farm.id}/years/2026/balance/"))

    assert "The site 1300.0 Ceiling 1250 Over the ceiling 50.0" in page
    assert "More reduction: 3.9%" in page
    assert "more hours outside" in page
    assert "Over a whole year, that earns 10.0%" in page
    assert "4 animals fewer" in page
    logbook.enrol(2026, places=97)
    assert verdict(logbook, 2026) == "falls_short ceiling"
    logbook.enrol(2026, places=96)
    assert verdict(logbook, 2026) == "meets_permit"


def test_entering_a_permit_again_with_an_earlier_last_year_ends_it(inspector, grazed):
    permit(inspector, grazed, first_year=2020)
    permit(inspector, grazed, first_year=2020, last_year=2024)

    assert verdict(grazed) == "no_permit not_entered"


def test_tiny_windows_with_one_cow_do_not_dilute_the_herd(inspector, logbook):
    permit(inspector, logbook, ceiling_kg=700)
    logbook.enrol(places=50)
    logbook.log(*grazing_season(20, 7))
    logbook.log(*(grazing(f"01-{day:02}T08:00", f"01-{day:02}T08:01", herd=1, out=1) for day in range(1, 22)))

    assert verdict(logbook) == "falls_short ceiling"


def test_a_permitted_stable_that_is_not_enrolled_counts_in_full_against_the_ceiling(web, inspector, logbook, farm):
    permit(inspector, logbook, ceiling_kg=700)

    assert judgement(logbook)["balance"]["excess_kg"] == "600.0"
    assert "comes to 1300.0 kg" in text(web.get(f"/farms/{farm.id}/years/2025/balance/"))


def test_an_inspectors_average_is_the_last_word(api, official, grazed):
    url = f"{grazed.api}/years/2025/animals/"

    assert [one.put(url, {"average": n}).status_code for one, n in ((official, 90), (api, 0))] == [200, 403]


def test_a_stable_that_was_added_after_the_year_is_not_extra_in_it(inspector, grazed, another, farm, clock):
    permit(inspector, grazed)
    grazed.enrol(2026)
    clock.shift(300 * 86400)
    another("Built in 2027")

    assert verdict(grazed, 2026) == "meets_permit"


def test_a_permitted_farm_cannot_leave_the_work_list(api, official, inspector, grazed, farm):
    permit(inspector, grazed, ceiling_kg=100)
    issue(grazed)
    api.patch(f"{grazed.api}/", {"retired_on": "2026-01-01"})
    gaps = [official.get(f"/api/v1/work-list/farms/?year={year}").json()["results"][0]["gaps"] for year in (2025, 2026)]

    assert ("misses_permit" in gaps[0], gaps[1]) == (True, ["not_enrolled"])
    assert api.patch(f"/api/v1/farms/{farm.id}/", {"province": "antwerpen"}).status_code == 400


def test_a_form_that_comes_back_says_that_its_file_is_gone(desk, farm):
    sent = {"reference": "", "decision": SimpleUploadedFile("decision.pdf", b"%PDF-1.7")}

    assert "Choose the file again" in text(desk.post(f"/farms/{farm.id}/permits/new/", sent))
