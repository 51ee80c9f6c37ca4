from pathlib import Path

from tests import made_up
from tests.calculations.reading.test_moves import gate, passages
from tests.farm import DAIRY

DAIRY_YEAR = Path(__file__).parents[1] / "files" / "dairy"


def test_a_calendar_and_a_robots_log_make_the_year_and_only_once(new_phone, new_farmer):
    farmer = new_farmer()
    stable = farmer.api.new_stable(DAIRY | {"places": 120, "floor": "c", "interventions": ["scrape_12x"]})
    phone = new_phone().sign_in(farmer.email)

    def preview(name):
        phone.page.goto(f"/{stable}/files/")
        phone.page.set_input_files("[name=file]", DAIRY_YEAR / name)
        phone.tap("Show the preview")
        phone.sees("What this file would do")

    for name, percent, records in (("weidekalender.csv", "5.3%", 344), ("robot-log.csv", "17.6%", 4665)):
        preview(name)
        phone.sees(f"→ {percent}")
        assert phone.violations() == []
        phone.page.get_by_role("button", name="Import", exact=True).click()
        phone.follow("To the stable")
        phone.sees(percent)
        phone.open("More")
        phone.follow("Logbook")
        phone.sees(f"{records} records")

    for name in ("weidekalender.csv", "robot-log.csv"):
        preview(name)
        phone.sees("Nothing in this file is new.")
        phone.sees("17.6% → 17.6%")
    assert farmer.api.call("GET", f"{stable}/entries/")[1]["count"] == 4666


def test_one_workbook_fills_two_stables_and_a_gates_log_counts_with_the_robots(new_phone, new_farmer):
    farmer, enrolment = new_farmer(), DAIRY | {"floor": "d"}
    barn = farmer.api.new_stable(enrolment)
    farm = farmer.api.call("GET", f"{barn}/")[1]["farm"]
    young = f"stables/{farmer.api.call('POST', 'stables/', {'farm': farm, 'name': 'Jongvee'})[1]['id']}"
    farmer.api.call("PUT", f"{young}/years/2025/", enrolment)
    phone = new_phone().sign_in(farmer.email)

    def choose(name, content):
        phone.page.goto(f"/{barn}/files/")
        phone.page.set_input_files("[name=file]", {"name": name, "mimeType": "", "buffer": content})
        phone.tap("Show the preview")

    def confirm():
        phone.sees("What this file would do")
        assert phone.violations() == []
        phone.page.get_by_role("button", name="Import", exact=True).click()
        phone.sees("What this file did")

    header = ["Datum", "Buiten", "Binnen", "Kudde", "Dieren buiten", "Geschoven"]
    days = {"Melkvee": "14:00", "Jongvee": "20:00"}
    choose(
        "two.xlsx",
        made_up.xlsx({name: [header, ["20/05/2025", "8:00", back, 9, 9, "8:30"]] for name, back in days.items()}),
    )
    phone.page.get_by_label("Melkvee").select_option(label="Barn")
    assert phone.violations() == []
    phone.tap("Show the preview")
    confirm()
    assert [farmer.api.assessment(stable)["counted_hours"] for stable in (barn, young)] == ["6.00", "12.00"]

    choose("gate.csv", gate(*passages(12), *passages(13, "123")).encode())
    phone.page.fill("[name=herd]", "4")
    phone.page.check("[name=declared]")
    phone.tap("Show the preview")
    phone.sees("Stayed in: no. 4")
    confirm()
    choose("log.csv", b"Tijd;Kanaal\n12/05/2025 8:20;3\n")
    phone.page.get_by_label("Pass log.").check()
    assert phone.violations() == []
    phone.tap("Show the preview")
    confirm()
    assert farmer.api.assessment(barn)["counted_hours"] == "13.50"
