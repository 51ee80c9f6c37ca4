from datetime import timedelta

from compliance.demo.seed import PASSWORD
from tests.browser.farmers import ago, now
from tests.cases import cleaning, grazing
from tests.inspections.visiting import photo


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

    inspector.sees("days entered in one sitting")
    inspector.page.get_by_text("Search, filter and sort").click()
    fill(inspector, q="Hilltop")
    inspector.tap("Show")
    inspector.does_not_see("Demo doubtful farm")
    inspector.follow("Plan a visit")
    inspector.tap("Start the visit")
    inspector.follow("Inspect Hilltop")
    inspector.page.get_by_role("group", name="only the sick bay has animals").get_by_label("No", exact=True).check()
    inspector.tap("Record an observation")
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
    farm.follow("Respond")
    fill(farm, text="The gate is fitted")
    farm.page.set_input_files("[name=attachments]", picture)
    farm.tap("Save")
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
    inspector.does_not_see("What happens next")
    assert inspector.violations() == []
    farm.page.goto("/today/")
    farm.does_not_see("Fit a gate")
