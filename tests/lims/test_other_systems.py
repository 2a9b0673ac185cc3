"""The branches for Windows and macOS, taken on this system. That does not show that the product runs there."""

import os
import sys

import pytest

from lims import cli, console, home
from records.outages import Unavailable


@pytest.mark.parametrize("command", ["web", "worker", "beat"])
def test_on_windows_a_servers_commands_point_to_serve(monkeypatch, command):
    monkeypatch.setattr(sys, "argv", ["lims", command])
    with monkeypatch.context() as windows, pytest.raises(SystemExit, match=r"needs Linux.*lims serve"):
        windows.setattr(sys, "platform", "win32")
        cli.main()


@pytest.mark.parametrize(
    ("system", "advice"), [("win32", "pacman -S"), ("darwin", "brew install"), ("linux", "apt-get")]
)
def test_the_advice_on_pango_is_for_the_system(monkeypatch, system, advice):
    def lacking():
        raise Unavailable("No Pango.")

    monkeypatch.setattr(console, "require_typesetter", lacking)
    with monkeypatch.context() as other:
        other.setattr(sys, "platform", system)
        said = console.printing_warning()
    assert advice in said


def test_on_windows_a_key_needs_no_hard_link(monkeypatch, tmp_path):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.delattr(os, "link")
        made = home.key(tmp_path, "trail")
    assert [path.read_text() for path in (tmp_path / "keys").iterdir()] == [made]
