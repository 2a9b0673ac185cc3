"""A former path gives the very object that the present one does."""

import subprocess
import sys
from pkgutil import resolve_name

import pytest

from compatibility.former_names import FORMER_NAMES
from compatibility.importing import FormerNames
from tests.releases.interface import HERE, PACKAGES


@pytest.mark.parametrize(("former", "present"), FORMER_NAMES.items())
def test_each_way_of_importing_gives_the_present_object(former, present):
    module, _colon, name = former.partition(":")
    if name:
        statements = [f"from {module} import {name} as found", f"import {module}; found = {module}.{name}"]
    else:
        package, _dot, name = module.rpartition(".")
        statements = [f"from {package} import {name} as found", f"import {module}; found = {module}"]
    for statement in statements:
        exec(statement, scope := {})
        assert scope["found"] is resolve_name(present)


def test_a_moved_module_keeps_its_present_name_and_invents_no_other():
    module = resolve_name("calibration.services.hindsight")
    assert module.__name__ == module.__spec__.name == "calibration.services.technical_records"
    assert not hasattr(module, "Foresight")
    with pytest.raises(ModuleNotFoundError):
        __import__("calibration.services.foresight")


@pytest.mark.parametrize("package", PACKAGES)
def test_any_package_brings_the_former_names_and_no_django(package):
    program = f"import sys, {package}; assert 'compatibility' in sys.modules; from lims.alive import check"
    subprocess.run(
        [sys.executable, "-c", f"{program}; assert 'django' not in sys.modules"], check=True, cwd=HERE.parents[1]
    )


def test_a_moved_package_takes_its_modules_along(tmp_path, monkeypatch):
    (tmp_path / "shelf/new").mkdir(parents=True)
    for name, text in {"__init__": "", "new/__init__": "", "new/part": "thing = object()"}.items():
        (tmp_path / f"shelf/{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path])
    shelf = __import__("shelf")
    thing = "shelf.new.part:thing"
    FormerNames({"shelf.old": "shelf.new", "shelf.old.part:item": thing, "shelf:item": thing}).install()
    assert resolve_name("shelf.old.part:item") is resolve_name(thing) is shelf.item
    assert sys.modules["shelf.old.part"] is sys.modules["shelf.new.part"]
