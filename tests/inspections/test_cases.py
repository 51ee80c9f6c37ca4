from datetime import datetime
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone

from compliance.inspections import tasks
from compliance.inspections.models import Step
from compliance.statements import selectors
from tests.farm import text
from tests.inspections.visiting import photo, screened
from tests.statements.issuing import issue, pages

GATE = {"text": "Fit a gate", "deadline": "2026-06-25"}
KINDS = {"advice", "warning", "response", "recheck", "resolved", "dismissed", "referred"}


@pytest.fixture
def case(visiting):
    return visiting.open_case()


@pytest.fixture
def step(case, api, official):
    def take(kind, **fields):
        actions = {"actions": [GATE]} if kind == "warning" else {}
        client = api if kind == "response" else official
        return client.post(f"/api/v1/cases/{case.id}/steps/", {"kind": kind, "text": "Because", **actions, **fields})

    return take


def states(case):
    return [action.state for action in case.actions.order_by("asked_in__number")]


@pytest.mark.parametrize(
    ("taken", "possible"),
    [
        ("", "advice warning response dismissed"),
        ("advice", "advice warning response recheck resolved dismissed"),
        ("warning", "warning response recheck dismissed referred"),
        ("warning response recheck", "warning response recheck dismissed referred"),
        ("advice resolved", ""),
        ("dismissed", ""),
        ("warning referred", ""),
    ],
)
def test_only_valid_steps_are_possible(step, taken, possible):
    def outcome(kind):
        with transaction.atomic():
            status = step(kind).status_code
            transaction.set_rollback(True)
        return status

    assert {step(kind).status_code for kind in taken.split()} <= {201}
    assert {kind: outcome(kind) for kind in KINDS} == {kind: 201 if kind in possible.split() else 409 for kind in KINDS}


def test_a_case_is_resolved_once_a_recheck_finds_its_actions_done_and_keeps_each_step(
    api, official, case, step, inspector, owner
):
    step("warning")
    step("warning", actions=[GATE | {"deadline": "2026-07-25"}])
    once = {"id": uuid4()}
    assert [step("response", **once).status_code for _ in range(2)] == [201, 200]
    lapsed, still_open = case.actions.order_by("deadline")
    assert step("recheck", done=[lapsed.id]).status_code == 400
    step("recheck", done=[still_open.id])
    assert "resolved" in official.get(f"/api/v1/cases/{case.id}/").json()["next_steps"]
    step("resolved", text="The gate is there")
    answer = api.get(f"/api/v1/cases/{case.id}/").json()

    assert (answer["state"], answer["next_steps"], states(case)) == ("resolved", ["objection"], ["lapsed", "done"])
    assert [(one["kind"], one["role"], one["author"], one["text"]) for one in answer["steps"][3:]] == [
        ("response", "owner", str(owner.id), "Because"),
        ("recheck", "inspector", str(inspector.id), "Because"),
        ("resolved", "inspector", str(inspector.id), "The gate is there"),
    ]
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        Step.objects.update(text="Rewritten")


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("warning", {"actions": []}),
        ("warning", {"actions": [GATE | {"deadline": "2026-06-14"}]}),
        ("warning", {"actions": [GATE | {"deadline": "9999-01-01"}]}),
        ("advice", {"actions": [GATE]}),
        ("advice", {"text": " "}),
        ("opened", {}),
    ],
)
def test_a_bad_step_stores_nothing(case, step, kind, fields):
    assert (step(kind, **fields).status_code, case.steps.count()) == (400, 1)


def test_an_inspector_cannot_respond_for_the_farm(official, case):
    assert official.post(f"/api/v1/cases/{case.id}/steps/", {"kind": "response", "text": "Sorry"}).status_code == 403


def test_a_case_starts_from_a_shortfall_or_a_visit_that_has_started(official, grazed, visiting):
    def open_case(**origin):
        return official.post("/api/v1/cases/", {"subject": "Short", "text": "Why", **origin}).status_code

    grazed.assess()
    shortfall = {"stable": grazed.stable.id, "year": 2025}
    assert [open_case(), open_case(visit=visiting.visit.id), open_case(**shortfall)] == [400] * 3
    grazed.enrol(committed_percent=5)
    grazed.assess()
    assert open_case(**shortfall) == 201


def test_the_farm_responds_with_attachments_and_a_pdf_is_only_ever_downloaded(api, case):
    def respond(*files):
        return api.post(
            f"/api/v1/cases/{case.id}/steps/",
            {"kind": "response", "text": "Done", "attachments": files},
            format="multipart",
        )

    assert respond(SimpleUploadedFile("a.pdf", b"<html>")).status_code == 400
    files = respond(SimpleUploadedFile("invoice.html", b"%PDF-1.7 <script>"), photo()).json()["attachments"]
    served = [api.get(f"/api/v1/attachments/{file['id']}/") for file in files]

    assert [(one["Content-Type"], one["Content-Disposition"]) for one in served] == [
        ("application/pdf", 'attachment; filename="invoice.pdf"'),
        ("image/jpeg", 'inline; filename="photo.jpg"'),
    ]


