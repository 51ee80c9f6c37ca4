from dataclasses import replace
from datetime import date

import pytest

from calculations import rulesets
from compliance.assessments import freshness
from compliance.assessments.models import Assessment
from compliance.assessments.selectors import stables_to_check
from compliance.assessments.services import assess_year, store_assessment
from compliance.logbook.services import FORM
from compliance.logbook.services.overruling import log_as_inspector
from compliance.registry.services import update_stable
from tests.cases import cleaning, codes, day, disallowed, grazing, record, total, vacancy
from tests.farm import SUCKLERS, VEAL

WINDOW = grazing("06-02T08:00", "06-02T14:00")


@pytest.fixture
def assessed(logbook):
    logbook.enrol()
    logbook.log(WINDOW, cleaning("06-02T08:30"))
    logbook.assess()
    return logbook


def test_the_api_says_when_its_answer_lags_behind_the_logbook(api, logbook):
    def answer():
        return api.get(f"{logbook.api}/years/2025/assessment/").json()

    logbook.enrol(committed_percent=2)
    assert answer() == {"year": 2025, "up_to_date": False, "committed_percent": "2.0", "required_percent": None}

    entry = logbook.log(WINDOW)
    logbook.assess()
    assert (answer()["up_to_date"], answer()["last_entry"], answer()["counted_hours"]) == (True, 2, "0.00")
    assert answer()["findings"][0]["records"][0]["id"] == str(entry.record_id)
    assert answer()["findings"][0]["message"].startswith("Needs a cleaning pass")

    logbook.log(cleaning("06-02T08:30"))
    assert (answer()["up_to_date"], answer()["counted_hours"]) == (False, "0.00")
    logbook.assess()
    assert (answer()["up_to_date"], answer()["counted_hours"]) == (True, "6.00")


@pytest.mark.parametrize(
    ("added", "outdates"),
    [
        (cleaning("12-31T23:59"), True),
        (cleaning("2026-01-01T00:01"), False),
        (cleaning("2024-12-31T23:59"), False),
        (total("2024-01-01", "2025-01-01", passes=12), True),
        (total("2026-01-01", passes=12), False),
        (grazing("2024-12-31T20:00", "2025-01-01T00:00"), True),
        (grazing("2026-06-15T08:00"), False),
        (record("pit_emptied", "06-02"), False),
    ],
)
def test_only_an_entry_that_bears_on_the_year_outdates_it(assessed, added, outdates):
    assessed.log(added)

    assert assessed.is_up_to_date() is not outdates


def test_this_years_passes_and_enrolment_cause_no_work_on_last_year(assessed, clock):
    before = Assessment.objects.values("assessed_at", "last_entry").get()
    clock.shift(60)
    assessed.enrol(2026)
    assessed.log(cleaning("2026-06-15T09:00"))
    assessed.assess()

    assert Assessment.objects.values("assessed_at", "last_entry").get(year=2025) == before
    assert list(stables_to_check()) == []


def test_moving_a_record_out_of_the_year_outdates_it(assessed):
    assessed.correct(assessed.stable.entries.get(kind="cleaning"), cleaning("2026-06-02T08:30"))

    assert not assessed.is_up_to_date()
    assert assessed.assess()["counted_hours"] == "0.00"


def test_a_pass_after_new_year_counts_for_a_window_that_began_before_it(assessed):
    assessed.log(grazing("12-31T23:00", "2026-01-01T05:00"))
    assert assessed.assess()["counted_hours"] == "6.00"

    assessed.log(cleaning("2026-01-01T00:30"))
    assert assessed.assess()["counted_hours"] == "7.00"


def test_last_years_emptying_outdates_a_period_that_runs_into_this_year(logbook):
    logbook.enrol(2025, SUCKLERS)
    logbook.log(vacancy("2024-11-01", "2025-03-01"))
    assert logbook.assess()["counted_days"] == 0

    logbook.log(record("pit_emptied", "2024-11-01T00:30"))
    assert logbook.assess()["counted_days"] == 59


def test_averaging_covers_only_years_that_were_enrolled_for_that_average(logbook):
    logbook.enrol(2025, VEAL, averaging_years=3)
    logbook.log(vacancy("03-01", "05-20"), record("floor_cleared", "03-01"), record("pit_emptied", "03-01"))
    assert logbook.assess()["reduction_percent"] == "10.0"

    logbook.enrol(2024)
    assert logbook.assess()["reduction_percent"] == "10.0"

    logbook.enrol(2024, VEAL)
    assert logbook.assess()["reduction_percent"] == "10.0"

    logbook.enrol(2024, VEAL, averaging_years=3)
    assert logbook.assess()["reduction_percent"] == "5.0"

    logbook.enrol(2023, VEAL, averaging_years=3)
    assert logbook.assess()["reduction_percent"] == "0.0"


