from playwright.sync_api import expect

from tests.browser.farmers import now
from tests.cases import grazing, grazing_season
from tests.farm import DAIRY
from tests.statements.issuing import pages


def test_from_the_draft_to_a_download_that_verifies(new_phone, new_farmer, server, tmp_path):
    farmer, year = new_farmer(), now().year - 1
    stable = farmer.api.new_stable(DAIRY | {"committed_percent": 2}, year)
    season = grazing_season(100, 7, first=now().date().replace(year, 4, 1))
    farmer.api.call("POST", f"{stable}/records/", [*season, grazing(f"{year}-09-02T08:00")])
    phone = new_phone().sign_in(farmer.email)
    page = phone.page

    def download(name):
        with page.expect_download() as started:
            phone.follow(name)
        started.value.save_as(tmp_path / started.value.suggested_filename)
        return tmp_path / started.value.suggested_filename

    phone.follow(f"Close {year}")
    phone.follow("Read the draft")
    phone.sees("This is a draft.")
    assert "DRAFT" in pages(download("Download the draft").read_bytes())[0]
    phone.follow(f"Close {year}")
    phone.sees("1 day lost to a missing time in")
    assert phone.violations() == []
    for declaration in page.get_by_role("checkbox").all():
        declaration.check()
    phone.tap("Issue the statement")

    assert (
        "Barn Daily grazing 2.0% 2.0% 0.0% in time 1300.0 26.0 1274.0 Met"
        in pages(download("PDF (English)").read_bytes())[0]
    )
    expect(page.get_by_text("are being made")).to_be_hidden()
    phone.open("More")
    checked = server.run("verify", download("Evidence bundle"))
    assert (checked.returncode, "“Barn”: 2.0%, 26.0 of 1300.0 kg avoided" in checked.stdout) == (0, True)

    statement, check = page.url, page.get_by_role("link", name="Check page").get_attribute("href")
    phone.context.clear_cookies()
    page.goto(check)
    phone.sees("This statement is genuine and current.")
    phone.sign_in(new_farmer().email)
    assert [page.request.get(f"{statement}{ending}").status for ending in ("", "pdf/", "bundle/")] == [404] * 3
