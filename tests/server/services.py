"""A PostgreSQL, a Redis and a mail server of the test's own, which it may stop."""

import asyncio
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest
from aiosmtpd.controller import Controller

from tests.installation import kill, wait_until


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        return listening.getsockname()[1]


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def program(name):
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    return str(found) if found else pytest.skip(f"{name} is not installed")


@contextmanager
def _frozen(*pids):
    """Their ports still take connections, and nothing answers."""

    def tell(what):
        for pid in pids:
            with suppress(ProcessLookupError):
                os.kill(pid, what)

    tell(signal.SIGSTOP)
    try:
        yield
    finally:
        tell(signal.SIGCONT)


class Postgres:
    def __init__(self):
        self.control, self.port = program("pg_ctl"), free_port()
        self.folder = tempfile.mkdtemp(prefix="lims-postgres-")
        self.url = f"postgres://lims@127.0.0.1:{self.port}/postgres"
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.user:
            shutil.chown(self.folder, self.user)

    def _do(self, *arguments):
        command = [self.control, "--pgdata", self.folder, "--silent", *arguments]
        subprocess.run(command, user=self.user, cwd="/", check=True, stdout=subprocess.DEVNULL)

    def __enter__(self):
        self._do("initdb", "-o", "--username lims --auth trust --encoding UTF8 --locale C --no-sync")
        self.start()
        return self

    def __exit__(self, *error):
        if listens(self.port):
            self.crash()
        shutil.rmtree(self.folder)

    def start(self):
        self._do("start", "--log", f"{self.folder}/log", "-o", f"-p {self.port} -h 127.0.0.1 -k {self.folder} -F")

    def crash(self):
        self._do("stop", "--mode", "immediate")

    def frozen(self):
        with psycopg.connect(self.url) as connection:
            sessions = [pid for (pid,) in connection.execute("SELECT pid FROM pg_stat_activity")]
        return _frozen(int(Path(self.folder, "postmaster.pid").read_text().split()[0]), *sessions)


class Redis:
    def __init__(self, command):
        self.port = free_port()
        self.command = [program(command[0]), *command[1:], "--bind", "127.0.0.1", "--port", str(self.port)]
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, cwd="/", start_new_session=True)
        wait_until(lambda: listens(self.port))

    def crash(self):
        kill(self.process)

    def frozen(self):
        return _frozen(self.process.pid)


class MailServer:
    """`answers` has its refusals, by the sender's or recipient's address or under "DATA". `options` are aiosmtpd's."""

    def __init__(self, **options):
        self.port, self.options = free_port(), options
        self.answers, self.asked, self.recipients, self.stalls = {}, [], [], False

    async def handle_MAIL(self, _server, _session, envelope, address, _options):
        envelope.mail_from = address
        return self.answers.get(address, "250 OK")

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        self.asked.append(address)
        while self.stalls:
            await asyncio.sleep(0.05)
        envelope.rcpt_tos.append(address)
        return self.answers.get(address, "250 OK")

    async def handle_DATA(self, _server, _session, envelope):
        self.recipients += [] if "DATA" in self.answers else envelope.rcpt_tos
        return self.answers.get("DATA", "250 OK")

    @property
    def env(self):
        return {
            "EMAIL_HOST": "127.0.0.1",
            "EMAIL_PORT": str(self.port),
            "EMAIL_USE_TLS": "false",
            "EMAIL_TIMEOUT": "900",
        }

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()

    def start(self):
        self.controller = Controller(self, "127.0.0.1", self.port, ready_timeout=60, **self.options)
        self.controller.start()

    def crash(self):
        self.controller.stop()
