import re
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.farmers import ago, now
from tests.cases import cleaning, grazing
from tests.farm import DAIRY, PASSWORD, VEAL

AS_ON_IOS_15 = """delete Array.prototype.toReversed; delete AbortSignal.timeout;
delete HTMLFormElement.prototype.requestSubmit; delete window.PushManager;
window.FormData = class extends FormData { constructor(form) { super(form); } };"""
WORDS = {
    "en-GB": "Create an account|Register a farm|Save|Dairy cows|Slatted floor|Yes, all together|Daily grazing"
    "|Save the enrolment|Herd out|Scraped|Herd in|Counted|Barn",
    "nl-BE": "Account aanmaken|Bedrijf toevoegen|Bewaren|Melkkoeien|Roostervloer|Ja, allemaal|Dagelijkse weidegang"
    "|Inschrijving bewaren|Kudde naar buiten|Ik heb geschoven|Kudde naar binnen|Telt mee|Melkstal",
}


@pytest.mark.parametrize(("width", "locale"), [(360, "nl-BE"), (1280, "en-GB")])
def test_from_sign_up_to_the_first_counted_day(new_phone, width, locale):
    sign_up, add_farm, save, *choices, enrol, out, scraped, back, counted, barn = WORDS[locale].split("|")
    phone = new_phone(width, locale)
    page = phone.page
    page.goto("/")
    phone.follow(sign_up)
    page.fill("[name=email]", f"new-{width}-{locale}@example.org")
    page.fill("[name=password1]", PASSWORD)
    page.press("[name=password1]", "Enter")
    phone.follow(add_farm)
    for name in ("Hoeve", barn):
        page.wait_for_url("**/stables/new/" if name == barn else "**/farms/new/")
        page.fill("[name=name]", name)
        phone.tap(save)
    for choice in choices:
        page.get_by_label(choice).check()
    page.fill("[name=places]", "100")
    page.fill("[name=committed_percent]", "2,5")
    page.check("[name=declarations]")
    phone.tap(enrol)

    page.fill("[name=herd]", "90")
    phone.tap(out)
    phone.change_time(out, ago(hours=5))
    phone.tap(scraped)
    phone.change_time(re.compile("Cleaning pass|Reinigingsbeurt"), ago(hours=4, minutes=30))
    phone.tap(back)
    phone.has_synced()
    phone.follow(barn)
    expect(page.locator("a.day.counted").first).to_have_attribute("title", re.compile(counted))
    phone.sees("2,5%" if locale == "nl-BE" else "2.5%")


def test_with_a_robot_a_day_is_two_taps(new_phone, new_farmer, width):
    farmer = new_farmer().with_stable(DAIRY | {"floor": "c", "interventions": ["scrape_12x"]})
    farmer.log(cleaning(ago(hours=3).isoformat(), "robot"))
    phone = new_phone(width).sign_in(farmer.email)

    phone.tap("Herd out 88 of 90, 2 in the sick bay")
    phone.has_synced()
    out = datetime.fromisoformat(farmer.records()[0]["start"])
    phone.sees(re.compile(rf"Clean the floor before .*{(out + timedelta(hours=2)).astimezone(now().tzinfo):%H:%M}"))
    phone.sees(re.compile(rf"Long enough at .*{(out + timedelta(hours=4, seconds=59)).astimezone(now().tzinfo):%H:%M}"))
    phone.sees("no tap is needed")
    phone.sees("The animals come first.")
    assert phone.violations() == []

    phone.tap("Herd in")
    phone.sees("a window needs 4 h. These hours do not count.")
    phone.has_synced()
    assert farmer.actions() == ["add grazing", "close grazing"]
    assert farmer.records()[0].items() >= {"herd": 90, "out": 88, "sick_bay": 2}.items()


def test_counts_can_be_changed_and_each_tap_undone(new_phone, new_farmer):
    farmer = new_farmer().with_stable(DAIRY | {"floor": "b"})
    phone = new_phone().sign_in(farmer.email)
    phone.page.get_by_text("Change the counts").click()
    phone.page.fill("[name=sick_bay]", "11")
    phone.sees("The sick bay has room for 10.")
    phone.page.fill("[name=sick_bay]", "5")
    phone.tap("Herd out 85 of 90, 5 in the sick bay")
    phone.tap("Scraped")
    phone.tap("Change time")
    phone.tap("Save")
    phone.tap("Flushed 0.5 l/m²")
    phone.sees("Floor scraped in time.")
    phone.sees("Floor flushed in time.")
    phone.tap("Herd in")
    phone.has_synced()

    for undone, then in (
        ("Herd in", "Floor flushed"),
        ("Cleaning", "With at least 0.5"),
        ("Herd out", "Change the counts"),
    ):
        phone.page.locator(".taps li", has_text=undone).first.get_by_role("button", name="Undo").click()
        phone.sees(then)
    phone.has_synced()
    assert farmer.actions()[4:] == ["close grazing", "correct grazing", "withdraw cleaning", "withdraw grazing"]


