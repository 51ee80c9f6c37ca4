from datetime import datetime, timedelta
from hashlib import sha256
from urllib.parse import urlsplit

from compliance.demo.seed import PASSWORD
from tests.browser.farmers import ago, now
from tests.cases import cleaning, grazing
from tests.end_to_end.installation import eventually
from tests.inspections.visiting import photo
from tests.statements.issuing import pages, unpacked


def test_from_the_work_list_to_a_voided_window_a_warning_a_response_and_the_closing(new_phone, new_farmer):
    farmer, out = new_farmer().with_stable(grazed_before=False), ago(hours=5)
    farmer.api.call("PATCH", f"{farmer.stable}/", {"name": "Hilltop"})
    farmer.log([grazing(out.isoformat(), ago(minutes=10).isoformat()), cleaning(ago(hours=4).isoformat())])
    assert farmer.api.assessment(farmer.stable, now().year)["counted_hours"] != "0.00"
    inspector, farm = new_phone().sign_in("inspector@example.org", PASSWORD), new_phone().sign_in(farmer.email)
    picture = {"name": "gate.jpg", "mimeType": "image/jpeg", "buffer": photo().read()}

    def fill(phone, **fields):
        for name, value in fields.items():
            phone.page.fill(f"[name={name}]", value)

    eventually(lambda: "days entered in one sitting" in inspector.page.reload().text())
    inspector.page.get_by_text("Search, filter and sort").click()
    fill(inspector, q="Hilltop")
    inspector.tap("Show")
    inspector.does_not_see("Demo doubtful farm")
    inspector.follow("Plan a visit")
    inspector.tap("Start the visit")
    inspector.follow("Inspect Hilltop")
    inspector.follow("Checklist")
    inspector.page.get_by_role("group", name="only the sick bay has animals").get_by_label("No", exact=True).check()
    inspector.tap("Save the checklist")
    inspector.follow("Record an observation")
    inspector.page.get_by_label("Animals seen inside").check()
    fill(
        inspector,
        start_date=f"{ago(hours=1):%Y-%m-%d}",
        start_time=f"{ago(hours=1):%H:%M}",
        note="Ten cows at the feed fence",
    )
    inspector.page.set_input_files("[name=photos]", picture)
    inspector.tap("Save")
    inspector.sees("The logbook said: Grazing")
    assert farmer.api.assessment(farmer.stable, now().year)["counted_hours"] == "0.00"

    inspector.follow("Back to the visit")
    inspector.open("More")
    inspector.follow("Open a case")
    fill(inspector, subject="Cows inside", text="See the visit")
    inspector.tap("Open a case")
    inspector.follow("Formal warning")
    fill(
        inspector,
        text="The herd can walk back",
        action_1="Fit a gate",
        deadline_1=f"{now() + timedelta(days=14):%Y-%m-%d}",
    )
    assert inspector.violations() == []
    inspector.tap("Save")
    inspector.sees("What happens next")

    farm.page.reload()
    farm.sees("Fit a gate")
    farm.follow("Case: Cows inside")
    fill(farm, text="The gate is fitted")
    farm.page.set_input_files("[name=attachments]", picture)
    farm.tap("Send")
    farm.sees("Response of the farm")

    inspector.page.reload()
    inspector.sees("The gate is fitted")
    inspector.follow("Recheck")
    fill(inspector, text="Seen on the photo")
    inspector.page.get_by_label("Fit a gate").check()
    inspector.tap("Save")
    inspector.follow("Close the case: resolved")
    fill(inspector, text="All in order")
    inspector.tap("Close the case")
    inspector.sees("All in order")
    inspector.sees("Reopen the case")
    assert inspector.violations() == []
    farm.page.goto("/today/")
    farm.does_not_see("Fit a gate")


