"""What the labels say (ISO/IEC 17025, 6.4.8, 7.4.2 and 7.8.4.3)."""

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from calibration.models import Certificate, Job
from instruments.models import Calibration, Instrument
from instruments.services.fitness import calibration_in_force
from laboratory.models import Laboratory
from records.addresses import public_url, shared_url
from records.errors import Obstacle, Refused
from ui.display import text
from ui.labels import Label


def _line(label: str, value: object) -> str:
    return f"{label}: {text(value)}" if value else ""


def _standing(equipment: Instrument, laboratory: Laboratory) -> list[str]:
    calibration = calibration_in_force(equipment, laboratory.today())
    if equipment.state != Instrument.State.IN_SERVICE:
        return [str(equipment.get_state_display()).upper()]
    if calibration is None or calibration.state != Calibration.State.CONFIRMED:
        return [str(calibration.get_state_display() if calibration else _("Not calibrated")).upper()]
    return [
        calibration.certificate_number,
        _line(_("Calibrated"), calibration.calibrated_on),
        _line(_("Due"), calibration.due_on),
    ]


def instrument_label(instrument: Instrument) -> Label:
    """Equipment shows its calibration; a customer's item, its job while there is one. The code leads to its page."""
    laboratory = Laboratory.current()
    if instrument.owner:
        job = instrument.jobs.filter(state__in=[Job.State.OPEN, Job.State.IN_REVIEW]).first()
        lines = [instrument.owner.name, _line(_("Job"), job), _line(_("Received"), job and job.received_on)]
    else:
        lines = _standing(instrument, laboratory)
    return Label(
        laboratory.name,
        instrument.code,
        [instrument.serial_number, *lines],
        shared_url(instrument.get_absolute_url()),
    )


def certificate_label(certificate: Certificate) -> Label:
    """For the calibrated item, in the certificate's language. The code leads to the public page."""
    content = certificate.content
    if certificate.state != Certificate.State.VALID:
        raise Refused(Obstacle(_("Only a valid certificate has a label."), certificate.get_absolute_url()))
    with translation.override(content.language):
        lines = [
            content.item.serial_number,
            certificate.number,
            _line(_("Calibrated"), content.finished_on),
            _line(_("Due"), content.recalibration_on),
        ]
    return Label(
        content.laboratory.name, content.item.code, lines, public_url(reverse("verify", args=[certificate.token]))
    )
