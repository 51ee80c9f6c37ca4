from datetime import timedelta

import pytest
from django.core.cache import cache

from compliance.files import tasks
from compliance.files.models import Import
from tests.cases import cleaning
from tests.farm import secret_on, text
from tests.files.conftest import as_file
from tests.files.test_importing import SHEET


@pytest.fixture
def step(web, logbook):
    """Send a file or a form, let the job do its work, and give the page that follows."""

    def send(content=None, **form):
        if content is not None:
            form = {"file": as_file(content)}
        page = web.post(
            f"{logbook.url}/files/" if content is not None else Import.objects.get().get_absolute_url(), form
        )
        if page.status_code != 302:
            return text(page)
        assert "data-job" in web.get(page.url).text
        tasks.work_on_import(str(Import.objects.get().id))
        return text(web.get(page.url))

    return send


def test_nothing_is_stored_before_the_preview_is_confirmed(step, logbook):
    assert "New 2 Already present 0 Conflicting 0 Unreadable 1 Skipped 0" in step(SHEET + "18/06/2025;8:00;<b>;9;9;\n")
    assert "This field is required." in step(**{"import": ""})
    assert logbook.length == 0

    assert "What this file did" in step(**{"import": "", "skip_unreadable": "on"})
    tasks.work_on_import(str(Import.objects.get().id))
    assert (logbook.length, Import.objects.get().state) == (4, "imported")


def test_columns_are_assigned_and_counts_declared_in_the_preview(step, logbook):
    assert "Say what the columns mean" in step("Jour;Sortie;Retour\n16/06/2025;8h;15h\n")
    roles = {"columns": "", "layout": "day_sheet", "column_0": "date", "column_1": "start"}
    assert "Choose the columns that say when" in step(**roles)
    assert "Declare the counts" in step(**roles, column_2="end")
    assert "1 new record." in step(counts="", herd=90, sick_bay=2, declared="on")

    step(**{"import": ""})
    assert logbook.records()[0]["out"] == 88


def test_a_file_that_cannot_be_opened_leaves_nothing_behind(step):
    assert ("The file is empty." in step(b""), Import.objects.count()) == (True, 0)


def test_a_preview_is_private_and_is_dropped_after_a_day(step, browser_of, inspector, clock, logbook):
    step(SHEET)
    assert browser_of(inspector).get(Import.objects.get().get_absolute_url()).status_code == 404

    kept = logbook.import_file(SHEET)
    clock.shift(timedelta(days=1, seconds=1))
    tasks.sweep_imports()
    assert list(Import.objects.all()) == [kept]


def test_a_lost_job_is_started_again(web, logbook, monkeypatch):
    started = []
    monkeypatch.setattr(tasks.work_on_import, "apply_async", lambda arguments, **_: started.extend(arguments))
    web.post(f"{logbook.url}/files/", {"file": as_file(SHEET)})
    tasks.sweep_imports()
    assert started == []

    cache.clear()
    tasks.sweep_imports()
    assert started == [str(Import.objects.get().id)]


def test_a_machine_logs_under_its_own_name_until_its_maker_leaves(browser_of, colleague, web, client, logbook):
    secret = secret_on(browser_of(colleague).post(f"{logbook.url}/machines/", {"token-name": "Slat robot"}))

    def post(at):
        headers = {"Authorization": f"Bearer {secret}"}
        return client.post(f"{logbook.api}/records/", cleaning(at, "robot"), "application/json", headers=headers)

    assert post("06-02T08:00").json()["author_role"] == "machine"
    assert "Slat robot · Machine" in text(web.get(logbook.stable.entries.get().get_absolute_url()))
    colleague.memberships.all().delete()
    assert post("06-02T10:00").status_code == 404
    assert "Stopped: its maker left the farm" in text(web.get(f"{logbook.url}/machines/"))
