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
ROOT = Path(__file__).parents[1]


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def kill(process):
    """With its children, and without warning."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Installation:
    def __init__(self, folder, server_url=None, template="template1", **env):
        """`server_url` is a PostgreSQL in which to make a database. Blank is SQLite; None is as the tests run."""
        self.folder, self.processes = Path(folder), []
        self.folder.mkdir(parents=True, exist_ok=True)
        self.home, self.program = self.folder / "home", LIMS
        self.env = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        self.env |= {"LIMS_HOME": str(self.home), "PYTHONUTF8": "1", "DATABASE_URL": "", **env}
        self.server_url = os.environ.get("TEST_DATABASE_URL") if server_url is None else server_url
        self.template = template
        self.database = f"lims_test_{uuid.uuid4().hex}"

    def __enter__(self):
        if self.server_url:
            self._administer(f"CREATE DATABASE {self.database} TEMPLATE {self.template}")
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
        return subprocess.run(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            env=self.env,
            capture_output=True,
            text=True,
            timeout=1200,
        )

    def call(self, module, function):
        """Runs one of the tests' own functions inside the installation, and gives what it prints."""
        code = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from {module} import *; {function}"
        done = self.run("shell", "-v0", "-c", code)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *arguments):
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        with log.open("w") as out:
            process = subprocess.Popen(
                [self.program, *arguments],
                env=self.env,
                stdout=out,
                stderr=out,
                cwd=self.folder,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
            )
        self.processes.append(process)
        return process, log

    def serve(self, *options):
        """Returns what the console shows once the server is up."""
        self.server, self.log = self.start("serve", "--port", "0", *options)
        wait_until(lambda: "is at" in self.log.read_text() or self.server.poll() is not None, 300)
        assert self.server.poll() is None, self.log.read_text()
        self.address = re.search(r"is at (http://\S+)/", self.log.read_text())[1]
        if self.env.get("REDIS_URL"):
            self.start("worker", "--concurrency", "1")
        return self.log.read_text()

    def kill(self):
        while self.processes:
            kill(self.processes.pop())