def test_a_forgotten_window_asks_when_the_herd_came_in(new_phone, new_farmer):
    farmer = new_farmer().with_stable()
    farmer.log(grazing(ago(hours=30).isoformat()))
    phone = new_phone().sign_in(farmer.email)
    phone.sees("If it is back, log the time in.")
    phone.sees("As the logbook stands, these hours do not count.")

    phone.tap("Herd in")
    assert phone.violations() == []
    phone.type_time(back := ago(hours=24))
    phone.has_synced()
    assert farmer.records()[0]["end"] == back.replace(second=0).isoformat()


def test_an_empty_calf_house_is_walked_through_its_steps(new_phone, new_farmer, width):
    farmer = new_farmer().with_stable(VEAL)
    phone = new_phone(width).sign_in(farmer.email)
    phone.tap("Last animal out")
    phone.sees("Clear the floor by")
    phone.sees("0 days count so far.")
    assert phone.violations() == []

    for button in ("Floor cleared", "Off", "Pit emptied"):
        phone.tap(button)
    phone.does_not_see("ventilation is logged")
    phone.sees("Never shorten the drying")
    phone.tap("First animal in")
    phone.has_synced()
    assert farmer.actions() == [
        "add vacancy",
        "add floor_cleared",
        "add ventilation",
        "add pit_emptied",
        "close vacancy",
    ]


def test_a_correction_changes_the_verdict_and_keeps_the_history(new_phone, new_farmer, width):
    farmer = new_farmer().with_stable(grazed_before=False)
    day = f"{now().year - 1}-06-02"
    farmer.api.call("PUT", f"{farmer.stable}/years/{day[:4]}/", DAIRY)
    farmer.log([grazing(f"{day}T08:00", f"{day}T11:20"), cleaning(f"{day}T08:30")])
    phone = new_phone(width).sign_in(farmer.email)
    phone.page.goto(f"/{farmer.stable}/days/{day}/")
    phone.sees("Out 3 h 20, needs 4 h.")

    phone.follow(re.compile("Grazing, 2 Jun"))
    phone.follow("Correct")
    phone.page.fill("[name=end_time]", "15u20")
    phone.page.fill("[name=reason]", "Misread the calendar")
    phone.tap("Save")
    phone.sees("Hours that count: 7.33.")
    phone.follow(re.compile("Grazing 2 Jun"))
    phone.sees("Misread the calendar")
    phone.sees("08:00 – 11:20")


def test_the_week_grid_works_by_keyboard_and_loses_nothing(new_phone, new_farmer, width):
    farmer = new_farmer().with_stable()
    phone = new_phone(width).sign_in(farmer.email)
    page = phone.page
    page.goto(f"/{farmer.stable}/week/2025-06-04/")
    page.focus("[name='2025-06-02-out_at']")
    for times in (("8u", "15u30", "830"), ("8u15", "25u", "9")):
        for typed in times:
            page.keyboard.type(typed)
            page.keyboard.press("Tab")
        page.keyboard.press("Enter")
    page.reload()
    phone.tap("Save the week")

    expect(page.locator("[name='2025-06-03-in_at']")).to_be_focused()
    assert (phone.violations(), farmer.actions()) == ([], [])
    page.fill("[name='2025-06-03-in_at']", "15u")
    phone.tap("Save the week")
    phone.sees("4 records saved.")
    expect(page.locator("[name='2025-06-02-out_at']")).to_have_value("08:00")


def test_the_enrolment_form_keeps_what_is_typed_while_it_redraws(new_phone, new_farmer):
    farmer = new_farmer().with_stable()
    phone = new_phone().sign_in(farmer.email)
    page, held = phone.page, []
    page.goto(f"/{farmer.stable}/years/{now().year - 1}/enrol/")
    page.route("**/enrol/", lambda route: held.append(route))
    page.get_by_label("Rubber on 40%").check()
    page.fill("[name=places]", "12")
    page.wait_for_timeout(200)
    held[0].continue_()
    phone.sees("Rubber covers 40%")
    page.keyboard.type("0")

    expect(page.locator("[name=places]")).to_have_value("120")


def test_the_language_can_be_chosen_and_follows_the_user(new_phone, new_farmer, width):
    farmer = new_farmer().with_stable()
    phone = new_phone(width).sign_in(farmer.email)
    phone.tap("Nederlands")
    phone.sees("88 van 90, 2 in de ziekenboeg")

    new_phone(width).sign_in(farmer.email).sees("Kudde naar buiten")


def test_a_phone_from_2022_gets_through_the_day(new_phone, new_farmer):
    farmer, phone = new_farmer().with_stable(), new_phone()
    phone.context.add_init_script(AS_ON_IOS_15)
    phone.sign_in(farmer.email)
    for button in ("Herd out", "Scraped", "Herd in"):
        phone.tap(button)
    phone.has_synced()

    assert farmer.actions() == ["add grazing", "add cleaning", "close grazing"]
    phone.does_not_see("too old")
    phone.context.add_init_script("delete window.HTMLDialogElement")
    phone.page.reload()
    phone.sees("This browser is too old")
