import gzip
import re
from copy import copy

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from compliance.demo.seed import PASSWORD
from tests.browser.farmers import ago, now
from tests.cases import grazing
from tests.factors.measuring import GRANT
from tests.routes import EVERYONE, EXPECTED, YES, our_routes

NOT_PAGES = {
    "health",
    "ready",
    "schema",
    "manifest",
    "service-worker",
    "import-original",
    "export-year",
    "export-farm",
    "template",
    "export-work-list",
    "visit-report",
    "campaign-report",
    "series",
    "attachment",
    "draft-pdf",
    "statement-pdf",
    "statement-bundle",
    "permit-decision",
    "blank-register",
    "export-farm-table",
    "export-overview",
    "case-paper",
    "calendar-feed",
    "visit-stable",
    "linked-accounts",
}
REGISTER = b"name,province,farm number\nNew,Limburg,1\nBad,Zeeland,2"
READERS = ("owner", "inspector", "admin")
ALLAUTH_SIGNED_OUT = ["login/", "signup/", "password/reset/", "password/reset/key/0-expired/"]
ALLAUTH_SIGNED_IN = ["logout/", "password/change/", "reauthenticate/", "2fa/", "2fa/totp/activate/"]


@pytest.fixture(scope="module")
def arguments(server):
    stable = next(one for one in server.call("GET", "stables/")[1]["results"] if one["name"] == "Dairy barn")
    year = now().year - 1
    lost = next(day for day in server.assessment(f"stables/{stable['id']}", year)["days"] if day["verdict"] == "lost")
    window = server.call("POST", f"stables/{stable['id']}/records/", grazing(ago(minutes=90).isoformat()))[1]
    ids = {"farm_id": stable["farm"], "stable_id": stable["id"], "record_id": window["id"]}
    upload = server.upload(f"stables/{stable['id']}", f"Timestamp,Status\n{year}-01-01 00:10,done\n".encode())[1]
    ids |= {"import_id": upload["id"], "sequence": server.call("GET", f"stables/{stable['id']}/entries/")[1]["count"]}
    statement = server.statement(server.call("GET", "statements/")[1]["results"][0]["id"])
    ids |= {"statement_id": statement["id"], "code": statement["check_url"].split("/")[-2]}
    inspector = copy(server)
    inspector.token = server.run("token", "inspector@example.org", "--demo").stdout.strip()
    visit = inspector.call("POST", "inspections/", {"farm": stable["farm"], "date": f"{now():%Y-%m-%d}"})[1]
    seen = {"stable": stable["id"], "kind": "confirmed", "start": now().isoformat()}
    ids |= {
        "visit_id": visit["id"],
        "observation_id": inspector.call("POST", f"inspections/{visit['id']}/observations/", seen)[1]["id"],
        "case_id": server.call("GET", "cases/")[1]["results"][0]["id"],
        "step": "warning",
        "sample_id": inspector.call("POST", "samples/", {"size": 2})[1]["id"],
    }
    ids |= {"campaign_id": server.call("GET", "campaigns/")[1]["results"][0]["id"], "number": 1}
    ids["grant_id"] = inspector.call("POST", f"stables/{stable['id']}/grants/", GRANT)[1]["id"]
    of_the_visit = f"inspections/{visit['id']}"
    ruled = {"stable": stable["id"], "reason": "Made up"}
    days = {"start": f"{year}-02-01", "end": f"{year}-02-03"}
    ids["ruling_id"] = inspector.call("POST", f"{of_the_visit}/disallowances/", ruled | days)[1]["record"]
    enrolment = server.call("GET", f"stables/{stable['id']}/years/{now().year}/")[1]
    inspector.call(
        "POST", f"{of_the_visit}/corrections/", ruled | {"record": enrolment["id"], "changes": {"places": 139}}
    )
    ids["hold_id"] = server.call("GET", f"stables/{stable['id']}/holds/")[1]["results"][0]["id"]
    ids["permit_id"] = server.call("GET", f"farms/{stable['farm']}/permits/")[1]["results"][0]["id"]
    ids["listed_id"] = inspector.call("GET", "register/")[1]["results"][0]["id"]
    ids["other_id"] = server.call("POST", "farms/", {"name": "Lookalike", "farm_number": "DEMO-9"})[1]["id"]
    ids["batch_id"] = window["id"]
    ids["sensor_id"] = server.call("GET", f"stables/{stable['id']}/sensors/")[1]["results"][0]["id"]
    ids |= {"measure": "veal_vacancy", "rules_id": "be-wecomv", "category": "R-3"}
    return {**ids, "year": now().year, "day": lost["date"], "kind": "grazing"}


