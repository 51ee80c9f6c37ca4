import csv
import json
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from calculations import assess
from calculations.reading.columns import ROLES
from calculations.reading.formulas import guard, unguard
from compliance.files.exports.spreadsheets import as_csv
from compliance.logbook import chain
from compliance.registry.services import create_stable
from tests.calculations import strategies
from tests.calculations.reading.reading import read
from tests.cases import cleaning, grazing, record
from tests.farm import Logbook, text
from tests.files.test_importing import SHEET
from tests.logbook.test_records_api import ONE_OF_EACH

FIGURES = ("reduction_percent", "avoided_kg", "counted_hours", "counted_days", "days")
AWKWARD_NOTES = [
    "=SUM(A1)",
    "'=x",
    "+32 1",
    "-",
    "@a",
    " =1 ",
    "\t=1",
    'a;"b",\r\nc',
    "_x000D_",
    "<r>&</r>",
    "007",
    "Totaal",
    "'",
]
notes = st.sampled_from(AWKWARD_NOTES) | st.text(
    st.characters(exclude_categories=["Cs", "Cn"], exclude_characters="\x00"), max_size=8
)


@pytest.fixture
def export(web):
    def download(logbook, ending, language="en"):
        return web.get(f"{logbook.url}/years/2025/export.{ending}", headers={"Accept-Language": language}).getvalue()

    return download


@pytest.fixture
def new_logbook(owner, farm):
    return lambda: Logbook(owner, create_stable(user=owner, farm=farm, name="Copy")[0])


def figures(result):
    return {name: result.get(name) for name in FIGURES}


@pytest.mark.parametrize(("ending", "language"), [("csv", "en"), ("json", "en"), ("xlsx", "en"), ("xlsx", "nl")])
def test_every_kind_and_any_note_comes_back_unchanged(export, logbook, new_logbook, ending, language):
    logbook.enrol()
    odd_times = [
        cleaning("10-26T02:30+01:00"),
        cleaning("06-02T00:00"),
        record("soiling", "06-02T00:00"),
        cleaning("06-02T08:00:00.25"),
    ]
    noted = [record("soiling", f"07-{day + 1:02}", note=note) for day, note in enumerate(AWKWARD_NOTES)]
    logbook.log(*ONE_OF_EACH, *odd_times, *noted)
    copy = new_logbook()
    copy.import_file(export(logbook, ending, language), f"export.{ending}")

    assert copy.records() == logbook.records()


@settings(max_examples=15)
@given(case=strategies.cases, ending=st.sampled_from(["csv", "json", "xlsx"]), note=notes)
def test_an_export_imports_again_to_the_same_result(export, new_logbook, case, ending, note):
    with transaction.atomic():
        original, copy = new_logbook(), new_logbook()
        for logbook in (original, copy):
            logbook.enrol(2025, {"measure": case["measure"], **case["stable"]})
        original.log(*case["records"], record("pit_emptied", "02-01", note=note))
        copy.import_file(export(original, ending), f"export.{ending}")

        assert (
            figures(copy.assess())
            == figures(original.assess())
            == figures(assess(json.loads(export(original, "json"))))
        )
        assert note in [one.get("note", "") for one in copy.records()]
        transaction.set_rollback(True)


def test_a_note_is_never_a_formula(export, logbook):
    logbook.enrol()
    logbook.log(grazing("06-02T08:00", "06-02T11:20", note="=SUM(A1)"))
    workbook = export(logbook, "xlsx")

    assert list(csv.reader(StringIO(export(logbook, "csv").decode())))[1][-3] == "'=SUM(A1)"
    assert not any(b"<f>" in ZipFile(BytesIO(workbook)).read(name) for name in ZipFile(BytesIO(workbook)).namelist())
    sheets = CalamineWorkbook.from_filelike(BytesIO(workbook))
    assert sheets.get_sheet_by_name("Records").to_python()[1][-3] == "=SUM(A1)"
    assert sheets.get_sheet_by_name("Days").to_python()[153][1] == "Not counted"
    assert sheets.get_sheet_by_name("Findings").to_python()[1][3] == "Out 3 h 20, needs 4 h."


def test_a_farms_download_holds_its_chains_cases_and_files_and_nobody_elses(web, logbook, outsider):
    logbook.enrol()
    logbook.import_file(SHEET, "../../weide.csv")
    logbook.withdraw(logbook.stable.entries.get(sequence=2))
    archive = ZipFile(BytesIO(web.get(f"/farms/{logbook.stable.farm_id}/export.zip").getvalue()))
    [stable] = json.loads(archive.read("farm.json"))["stables"]
    links = list(map(json.loads, archive.read(f"{stable['folder']}/entries.jsonl").splitlines()))

    assert chain.first_break(stable["id"], [(link["entry"], link["hash"]) for link in links]) is None
    assert (len(links), links[-1]["hash"]) == (6, stable["head"])
    assert assess(json.loads(archive.read(f"{stable['folder']}/2025.json")))["counted_hours"] == "7.00"
    assert len(read(archive.read(f"{stable['folder']}/records.csv"))) == 3
    assert archive.read(f"{stable['folder']}/files/2-weide.csv").decode() == SHEET


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("layout", ROLES)
def test_every_column_of_every_template_is_recognised(web, layout, language, ending):
    [part] = read(web.get(f"/templates/{language}/{layout}.{ending}").getvalue()).parts
    expected = tuple(role for role in ROLES[layout] if (layout, role) != ("pass_log", "start") and role != "scope")

    assert part.table.assignment == (layout, expected)


def test_the_month_sheet_has_the_day_sheets_columns_and_the_months_days(web, logbook):
    page = web.get(f"{logbook.url}/month-sheet/?day=2024-02-10")
    headers = web.get("/templates/en/day_sheet.csv").getvalue().decode("utf-8-sig").strip().replace(",", " ")

    assert (headers in text(page), page.text.count('scope="row"')) == (True, 29)


@pytest.mark.parametrize("name", ["Hoeve;=1+1;x", "a,+1", 'a;"=1', "a\n@x", "a;' -1", "\t=1", "a\t=1", "=1;=2,=3"])
@pytest.mark.parametrize("written_with", [",", ";"])
@pytest.mark.parametrize("split_on", [",", ";", "\t"])
def test_a_csv_holds_no_formula_under_any_separator(name, written_with, split_on):
    content = as_csv([["x", name, name]], written_with).decode("utf-8-sig")
    cells = [cell for row in csv.reader(StringIO(content, newline=""), delimiter=split_on) for cell in row]

    assert [cell for cell in cells if cell.strip(' "\t').startswith(tuple("=+-@"))] == []


@given(st.text(alphabet="a'\" ;,\t\n=-@", max_size=8))
def test_reading_undoes_the_guard_exactly(note):
    assert unguard(guard(note)) == note
