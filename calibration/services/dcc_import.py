"""Another laboratory's DCC as a calibration of our own thermometer."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.dcc.proposal import proposal
from calibration.dcc.reading import read_dcc
from instruments.models import THERMOMETERS, Calibration, Instrument
from instruments.services.confirmation import save_calibration
from metrology.messages import Message
from records.access import Actor
from records.localisation import validating
from records.models import Attachment
from records.services.editing import Values, acting_on
from records.services.files import keep_file, read_file

PURPOSE = "dcc"


def takes_a_dcc(instrument: Instrument) -> bool:
    """Other coefficients have no agreed names in the format."""
    return not instrument.owner_id and instrument.kind in THERMOMETERS and not instrument.item_kind.coefficients


def proposed(instrument: Instrument, content: bytes) -> tuple[dict[str, object], list[Message]]:
    if not takes_a_dcc(instrument):
        text = _("A DCC is read only for the laboratory's own platinum and direct-reading thermometers.")
        raise ValidationError({"file": text})
    with validating("file"):
        return proposal(read_dcc(content), instrument)


def keep_dcc(user: Actor, record: Instrument, name: str, content: bytes) -> Attachment:
    """Only one that can be read."""
    proposed(record, content)
    with acting_on(user, record, Calibration.writers) as instrument:
        return keep_file(user, instrument, name, content, PURPOSE)


def save_from_dcc(user: Actor, record: Instrument, kept: Attachment, values: Values) -> Calibration:
    """`values` are the proposed ones, as the person has left them. The file goes with the calibration."""
    with acting_on(user, record, Calibration.writers) as instrument:
        calibration = save_calibration(user, Calibration(instrument=instrument), values)
        keep_file(user, calibration, kept.name, read_file(kept), PURPOSE)
        return calibration
