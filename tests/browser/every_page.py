"""Opens every kind of page, for axe and for a look. It takes minutes, so it runs only when it is named:

SCREENSHOTS=folder scripts/test tests/browser/every_page.py
"""

import os

import pytest

from lims.demo.people import PASSWORD
from records.services.editing import save_record
from tests.browser.person import Person
from tests.lims.addresses import addresses

ROLES = ["administrator", "technician", "signatory", "quality", "coordinator"]


@pytest.fixture
def urls(committed_lab):
    return {
        name: url
        for name, url in addresses(committed_lab).items()
        if not name.startswith("api:") and (name.startswith("job-") or not name.endswith(("-history", "-attachments")))
    }


@pytest.mark.parametrize("language", ["es", "en"])
def test_every_kind_of_page_is_accessible_and_fits_its_window(committed_lab, urls, site, page, language, monkeypatch):
    lab = committed_lab
    if folder := os.environ.get("SCREENSHOTS"):
        monkeypatch.setenv("SCREENSHOTS", f"{folder}/{language}")
    too_wide = []
    for username, width in (("admin", 1360), ("customer", 375), ("participant", 375)):
        roles = {"roles": ROLES} if username == "admin" else {}
        save_record(lab.admin, lab.cast.people[username], {"language": language, **roles})
        client, me = lab.browser(username), Person(page, prefix=f"{username}-")
        page.context.clear_cookies()
        page.set_viewport_size({"width": width, "height": 700})
        page.goto(site)
        me.sign_in(username, PASSWORD)
        for url in urls.values():
            answer = client.get(url)
            if (
                answer.status_code == 200
                and answer["Content-Type"].startswith("text/html")
                and b"<main" in answer.content
            ):
                page.goto(site + url)
                me.check_accessibility()
                too_wide += [(username, url)] * (page.evaluate("document.documentElement.scrollWidth") > width)
    assert too_wide == []
