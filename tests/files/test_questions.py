"""Questions about a file, through the API and in the preview."""

import json
from io import BytesIO
from zipfile import ZipFile

import pytest

from compliance.files import tasks
from compliance.files.models import Import
from tests.farm import text
from tests.files.conftest import as_file
from tests.files.test_corrected_files import FIRST, SECOND
from tests.files.test_importing import HEADER

LOG = "Tijd;Kanaal;Waarde\n13/06/2025 0:10;3;1\n"
TWO = f"Stal;{HEADER}Melkvee;14/05/2025;8:00;14:00;76;76;8:30\nJongvee;14/05/2025;7:00;20:00;25;25;7:30\n"
ANSWERED = [
    (LOG, "layout", "pass_log"),
    (TWO, "only", "Melkvee"),
    (HEADER + "13/6;8:00;14:00;9;9;\n", "year", 2025),
    (HEADER + "13/6/2025;9:00;4:00;9;9;\n20/6/2025;9:00;16:00;9;9;\n", "clock", "12"),
    ("Datum;In;Uit;Kudde;Dieren buiten\n13/6/2025;8:00;14:00;9;9\n", "in_means", "paddock"),
]


@pytest.mark.parametrize(("content", "option", "answer"), ANSWERED)
def test_a_question_is_a_400_that_names_its_option_and_is_asked_once(upload, logbook, content, option, answer):
    refused = upload(content)
    assert (refused.status_code, refused.json()[option], logbook.length) == (400, refused.json()["file"], 0)

    [question] = upload(content, **{option: answer}).json()["questions"]
    assert (question["option"], question["answer"], question["source"]) == (option, str(answer), "given")
    later = upload(content.replace("13/", "15/").replace("14/", "15/"))
    assert later.status_code == (400 if option == "year" else 201)


def test_answers_are_the_farms_own_and_are_kept_as_evidence(
    upload, web, logbook, api_of, outsider, browser_of, inspector
):
    assert list(upload(LOG, year="soon").json()) == ["year"]
    upload(LOG, layout="pass_log")
    other = f"/api/v1/stables/{outsider.memberships.get().farm.stables.get().id}/imports/"
    assert api_of(outsider).post(other, {"file": as_file(LOG)}, format="multipart").status_code == 400

    assert "The farm’s answer" in text(browser_of(inspector).get(Import.objects.get().get_absolute_url()))
    archive = ZipFile(BytesIO(web.get(f"/farms/{logbook.stable.farm_id}/export.zip").getvalue()))
    [file] = json.loads(archive.read("farm.json"))["stables"][0]["files"]
    assert file["answers"] == [{"option": "layout", "answer": "pass_log", "source": "given"}]


def test_a_gates_log_names_the_herd_that_it_needs_and_who_stayed_in(upload, logbook):
    rows = [
        f"{cow};{day}/5/2025;{way}" for day in (12, 13) for way in ("7:00;uit", "15:00;in") for cow in range(14 - day)
    ]
    log = "\n".join(["Koe;Datum;Tijd;Richting", *rows])
    assert "herd" in upload(log).json()

    assert upload(log, herd=2).json()["gate_days"][1] == {"date": "2025-05-13", "out": 1, "herd": 2, "stayed_in": ["1"]}
    assert [(one["kind"], one["out"]) for one in logbook.records()] == [("grazing", 2), ("grazing", 1)]


@pytest.fixture
def press(web, logbook):
    """Send a file, or a form on the page that is open. Let the jobs work, and give the page that follows."""
    opened = []

    def send(content=None, **form):
        url = f"{logbook.url}/files/" if content else opened[-1]
        page = web.post(url, {"file": as_file(content)} if content else form)
        while busy := Import.objects.filter(state__in=tasks.BUSY).first():
            tasks.work_on_import(str(busy.id))
        opened.extend([page.url] if page.status_code == 302 else [])
        return text(web.get(page.url) if page.status_code == 302 else page)

    return send


def test_a_question_is_a_step_in_the_preview(press, logbook):
    page = press(LOG)
    assert ("This log does not say what it is of." in page, "What this file would do" in page) == (True, False)
    press(**{"import": ""})
    assert logbook.length == 0

    assert "1 new record." in press(answers="", layout="pass_log")
    press(**{"import": ""})
    assert "As for an earlier file" in press(LOG.replace("13/", "14/"))


def test_what_was_taken_from_the_file_is_shown_and_can_be_changed(press):
    assert "12-hour clock · Taken from the file" in press(HEADER + "13/6/2025;9u;4u;9;9;\n")
    assert "14 Jun 2025, 04:00" in press(answers="", clock="24").replace(" 2025 ", " 2025, ")


def test_the_mapper_works_without_a_header(press):
    press("Moje krowy\n13/6/2025;8:00;14:00;9;9\n")
    assert "Column 5" in press(header="", header_row=0)

    roles = {f"column_{at}": role for at, role in enumerate(["date", "start", "end", "herd", "out"])}
    assert "1 new record." in press(columns="", layout="day_sheet", **roles)


def test_one_upload_fills_several_stables_and_the_next_needs_no_answer(press, logbook, another, outsider):
    young, foreign = another("Jongvee"), outsider.memberships.get().farm.stables.get()
    assert "Which stable is which?" in press(TWO)
    assert "never added up" in press(stables="", stable_0=logbook.stable.id, stable_1=logbook.stable.id)
    assert "Select a valid choice" in press(stables="", stable_0=foreign.id)

    assert "Jongvee 2 new records." in press(stables="", stable_0=logbook.stable.id, stable_1=young.stable.id)
    press(**{"import": ""})
    assert "Jongvee 2 new records." in press(TWO.replace("14/", "15/"))
    press(**{"import": ""})
    assert [[one.get("herd") for one in each.records()] for each in (logbook, young)] == [
        [76, None] * 2,
        [25, None] * 2,
    ]


def test_a_stable_that_needs_an_answer_of_its_own_is_not_imported_along(press, logbook, another):
    young = another("Jongvee")
    press(TWO.replace("20:00", "laat"))

    assert "Open it to finish" in press(stables="", stable_0=logbook.stable.id, stable_1=young.stable.id)
    press(**{"import": ""})
    assert (logbook.length, young.length) == (2, 0)


def test_the_preview_lists_what_goes_and_keeps_what_is_ticked(press, logbook):
    logbook.import_file(FIRST)
    assert "no longer in this one 4" in press(SECOND)
    kept = logbook.stable.entries.get(sequence=3).record_id

    assert "3 records go." in press(again="", correct="on", keep=kept)
    assert "Left as it was." in press(**{"import": ""}, correct="on", keep=kept)
    assert [one["start"][8:10] for one in logbook.records() if one["kind"] == "grazing"] == ["14", "15", "17", "18"]
