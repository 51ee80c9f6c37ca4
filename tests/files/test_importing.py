from hashlib import sha256

import pytest

from compliance.files import services
from compliance.files.models import Import
from compliance.logbook import selectors
from tests import made_up
from tests.cases import cleaning, grazing, record, total, vacancy
from tests.farm import text

HEADER = "Datum;Buiten;Binnen;Kudde;Dieren buiten;Geschoven\n"
MONDAY, TUESDAY = "16/06/2025;8:00;15:00;100;100;8:30\n", "17/06/2025;8:00;15:00;100;100;8:30\n"
SHEET = HEADER + MONDAY + TUESDAY


def test_a_dry_run_says_what_the_import_then_does_and_stores_nothing(upload, logbook):
    logbook.enrol(floor="c", interventions=["scrape_12x"])
    preview = upload(made_up.robot_log(days=29), dry_run=True)
    assert (preview.status_code, logbook.length, Import.objects.count()) == (200, 1, 0)
    assert preview.json()["years"] == [
        {
            "year": 2025,
            "before": {"reduction_percent": "0.0", "avoided_kg": "0.0"},
            "after": {"reduction_percent": "1.0", "avoided_kg": "13.0"},
        }
    ]

    done = upload(made_up.robot_log(days=29))
    assert (done.status_code, logbook.assess()["reduction_percent"]) == (201, "1.0")
    assert done.json() == preview.json() | {"id": str(Import.objects.get().id), "state": "imported"}


def test_each_record_knows_its_file_and_row_and_the_file_is_kept(upload, logbook, web):
    content = made_up.xlsx({"Juni": [line.split(";") for line in SHEET.splitlines()]})
    upload(content, 'weide "<b>".xlsx')
    entry = logbook.stable.entries.get(sequence=3)

    assert entry.origin == {
        "channel": "import",
        "file_sha256": sha256(content).hexdigest(),
        "sheet": "Juni",
        "row": 3,
        "counts_declared": False,
    }
    assert "from a file, Juni, line 3" in text(web.get(entry.get_absolute_url()))
    page = web.get(f"{logbook.url}/entries/3/file/", follow=True)
    assert web.get(f"{page.request['PATH_INFO']}original/").getvalue() == content
    assert ('weide "<b>".xlsx' in text(page), selectors.first_break(logbook.stable)) == (True, None)


def test_the_same_rows_renamed_reordered_or_in_a_longer_file_add_nothing(upload, logbook):
    first = upload(SHEET).json()
    again, reordered = upload(SHEET, "copy.csv"), upload(HEADER + TUESDAY + MONDAY + MONDAY)
    assert (again.status_code, again.json()["id"], reordered.json()["rows"]["present"]) == (200, first["id"], 3)
    assert (logbook.length, Import.objects.count()) == (4, 1)

    longer = upload(SHEET + "18/06/2025;8:00;15:00;100;100;\n").json()
    assert (longer["records"], logbook.length) == ({"new": 1, "present": 4, "conflicting": 0}, 5)


def test_an_unreadable_row_stores_nothing_unless_it_is_left_out(upload, logbook):
    sheet = SHEET + "18/06/2025;8:00;laat;100;100;8:30\n15/06/2026;9:00;15:00;100;100;9:30\n"
    refused = upload(sheet)

    assert (refused.status_code, logbook.length, Import.objects.count()) == (400, 0, 0)
    assert [(row["line"], row["message"][:22]) for row in refused.json()["unreadable"]] == [
        (4, "Expected a time such a"),
        (5, "This is in the future."),
    ]
    assert (upload(sheet, skip_unreadable=True).status_code, logbook.length) == (201, 4)


def test_a_contradiction_is_offered_as_a_correction(upload, logbook):
    upload(SHEET)
    edited = HEADER + "16/06/2025;8:00;16:00;100;100;8:45\n" + TUESDAY
    offered = upload(edited).json()
    assert (offered["rows"]["conflicting"], offered["conflicts"][0]["stored"]["end"][11:16], logbook.length) == (
        1,
        "15:00",
        4,
    )

    assert upload(edited, correct=True).json()["corrected"] == 2
    assert [one.get("end", one["start"])[8:16] for one in logbook.records()] == [
        "16T16:00",
        "16T08:45",
        "17T15:00",
        "17T08:30",
    ]


