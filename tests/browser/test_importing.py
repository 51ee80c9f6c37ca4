from pathlib import Path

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
        phone.follow("Logbook")
        phone.sees(f"{records} records")

    for name in ("weidekalender.csv", "robot-log.csv"):
        preview(name)
        phone.sees("Nothing in this file is new.")
        phone.sees("17.6% → 17.6%")
    assert farmer.api.call("GET", f"{stable}/entries/")[1]["count"] == 4666
