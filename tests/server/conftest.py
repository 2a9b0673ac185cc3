import os
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.installation import ROOT, Installation, kill, wait_until
from tests.server.services import MailServer, Postgres, Redis, free_port, listens, program
from tests.server.stage import Stage


def composed(**env):
    """docker-compose.yml, as Docker Compose reads it."""
    empty = Path(__file__).with_name("__init__.py")  # in place of a developer's own .env
    command = [program("docker-compose"), "--env-file", empty, "config"]
    return subprocess.run(command, cwd=ROOT, env={"PATH": os.environ["PATH"], **env}, capture_output=True, text=True)


class Deployment(Stage):
    """The commands of docker-compose.yml as plain processes: two of web, two of worker, and beat."""

    scheme = "https"

    def __init__(self, lims, services, postgres, redis, mail):
        super().__init__(lims, "fill(28, 26)")
        self.services, self.postgres, self.redis, self.mail = services, postgres, redis, mail
        self.ports = [free_port(), free_port()]
        for port in self.ports:
            lims.start(*self.local(services["web"]["command"], port))
        lims.address = f"http://127.0.0.1:{self.ports[0]}"
        self.start_workers()
        lims.start(*self.local(services["beat"]["command"]))
        wait_until(lambda: all(map(listens, self.ports)))

    def local(self, command, port=None):
        assert command[0] == "lims"
        return [{"0.0.0.0": "127.0.0.1", "8000": str(port or self.ports[0])}.get(word, word) for word in command[1:]]

    def caller(self, username=""):
        self.ports.reverse()  # as a load balancer would
        self.lims.address = f"http://127.0.0.1:{self.ports[0]}"
        return super().caller(username)

    def start_workers(self, number=2):
        self.workers = [self.lims.start(*self.local(self.services["worker"]["command"]))[0] for _ in range(number)]

    def kill_workers(self):
        for worker in self.workers:
            kill(worker)


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as own:
        yield own


@pytest.fixture(scope="module")
def server(postgres, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    read = composed(POSTGRES_PASSWORD="unused", LIMS_URL="https://lims.example.org")
    assert read.returncode == 0, read.stderr
    services = yaml.safe_load(read.stdout)["services"]
    with Redis(services["redis"]["command"]) as redis, MailServer() as mail:
        env = services["web"]["environment"] | mail.env | {"REDIS_URL": redis.url, "TMPDIR": str(folder)}
        with Installation(folder, postgres.url, **env) as lims:
            yield Deployment(lims, services, postgres, redis, mail)
