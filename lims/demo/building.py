"""Builds the demo for a command: in front of the console, or behind a server that is already running."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.db import connection
from django.urls import reverse

from calibration.models import Certificate
from lims import pdf_processes
from lims.demo import fill
from lims.demo.jobs import WORKED_ITEM
from records.errors import Refused

logger = logging.getLogger(__name__)

Application = WSGIApplication

IN_REQUEST = "demo_build"  # the key in `request.META`
_LONGEST_PAUSE_S = 1
_GAP_S = 0.005  # in which a command in another process can get SQLite's lock


class Build:
    """Make it before any thread is started or any port opened."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self.say, self.processes = say, pdf_processes.start()
        self.percent, self.worked_url, self.has_failed = 0, "", False
        self._shown, self._visitors = -1, 0
        self._address = ""
        self._ended, self._quiet = threading.Event(), threading.Condition()

    @property
    def is_running(self) -> bool:
        return not self._ended.is_set()

    def run(self) -> None:
        try:
            fill(self._advance, self.processes)
        except Exception as error:
            self.has_failed = True
            if not isinstance(error, Refused):
                logger.exception("An event of the demo failed.")
            self.say(
                f"The demo stopped at {self.percent} %: {error}\n"
                f"To start again, stop Kelvin LIMS and remove {settings.LIMS_HOME}"
                + " and empty its database"
                * (connection.vendor != "sqlite")
            )
        finally:
            self.close()

    def close(self) -> None:
        pdf_processes.stop(self.processes)

    def _advance(self, percent: int) -> None:
        self.percent = percent
        if percent // 10 > self._shown:
            self._shown = percent // 10
            self.say(f"Building the demo: {percent // 10 * 10} % done")
        if not self._address:
            return
        if not self.worked_url:
            worked = Certificate.objects.filter(item_code=WORKED_ITEM, pdf__isnull=False).only("pk").first()
            if worked:
                self.worked_url = worked.get_absolute_url()
                self.say(f"The worked certificate of {WORKED_ITEM} is ready: {self._address}{self.worked_url}")
        time.sleep(_GAP_S)
        with self._quiet:
            self._quiet.wait_for(lambda: not self._visitors, _LONGEST_PAUSE_S)

    def run_behind(self, address: str, then: Callable[[], None]) -> None:
        """In a thread, which gives way to each visitor."""

        def build() -> None:
            usual = sys.getswitchinterval()
            sys.setswitchinterval(0.0005)  # a page gives up its turn at each query
            try:
                with closing(connection):
                    self.run()
                    then()
            finally:
                sys.setswitchinterval(usual)
                self._ended.set()
            if not self.has_failed:
                self.say(f"The demo is complete, at {address}/")

        self._address = address
        threading.Thread(target=build, name="demo", daemon=True).start()

    def around(self, application: Application) -> Application:
        """A visitor's change waits for the end, since it could make a later event impossible."""
        harmless = (reverse("sign-in"), reverse("sign-out"), "/calculators/", "/api/v1/calculators/")

        def count(visitors: int) -> None:
            with self._quiet:
                self._visitors += visitors
                self._quiet.notify()

        def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            if environ["REQUEST_METHOD"] not in ("GET", "HEAD") and not environ["PATH_INFO"].startswith(harmless):
                self._ended.wait()
            count(1)
            try:
                return application(environ | {IN_REQUEST: self}, start_response)
            finally:
                count(-1)

        return serve
