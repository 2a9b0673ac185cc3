"""docker-compose.yml and the settings, each held against the manual. No container is run."""

import re
import subprocess
import sys

import pytest
import yaml

from tests.installation import ROOT, Installation
from tests.server.conftest import composed

pytestmark = pytest.mark.server

NEEDED = {"POSTGRES_PASSWORD": "unused", "LIMS_URL": "https://lims.example.org"}
OWN = {"LIMS_HOME", "DATABASE_URL", "REDIS_URL", "LIMS_DEBUG"}  # the image and the file decide these
MANUAL = (ROOT / "docs" / "operations.md").read_text("utf-8")
DOCUMENTED = set(re.findall(r"`((?:LIMS|EMAIL|DEFAULT_FROM|DATABASE|REDIS)_[A-Z_]+)`", MANUAL))


def services(**env):
    read = composed(**NEEDED | env)
    assert read.returncode == 0, read.stderr
    return {name: one for name, one in yaml.safe_load(read.stdout)["services"].items() if one["image"] == "kelvin-lims"}


def test_the_compose_file_has_no_secret_of_its_own():
    refused = composed(LIMS_URL="https://lims.example.org")
    assert (refused.returncode, "POSTGRES_PASSWORD" in refused.stderr) == (1, True)


def test_the_manual_has_every_setting_and_no_other():
    source = "".join((ROOT / "lims" / name).read_text("utf-8") for name in ("settings.py", "home.py"))
    assert set(re.findall(r'(?:env\.\w+|environ\.get)\(\s*"([A-Z_]+)"', source)) == DOCUMENTED


def test_each_documented_setting_reaches_each_process_of_an_image_that_is_built_once():
    given = {name: f"value of {name}" for name in DOCUMENTED - OWN}
    ours = services(**given)
    assert {name: "build" in one for name, one in ours.items()} == {"web": True, "worker": False, "beat": False}
    for one in ours.values():
        assert (one["environment"].items() >= given.items(), one["pull_policy"]) == (True, "never")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, "587 True False ['localhost', '127.0.0.1']"),
        ({"EMAIL_USE_SSL": "true", "LIMS_ALLOWED_HOSTS": "a.lan, b.lan"}, "465 False True ['a.lan', 'b.lan']"),
    ],
)
def test_the_product_reads_what_compose_passes(tmp_path, given, expected):
    env = Installation(tmp_path, "", **services(**given)["web"]["environment"]).env
    code = "from lims.settings import *; print(EMAIL_PORT, EMAIL_USE_TLS, EMAIL_USE_SSL, ALLOWED_HOSTS[:2])"
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.stdout.strip() == expected, done.stderr
