import subprocess
import sys
from pathlib import Path

import pytest

from lims.demo.people import PASSWORD
from tests.installation import ROOT, Installation
from tests.reading import pdf_text
from tests.server.stage import Stage

pytestmark = pytest.mark.server


def test_a_client_generated_from_the_schema_takes_a_request_to_its_certificate(tmp_path):
    with Installation(tmp_path, "", REDIS_URL="") as lims:
        stage = Stage(lims, "fill(0)")
        lims.serve()
        (tmp_path / "schema.json").write_bytes(stage.caller().api("schema/?format=json").content)
        command = [Path(sys.executable).with_name("openapi-python-client"), "generate", "--path", "schema.json"]
        command += ["--config", ROOT / "examples/generated_client.yml", "--meta", "none", "--fail-on-warning"]
        made = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert made.returncode == 0, made.stdout + made.stderr

        def run(password):
            env = {name.upper(): token for name, token in stage.seed["tokens"].items()}
            env |= {"PYTHONPATH": str(tmp_path), "PASSWORD": password}
            script = [sys.executable, ROOT / "examples/generated_client.py", lims.address]
            return subprocess.run(script, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=600)

        done = run(PASSWORD)
        assert done.returncode == 0, done.stderr
        assert "0.000 0.02 −0.020" in pdf_text((tmp_path / "certificate.pdf").read_bytes())
        assert run("mistyped").stderr.startswith("BadValues: {'password':")