@pytest.mark.parametrize(
    ("stored", "row", "contradicts"),
    [
        (grazing("06-16T08:00", "06-16T15:00"), "grazing,2025-06-16T14:59,2025-06-16T19:00,9,9,,,", True),
        (grazing("06-16T08:00", "06-16T15:00"), "grazing,2025-06-16T15:00,2025-06-16T19:00,9,9,,,", False),
        (grazing("06-16T08:00"), "grazing,2025-06-16T08:00,2025-06-16T15:00,100,100,,,", True),
        (vacancy("05-01"), "vacancy,2025-05-02,2025-08-01,,,,,", True),
        (cleaning("06-16T08:30", "water", 1), "cleaning,2025-06-16T08:30,,,,water,,2", True),
        (cleaning("06-16T08:30"), "cleaning,2025-06-16T10:30,,,,scraper,,", False),
        (total("06-16", passes=9), "cleaning_total,2025-06-16,,,,scraper,12,", True),
        (record("soiling", "06-16T09:00"), "soiling,2025-06-16T10:00,,,,,,", False),
    ],
)
def test_what_contradicts_a_stored_record(upload, logbook, stored, row, contradicts):
    logbook.log(stored)
    answer = upload(f"kind,start,end,herd,out,method,passes,litres_per_m2\n{row}\n", dry_run=True).json()

    assert (answer["records"]["conflicting"], answer["records"]["new"]) == ((1, 0) if contradicts else (0, 1))


def test_a_file_revives_nothing_that_was_corrected_withdrawn_or_overruled(upload, logbook, inspector):
    upload(SHEET)
    window, scrape, second, _ = logbook.stable.entries.order_by("sequence")
    logbook.correct(window, grazing("06-16T08:00", "06-16T11:00"))
    logbook.withdraw(scrape)
    logbook.overrule(inspector, second, out=50)
    before = logbook.records()

    upload(SHEET, correct=True)
    upload(HEADER + "17/06/2025;8:00;15:05;100;100;8:30\n", correct=True)
    assert logbook.records() == before


def test_a_whole_import_is_withdrawn_by_new_entries_and_can_be_made_again(upload, api, logbook):
    logbook.log(grazing("06-16T08:00", "06-16T14:00"))
    before = logbook.records()
    withdraw = f"{logbook.api}/imports/{upload(SHEET, correct=True).json()['id']}/withdraw/"
    after = logbook.records()

    assert api.post(withdraw, {}).status_code == 400
    assert [api.post(withdraw, {"reason": "Wrong stable"}).json()["state"] for _ in range(2)] == ["withdrawn"] * 2
    assert (logbook.records(), logbook.length) == (before, 9)
    assert (upload(SHEET, correct=True).status_code, logbook.records()) == (201, after)


def test_withdrawing_an_import_leaves_an_inspectors_entry(logbook, inspector):
    imported = logbook.import_file(SHEET)
    logbook.overrule(inspector, logbook.stable.entries.get(sequence=1), out=50)
    services.withdraw_import(user=logbook.user, upload=imported, reason="Start again")
    logbook.import_file(SHEET)

    assert [one.get("out") for one in logbook.records()] == [50, None, 100, None]


def test_declared_counts_are_marked_as_such(upload, logbook):
    sheet = "Datum;Buiten;Binnen;Geschoven\n16/06/2025;8:00;15:00;8:30\n"
    assert "Declare that." in upload(sheet).json()["file"][0]

    upload(sheet, herd=90, sick_bay=1)
    entries = logbook.stable.entries.order_by("sequence")
    assert [(entry.details.get("out"), entry.origin["counts_declared"]) for entry in entries] == [
        (89, True),
        (None, False),
    ]


def test_assigned_columns_are_remembered_for_the_farm_alone(upload, outsider):
    log = "Nr;Czas;Wynik\n1;13.06.2025 00:10;ok\n"
    assert upload(log).status_code == 400
    assert list(upload(log, layout="pass_log", columns=",herd,status").json()) == ["columns"]

    assert upload(log, layout="pass_log", columns=",end,status").status_code == 201
    assert upload(log.replace("13.06", "14.06")).status_code == 201
    assert not outsider.memberships.get().farm.column_choices.exists()


def test_a_file_that_cannot_be_opened_is_refused_at_its_field(upload):
    assert upload(b"%PDF-1.7").json() == {
        "file": ["This is a PDF file. Use CSV, TSV, XLSX, XLS, ODS, JSON or JSON Lines."]
    }


@pytest.mark.parametrize("order", [1, -1])
def test_a_log_that_lost_its_seconds_is_the_same_log(upload, logbook, order):
    for written in ["%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M"][::order]:
        upload(made_up.robot_log(days=2, written=written))

    assert logbook.length == 24


def test_a_second_account_of_a_window_is_named_with_the_first_and_removes_nothing(upload, logbook):
    upload(SHEET)
    answer = upload(SHEET + "16/06/2025;8:00;17:00;100;100;\n", correct=True, skip_unreadable=True).json()

    assert ([row["line"] for row in answer["unreadable"]], logbook.length) == ([2, 4], 4)
