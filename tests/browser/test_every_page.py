"""Opens every kind of page, for axe and for a look. It takes minutes:

SCREENSHOTS=folder scripts/test --exhaustive tests/browser/test_every_page.py
"""

import os

import pytest

from lims.demo.people import PASSWORD
from records.services.editing import save_record
from tests.browser.person import Person

pytestmark = pytest.mark.exhaustive

ROLES = ["administrator", "technician", "signatory", "quality", "coordinator"]
DESK, PHONE = 1360, 375


@pytest.mark.parametrize(("language", "width"), [("es", PHONE), ("en", DESK)])
@pytest.mark.parametrize("username", ["admin", "customer", "participant", "anonymous"])
def test_every_kind_of_page_is_accessible_and_fits_its_window(
    committed_furnished, served, page, client, username, language, width, monkeypatch
):
    """axe looks at one width in each language, and the fit is measured at both."""
    (lab, urls), site, me = committed_furnished, served, Person(page, prefix=f"{username}-")
    if folder := os.environ.get("SCREENSHOTS"):
        monkeypatch.setenv("SCREENSHOTS", f"{folder}/{language}")
    page.set_viewport_size({"width": width, "height": 700})
    if username == "anonymous":
        page.set_extra_http_headers({"Accept-Language": language})
    else:
        roles = {"roles": ROLES} if username == "admin" else {}
        save_record(lab.admin, lab.cast.people[username], {"language": language, **roles})
        client = lab.browser(username)
        page.goto(site)
        me.sign_in(username, PASSWORD)

    faults, opened = [], 0
    for name, url in urls.items():
        is_repeat = name.endswith(("-history", "-attachments")) and not name.startswith("job-")
        if name.startswith("api:") or is_repeat:
            continue
        answer = client.get(url)
        if answer.status_code == 200 and answer["Content-Type"].startswith("text/html") and b"<main" in answer.content:
            page.goto(site + url)
            opened += 1
            faults += [(url, *fault) for fault in me.accessibility_faults()]
            for window in (DESK + PHONE - width, width):
                page.set_viewport_size({"width": window, "height": 700})
                if page.evaluate("document.documentElement.scrollWidth") > window:
                    faults.append((url, f"wider than {window}"))
    assert not faults, "\n".join(map(str, faults))
    assert opened > {"admin": 200, "anonymous": 3}.get(username, 10)
