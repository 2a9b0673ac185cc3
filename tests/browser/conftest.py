import os
import shutil
import threading

import pytest
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from records.services.work import perform_queued
from tests.installation import Installation

expect.set_options(timeout=60_000)


@pytest.fixture
def page():
    names = ("chromium", "chromium-browser", "google-chrome")
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not chromium:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        context = browser.new_context(
            locale="en-GB", timezone_id="Europe/Madrid", viewport={"width": 1360, "height": 900}
        )
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on("response", lambda response: response.status >= 500 and faults.append(response.url))
        yield page
        browser.close()
    assert faults == []


@pytest.fixture
def lims(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.fixture
def site(committed_lab, served):
    return served


@pytest.fixture
def served(live_server, monkeypatch):
    """The test's records, served from this process, with a thread that does its background work."""
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright runs an event loop in the test's thread
    stop = threading.Event()

    def work():
        while not stop.wait(0.2):
            perform_queued()
        connection.close()

    worker = threading.Thread(target=work)
    worker.start()
    yield live_server.url
    stop.set()
    worker.join()
