"""What a server says when it starts."""

import sys

from django.conf import settings
from django.urls import reverse

from laboratory.models import Laboratory
from lims.demo.people import sign_ins
from lims.views.first_run import first_run_token
from records.outages import Unavailable
from records.services.printing import require_typesetter

_GET_PANGO = {
    "linux": "On Debian or Ubuntu:\n"
    "    sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core",
    "darwin": "With Homebrew:\n    brew install pango",
    "win32": "Install MSYS2, and in its UCRT64 shell:\n    pacman -S mingw-w64-ucrt-x86_64-pango",
}


def printing_warning() -> str:
    try:
        require_typesetter()
    except Unavailable as error:
        how = _GET_PANGO.get(sys.platform, _GET_PANGO["linux"])
        return f"Warning: {error.reason} Nothing can be issued until then. {how}"
    return ""


def greeting(address: str) -> str:
    laboratory, lines = Laboratory.objects.first(), [f"Data folder: {settings.LIMS_HOME}"]
    if settings.REDIS_URL:
        lines.append("Calculations and PDFs wait for `lims worker`.")
    if warning := printing_warning():
        lines.append(warning)
    if laboratory is None:
        lines.append(f"To set up the laboratory, open {address}{reverse('first-run')}?token={first_run_token()}")
    elif laboratory.is_demo:
        lines.append(sign_ins())
    return "\n".join([*lines, f"Kelvin LIMS is at {address}/ (Ctrl+C stops it)"])
