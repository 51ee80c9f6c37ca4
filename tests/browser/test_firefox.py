"""The farmer's day in Firefox. Playwright drives only its own build of that, so this uses Mozilla's driver."""

import shutil
import socket

import pytest
from marionette_driver import By, Wait
from marionette_driver.errors import NoSuchElementException, StaleElementException
from marionette_driver.marionette import Marionette

from tests.browser.farmers import ago
from tests.farm import PASSWORD
from tests.tools import required_tool

UNSENT = "return Object.keys(localStorage).filter((key) => key.startsWith('stalboek.tap.')).length"


@pytest.fixture
def firefox(tmp_path):
    binary = shutil.which("firefox-esr") or required_tool("firefox", "The tests in a second browser")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    browser = Marionette(
        bin=binary, port=port, headless=True, workspace=str(tmp_path), gecko_log=str(tmp_path), app="fxdesktop"
    )
    browser.start_session()
    yield browser
    browser.cleanup()


def test_the_day_in_firefox(server, new_farmer, firefox):
    farmer = new_farmer().with_stable()
    until = Wait(firefox, 30, ignored_exceptions=[NoSuchElementException, StaleElementException]).until

    def tap(selector):
        def click(_):
            button = firefox.find_element(By.CSS_SELECTOR, selector)
            return button.is_displayed() and button.is_enabled() and not button.click()

        until(click)

    def change_time(local):
        tap(".taps [data-do=retime]")
        firefox.find_element(By.CSS_SELECTOR, "dialog [name=time]").send_keys(f"{local:%H%M}")
        tap("dialog [value=save]")

    firefox.navigate(f"{server.url}/accounts/login/")
    for name, keys in (("login", farmer.email), ("password", PASSWORD)):
        firefox.find_element(By.NAME, name).send_keys(keys)
    tap("main button")
    # This browser has the real time, and the page first has to learn the server's.
    until(lambda _: firefox.execute_script("return localStorage.getItem('stalboek.skew')"))

    tap("[data-step=start]")
    change_time(ago(hours=5))
    tap("[data-step='cleaning scraper']")
    change_time(ago(hours=4))
    tap("[data-step=close]")
    until(lambda _: len(farmer.actions()) == 5 and not firefox.execute_script(UNSENT))

    today = farmer.api.assessment(farmer.stable, ago().year)["days"][ago().timetuple().tm_yday - 1]
    assert (today["verdict"], today["hours"][0]) == ("counted", "5")
