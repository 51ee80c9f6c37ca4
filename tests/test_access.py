"""Every route and method, tried by everyone. A route that is missing from `EXPECTED` fails the first test."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse
from rest_framework.test import APIClient

from compliance.accounts.services import issue_token
from compliance.registry.services import create_stable, invite
from compliance.statements.services import issue
from tests.cases import grazing
from tests.farm import DAIRY

EVERYONE = ("owner", "colleague", "outsider", "inspector", "distant_inspector", "admin", "nobody")
YES, HIDDEN, REFUSED, SIGN_IN = "yes", 404, 403, "sign in"

PUBLIC = (YES,) * 7
SIGNED_IN = (*(YES,) * 6, SIGN_IN)
FARMERS = (YES, YES, YES, REFUSED, REFUSED, REFUSED, SIGN_IN)
READERS = (YES, YES, HIDDEN, YES, HIDDEN, HIDDEN, SIGN_IN)
MEMBERS = (YES, YES, HIDDEN, REFUSED, HIDDEN, HIDDEN, SIGN_IN)
OWNER = (YES, REFUSED, HIDDEN, REFUSED, HIDDEN, HIDDEN, SIGN_IN)
ADMINS = (*(REFUSED,) * 5, YES, SIGN_IN)
OWNER_ALONE_SEES = (YES, *(HIDDEN,) * 5, SIGN_IN)
THE_INVITED = (HIDDEN, HIDDEN, YES, HIDDEN, HIDDEN, HIDDEN, SIGN_IN)


def form(who):
    return {"GET": who, "POST": who}


EXPECTED = {
    "health": {"GET": PUBLIC},
    "schema": {"GET": PUBLIC},
    "api-docs": {"GET": PUBLIC},
    "manifest": {"GET": PUBLIC},
    "service-worker": {"GET": PUBLIC},
    "offline": {"GET": PUBLIC},
    "choose-language": {"POST": PUBLIC},
    "home": {"GET": SIGNED_IN},
    "farms": {"GET": SIGNED_IN},
    "today": {"GET": FARMERS},
    "tap": {"POST": MEMBERS},
    "this-week": form(MEMBERS),
    "week": form(MEMBERS),
    "outlook": {"GET": READERS},
    "account": form(SIGNED_IN),
    "change-email": form(SIGNED_IN),
    "tokens": form(SIGNED_IN),
    "revoke-token": {"POST": OWNER_ALONE_SEES},
    "account-list": {"GET": ADMINS},
    "add-account": form(ADMINS),
    "edit-account": form(ADMINS),
    "reset-account": {"POST": ADMINS},
    "set-signup": {"POST": ADMINS},
    "add-farm": form(FARMERS),
    "farm": {"GET": READERS},
    "farm-year": {"GET": READERS},
    "farm-details": {"GET": READERS},
    "edit-farm": form(OWNER),
    "invite": form(OWNER),
    "hand-over": form(OWNER),
    "cancel-invitation": {"POST": OWNER},
    "remove-member": {"POST": OWNER},
    "invitation": form(THE_INVITED),
    "add-stable": form(MEMBERS),
    "edit-stable": form(MEMBERS),
    "stable": {"GET": READERS},
    "stable-year": {"GET": READERS},
    "stable-day": {"GET": READERS},
    "enrol": form(MEMBERS),
    "logbook": {"GET": READERS},
    "check-chain": {"GET": READERS},
    "record": {"GET": READERS},
    "add-record": form(MEMBERS),
    "correct-record": form(MEMBERS),
    "close-record": form(MEMBERS),
    "withdraw-record": form(MEMBERS),
    "machines": form(MEMBERS),
    "revoke-machine": {"POST": MEMBERS},
    "files": {"GET": READERS, "POST": MEMBERS},
    "import": {"GET": READERS, "POST": MEMBERS},
    "import-original": {"GET": READERS},
    "import-of-entry": {"GET": READERS},
    "withdraw-import": {"POST": MEMBERS},
    "export-year": {"GET": READERS},
    "export-farm": {"GET": READERS},
    "month-sheet": {"GET": READERS},
    "template": {"GET": SIGNED_IN},
    "draft-statement": {"GET": MEMBERS},
    "draft-pdf": {"GET": MEMBERS},
    "close-year": form(MEMBERS),
    "statements": {"GET": SIGNED_IN},
    "statement": {"GET": READERS},
    "statement-pdf": {"GET": READERS},
    "statement-bundle": {"GET": READERS},
    "check-statement": {"GET": PUBLIC},
    "api-statements": {"GET": SIGNED_IN},
    "api-farm-statements": {"GET": READERS, "POST": MEMBERS},
    "api-statement": {"GET": READERS},
    "api-statement-pdf": {"GET": READERS},
    "api-statement-bundle": {"GET": READERS},
    "api-draft": {"GET": MEMBERS},
    "api-draft-pdf": {"GET": MEMBERS},
    "api-imports": {"GET": READERS, "POST": MEMBERS},
    "api-import": {"GET": READERS},
    "api-withdraw-import": {"POST": MEMBERS},
    "api-export-year": {"GET": READERS},
    "api-export-farm": {"GET": READERS},
    "api-farms": {"GET": SIGNED_IN, "POST": FARMERS},
    "api-farm": {"GET": READERS, "PATCH": OWNER},
    "api-stables": {"GET": SIGNED_IN, "POST": MEMBERS},
    "api-stable": {"GET": READERS, "PATCH": MEMBERS},
    "api-enrolments": {"GET": READERS},
    "api-enrolment": {"GET": READERS, "PUT": MEMBERS},
    "api-assessment": {"GET": READERS},
    "api-records": {"GET": READERS, "POST": MEMBERS},
    "api-entries": {"GET": READERS},
    "api-record": {"GET": READERS},
    "api-history": {"GET": READERS},
    "api-correct": {"POST": MEMBERS},
    "api-close": {"POST": MEMBERS},
    "api-withdraw": {"POST": MEMBERS},
}


def our_routes(patterns=None):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from our_routes(pattern.url_patterns)
        elif not pattern.callback.__module__.startswith("allauth."):
            yield pattern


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
    return {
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
    return {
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


@pytest.mark.parametrize("route", list(our_routes()), ids=lambda route: route.name)
def test_who_can_use_a_route(route, cast, arguments, browser_of, api_of):
    url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
    is_api = url.startswith("/api/v1/")
    clients = {name: (api_of if is_api else browser_of)(user) for name, user in cast.items()}

    def attempt(client, method):
        with transaction.atomic():
            data = {} if method == "GET" else body(route.name, arguments)
            options = {"content_type": "application/json"} if route.name == "tap" and data else {}
            options |= {"format": "multipart"} if "file" in data else {}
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
    methods = ("GET", "POST", "PUT", "PATCH", "DELETE") if is_api else ("GET", "POST")
    untried = [method for method in methods if method not in EXPECTED[route.name]]
    assert {method: attempt(insider, method).status_code for method in untried} == dict.fromkeys(untried, 405)


def test_a_record_cannot_be_reached_through_another_stable(logbook, outsider, api_of, browser_of):
    entry = logbook.log(grazing("06-02T08:00"))
    url = f"/stables/{outsider.memberships.get().farm.stables.get().id}/records/{entry.record_id}/"

    assert browser_of(outsider).get(url).status_code == 404
    assert api_of(outsider).get(f"/api/v1{url}history/").status_code == 404
    assert api_of(outsider).post(f"/api/v1{url}withdraw/", {"reason": "Mischief"}).status_code == 404


def test_a_browser_session_does_not_open_the_api(web):
    assert web.get("/api/v1/farms/").status_code == 401


def test_a_machines_token_opens_one_route_of_one_stable(cast, arguments, farm):
    machine = APIClient()
    secret = issue_token(user=cast["owner"], name="Gate", stable_id=arguments["stable_id"])
    machine.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    allowed = []
    for route in (route for route in our_routes() if route.name.startswith("api-") and route.name != "api-docs"):
        url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
        for method in EXPECTED[route.name]:
            data = grazing("06-03T08:00") if method != "GET" else {}
            if getattr(machine, method.lower())(url, data).status_code != 403:
                allowed.append((method, route.name))
    other, _ = create_stable(user=cast["owner"], farm=farm, name="Next door")

    assert allowed == [("POST", "api-records")]
    assert machine.post(f"/api/v1/stables/{other.id}/records/", grazing("06-03T08:00")).status_code == 403
