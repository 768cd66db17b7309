"""The system's Chromium, and a person using it."""

import shutil
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

AXE = Axe().axe_script
WIDTHS = {"desktop": {"width": 1280, "height": 800}, "phone": {"width": 375, "height": 740}}


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def launched():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        try:
            yield browser
        finally:
            browser.close()


class Window:
    """Finds things by what they say, as a person does. `page` is Playwright's."""

    def __init__(self, browser, width):
        self.context = browser.new_context(
            viewport=WIDTHS[width], locale="en-GB", timezone_id="Europe/Lisbon", reduced_motion="reduce"
        )
        self.context.set_default_timeout(30_000)
        self.page = self.context.new_page()
        self.main = self.page.locator("main")
        self.errors = []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def forgive(self, status):
        """Chromium reports a page's own error status in the console."""
        self.errors[:] = [each for each in self.errors if f"status of {status}" not in each]

    def be(self, address, name):
        """Choose a person of the demo at `address`."""
        self.page.goto(f"{address}demo/people")
        self.press(f"Be {name}", exact=False)

    def _go(self, target):
        with self.page.expect_navigation():
            target.click()

    def follow(self, name, exact=True):
        self._go(self.main.get_by_role("link", name=name, exact=exact).first)

    def press(self, name, exact=True):
        self._go(self.main.get_by_role("button", name=name, exact=exact).first)

    def menu(self, name):
        burger = self.page.get_by_role("button", name="Menu", exact=True)
        if burger.is_visible():
            burger.click()
        self._go(self.page.get_by_role("navigation", name="Main").get_by_role("link", name=name, exact=True).first)

    def act(self, name):
        """Open an action's form from a resource's page, whether it is a button or in the menu."""
        if not self.main.get_by_role("link", name=name, exact=True).count():
            self.main.locator(".dp-more > summary").click()
        self.follow(name)

    def field(self, label):
        return self.main.get_by_label(label).first

    def upload(self, name, content):
        self.main.locator("[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})

    @property
    def text(self):
        return self.main.inner_text()

    def at_each_width(self):
        """Yield each width's name while the window has it. It ends at the one that it began with."""
        first = self.page.viewport_size
        for name in sorted(WIDTHS, key=lambda name: WIDTHS[name] == first):
            self.page.set_viewport_size(WIDTHS[name])
            yield name

    def check(self):
        """Fail if this page has a serious or critical axe finding, or is wider than the window."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE)
        found = self.page.evaluate("axe.run({resultTypes: ['violations']}).then(all => all.violations)")
        grave = [each for each in found if each["impact"] in ("serious", "critical")]
        assert not grave, (self.page.url, [(each["id"], node["html"]) for each in grave for node in each["nodes"]])
        assert self.page.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0, self.page.url
