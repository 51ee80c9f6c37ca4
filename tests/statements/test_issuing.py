from datetime import UTC, date, datetime, timedelta
from uuid import uuid4

import pytest
from django.db import DatabaseError, connection, transaction

from compliance.assessments.models import Assessment
from compliance.registry.services import update_farm, update_stable
from compliance.statements import keys, selectors, services, tasks
from compliance.statements.composing import compose
from compliance.statements.models import Statement, StatementFile
from tests.cases import cleaning, grazing, record, vacancy
from tests.farm import VEAL, text
from tests.statements.issuing import bundle_of, issue, status

FIRST_DAY = ("04-01T06:00", "04-01T13:00")


def post(api, farm, **data):
    return api.post(f"/api/v1/farms/{farm.id}/statements/", {"year": 2025, **data})


def test_issuing_assesses_the_logbook_and_not_the_stored_result(api, farm, grazed):
    assert grazed.assess()["counted_hours"] == "140.00"
    grazed.log(grazing("05-02T06:00", "05-03T12:00"), cleaning("05-02T06:10"))
    answer = post(api, farm)

    assert Assessment.objects.get().result["counted_hours"] == "140.00"
    assert (answer.status_code, answer.json()["stables"][0]["result"]["counted_hours"]) == (201, "170.00")
    assert answer.json()["totals"] == {
        "baseline_kg": "1300.0",
        "avoided_kg": "6.5",
        "emitted_kg": "1293.5",
        "reduction_percent": "0.5",
        "commitments": 1,
        "commitments_met": 1,
        "stables_missing": 0,
    }


def test_issuing_again_gives_the_same_statement_whatever_this_year_brings(api, farm, grazed, clock):
    first = post(api, farm).json()
    clock.shift(timedelta(days=3))
    grazed.enrol(2026)
    grazed.log(cleaning("2026-01-01T00:00:01", "robot"), grazing("2026-06-01T08:00"))
    again = post(api, farm, language="nl", reason="Once more")

    assert (again.status_code, again.json()["id"], again.json()["status"]) == (200, first["id"], "current")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"year": 2026}, "once its year has ended"),
        ({"year": 2024}, "No stable is enrolled"),
        ({"year": "last"}, "valid integer"),
        ({"language": "fr"}, "not a valid choice"),
        ({"yaer": 2025}, "Unknown field"),
    ],
)
def test_what_cannot_be_issued_is_refused(api, farm, grazed, data, message):
    grazed.enrol(2026)
    answer = post(api, farm, **data)

    assert (answer.status_code, message in answer.text, Statement.objects.count()) == (400, True, 0)


def test_the_year_ends_at_local_midnight(api, farm, logbook, clock):
    logbook.enrol(2026)
    clock.move_to(datetime(2026, 12, 31, 22, 59, 59, tzinfo=UTC))
    assert post(api, farm, year=2026).status_code == 400
    clock.shift(1)
    assert post(api, farm, year=2026).status_code == 201


@pytest.mark.parametrize(
    "change",
    [
        lambda logbook, _: logbook.correct(logbook.first, grazing(*FIRST_DAY, note="Only a note")),
        lambda logbook, _: logbook.correct(logbook.first, grazing("2024-04-01T06:00", "2024-04-01T13:00")),
        lambda logbook, _: logbook.withdraw(logbook.first),
        lambda logbook, _: logbook.log(record("animals_inside", "04-02T09:00")),
        lambda logbook, _: logbook.enrol(committed_percent="0.3"),
        lambda logbook, inspector: logbook.overrule(inspector, logbook.first, out=90),
    ],
    ids=["note", "moved out of the year", "withdrawal", "observation", "enrolment", "inspector"],
)
def test_a_later_entry_about_the_year_outdates_it(grazed, inspector, change):
    statement, _ = services.issue(user=grazed.user, farm=grazed.stable.farm, year=2025, language="en")
    assert status(statement) == "current"
    change(grazed, inspector)

    assert status(statement) == "outdated"


