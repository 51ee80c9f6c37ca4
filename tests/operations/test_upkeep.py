import csv
from io import StringIO

import pytest
from django.apps import apps
from django.db import connection

from calculations import rulesets
from compliance.accounts.services import issue_token
from compliance.assessments.models import Assessment, PackedPasses
from compliance.cli import main
from compliance.operations.backup import tables
from compliance.registry.services import invite
from compliance.statements.services import issue
from tests.cases import grazing
from tests.farm import SUCKLERS, Logbook, text


@pytest.fixture
def run(capsys, monkeypatch):
    """In this process and its database."""
    for command in ("check_chains", "reassess", "what_if", "user"):
        monkeypatch.setattr(f"compliance.cli.{command}.start", lambda demo: None)
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


def past_the_triggers(sql):
    connection.check_constraints()
    off = {
        "sqlite": [f"DROP TRIGGER logbook_entry_no_{change}" for change in ("update", "delete")],
        "postgresql": ["ALTER TABLE logbook_entry DISABLE TRIGGER USER"],
    }
    with connection.cursor() as cursor:
        for statement in (*off[connection.vendor], sql):
            cursor.execute(statement)


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("UPDATE logbook_entry SET reason = 'x' WHERE sequence = 7", "is broken at entry 7."),
        ("DELETE FROM logbook_entry WHERE sequence = 7", "is broken at entry 7."),
        ("DELETE FROM logbook_entry WHERE sequence = 41", "is not as statement"),
    ],
)
def test_checking_all_chains(run, grazed, another, sql, expected):
    another("Empty")
    issue(user=grazed.user, farm=grazed.stable.farm, year=2025, language="en")
    assert run("check-chains")[:2] == (0, "Every chain holds. Farms checked: 1.\n")
    past_the_triggers(sql)
    code, printed, _ = run("check-chains")

    assert (code, f"stable {grazed.stable.id} {expected}" in printed) == (1, True)


def test_reassessing_replaces_a_result_that_was_not_stale_and_shows_progress(run, grazed, another):
    another("Other").enrol(2024)
    right = grazed.assess()
    Assessment.objects.update(result={}, reduction_percent=50)
    code, printed, progress = run("reassess", 2025)

    assert (code, printed) == (0, "Stables assessed for 2025: 1. With another figure than before: 1.\n")
    assert ("100%" in progress, Assessment.objects.get().result) == (True, right)


def test_what_another_rule_set_would_do_is_reported_and_not_stored(run, grazed, another, tmp_path):
    another("Sucklers").enrol(fields=SUCKLERS, rules="be-pas-2018")
    stricter = rulesets.source("be-wecomv", 1).replace(
        "shortest_window = { value = 4,", "shortest_window = { value = 8,"
    )
    (tmp_path / "rules.toml").write_text(stricter.replace('R-2 = { floors = ["a_slatted", ', "R-2 = { floors = ["))
    code, printed, _ = run("what-if", tmp_path / "rules.toml", 2025)

    assert (code, list(csv.reader(StringIO(printed)))[1][1:]) == (
        0,
        ["Test farm", "2", "1", "5.2", "0.0", "1294.8", "1300.0", "0", "1"],
    )
    assert (Assessment.objects.count(), PackedPasses.objects.count()) == (0, 0)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda _: "id = ", "Invalid value"),
        (lambda _: "", "it lacks 'documents'"),
        (lambda source: source.replace("value = 365", "value = 0"), "not a usable"),
    ],
)
def test_an_unusable_rule_set_is_refused(run, grazed, tmp_path, change, expected):
    (tmp_path / "rules.toml").write_text(change(rulesets.source("be-wecomv", 1)))
    code, printed, error = run("what-if", tmp_path / "rules.toml", 2025)

    assert (code, printed, expected in error) == (2, "", True)


def test_an_anonymised_account_is_only_in_what_was_signed_and_every_chain_holds(
    run, web, client, api_of, browser_of, grazed, colleague, farm
):
    colleague.name = "Made-up Name"
    colleague.save()
    colleague.emailaddress_set.create(email=colleague.email)
    entry = Logbook(colleague, grazed.stable).log(grazing("06-02T08:00"))
    issue_token(user=colleague, name="Made-up Name's phone")
    issue(user=colleague, farm=farm, year=2025, language="en")
    invite(user=grazed.user, farm=farm, email=colleague.email, role="owner")
    program, signed_in = api_of(colleague), browser_of(colleague)

    assert run("user", "anonymise", "Colleague@example.org")[0] == 0
    everything = b"".join(
        line for model in apps.get_models() if model.__name__ != "Statement" for line in tables.dump(model)
    )
    assert (b"colleague@" in everything, b"Made-up Name" in everything, b"owner@" in everything) == (False, False, True)
    assert (
        run("check-chains")[0],
        program.get("/api/v1/farms/").status_code,
        signed_in.get("/today/").status_code,
    ) == (0, 401, 302)
    assert f"#{colleague.id.hex[:8]} · Colleague" in text(web.get(entry.get_absolute_url()))


def test_an_admin_anonymises_others_after_confirming_but_not_themselves(browser_of, admin, owner):
    desk = browser_of(admin)
    assert desk.post(f"/admin/accounts/{admin.id}/anonymise/", {"understood": "on"}).status_code == 404
    desk.post(f"/admin/accounts/{owner.id}/anonymise/")
    assert "owner@example.org" in desk.get("/admin/accounts/").text
    desk.post(f"/admin/accounts/{owner.id}/anonymise/", {"understood": "on"})
    assert "owner@example.org" not in desk.get("/admin/accounts/").text
