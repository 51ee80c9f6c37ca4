"""An inspector corrects or rejects what the farm entered."""

import pytest

from calculations import InvalidInput
from compliance.assessments.selectors import stables_to_check
from compliance.assessments.services import refresh_assessments
from compliance.inspections.models import Lead
from tests.cases import cleaning, grazing
from tests.farm import DAIRY, text
from tests.inspections.visiting import screened
from tests.statements.issuing import issue, status


def test_a_correction_cannot_leave_a_window_that_the_farm_could_not_end(logbook, visiting):
    entry = logbook.log(grazing("2026-06-15T07:00"))
    with pytest.raises(InvalidInput, match="could not end a record of yours"):
        visiting.rule_on(entry, out=60)

    assert logbook.close(entry, "2026-06-15T09:00").action == "close"


def test_a_corrected_enrolment_prevails_and_the_farm_sees_why(api, web, official, logbook, visiting):
    enrolment = logbook.enrol(floor="c", interventions=["scrape_12x", "rubber_90"], committed_percent=20)
    sent = {"stable": logbook.stable.id, "record": enrolment.record_id, "reason": "No rubber, fewer cubicles"}

    def correct(**changes):
        return official.post(f"{visiting.api}/corrections/", sent | {"changes": changes}).status_code

    assert [correct(committed_percent=1), correct(floor="littered"), correct(places=100)] == [400] * 3
    assert correct(places=80, interventions=["scrape_12x"]) == 201
    now = api.get(f"{logbook.api}/years/2025/").json()
    assert (now["places"], now["committed_percent"], now["declarations"]) == (80, "20.0", ["nobody_stays_in"])
    assert api.put(f"{logbook.api}/years/2025/", DAIRY).status_code == 403
    assert "Enrolment for 2025. Animal places: 100 → 80. Floor interventions: Rubber on 90%" in text(
        web.get(f"{visiting.url}/")
    )


def test_a_rejected_enrolment_takes_the_figure_away_until_the_farm_enrols_otherwise(api, web, grazed, visiting):
    enrolment, statement = grazed.enrol(), issue(grazed)
    screened(grazed)
    visiting.rule_on(enrolment)
    refresh_assessments(stable_id=grazed.stable.id)

    assert (Lead.objects.count(), list(stables_to_check()), status(statement)) == (0, [], "outdated")
    assert "Not enrolled for 2025. Rejected by the inspector: Seen" in text(web.get(f"{grazed.url}/years/2025/"))
    sent = (DAIRY | {"places": 90, "measure": measure} for measure in ("daily_grazing", "none"))
    assert [api.put(f"{grazed.api}/years/2025/", one).status_code for one in sent] == [409, 201]
    assert grazed.assess()["baseline_kg"] == "1170.0"


def test_a_rejected_cleaning_stays_rejected_however_it_is_sent_again(api, desk, logbook, visiting):
    logbook.enrol()
    entry = logbook.log(cleaning("06-02T08:30"), grazing("06-02T08:00", "06-02T15:00"))
    url = f"{visiting.url}{logbook.url}/records/{entry.record_id}"
    desk.post(f"{url}/reject/", {"reason": "The scraper was broken"})
    again = api.post(f"{logbook.api}/records/", [cleaning("06-02T08:30"), cleaning("06-03T08:30")]).json()
    logbook.import_file("kind,start,method\ncleaning,2025-06-02T08:30,scraper")

    assert ([one["action"] for one in again], logbook.assess()["counted_hours"]) == (["withdraw", "add"], "0.00")
    desk.post(
        f"{url}/correct/", {"start_date": "2025-06-02", "start_time": "9:00", "method": "manual", "reason": "By hand"}
    )
    assert logbook.assess()["counted_hours"] == "7.00"


def test_a_rejected_enrolment_can_be_restored_unless_the_farm_enrolled_anew(official, grazed, visiting):
    def restore(entry):
        sent = {"stable": grazed.stable.id, "record": entry.record_id, "reason": "My slip", "changes": {}}
        return official.post(f"{visiting.api}/corrections/", sent).status_code

    first = grazed.enrol(committed_percent="0.4")
    visiting.rule_on(first)
    second = grazed.enrol(places=90, measure="none")
    assert restore(first) == 409
    visiting.rule_on(second)

    assert (restore(first), grazed.assess()["baseline_kg"]) == (201, "1300.0")


def test_the_farm_is_told_of_a_corrected_enrolment(web, grazed, visiting):
    visiting.rule_on(grazed.enrol(), places=80)

    assert "This holds until an inspector lifts it Animal places: 80 Seen" in text(web.get(f"{grazed.url}/years/2025/"))


def test_a_floor_that_the_measure_excludes_points_to_rejecting(logbook, visiting):
    with pytest.raises(InvalidInput, match="reject the enrolment"):
        visiting.rule_on(logbook.enrol(category="R-3"), floor="b")
