"""What a farmer's year may cost, in taps and in scrolling, in Dutch on a phone. A key counts as a tap."""

from datetime import date, timedelta

import pytest

from tests.browser.farmers import ago, now
from tests.cases import grazing, vacancy
from tests.farm import DAIRY, VEAL


@pytest.fixture
def phone(new_phone):
    return new_phone(360, "nl-BE")


def test_120_days_from_paper_take_20_taps_and_two_for_each_that_differed(phone, new_farmer):
    year = now().year - 1
    [farmer] = new_farmer().with_farm(DAIRY, ["Stal"], year)
    first, page = date(year, 5, 1), phone.sign_in(farmer.email).page
    differed = [first + timedelta(days=number) for number in (9, 40, 41)]

    def fill_in(days, **cells):
        for day in days:
            page.click(f"[value='{day}']")
        for name, keys in cells.items():
            page.click(f"[name={name}]")
            page.keyboard.type(keys)
        phone.sees("→")
        phone.tap("Deze dagen bewaren")
        phone.sees("Ongedaan maken")

    page.goto(f"/{farmer.stable}/")
    phone.taps()
    phone.follow("Dagen invullen")
    fill_in([first, first + timedelta(days=122), *differed], out_at="830", in_at="1530", scraped_at="845", herd="90")
    assert phone.taps() <= 20 + len(differed)
    assert phone.violations() == []
    assert farmer.api.assessment(farmer.stable, year)["counted_hours"] == f"{120 * 7}.00"

    page.uncheck("[data-picks-runs]")
    fill_in(differed, out_at="9", in_at="14", scraped_at="10")
    assert phone.taps() <= 20 + len(differed)
    assert farmer.api.assessment(farmer.stable, year)["counted_hours"] == f"{120 * 7 + 15}.00"


def test_three_stables_go_out_and_in_with_three_taps_also_without_a_signal(phone, new_farmer):
    stables = new_farmer().with_farm(DAIRY, "ABC")
    for herd, stable in enumerate(stables, start=50):
        stable.log(grazing(ago(days=1, hours=6).isoformat(), ago(days=1).isoformat(), herd=herd, out=herd))
    phone.sign_in(stables[0].email).lose_signal()
    phone.taps()

    for button in ("Kudde naar buiten A, B, C", "Ik heb geschoven A, B, C", "Kudde naar binnen A, B, C"):
        phone.tap(button)
    assert (phone.taps(), phone.violations()) == (3, [])

    phone.regain_signal()
    phone.has_synced()
    phone.tap("Ongedaan maken")
    phone.sees("Buiten sinds")
    phone.has_synced()
    assert [stable.actions() for stable in stables] == [
        ["add grazing", "add cleaning", "close grazing", "correct grazing"]
    ] * 3
    assert [stable.records()[-1]["herd"] for stable in stables] == [50, 51, 52]


def test_eight_compartments_take_one_form_one_answer_a_day_and_under_2000_px(phone, new_farmer):
    farmer, page = new_farmer(), phone.page
    farmer.with_farm(VEAL, [])
    phone.sign_in(farmer.email).follow("Stal toevoegen")
    page.fill("[name=name]", "Afdeling")
    page.fill("[name=count]", "8")
    phone.tap("Bewaren")
    page.check("[value=R-4]")
    page.check("[value=veal_vacancy]")
    page.fill("[name=places]", "60")
    assert phone.violations() == []
    phone.tap("Inschrijving bewaren")
    page.wait_for_url("**/today/")

    stables = [f"stables/{one['id']}/records/" for one in farmer.api.call("GET", "stables/")[1]["results"]]
    for number, records in enumerate(stables):
        farmer.api.call("POST", records, vacancy(ago(days=1 + number // 2 * 2).isoformat()))
    page.reload()
    phone.sees("Leeg sinds")
    print("Today with eight empty compartments:", height := phone.height())
    assert (height < 2000, phone.violations()) == (True, [])

    page.get_by_role("button", name="Uit", exact=True).click()
    phone.has_synced()
    kinds = [[one["kind"] for one in farmer.api.call("GET", records)[1]["results"]] for records in stables]
    assert kinds == [["ventilation", "vacancy"]] * 8


def test_a_new_year_is_one_confirmation(phone, new_farmer):
    stables = new_farmer().with_farm(DAIRY, "ABC", now().year - 1)
    phone.sign_in(stables[0].email).follow(f"Inschrijven voor {now().year}")
    phone.sees("Verklaren en inschrijven")
    assert phone.violations() == []
    phone.taps()

    phone.tap("Verklaren en inschrijven")
    phone.sees(f"De stallen zijn ingeschreven voor {now().year}.")
    assert phone.taps() == 1
    assert [one.api.call("GET", f"{one.stable}/years/{now().year}/")[0] for one in stables] == [200] * 3
