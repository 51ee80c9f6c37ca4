import json
import re
from datetime import datetime, timedelta

import pytest

from tests.browser.farmers import ago, now
from tests.cases import grazing

A_DAY = ["add grazing", "add cleaning", "close grazing"]
EVERYTHING_KEPT = """async () => {
  const texts = Object.values(sessionStorage);
  for (const name of await caches.keys())
    for (const response of await (await caches.open(name)).matchAll()) texts.push(await response.text());
  return texts.join();
}"""
# A browser without a window shows no notifications, so the call is caught.
PUSH = """(data) => new Promise((resolve) => {
  registration.showNotification = async (title, { body }) => resolve([title, body]);
  dispatchEvent(new PushEvent("push", { data }));
})"""


@pytest.fixture
def farmer(new_farmer):
    return new_farmer().with_stable()


@pytest.fixture
def phone(new_phone, farmer):
    return new_phone().sign_in(farmer.email)


def test_taps_without_a_signal_survive_a_reload_and_are_stored_once(new_phone, farmer, width):
    phone = new_phone(width).sign_in(farmer.email)
    phone.lose_signal()
    phone.page.goto("/")
    phone.page.get_by_text("Change the counts").click()
    phone.page.fill("[name=herd]", "95")
    phone.tap("Herd out")
    phone.change_time("Herd out", out := ago(hours=1))
    phone.sees(re.compile(f"Clean the floor before .*{ago(hours=-1):%H}:"))
    phone.tap("Scraped")
    phone.page.reload()
    phone.sees("Floor cleaned in time.")
    phone.tap("Herd in")
    tapped = now()
    phone.page.reload()
    phone.sees("93 of 95")
    phone.sees("No connection")
    phone.sees("Waiting on this phone: 4")
    assert (phone.violations(), farmer.actions()) == ([], [])

    phone.page.wait_for_timeout(2000)
    phone.regain_signal()
    phone.has_synced()
    phone.page.reload()
    phone.does_not_see("Not sent yet")
    assert farmer.actions() == ["add grazing", "correct grazing", "add cleaning", "close grazing"]
    window = farmer.records()[1]
    assert window["start"] == out.replace(second=0).isoformat()
    assert datetime.fromisoformat(window["end"]) <= tapped


def test_a_tap_whose_answer_was_lost_is_not_stored_again(phone, farmer):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    phone.page.route("**/today/taps/", lose_the_answer)
    phone.tap("Herd out")
    phone.sees("No connection")
    assert farmer.actions() == ["add grazing"]

    phone.page.unroute("**/today/taps/")
    phone.page.reload()
    phone.has_synced()
    assert farmer.actions() == ["add grazing"]


def test_the_queue_survives_an_expired_sign_in(phone, farmer):
    phone.context.clear_cookies()
    for button in ("Herd out", "Scraped", "Herd in"):
        phone.tap(button)
    phone.sees("Your sign-in has expired.")
    assert farmer.actions() == []

    phone.sign_in(farmer.email).has_synced()
    assert farmer.actions() == A_DAY


def test_a_refused_tap_stays_until_it_is_dealt_with(phone, farmer):
    farmer.api.call("PATCH", f"{farmer.stable}/", {"retired_on": f"{now():%Y-%m-%d}"})
    phone.tap("Herd out")
    phone.sees("The stable is retired from")
    phone.page.reload()
    phone.sees("The stable is retired from")
    assert phone.violations() == []

    farmer.api.call("PATCH", f"{farmer.stable}/", {"retired_on": None})
    phone.tap("Send as it is")
    phone.has_synced()
    phone.change_time("Herd out", now() + timedelta(hours=3))
    phone.sees("This is in the future.")
    phone.tap("Discard")
    phone.has_synced()
    assert farmer.actions() == ["add grazing"]


def test_two_phones_close_one_window_and_see_the_conflict(new_phone, farmer):
    farmer.log(grazing(ago(hours=5).isoformat()))
    offline, other = (new_phone().sign_in(farmer.email) for _ in range(2))
    offline.lose_signal()
    offline.tap("Herd in")
    other.tap("Herd in")
    other.has_synced()
    offline.regain_signal()

    offline.sees("Two people logged the end of the same period.")
    assert farmer.actions() == ["close grazing"] * 2


