"""Real Chromium against a real demo server. Each test makes a farmer and a farm of its own."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.farmers import Farmer
from tests.browser.phone import Phone
from tests.end_to_end.demo import serve_the_demo
from tests.end_to_end.installation import Installation
from tests.tools import required_tool

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def chromium_path():
    # The same engine without its window opens a new phone in half the time.
    return shutil.which("chromium-headless-shell") or required_tool("chromium", "The browser tests")


@pytest.fixture(scope="session")
def server(chromium_path, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("browser")) as installation:
        installation.farmers = serve_the_demo(installation, tmp_path_factory)
        yield installation
        assert "Traceback" not in installation.log


@pytest.fixture(scope="module")
def chromium(chromium_path):
    # Per module: Playwright's event loop must be gone before a test that uses Django's ORM runs.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path, args=["--disable-gpu"])


@pytest.fixture(params=[360, 1280], ids=["phone", "desktop"])
def width(request):
    return request.param


@pytest.fixture
def new_phone(chromium, server):
    phones = []

    def open_one(width=360, locale="en-GB"):
        phones.append(Phone(chromium, server, width, locale))
        return phones[-1]

    yield open_one
    for phone in phones:
        phone.context.close()
        phone.signal.close()
        assert phone.faults == []


@pytest.fixture(scope="session")
def new_farmer(server):
    return (Farmer(server, *account) for account in server.farmers).__next__
