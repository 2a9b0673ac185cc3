import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.installation import Installation
from tests.releases.test_releases import BACKUPS

pytestmark = pytest.mark.server

# One collection stands for all in what they share. The run must not take away its own person's roles.
LEFT_OUT = r"^/api/v1/(?!jobs/).*/(history|attachments)/$|^/api/v1/people/.id./"
OPTIONS = (
    "--checks not_a_server_error --phases fuzzing --mode all --seed 1 --no-shrink --continue-on-failure "
    "--generation-database none --suppress-health-check all --request-timeout 120"
)


def test_no_generated_request_to_the_api_ends_in_a_server_error(postgres, tmp_path):
    """On the latest release's data, which has a record of every kind. FUZZ_EXAMPLES makes a longer run."""
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"path.id" = 1\n')
    with Installation(tmp_path, postgres.url, REDIS_URL="") as lims:
        restored = lims.run("restore", BACKUPS[-1])
        assert restored.returncode == 0, restored.stdout + restored.stderr
        token = lims.run("token", "admin").stdout.split()[-1]
        lims.serve()
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{lims.address}/api/v1/schema/"]
        command += [*OPTIONS.split(), "--header", f"Authorization: Token {token}"]
        command += ["--exclude-path-regex", LEFT_OUT]
        command += ["--max-examples", os.environ.get("FUZZ_EXAMPLES", "1")]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, "Traceback" in lims.log.read_text()) == (0, False), done.stdout + lims.log.read_text()