def test_a_stables_page_is_under_2500_px_with_this_month_first(new_phone):
    """Before the next test has an inspector add notices to the demo's dairy barn."""
    phone = new_phone(360, "nl-BE").sign_in("farmer@example.org", PASSWORD)
    for name in ("Dairy barn", "Young stock", "Suckler barn", "Calf house 1"):
        phone.page.goto("/farms/")
        phone.follow(name)
        expect(phone.page.locator("#days h2")).to_have_text(f"Juni {now().year}")
        assert phone.height() < 2500, name


def test_no_page_breaks_wcag_22_aa_or_scrolls_sideways(new_phone, new_farmer, arguments, width):
    """In Dutch on the phone, where its longer words are the harder case."""
    phone, found = new_phone(width, "nl-BE" if width == 360 else "en-GB"), {}
    page = phone.page

    def check(*paths):
        for path in paths:
            if path:
                answer = page.goto(path)
                assert "#" in path or answer.ok or path == "/nowhere/", path
            if "api/docs" in page.url:
                page.wait_for_selector(".opblock")
            found[page.url] = phone.violations()

    def pages(who):
        """Each page once, for the first of these who may open it."""
        gets = {name: dict(zip(EVERYONE, methods.get("GET", ()), strict=False)) for name, methods in EXPECTED.items()}
        readers = {name: next((one for one in READERS if get.get(one) == YES), None) for name, get in gets.items()}
        return [
            reverse(route.name, kwargs={name: known[name] for name in route.pattern.converters})
            for route in our_routes()
            if readers[route.name] == who
            and route.name not in {*NOT_PAGES, "invitation", "register-file"}
            and (route.name == "api-docs" or not route.name.startswith("api-"))
        ]

    check(*(f"/accounts/{path}" for path in ALLAUTH_SIGNED_OUT), "/nowhere/")
    phone.sign_in("admin@example.org", PASSWORD)
    check("/", "/admin/accounts/")
    # The first is the admin's own.
    known = arguments | {"user_id": re.findall(r"/admin/accounts/([0-9a-f-]{36})/", page.content())[1]}
    check(*pages("admin"))

    phone.context.clear_cookies()
    phone.sign_in("inspector@example.org", PASSWORD)
    check(
        *pages("inspector"),
        reverse("as-it-stood", args=[known["stable_id"], now().year]) + f"?at_date={now():%Y-%m-%d}",
    )

    for step in ("stable", "observe", "check", "records"):
        check(reverse("visit", args=[known["visit_id"]]) + f"#{step}-{known['stable_id']}")

    page.goto(reverse("register"))
    page.set_input_files("[name=file]", {"name": "r.csv", "mimeType": "text/csv", "buffer": REGISTER})
    page.locator("form[enctype] button").click()
    page.wait_for_url("**/files/**")
    check(None)

    phone.context.clear_cookies()
    phone.sign_in("farmer@example.org", PASSWORD)
    check(*pages("owner"), *(f"/accounts/{path}" for path in ALLAUTH_SIGNED_IN))
    guest = new_farmer()
    page.goto(reverse("invite", args=[known["farm_id"]]))
    page.fill("[name=email]", guest.email)
    page.press("[name=email]", "Enter")
    invitation = page.inner_text(".secret")
    check(None)

    phone.context.clear_cookies()
    phone.sign_in(guest.email)
    check("/today/", invitation)

    assert len(found) > 35
    assert {url: violations for url, violations in found.items() if violations} == {}


def test_a_first_visit_is_under_150_kb_and_all_from_this_host(new_phone):
    phone, responses = new_phone(), []
    phone.context.on("response", lambda response: responses.append(response))
    phone.sign_in("farmer@example.org", PASSWORD).sees("Dairy barn")
    phone.lose_signal()
    phone.signal.is_up = True
    urls = {response.url for response in responses if response.request.method == "GET" and response.ok}
    answers = [phone.context.request.get(url) for url in urls]

    assert [url for url in urls if not url.startswith(phone.signal.url)] == []
    assert {
        answer.headers.get("content-encoding")
        for answer in answers
        if len(answer.body()) > 1000 and not answer.url.endswith(".woff2")
    } == {"gzip"}
    weight = sum(len(gzip.compress(answer.body())) for answer in answers)
    print(f"A first visit weighs {weight} bytes")
    assert 10_000 < weight < 150_000