@pytest.mark.parametrize("leaves_by", ["signing out", "an expired sign-in"])
def test_the_next_user_gets_neither_the_queue_nor_the_page(phone, farmer, new_farmer, leaves_by):
    successor, stable_id = new_farmer().with_stable(), farmer.stable.removeprefix("stables/")
    phone.page.route("**/today/taps/", lambda route: route.abort())
    phone.tap("Herd out")
    phone.lose_signal()
    assert stable_id in phone.page.evaluate(EVERYTHING_KEPT)
    phone.signal.is_up = True
    if leaves_by == "signing out":
        phone.page.goto("/account/")
        phone.page.once("dialog", lambda question: question.accept())
        phone.tap("Sign out")
        phone.page.wait_for_url("**/login/")
    else:
        phone.context.clear_cookies()
        phone.page.goto("/accounts/login/")
    phone.page.unroute("**/today/taps/")

    phone.sign_in(successor.email).lose_signal()
    phone.page.reload()
    phone.sees("Change the counts")
    phone.does_not_see(re.compile("Waiting on this phone|Not sent yet"))
    assert stable_id not in phone.page.evaluate(EVERYTHING_KEPT) + phone.page.content()
    assert farmer.actions() == successor.actions() == []

    phone.signal.is_up = True
    phone.context.clear_cookies()
    phone.sign_in(farmer.email).has_synced()
    assert farmer.actions() == ["add grazing"]


def test_a_wrong_clock_is_noticed_and_corrected(phone, farmer):
    phone.page.clock.set_system_time(ago(hours=3))
    phone.page.reload()
    phone.sees("This phone’s clock is 3 h off.")
    phone.tap("Herd out")
    phone.has_synced()

    assert abs(datetime.fromisoformat(farmer.records()[0]["start"]) - now()) < timedelta(minutes=1)


def test_a_clock_that_went_wrong_without_a_signal_is_put_to_the_farmer(phone, farmer):
    phone.lose_signal()
    phone.page.clock.set_system_time(ago(hours=3))
    phone.tap("Herd out")
    phone.regain_signal()
    phone.sees("This phone’s clock was 3 h off.")
    assert farmer.actions() == []

    phone.tap("Change time")
    phone.tap("Save")
    phone.has_synced()
    assert abs(datetime.fromisoformat(farmer.records()[0]["start"]) - now()) < timedelta(minutes=2)


def test_chromium_finds_the_app_installable(phone):
    phone.lose_signal()
    phone.signal.is_up = True
    tools = phone.context.new_cdp_session(phone.page)
    manifest = tools.send("Page.getAppManifest")

    assert (manifest["errors"], json.loads(manifest["data"])["display"]) == ([], "standalone")
    assert {error["errorId"] for error in tools.send("Page.getInstallabilityErrors")["installabilityErrors"]} <= {
        "in-incognito"
    }


def test_groups_go_out_one_by_one_without_a_signal_and_count_together(new_phone, farmer):
    assert farmer.api.call("PATCH", f"{farmer.stable}/", {"groups": ["High", "Low"]})[0] == 200
    phone = new_phone().sign_in(farmer.email)
    assert phone.violations() == []
    phone.lose_signal()
    for name, count, hours in (("High", "60", 6), ("Low", "28", 5)):
        phone.does_not_see("Out since")
        phone.tap(f"{name} out")  # It has no count yet, so that unfolds.
        phone.page.fill(f"[data-group={name.lower()}] [name=out]", count)
        phone.tap(f"{name} out")
        phone.change_time(f"{name} out", ago(hours=hours))
    phone.sees(f"Out since {ago(hours=5):%H}:")
    phone.tap("Scraped")
    phone.change_time("Cleaning pass", ago(hours=4))
    phone.regain_signal()
    phone.has_synced()
    phone.sees("Out long enough.")
    phone.tap("High in")
    phone.does_not_see("Out since")
    phone.has_synced()

    windows = {one["group"]: (one["out"], "end" in one) for one in farmer.records() if "group" in one}
    assert windows == {"High": (60, True), "Low": (28, False)}


def test_a_kept_page_says_how_old_it_is_and_safari_is_warned_of_unsent_taps(new_phone, farmer):
    phone = new_phone()
    phone.context.add_init_script("navigator.standalone = false")
    phone.sign_in(farmer.email).lose_signal()
    phone.page.clock.set_system_time(now() + timedelta(days=2))
    phone.page.reload()
    phone.sees("This is how things stood at Mon 15 Jun")
    phone.does_not_see("Safari can delete")

    phone.tap("Herd out")
    phone.sees("Safari can delete unsent taps")


def test_a_push_is_shown_by_the_service_worker(phone):
    phone.lose_signal()
    [worker] = phone.context.service_workers
    message = {"title": "Barn", "body": "Clean the floor", "tag": "one"}

    assert worker.evaluate(PUSH, json.dumps(message)) == ["Barn", "Clean the floor"]
