"""What was run, and its PDF. Needs no database."""

import datetime as dt
import platform
from collections.abc import Sequence
from importlib.metadata import version

from django.template.loader import render_to_string
from django.utils import translation

from lims import __version__
from metrology.published.checks import Check
from ui.pdf import render_pdf


def software() -> str:
    libraries = [f"{name} {version(name)}" for name in ("numpy", "scipy", "GTC")]
    system = f"{platform.system()} {platform.machine()}"
    return "; ".join([f"Kelvin LIMS {__version__}", f"Python {platform.python_version()}", *libraries, system])


def report_pdf(checks: Sequence[Check], number: str, at: dt.datetime, language: str, **facts: object) -> bytes:
    """`facts` are `software`, and if known `issuer`, `run_by` and `is_demo`."""
    with translation.override(language):
        context = {
            "title": translation.gettext("Software validation"),
            "language": language,
            "number": number,
            "at": at,
            "checks": checks,
            "differing": [check for check in checks if not check.agrees],
        }
        return render_pdf(render_to_string("lims/validation_document.html", context | facts))
