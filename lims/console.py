"""What a server says when it starts."""

from django.conf import settings
from django.urls import reverse

from laboratory.models import Laboratory
from lims.demo.people import sign_ins
from lims.views.first_run import first_run_token


def greeting(address: str) -> str:
    laboratory, lines = Laboratory.objects.first(), [f"Data folder: {settings.LIMS_HOME}"]
    if settings.REDIS_URL:
        lines.append("Calculations and PDFs wait for `lims worker`.")
    if laboratory is None:
        lines.append(f"To set up the laboratory, open {address}{reverse('first-run')}?token={first_run_token()}")
    elif laboratory.is_demo:
        lines.append(sign_ins())
    return "\n".join([*lines, f"Kelvin LIMS is at {address}/ (Ctrl+C stops it)"])