def test_a_vacancy_over_new_year_outdates_it_only_by_changing_it(logbook):
    logbook.enrol(fields=VEAL)
    empty = logbook.log(vacancy("11-01T10:00"), record("floor_cleared", "11-02"), record("pit_emptied", "11-02"))
    statement = issue(logbook)
    logbook.enrol(2026, VEAL)
    logbook.log(record("ventilation", "2026-01-03", state="off"))
    logbook.close(empty, "2026-01-20T10:00")
    assert status(statement) == "current"

    logbook.close(empty, "2025-12-01T10:00")
    assert status(statement) == "outdated"


def test_an_averaged_year_is_outdated_by_the_year_before(logbook):
    logbook.enrol(fields=VEAL, averaging_years=2)
    logbook.log(vacancy("03-01", "05-01"), record("floor_cleared", "03-02"), record("pit_emptied", "03-02"))
    statement = issue(logbook)
    logbook.enrol(2024, VEAL, averaging_years=2)

    assert status(statement) == "outdated"
    assert issue(logbook).totals["reduction_percent"] == "0.0"


def test_retiring_outdates_it_only_if_that_cuts_the_year_short(logbook):
    logbook.enrol(fields=VEAL)
    logbook.log(vacancy("10-01T10:00"), record("floor_cleared", "10-02"), record("pit_emptied", "10-02"))
    statement = issue(logbook)
    for day, expected in ((date(2026, 2, 1), "current"), (date(2025, 11, 1), "outdated")):
        update_stable(user=logbook.user, stable=logbook.stable, retired_on=day)
        assert status(statement) == expected


def test_a_new_version_says_why_and_what_and_leaves_the_old_one_as_it_was(api, farm, grazed):
    old = issue(grazed)
    urls = [f"/api/v1/statements/{old.id}/{name}/" for name in ("pdf", "bundle")]
    files = [api.get(url).getvalue() for url in urls]
    grazed.withdraw(grazed.first)
    keys.replace_self_made_key()
    new = post(api, farm, reason="One day was logged twice").json()
    for statement_id in (new["id"], str(old.id)):
        tasks.make_files(statement_id)

    assert (new["version"], new["supersedes"]["reason"]) == (2, "One day was logged twice")
    assert {"stable": "Test barn", "field": "counted_hours", "was": "140.00", "now": "133.00"} in new["supersedes"][
        "differences"
    ]
    assert {"stable": None, "field": "avoided_kg", "was": "5.2", "now": "3.9"} in new["supersedes"]["differences"]
    assert [(one["action"], one["reason"]) for one in new["supersedes"]["entries"]] == [("withdraw", "A slip")]
    listed = api.get(f"/api/v1/farms/{farm.id}/statements/").json()["results"]
    assert [(one["status"], one["superseded_by"]) for one in listed] == [("current", None), ("superseded", new["id"])]
    assert listed[0]["signer"] != listed[1]["signer"]
    assert [api.get(url).getvalue() for url in urls] == files


def test_a_corrected_address_allows_a_new_version_but_outdates_nothing(grazed, farm):
    old = issue(grazed)
    update_farm(user=grazed.user, farm=farm, address="Made-up lane 1")
    assert status(old) == "current"

    assert issue(grazed).content["issuance"]["supersedes"]["differences"] == [
        {"stable": None, "field": "address", "was": "", "now": "Made-up lane 1"}
    ]


@pytest.mark.parametrize("exists_already", [True, False])
def test_a_stable_without_an_enrolment_is_missing_until_it_gets_one(grazed, another, exists_already):
    shed = another("Shed") if exists_already else None
    old = issue(grazed)
    shed = shed or another("Shed")
    assert (old.totals["stables_missing"], status(old)) == (int(exists_already), "current")

    shed.enrol(fields=VEAL | {"measure": "none"})
    assert status(old) == "outdated"
    assert issue(grazed).totals["baseline_kg"] == "1650.0"


