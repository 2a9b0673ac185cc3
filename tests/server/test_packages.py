"""The product as a newcomer installs it: in a fresh environment, away from the checkout."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.calling import Caller
from tests.installation import ROOT, Installation
from tests.reading import page_text, pdf_text

pytestmark = pytest.mark.server

FOUND = """
import json, lims
from laboratory.services.people import issue_token
from lims.demo import equipment, people
assert "site-packages" in lims.__file__
cast = people.found()
equipment.install(cast)
print(json.dumps({name.upper(): issue_token(cast.people[name]) for name in ("customer", "technician", "signatory")}))
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def repository(folder):
    """The checkout as it stands, with nothing that has been built."""
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.mo", "dist", "tests"))
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "All"]):
        run("git", "-c", "user.name=Tests", "-c", "user.email=tests@example.com", *command, cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_issues_a_certificate_by_the_example_script(source, tmp_path):
    uv, environment, own = [sys.executable, "-m", "uv"], tmp_path / "environment", repository(tmp_path / "source")
    package = f"git+{own.as_uri()}"
    if source == "wheel":
        run(*uv, "build", "--out-dir", tmp_path, "--python", sys.executable, own)
        (package,) = tmp_path.glob("*.whl")
    run(*uv, "venv", "--python", sys.executable, environment)
    run(*uv, "pip", "install", "--python", environment, "--constraint", ROOT / "constraints.txt", package)
    shutil.rmtree(own)

    with Installation(tmp_path / "elsewhere", "", REDIS_URL="", PYTHONPATH="") as lims:
        lims.program = environment / "bin/lims"
        assert "To set up the laboratory" in lims.serve()
        tokens = json.loads(run(lims.program, "shell", "-v0", "-c", FOUND, env=lims.env, cwd=lims.folder))
        script = [sys.executable, ROOT / "examples/request_to_certificate.py", lims.address]
        run(*script, env=tokens | {"PASSWORD": "kelvin-demo"}, cwd=tmp_path)
        assert "0.000 0.02 −0.020" in pdf_text((tmp_path / "certificate.pdf").read_bytes())

        browser = Caller(lims.address)
        assert "Contraseña" in page_text(browser.ask("GET", "/sign-in/", **{"Accept-Language": "es"}))
        for file in ("ui/theme.css", "bootstrap/css/bootstrap.min.css", "fonts/SourceSansPro-Regular.ttf"):
            assert browser.get(f"/static/{file}").status == 200
