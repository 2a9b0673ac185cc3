"""Uses the pages by their visible words."""

import os
import re
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lims.demo.people import PASSWORD

_PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""
_UNFOLD_MENU = "document.querySelectorAll('nav details').forEach(group => group.open = true)"
# Opens the menu, tab or fold that has the first of them, unless one is in sight.
_BRING_OUT = """found => {
  const usable = found.filter(one => !one.closest(".field[hidden]"));
  if (usable.some(one => one.checkVisibility())) return;
  for (let part = usable[0]; part; part = part.parentElement) {
    if (part.matches("details:not([open])")) part.querySelector("summary").click();
    if (part.matches("[role=tabpanel][hidden]")) document.querySelector(`[aria-controls="${part.id}"]`).click();
    if (part.matches(".sidebar")) part.querySelector(".menu-button[aria-expanded=false]")?.click();
  }
}"""


class Person:
    def __init__(self, page, prefix=""):
        self.page, self.prefix, self.checked = page, prefix, set()

    def settle(self):
        """A page loads itself again when its background work is done, which would cut a script or a click short."""
        polling = self.page.locator("[hx-get^='/work/']")
        while True:
            expect(polling).to_have_count(0, timeout=180_000)
            self.page.wait_for_load_state()
            if not polling.count():
                return

    def _named(self, name, **options):
        link, button = (self.page.get_by_role(role, name=name, exact=True, **options) for role in ("link", "button"))
        return link.or_(button)

    def bring_out(self, controls):
        controls.evaluate_all(_BRING_OUT)

    def unfold(self, heading):
        self.settle()
        self.page.locator("summary", has_text=heading).first.click()

    def press(self, *names):
        for name in names:
            self.check_accessibility()
            self.page.evaluate(_UNFOLD_MENU)
            self._named(name, include_hidden=True).evaluate_all(_BRING_OUT)
            self._named(name).first.click()
            self.page.wait_for_load_state()

    def fill(self, values):
        for label, value in values.items():
            self.page.get_by_label(label, exact=True).evaluate_all(_BRING_OUT)
            control = self.page.get_by_label(label, exact=True).locator("visible=true")
            if value is True:
                control.check()
            elif control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(control.locator("option", has_text=value).first.get_attribute("value"))
            else:
                control.fill(value)

    def paste(self, column, *rows):
        first_cell = self.page.locator("[data-grid]").get_by_label(column, exact=True).first
        first_cell.evaluate(_PASTE, "".join("\t".join(row) + "\r\n" for row in rows))

    def sign_in(self, username, password):
        self.fill({"User name": username, "Password": password})
        self.press("Sign in")

    def become(self, username, password=PASSWORD, width=1360):
        self.press("Sign out")
        self.page.set_viewport_size({"width": width, "height": 900})
        self.sign_in(username, password)

    def follow(self, prefix):
        """The first link that is a record's number."""
        self.check_accessibility()
        self.page.get_by_role("link", name=re.compile(rf"^{prefix}-\d{{4}}-\d+$")).first.click()
        self.settle()

    def take(self, step, values=()):
        self.press(step)
        self.fill(dict(values))
        self.press(step)

    def check_accessibility(self):
        assert self.accessibility_faults() == [], self.page.url

    def accessibility_faults(self):
        """Once for each kind of page. If SCREENSHOTS names a folder, a picture of the page goes there."""
        self.settle()
        kind = re.sub(r"\d+", "0", urlsplit(self.page.url).path)
        if kind in self.checked:
            return []
        self.checked.add(kind)
        if folder := os.environ.get("SCREENSHOTS"):
            name = re.sub(r"\W+", "-", kind).strip("-")
            self.page.screenshot(path=f"{folder}/{self.prefix}{name or 'home'}.png", full_page=True)
        found = Axe().run(self.page).response["violations"]
        return [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