def test_a_stable_that_retired_before_the_year_is_named_but_not_missing(grazed, another):
    update_stable(user=grazed.user, stable=another("Barn 10").stable, retired_on=date(2025, 1, 1))
    update_stable(user=grazed.user, stable=another("barn 9").stable, retired_on=date(2025, 1, 2))
    content = compose(grazed.stable.farm, 2025).content

    assert [part["name"] for part in content["stables"]] == ["barn 9", "Barn 10", "Test barn"]
    assert content["totals"]["stables_missing"] == 1


def test_undoing_a_retirement_that_hid_a_missing_stable_outdates_the_statement(grazed, another):
    by = {"user": grazed.user, "stable": another("Shed").stable}
    update_stable(**by, retired_on=date(2024, 6, 1))
    first = issue(grazed)
    update_stable(**by, retired_on=date(2024, 7, 1))
    assert status(first) == "current"

    update_stable(**by, retired_on=None)
    assert status(first) == "outdated"
    assert issue(grazed).totals["stables_missing"] == 1


def test_a_farm_with_one_stable_has_that_stables_percentage(logbook):
    logbook.enrol(fields=VEAL)
    logbook.log(vacancy("03-01", "04-20"), record("floor_cleared", "03-02"), record("pit_emptied", "03-02"))
    totals = compose(logbook.stable.farm, 2025).content["totals"]

    assert (totals["reduction_percent"], totals["avoided_kg"], totals["baseline_kg"]) == ("7.5", "26.2", "350.0")


def test_records_are_counted_as_late_corrected_or_imported_by_any_of_their_entries(logbook, clock):
    clock.move_to(datetime(2025, 6, 2, 20, tzinfo=UTC))
    logbook.enrol()
    on_time = logbook.log(grazing("06-02T08:00"), cleaning("06-02T08:30"), cleaning("2024-06-02T08:30"))
    logbook.close(logbook.correct(on_time, grazing("06-02T08:10")), "2025-06-02T15:00")
    logbook.withdraw(logbook.log(grazing("05-01T08:00", "05-01T15:00")))
    logbook.log(cleaning("05-26T22:00"), cleaning("05-26T21:59:59"))
    logbook.import_file("Timestamp,Status\n2025-06-01 10:00,done\n")
    clock.move_to(datetime(2026, 1, 5, tzinfo=UTC))

    assert issue(logbook).content["stables"][0]["records"] == [
        {"kind": "grazing", "records": 1, "late": 0, "corrected": 1, "imported": 0, "machines": 0},
        {"kind": "cleaning", "records": 4, "late": 1, "corrected": 0, "imported": 1, "machines": 0},
    ]


@pytest.mark.parametrize("model", [Statement, StatementFile])
def test_the_database_refuses_to_change_or_delete_what_was_issued(grazed, model):
    issue(grazed)
    for sql in (f"UPDATE {model._meta.db_table} SET content = content", f"DELETE FROM {model._meta.db_table}"):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql)


def test_files_are_refused_until_the_sweep_has_caught_a_lost_job(api, farm, grazed, monkeypatch):
    answer = post(api, farm).json()
    url = f"/api/v1/statements/{answer['id']}/"
    assert (answer["ready"], api.get(f"{url}pdf/").status_code, api.get(f"{url}bundle/").status_code) == (
        False,
        409,
        409,
    )

    queued = []
    monkeypatch.setattr(tasks, "queue_files", queued.append)
    tasks.sweep_statements()
    tasks.make_files(str(queued.pop()))
    tasks.sweep_statements()
    assert (api.get(url).json()["ready"], api.get(f"{url}pdf/")["Content-Type"], queued) == (
        True,
        "application/pdf",
        [],
    )


def test_a_logbook_that_was_changed_in_the_database_is_not_signed(web, client, grazed):
    forged = grazed.first
    forged.pk, forged.uid, forged.sequence = None, uuid4(), grazed.length + 1
    forged.save()
    statement = issue(grazed)

    assert (bundle_of(statement), selectors.Status(statement).document_failure.cause) == (None, "broken_chain")
    assert "changed from outside Stalboek" in text(web.get(statement.get_absolute_url()))
    assert client.get(f"/check/{statement.check_code}/").status_code == 404
