"""A real installation in processes of its own, on the database and broker that the tests are given."""

import os
import re
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

LIMS = str(Path(sys.executable).with_name("lims"))


class Installation:
    def __init__(self, folder):
        self.folder, self.processes = Path(folder), []
        self.env = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        self.env |= {"LIMS_HOME": str(self.folder / "home"), "PYTHONUTF8": "1"}
        self.server_url = os.environ.get("TEST_DATABASE_URL")
        self.database = f"lims_test_{uuid.uuid4().hex}"

    def __enter__(self):
        if self.server_url:
            self._administer(f"CREATE DATABASE {self.database}")
            parts = urlsplit(self.server_url)
            self.env["DATABASE_URL"] = f"{parts.scheme}://{parts.netloc}/{self.database}?{parts.query}"
        return self

    def __exit__(self, *error):
        self.kill()
        if self.server_url:
            self._administer(f"DROP DATABASE {self.database} WITH (FORCE)")

    def _administer(self, sql):
        with psycopg.connect(self.server_url, autocommit=True) as connection:
            connection.execute(sql)

    def run(self, *arguments):
        return subprocess.run([LIMS, *arguments], env=self.env, capture_output=True, text=True, timeout=180)

    def _start(self, *arguments):
        log = self.folder / f"{arguments[0]}.log"
        with log.open("w") as out:
            process = subprocess.Popen(
                [LIMS, *arguments], env=self.env, stdout=out, stderr=out, cwd=self.folder, start_new_session=True
            )
        self.processes.append(process)
        return process, log

    def serve(self, *options):
        """Returns what the console shows once the server is up."""
        process, self.log = self._start("serve", "--port", "0", *options)
        deadline = time.monotonic() + 180
        while not (found := re.search(r"is at (http://\S+)/", self.log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.1)
        self.address = found[1]
        if self.env.get("REDIS_URL"):
            self._start("worker", "--concurrency", "1")
        return self.log.read_text()

    def kill(self):
        while self.processes:
            process = self.processes.pop()
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