def test_the_current_year_goes_stale_at_local_midnight_and_a_past_year_does_not(logbook, clock):
    logbook.enrol(2025)
    logbook.enrol(2026, floor="c", interventions=["scrape_12x"])
    logbook.log(total("2026-01-01", "2026-06-14", passes=12))
    result = logbook.assess(2026)
    assert (codes(result), day(result, "2026-06-15")["verdict"]) == (set(), "to_come")

    clock.move_to("2026-06-15T21:59Z")
    assert (logbook.is_up_to_date(2026), list(stables_to_check())) == (True, [])
    clock.move_to("2026-06-15T22:00Z")
    assert (logbook.is_up_to_date(2026), logbook.is_up_to_date(2025)) == (False, True)
    assert list(stables_to_check()) == [logbook.stable.id]
    assert [finding["date"] for finding in logbook.assess(2026)["findings"]] == ["2026-06-15"]


def test_a_record_dated_today_takes_effect_at_noon_unaided(logbook, clock):
    logbook.enrol(2026, SUCKLERS)
    logbook.log(vacancy("2026-06-14T08:00"), record("pit_emptied", "2026-06-15"))
    assert day(logbook.assess(2026), "2026-06-14")["verdict"] == "open"

    clock.move_to("2026-06-15T10:01Z")
    assert day(logbook.assess(2026), "2026-06-14")["verdict"] == "counted"


def test_an_open_vacancy_stops_earning_when_the_stable_retires(logbook):
    logbook.enrol(2025, SUCKLERS, floor="littered")
    logbook.log(vacancy("05-01T00:00"))
    counted = [logbook.assess()["counted_days"]]
    for retired_on in (date(2025, 7, 1), date(2025, 8, 1), None):
        update_stable(user=logbook.user, stable=logbook.stable, retired_on=retired_on)
        assert list(stables_to_check()) == [logbook.stable.id]
        counted.append(logbook.assess()["counted_days"])

    assert counted == [245, 61, 92, 245]


def test_a_new_calculation_version_outdates_everything(assessed, monkeypatch):
    monkeypatch.setattr(freshness, "CALCULATION_VERSION", freshness.CALCULATION_VERSION + 1)

    assert (assessed.is_up_to_date(), list(stables_to_check())) == (False, [assessed.stable.id])


def test_a_new_rule_set_version_outdates_what_it_governs(assessed, monkeypatch):
    released = {rules_id: rulesets.load(rules_id) for rules_id in rulesets.ids()}
    monkeypatch.setattr(rulesets, "load", released.get)

    released["nl-rav-2015"] = replace(released["nl-rav-2015"], version=99)
    assert assessed.is_up_to_date()
    released["be-wecomv"] = replace(released["be-wecomv"], version=99)
    assert (assessed.is_up_to_date(), list(stables_to_check())) == (False, [assessed.stable.id])


def test_a_slow_job_does_not_overwrite_a_newer_result(assessed):
    slow = assess_year(assessed.stable, 2025)
    assessed.log(record("soiling", "06-02"))
    assessed.assess()
    store_assessment(slow)

    assert Assessment.objects.get().result["counted_hours"] == "0.00"


def test_an_entry_that_arrives_during_a_job_leaves_the_year_stale(assessed):
    running = assess_year(assessed.stable, 2025)
    assessed.log(record("soiling", "06-02"))
    store_assessment(running)

    assert (assessed.is_up_to_date(), list(stables_to_check())) == (False, [assessed.stable.id])


def test_the_sweep_finds_a_year_that_was_never_assessed(logbook):
    logbook.enrol()

    assert list(stables_to_check()) == [logbook.stable.id]


def test_a_ruling_on_new_years_eve_outdates_a_window_that_began_that_evening(logbook, inspector):
    logbook.enrol()
    logbook.log(grazing("2024-12-31T20:00", "01-01T06:00"), cleaning("2024-12-31T20:30"))
    assert logbook.assess()["counted_hours"] == "6.00"

    log_as_inspector(user=inspector, stable=logbook.stable, data=disallowed("2024-12-31", "2024-12-31"), origin=FORM)
    assert logbook.assess()["counted_hours"] == "0.00"
