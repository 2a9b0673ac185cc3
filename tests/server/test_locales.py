import os
import subprocess
import sys

import psycopg
import pytest

from tests.installation import ROOT

pytestmark = pytest.mark.server


def test_case_and_order_on_a_postgresql_whose_locale_knows_only_ascii(postgres):
    with psycopg.connect(postgres.url) as connection:
        assert connection.execute("SELECT upper('á'), 'Z' < 'a'").fetchone() == ("á", True)
    env = os.environ | {"TEST_DATABASE_URL": postgres.url, "TEST_REDIS_URL": ""}
    env = {name: value for name, value in env.items() if not name.startswith("PYTEST_")}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/records/test_case_and_order.py"]
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
