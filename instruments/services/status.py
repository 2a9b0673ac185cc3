"""Taking equipment out of service and back (ISO/IEC 17025, 6.4.9)."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from instruments.models import Instrument
from records.services.steps import Step, text_input


def _step(name: str, transition: str, label: Any, done: Any, explanation: Any) -> Step[Instrument]:
    return Step(
        name=name,
        transition=transition,
        label=label,
        done=done,
        explanation=explanation,
        roles=Instrument.writers,
        inputs={"reason": text_input(_("Reason"))},
        offered=lambda instrument: instrument.owner_id is None,
    )


take_out_of_service = _step(
    "take-out-of-service",
    "take_out_of_service",
    _("Take out of service"),
    _("The instrument is out of service."),
    _("No job that uses it can be calculated, submitted or approved until it returns."),
)
return_to_service = _step(
    "return-to-service",
    "return_to_service",
    _("Return to service"),
    _("The instrument is in service."),
    _("Say how it was shown to work correctly."),
)
retire = _step(
    "retire", "retire", _("Retire"), _("The instrument is retired."), _("Its records stay. It can never be used again.")
)

STEPS = (take_out_of_service, return_to_service, retire)
