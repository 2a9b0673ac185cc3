import ast
from pathlib import Path

from babel.messages.pofile import read_po

ROOT = Path(__file__).parents[2]


def test_no_sentence_hides_from_the_catalogue_inside_an_f_string():
    with (ROOT / "lims/locale/es/LC_MESSAGES/django.po").open("rb") as file:
        known = {message.id for message in read_po(file) if message.string}
    sources = [path for package in ROOT.glob("*/__init__.py") for path in package.parent.rglob("*.py")]
    used = {
        node.args[0].value
        for path in sources
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("_", "gettext")
        and isinstance(node.args[0], ast.Constant)
    }
    assert len(used) > 1000
    assert used - known == set()