def test_both_sides_are_reminded_once_before_and_once_after_a_deadline(web, desk, case, step, clock, settings, mails):
    def watch(moment):
        clock.move_to(datetime.fromisoformat(moment))
        mails().clear()
        tasks.watch_deadlines()
        tasks.watch_deadlines()
        return [(*mail.to, mail.subject) for mail in mails()], states(case)

    settings.MAIL_ENABLED = True
    step("warning")
    both = ("owner@example.org", "inspector@example.org")

    assert watch("2026-06-21T23:59+02:00") == ([], ["open"])
    assert watch("2026-06-22T00:00+02:00") == ([(to, "A deadline is near: Test farm") for to in both], ["open"])
    assert watch("2026-06-25T23:59+02:00") == ([], ["open"])
    assert watch("2026-06-26T00:00+02:00") == ([(to, "Past its deadline: Test farm") for to in both], ["overdue"])
    assert "Case: Open gate Test farm Formal warning Not read yet Fit a gate by 25 Jun 2026 Past its deadline" in text(
        web.get("/today/")
    )
    assert "Past its deadline" in text(desk.get("/cases/"))


def test_a_farm_is_told_of_a_visit_until_a_case_leads_to_it(visiting, web):
    visiting.start().observe("confirmed", timezone.now())
    before = text(web.get("/today/"))
    case = visiting.open_case()
    after = text(web.get("/today/"))

    assert "Test farm: Read what the inspector recorded on 15 Jun 2026" in before
    assert ("Read what the inspector" in after, "Case: Open gate" in after) == (False, True)
    assert visiting.url in web.get(f"/cases/{case.id}/").text


def test_no_mail_goes_to_an_inspector_who_has_left_the_area(step, inspector, settings, mails):
    step("warning", actions=[GATE | {"deadline": "2026-06-15"}])
    settings.MAIL_ENABLED = True
    inspector.area = "antwerpen"
    inspector.save()
    tasks.watch_deadlines()

    assert [mail.to for mail in mails()] == [["owner@example.org"]]


def test_force_majeure_stands_beside_the_figure_and_never_changes_it(api, web, desk, grazed):
    before, url = grazed.assess(), f"{grazed.api}/force-majeure/"
    sent = {"cause": "movement_ban", "first_day": "2025-07-01", "last_day": "2025-08-15", "note": "Bluetongue"}
    assert api.post(url, sent | {"last_day": "2025-06-30"}).status_code == 400
    recorded = api.post(url, sent).json()
    screened(grazed)

    assert grazed.assess() == before
    assert "Force majeure: Ban on moving animals, 1 Jul 2025 – 15 Aug 2025. Bluetongue" in text(
        desk.get(f"{grazed.url}/")
    )
    assert "Force majeure" in text(desk.get("/work-list/"))
    assert "15 Aug 2025 (Owner): Bluetongue" in pages(selectors.file_content(issue(grazed), "en"))[1]
    api.delete(f"{url}{recorded['id']}/")
    assert "Bluetongue" not in text(web.get(f"{grazed.url}/"))


def test_a_farm_cannot_move_away_from_a_visit_or_case_but_is_not_told_of_a_plan(api, official, farm, visiting):
    def move(province):
        return api.patch(f"/api/v1/farms/{farm.id}/", {"province": province}).status_code

    assert move("") == 200
    case = visiting.open_case()
    assert (move("antwerpen"), visiting.open_case()) == (400, case)
    official.post(f"{visiting.api}/finish/", {})
    assert move("antwerpen") == 400
    official.post(f"/api/v1/cases/{case.id}/steps/", {"kind": "dismissed", "text": "Nothing in it"})
    assert move("antwerpen") == 200


def test_a_new_warning_starts_from_the_open_actions_and_an_impossible_step_says_why(desk, case, step):
    step("warning", actions=[GATE, {"text": "Mend the fence", "deadline": "2026-06-30"}])

    assert 'name="action_2" value="Mend the fence"' in desk.get(f"/cases/{case.id}/warning/").text
    assert "A recheck must first find every action done." in text(desk.get(f"/cases/{case.id}/resolved/", follow=True))


def test_a_second_case_with_the_same_subject_keeps_its_own_text(official, case):
    def opened(words):
        return official.post("/api/v1/cases/", {"visit": case.visit_id, "subject": case.subject, "text": words})

    assert (opened("Seen").status_code, opened("Another gate").json()["steps"][0]["text"]) == (200, "Another gate")