def test_a_visit_without_a_signal_arrives_once_and_leads_to_a_letter_and_a_referral(new_phone, new_farmer):
    farmer = new_farmer().with_stable(grazed_before=False)
    farm = farmer.api.call("GET", f"{farmer.stable}/")[1]["farm"]
    farmer.log([grazing(ago(hours=2).isoformat()), cleaning(ago(hours=1).isoformat())])
    phone = new_phone().sign_in("inspector@example.org", PASSWORD)
    page = phone.page

    def downloaded(name):
        with page.expect_download() as started:
            phone.follow(name)
        return started.value.path().read_bytes()

    page.goto(f"/farms/{farm}/inspections/plan/")
    phone.tap("Plan it")
    page.wait_for_selector("#barn")
    visit = urlsplit(page.url).path
    page.evaluate("caches.delete('pages')")
    page.goto("/inspections/")
    phone.lose_signal("/inspections/")

    page.goto("/")
    page.locator(f'a[href="{visit}"]').click()
    phone.sees("No connection")
    phone.tap("Start the visit")
    phone.follow("Inspect")
    phone.sees("100 of 100 out")
    heights = [phone.height()]
    phone.follow("Checklist")
    page.get_by_role("group", name="only the sick bay has animals").get_by_label("No", exact=True).check()
    heights.append(phone.height())
    phone.tap("Save the checklist")
    phone.follow("Record an observation")
    page.get_by_label("Animals seen inside").check()
    page.fill("[name=note]", "Ten cows <b>inside</b>")
    page.reload()
    page.get_by_label("Animals seen inside").check()
    pictures = [photo(f"{width}.jpg", (width, 400)) for width in (600, 700)]
    files = [{"name": one.name, "mimeType": "image/jpeg", "buffer": one.read()} for one in pictures]
    page.set_input_files("[name=photos]", files)
    heights.append(phone.height())
    phone.tap("Save")
    phone.sees("Not sent yet")
    page.reload()
    phone.sees("Ten cows <b>inside</b>")
    phone.sees("Checklist 1/")
    phone.follow("Back to the visit")
    phone.follow("Finish the visit")
    page.fill("[name=conclusion]", "A slip")
    phone.tap("Finish the visit")
    phone.follow("Finish the visit")
    page.fill("[name=conclusion]", "The herd was not out")
    phone.tap("Finish the visit")
    phone.sees("Waiting on this phone: 6")
    print("The stable, its checklist and an observation:", heights)
    assert farmer.api.call("GET", "inspections/")[1]["count"] == 0

    lost = set()

    def lose_the_first_answer(route):
        sent = route.request.post_data_buffer or b""
        if action := next((one for one in {b"observe", b"finish"} - lost if one in sent), None):
            lost.add(action)
            route.fetch()
            return route.abort()
        return route.continue_()

    page.route("**/taps/", lose_the_first_answer)
    phone.regain_signal()
    phone.sees("Visit report")
    phone.has_synced()
    stored = farmer.api.call("GET", visit[1:])[1]
    [seen] = stored["observations"]
    assert lost >= {b"observe", b"finish"}
    assert ([one["outcome"] for one in stored["checks"]], stored["conclusion"]) == (["no"], "The herd was not out")
    assert [one["original_sha256"] for one in seen["photos"]] == [sha256(one["buffer"]).hexdigest() for one in files]
    assert datetime.fromisoformat(seen["made_at"]) < datetime.fromisoformat(seen["recorded_at"])

    phone.follow("Open a case")
    page.fill("[name=subject]", "Cows inside")
    page.fill("[name=text]", "See the visit")
    phone.tap("Open a case")
    phone.follow("Formal warning")
    for name, value in {"text": "Why", "action_1": "Fit a gate", "deadline_1": f"{now():%Y-%m-%d}"}.items():
        page.fill(f"[name={name}]", value)
    phone.tap("Save")
    assert "Aanmaning" in pages(downloaded("The letter"))[0]
    phone.follow("Close the case: referred")
    page.fill("[name=text]", "Nothing was done")
    phone.tap("Close the case")
    paper = page.get_by_role("link", name="The file to hand over").get_attribute("href")
    eventually(lambda: page.request.get(paper).headers["content-type"] == "application/zip")
    members = unpacked(downloaded("The file to hand over"))
    assert "Nothing was done" in pages(members["index.pdf"])[0]
    assert len([name for name in members if name.endswith(".jpg")]) == 2

    page.goto("/inspections/")
    phone.lose_signal("/inspections/")
    phone.signal.is_up = True
    page.goto("/account/")
    phone.tap("Sign out")
    page.wait_for_url("**/login/")
    assert not page.evaluate("caches.has('pages')")


def test_a_refused_observation_can_be_changed_and_is_not_overwritten_by_the_next(new_phone, new_farmer):
    farmer = new_farmer().with_stable(grazed_before=False)
    phone = new_phone().sign_in("inspector@example.org", PASSWORD)
    page = phone.page

    def observe(note, day):
        page.get_by_label("Something else").check()
        page.fill("[name=note]", note)
        page.fill("[name=start_date]", f"{day:%Y-%m-%d}")
        phone.tap("Save")

    page.goto(f"/farms/{farmer.api.call('GET', f'{farmer.stable}/')[1]['farm']}/inspections/plan/")
    phone.tap("Start the visit")
    phone.follow("Inspect")
    phone.follow("Record an observation")
    observe("First", ago(days=2))
    phone.sees("not the day of the visit")
    phone.tap("Change")
    page.wait_for_url("**#observe-*")
    page.go_back()
    phone.follow("Record an observation")
    observe("Second", now())
    phone.tap("Change")
    observe("First", now())
    phone.has_synced()

    stored = farmer.api.call("GET", f"{urlsplit(page.url).path[1:]}observations/")[1]["results"]
    assert sorted(one["note"] for one in stored) == ["First", "Second"]
