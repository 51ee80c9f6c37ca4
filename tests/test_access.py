"""Every route and method, tried by everyone. A route that is missing from `EXPECTED` fails the first test."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import reverse
from rest_framework.test import APIClient

from compliance.accounts.services import issue_token
from compliance.inspections.feeds import new_feed
from compliance.inspections.services.cases import take_step
from compliance.inspections.services.force_majeure import record_force_majeure
from compliance.inspections.services.rulings import disallow
from compliance.inspections.services.samples import draw_sample
from compliance.logbook.services import FORM
from compliance.official_register.models import RegisterFile
from compliance.registry.models import Farm
from compliance.registry.services import create_stable, invite
from compliance.sensors.services import add_network
from compliance.statements.services import issue
from tests.calculations.models.measured import DAY
from tests.cases import grazing
from tests.factors.measuring import DATES, GRANT, Measuring, grant
from tests.farm import DAIRY
from tests.inspections.visiting import Visiting, photo
from tests.permits.permitting import permit, terms
from tests.routes import ADMINS, EVERYONE, EXPECTED, PUBLIC, SIGN_IN, SIGNED_IN, YES, our_routes

GROUPS = 6
WITH_A_REASON = [
    "api-withdraw-permit",
    "api-lift-hold",
    "api-ask-to-reopen",
    "api-reopen-year",
    "api-withdraw-disallowance",
]
REGISTER = b"name,province,farm number"


@pytest.fixture
def cast(request):
    return {name: None if name == "nobody" else request.getfixturevalue(name) for name in EVERYONE}


@pytest.fixture
def arguments(cast, person, farm, logbook):
    logbook.enrol()
    entry = logbook.log(grazing("06-02T08:00"))
    logbook.assess()
    issue_token(user=cast["owner"], name="Program")
    issue_token(user=cast["owner"], name="Robot", stable_id=logbook.stable.id)
    upload = logbook.import_file("kind,start\nsoiling,2025-01-05")
    invitation, secret = invite(user=cast["owner"], farm=farm, email=cast["outsider"].email, role="adviser")
    statement, _ = issue(user=cast["owner"], farm=farm, year=2025, language="en")
    for name in ("en", "bundle"):
        statement.files.create(name=name, content=b"Test farm")
    visiting = Visiting(cast["inspector"], logbook)
    observation = visiting.observe("confirmed", "2025-06-02T09:00", photos=[photo()])
    days = {"first_day": date(2025, 7, 1), "last_day": date(2025, 7, 9)}
    measuring = Measuring(cast["owner"], logbook.stable)
    measuring.upload(1)
    listed = Farm.objects.create(name="Test farm", province="limburg", farm_number="1", is_registered=True)
    ruled = {"user": cast["inspector"], "visit": visiting.visit, "stable": logbook.stable, "origin": FORM}
    visiting.rule_on(logbook.enrol(2027), places=90)
    return {
        "permit_id": permit(
            cast["inspector"], logbook, ceiling_kg=1, decision=SimpleUploadedFile("d.pdf", b"%PDF-")
        ).id,
        "hold_id": logbook.stable.holds.get().id,
        "ruling_id": disallow(**ruled, start="2025-01-01", end="2025-01-02", reason="Seen")[0].record_id,
        "batch_id": uuid4(),
        "sensor_id": logbook.stable.sensors.create(dev_eui="0" * 16, watches="gate", last_payload={"door": "1"}).id,
        "network_id": add_network(user=cast["owner"], farm=farm, data={"name": "Mast"})[0].id,
        "listed_id": listed.id,
        "other_id": farm.id,
        "file_id": RegisterFile.objects.create(user=cast["inspector"], name="r.csv", content=REGISTER).id,
        "campaign_id": measuring.campaign.id,
        "number": 1,
        "grant_id": grant(cast["inspector"], logbook.stable).id,
        "measure": "daily_grazing",
        "model": "day-curve",
        "rules_id": "be-wecomv",
        "category": "R-2",
        "visit_id": visiting.visit.id,
        "observation_id": observation.id,
        "attachment_id": observation.photos.get().id,
        "case_id": (case := visiting.open_case()).id,
        "step_id": take_step(user=cast["inspector"], case=case, kind="advice", text="Mind it")[0].id,
        "feed": new_feed(cast["distant_inspector"]),
        "step": "advice",
        "sample_id": draw_sample(user=cast["inspector"], size=1).id,
        "force_majeure_id": record_force_majeure(user=cast["owner"], stable=logbook.stable, note="Hot", **days)[0].id,
        "statement_id": statement.id,
        "code": statement.check_code,
        "farm_id": farm.id,
        "stable_id": logbook.stable.id,
        "record_id": entry.record_id,
        "year": 2025,
        "day": date(2025, 6, 2),
        "kind": "grazing",
        "user_id": cast["owner"].id,
        "token_id": cast["owner"].tokens.get(name="Program").id,
        "machine_id": cast["owner"].tokens.get(name="Robot").id,
        "import_id": upload.id,
        "sequence": upload.first_entry,
        "ending": "csv",
        "language": "nl",
        "layout": "day_sheet",
        "invitation_id": invitation.id,
        "secret": secret,
        "membership_id": farm.memberships.create(user=person("adviser"), role="adviser").id,
    }


def body(name, arguments):
    ruling = {"stable": arguments["stable_id"], "record": arguments["record_id"], "reason": "Seen"}
    return {
        "api-permits": terms(DAIRY | {"stable": arguments["stable_id"]}),
        "api-animals": {"average": 90},
        "api-disallowances": {
            "stable": arguments["stable_id"],
            "start": "2025-02-01",
            "end": "2025-02-02",
            "reason": "Seen",
        },
        "api-register": {"file": SimpleUploadedFile("r.csv", REGISTER)},
        "api-networks": {"name": "Mast"},
        "api-sensors": {"dev_eui": "1" * 16, "watches": "gate"},
        "api-sensor": {"field": "door"},
        "api-match": {"same": False},
        "api-claims": {"code": "guess"},
        **{name: {"reason": "A slip"} for name in WITH_A_REASON},
        "api-estimate": {"hours": 6},
        "api-campaigns": DATES | {"name": "Trial", "stable": arguments["stable_id"]},
        "api-site": DATES,
        "api-campaign": {"name": "Renamed"},
        "api-measuring-day": DAY | {"date": "2025-01-15"},
        "api-grants": GRANT,
        "api-withdraw-grant": {"reason": "Annulled"},
        "api-samples": {"size": 1},
        "api-visits": {"farm": arguments["farm_id"], "date": "2026-06-20"},
        "api-visit-stable": {"outcomes": {}},
        "api-observations": {"stable": arguments["stable_id"], "kind": "soiling", "start": "2025-06-02T10:00"},
        "api-overrule": ruling | {"changes": {"end": "2025-06-02T09:00"}},
        "api-reject": ruling,
        "api-photos": {"photos": photo()},
        "api-withdraw-observation": {"reason": "A slip"},
        "api-replies": {"text": "Noted"},
        "api-cases": {"visit": arguments["visit_id"], "subject": "Gate", "text": "Open"},
        "api-steps": {"kind": "advice", "text": "Close it"},
        "api-notes": {"text": "Dog"},
        "api-force-majeure": {"cause": "heat", "first_day": "2025-07-01", "last_day": "2025-07-02", "note": "Hot"},
        "api-farms": {"name": "New"},
        "api-stables": {"name": "New", "farm": arguments["farm_id"]},
        "api-enrolment": DAIRY,
        "api-farm-statements": {"year": 2025},
        "api-records": grazing("06-03T08:00"),
        "api-correct": grazing("06-02T09:00", reason="A slip"),
        "api-close": {"end": "2025-06-02T15:00"},
        "api-withdraw": {"reason": "A slip"},
        "api-withdraw-import": {"reason": "A slip"},
        "api-imports": {"file": SimpleUploadedFile("log.csv", b"kind,start\nsoiling,2025-01-06")},
        "visit-tap": {"id": uuid4(), "action": "start", "at": "2026-06-15T08:00Z"},
        "tap": {
            "id": uuid4(),
            "stable": arguments["stable_id"],
            "action": "close",
            "target": arguments["record_id"],
            "at": "2025-06-02T15:00",
        },
    }.get(name, {})


def outcome(response):
    if response.status_code == 401 or response.get("Location", "").startswith(reverse("account_login")):
        return SIGN_IN
    return YES if response.status_code < 400 else response.status_code


def test_every_route_is_listed():
    assert sorted(route.name for route in our_routes()) == sorted(EXPECTED)


@pytest.mark.parametrize("group", range(GROUPS))
def test_who_can_use_each_route(group, subtests, cast, arguments, browser_of, api_of):
    """In groups, as setting the scene takes longer than trying a route."""
    browsers, apis = ({name: client_of(user) for name, user in cast.items()} for client_of in (browser_of, api_of))
    for route in list(our_routes())[group::GROUPS]:
        url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
        with subtests.test(route.name):
            try_route(route, url, apis if url.startswith("/api/v1/") else browsers, arguments)


def try_route(route, url, clients, arguments):
    def attempt(client, method):
        with transaction.atomic():
            data = {"at": "2026-01-01"} if method == "GET" else body(route.name, arguments)
            options = {"content_type": "application/json"} if route.name == "tap" and data else {}
            options |= {"format": "multipart"} if data.keys() & {"file", "photos"} else {}
            response = getattr(client, method.lower())(url, data, **options)
            transaction.set_rollback(True)
        return response

    for method, expected in EXPECTED[route.name].items():
        responses = {name: attempt(client, method) for name, client in clients.items()}
        assert {name: outcome(response) for name, response in responses.items()} == dict(
            zip(EVERYONE, expected, strict=True)
        ), method
        strangers = ["distant_inspector", "nobody", *([] if route.name == "invitation" else ["outsider"])]
        assert [name for name in strangers if b"Test farm" in responses[name].getvalue()] == []
        assert [name for name in strangers if b"Test barn" in responses[name].getvalue()] == []

    insider = clients["admin" if ADMINS in EXPECTED[route.name].values() else "owner"]
    methods = ("GET", "POST", "PUT", "PATCH", "DELETE") if url.startswith("/api/v1/") else ("GET", "POST")
    if url.startswith("/api/v1/"):
        assert insider.options(url).status_code == 200
    untried = [method for method in methods if method not in EXPECTED[route.name]]
    assert {method: attempt(insider, method).status_code for method in untried} == dict.fromkeys(untried, 405)


def test_an_analyst_reaches_the_overview_and_nothing_of_any_farm(arguments, person, browser_of, api_of):
    analyst = person("analyst", "analyst")
    browser, api, reached = browser_of(analyst), api_of(analyst), set()
    for route in our_routes():
        url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
        for method, expected in EXPECTED[route.name].items():
            with transaction.atomic():
                response = getattr(api if url.startswith("/api/v1/") else browser, method.lower())(url)
                transaction.set_rollback(True)
            assert not any(name in response.getvalue() for name in (b"Test farm", b"Test barn")), route.name
            if outcome(response) == YES and expected not in (PUBLIC, SIGNED_IN):
                reached.add(route.name)

    assert reached == {"overview", "export-overview", "api-overview", "api-export-overview"}


def test_a_record_cannot_be_reached_through_another_stable(logbook, outsider, api_of, browser_of):
    entry = logbook.log(grazing("06-02T08:00"))
    url = f"/stables/{outsider.memberships.get().farm.stables.get().id}/records/{entry.record_id}/"

    assert browser_of(outsider).get(url).status_code == 404
    assert api_of(outsider).get(f"/api/v1{url}history/").status_code == 404
    assert api_of(outsider).post(f"/api/v1{url}withdraw/", {"reason": "Mischief"}).status_code == 404


def test_a_browser_session_does_not_open_the_api(web):
    assert web.get("/api/v1/farms/").status_code == 401


def routes_open_to(secret, arguments):
    client, allowed = APIClient(), []
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    for route in (route for route in our_routes() if route.name.startswith("api-") and route.name != "api-docs"):
        url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
        for method in EXPECTED[route.name]:
            data = grazing("06-03T08:00") if method != "GET" else {}
            if getattr(client, method.lower())(url, data).status_code != 403:
                allowed.append((method, route.name))
    return client, allowed


def test_a_networks_token_only_delivers_uplinks(cast, arguments, farm):
    _, secret = add_network(user=cast["owner"], farm=farm, data={"name": "Roof"})

    assert routes_open_to(secret, arguments)[1] == [("POST", "api-uplinks")]


def test_a_machines_token_opens_one_route_of_one_stable(cast, arguments, farm):
    secret = issue_token(user=cast["owner"], name="Gate", stable_id=arguments["stable_id"])
    machine, allowed = routes_open_to(secret, arguments)
    other, _ = create_stable(user=cast["owner"], farm=farm, name="Next door")

    assert allowed == [("POST", "api-records")]
    assert machine.post(f"/api/v1/stables/{other.id}/records/", grazing("06-03T08:00")).status_code == 403
