from compliance.demo.seed import PASSWORD
from tests.browser.farmers import now
from tests.calculations.models.measured import DAY, NOTED, as_csv, readings
from tests.farm import DAIRY


def test_a_campaign_from_upload_to_a_factor_on_a_statement(new_phone, new_farmer, tmp_path):
    farmer, year = new_farmer(), now().year - 1
    stable = farmer.api.new_stable(DAIRY, year)
    phone = new_phone().sign_in(farmer.email)
    page = phone.page

    page.goto("/campaigns/")
    phone.follow("Register a campaign")
    page.select_option("[name=stable]", label="Farm, Barn")
    for name, value in {"name": "Trial", "in_use_since": f"{year - 1}-06-01", "first_day": f"{year}-01-15"}.items():
        page.fill(f"[name={name}]", value)
    phone.tap("Save")
    phone.follow("Enter day 1")
    (tmp_path / "day.csv").write_bytes(as_csv(readings(start=f"{year}-01-15T08:00")))
    page.set_input_files("[name=file]", tmp_path / "day.csv")
    page.get_by_label("Winter").check()
    for name in NOTED.keys() - {"season"}:
        field = page.locator(f"[name={name}]")
        field.check() if NOTED[name] is True else field.fill(str(NOTED[name]))
    phone.tap("Save")
    phone.sees("7.814 kg")
    days = page.url[page.url.index("campaigns/") :].removesuffix("1/")
    for number in range(2, 6):
        assert farmer.api.call("PUT", f"{days}{number}/", DAY | {"date": f"{year}-{2 * number - 1:02}-15"})[0] == 201
    phone.follow("Trial")
    phone.sees("Provisional factor")
    phone.sees("7.81 kg")

    inspector = new_phone().sign_in("inspector@example.org", PASSWORD)
    inspector.page.goto(page.url[page.url.index("/campaigns/") :])
    inspector.follow("Granted factors")
    for name, value in {"factor": "7.81", "reference": "OMV/1", "decided_on": f"{year}-12-01"}.items():
        inspector.page.fill(f"[name={name}]", value)
    inspector.tap("Save")
    inspector.sees("Saved.")

    page.goto(f"/{stable}/years/{year}/")
    phone.open("Enrolment")
    phone.follow("Change")
    phone.sees("was granted a factor of 7.81 kg")
    page.fill("[name=emission_factor]", "7.81")
    page.get_by_role("checkbox").last.check()
    page.fill("[name=reason]", "Granted")
    phone.does_not_see("Claiming more never earns less")
    assert page.get_by_role("checkbox", checked=True).count() == 1
    for declaration in page.get_by_role("checkbox").all():
        declaration.check()
    phone.tap("Save the enrolment")
    phone.open("Enrolment")
    phone.sees("7.81 kg per place, as granted")
    page.goto("/")
    phone.follow(f"Close {year}")
    page.wait_for_url("**/close/")
    for declaration in page.get_by_role("checkbox").all():
        declaration.check()
    phone.tap("Issue the statement")
    phone.sees("Evidence bundle")
    phone.sees(f"OMV/1, 1 Dec {year}")
    phone.sees("781.0")


def test_an_estimate_is_redrawn_as_its_inputs_change(new_phone, new_farmer):
    phone = new_phone().sign_in(new_farmer().email)
    phone.page.goto("/why/daily_grazing/?days=175")
    phone.does_not_see("11.5%")
    phone.page.fill("[name=hours]", "10")

    phone.sees("11.5%")
    assert "hours=10" in phone.page.url
    assert phone.violations() == []
