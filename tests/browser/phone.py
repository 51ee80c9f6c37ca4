from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests import clock
from tests.browser.signal import Signal
from tests.farm import PASSWORD

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
AXE = Axe().axe_script
RUN_AXE = """async (runOnly) => {
  const { violations } = await axe.run({ runOnly, resultTypes: ["violations"] });
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}"""
IS_KEPT = """async (path) => (await navigator.serviceWorker.getRegistration())?.active?.state === "activated"
  && Boolean(await caches.match(path, { ignoreVary: true }))"""
COUNT_TAPS = """for (const type of ["pointerdown", "keydown"])
  addEventListener(type, () => (localStorage.taps = Number(localStorage.taps ?? 0) + 1), true);"""


class Phone:
    def __init__(self, chromium, server, width, locale):
        self.signal, self.faults = Signal(urlsplit(server.url).port), []
        self.context = chromium.new_context(
            viewport={"width": width, "height": 800}, locale=locale, base_url=self.signal.url
        )
        self.context.add_init_script(clock.BROWSER_SCRIPT)
        self.context.add_init_script(COUNT_TAPS)
        self.page = self.context.new_page()
        self.page.set_default_timeout(20_000)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda line: "Content Security" in line.text and self.faults.append(line.text))

    def sign_in(self, email, password=PASSWORD):
        self.page.goto("/accounts/login/")
        self.page.fill("[name=login]", email)
        self.page.fill("[name=password]", password)
        self.page.press("[name=password]", "Enter")
        self.page.wait_for_url(lambda url: "login" not in url)
        return self

    def tap(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def follow(self, name):
        self.page.get_by_role("link", name=name).first.click()

    def open(self, name):
        self.page.locator("summary", has=self.page.get_by_text(name, exact=True)).first.click()

    def taps(self):
        """Return the taps and keys since this was last asked."""
        return self.page.evaluate("() => { const { taps } = localStorage; localStorage.taps = 0; return Number(taps) }")

    def height(self):
        return self.page.evaluate("document.documentElement.scrollHeight")

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def does_not_see(self, text):
        expect(self.page.get_by_text(text).filter(visible=True)).to_have_count(0)

    def change_time(self, tap, local):
        self.page.locator(".taps li", has_text=tap).first.locator("[data-do=retime]").click()
        self.type_time(local)

    def type_time(self, local):
        self.page.fill("dialog [name=date]", f"{local:%Y-%m-%d}")
        self.page.fill("dialog [name=time]", f"{local.hour}u{local:%M}")
        self.page.press("dialog [name=time]", "Enter")
        expect(self.page.locator("dialog")).to_be_hidden()

    def has_synced(self):
        self._until("() => !Object.keys(localStorage).some((key) => key.startsWith('stalboek.tap.'))")

    def lose_signal(self, kept="/today/"):
        self._until(IS_KEPT, kept)
        self.signal.cut()

    def regain_signal(self):
        self.signal.is_up = True
        self.page.reload()

    def violations(self):
        self.page.evaluate(AXE)
        found = self.page.evaluate(RUN_AXE, WCAG_22_AA)
        is_too_wide = self.page.evaluate("document.documentElement.scrollWidth > innerWidth")
        return found + ["scrolls sideways"] * is_too_wide

    def _until(self, condition, argument=None):
        for _ in range(200):
            if self.page.evaluate(condition, argument):
                return
            self.page.wait_for_timeout(100)
        raise AssertionError(f"Never true: {condition}")
