"""What a server says when it starts."""

from django.conf import settings
from django.urls import reverse

from laboratory.models import Laboratory
from lims.demo.people import sign_ins
from lims.views.first_run import first_run_token
from records.outages import Unavailable
from records.services.printing import require_typesetter


def printing_warning() -> str:
    try:
        require_typesetter()
    except Unavailable as error:
        return (
            f"Warning: {error.reason} Nothing can be issued until then. On Debian or Ubuntu:\n"
            f"    sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core"
        )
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
