"""What a farm cannot take from an inspector by renaming or moving."""

from datetime import timedelta
from io import BytesIO

from pyhanko.pdf_utils.reader import PdfFileReader

from compliance.inspections import tasks
from compliance.inspections.models import Visit
from compliance.inspections.services import reports, visits
from compliance.registry.selectors import farms
from compliance.registry.services import change_farm, update_farm, update_stable
from tests.inspections.visiting import photo
from tests.statements.issuing import pages


def test_a_finished_report_is_frozen_and_signed_and_names_who_did_what(api, person, owner, logbook, visiting, clock):
    logbook.enrol(2026)
    visiting.check(herd_out="no")
    seen = visiting.observe("other", "2026-06-15T09:00", note="Gate open", photos=[photo()])
    visiting.inspector = person("second", "inspector", "limburg")
    visiting.check(herd_out="no", long_enough="yes")
    visits.finish_visit(user=person("third", "inspector", "all"), visit=visiting.visit)
    update_farm(user=owner, farm=logbook.stable.farm, name="Renamed farm")
    update_stable(user=owner, stable=logbook.stable, name="Renamed barn")
    first = api.get(f"{visiting.api}/report/").getvalue()
    api.post(f"{visiting.api}/observations/{seen.id}/responses/", {"text": "Later"})
    clock.shift(3600)
    [page] = pages(first)

    assert api.get(f"{visiting.api}/report/").getvalue() == first
    assert ("Test farm" in page, "Test barn" in page, "Renamed" in page) == (True, True, False)
    assert "no more than logged. inspector@example.org No" in page
    assert "unbroken hours. second@example.org Yes" in page
    assert ("10:00 · third@example.org" in page, "10:00 · inspector@example.org" in page) == (True, True)
    assert len(PdfFileReader(BytesIO(first)).embedded_signatures) == 1
    assert "Test barn" in pages(api.get(f"{visiting.api}/report/", headers={"Accept-Language": "nl"}).getvalue())[0]


def test_a_visit_that_an_earlier_release_finished_is_frozen_and_signed_by_the_job(visiting):
    Visit.objects.update(started_at=(now := visiting.start().visit.started_at), finished_at=now)
    assert list(reports.unsigned_visits()) == [visiting.visit]
    tasks.sign_reports(str(visiting.visit.id))

    assert (list(reports.unsigned_visits()), visiting.visit.reports.count()) == ([], 2)


def test_a_planned_visit_stays_with_its_inspector_when_the_farm_moves(official, person, owner, farm, visiting, clock):
    idle = person("idle", "inspector", "limburg")
    update_farm(user=owner, farm=farm, province="antwerpen")
    tasks.watch_deadlines()
    assert (official.post(f"{visiting.api}/finish/").status_code, list(farms(idle))) == (200, [])

    for days, expected in ((29, [farm]), (2, [])):
        clock.shift(timedelta(days=days))
        tasks.watch_deadlines()
        assert list(farms(visiting.inspector)) == expected


def test_an_open_case_stays_with_its_inspector_when_the_register_moves_the_farm(official, admin, farm, visiting, clock):
    case = visiting.open_case()
    visiting.finish()
    change_farm(user=admin, farm=farm, province="antwerpen")
    clock.shift(timedelta(days=100))
    tasks.watch_deadlines()

    assert official.post(f"/api/v1/cases/{case.id}/steps/", {"kind": "advice", "text": "Close it"}).status_code == 201
