"""A year whose statement was issued before a newer version of its rules."""

import pytest

from calculations import rulesets
from compliance.assessments.selectors import stables_to_check
from compliance.operations import what_if
from compliance.statements.selectors import Status
from compliance.statements.services import issue
from tests.cases import record
from tests.farm import VEAL, text


@pytest.fixture
def stated(logbook, monkeypatch):
    """The pit and floor were done before the last calf left, and the stable was empty again over New Year."""
    logbook.enrol(fields=VEAL)
    logbook.log(record("vacancy", "02-01T20:00", "03-13T20:00"), *(record(kind, "02-01T06:00") for kind in CHORES))
    logbook.open = logbook.log(record("vacancy", "12-30"))
    with monkeypatch.context() as then:
        then.setattr(rulesets, "load", lambda name, version=1, load=rulesets.load: load(name, version or 1))
        logbook.assess()
        return again(logbook)


CHORES = ("floor_cleared", "pit_emptied")


def again(logbook):
    return issue(user=logbook.user, farm=logbook.stable.farm, year=2025, language="en")[0]


def test_it_stays_current_and_its_figure_stays_with_a_word_on_the_newer_one(stated, logbook, web):
    logbook.close(logbook.open, "2026-01-05")
    result = logbook.assess()

    assert (Status(stated).code, result["rules_version"], result["reduction_percent"]) == ("current", 1, "5.0")
    assert (logbook.is_up_to_date(), list(stables_to_check())) == (True, [])
    assert "Version 2 of the rules gives 0.0%" in text(web.get(f"{logbook.url}/years/2025/"))


def test_a_later_entry_cannot_use_the_older_rules(stated, logbook):
    logbook.log(record("soiling", "08-01"))

    assert (Status(stated).code, logbook.assess()["rules_version"]) == ("outdated", 2)


def test_a_new_version_of_the_statement_takes_the_newer_rules(stated, logbook):
    logbook.assess()

    assert (again(logbook).totals["reduction_percent"], logbook.is_up_to_date()) == ("0.0", False)
    assert (logbook.assess()["reduction_percent"], "newer_rules" in logbook.assess()) == ("0.0", False)


def test_what_if_shows_who_the_newest_version_affects(stated, farm, tmp_path):
    effect = what_if.effect_on(farm, 2025, what_if.read_rules(tmp_path / "be-wecomv.v2"))

    assert (str(effect.avoided_kg), str(effect.would_avoid_kg)) == ("17.5", "0.0")
