"""Taking equipment out of service and back (ISO/IEC 17025, 6.4.9)."""

from collections.abc import Callable, Iterator
from typing import Any

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.models import Calibration, Instrument, LogEntry
from instruments.services.fitness import calibration_in_force, proof_needed, quarantined, unconfirmed
from instruments.services.service_record import service_record
from laboratory.models import Act, people_with, today
from laboratory.services.authorisations import lacking
from records.access import Actor, Role
from records.changes import change
from records.errors import Obstacle
from records.services.editing import store
from records.services.notices import notify
from records.services.steps import Step, text_input

# A check or a calibration missed its limits. Sent inside the change, with `user`, `record`, `instrument` and `why`.
standard_failed = Signal()


def withdraw_as_suspect(user: Actor, instrument: Instrument, why: Callable[[], str]) -> None:
    """For other services, inside their own change. `why` runs in each language."""
    if instrument.state == Instrument.State.IN_SERVICE:
        with change(user, why()):
            instrument.take_out_of_service()
            instrument.save()

    def compose() -> tuple[str, str]:
        advice = gettext("Examine the effect on the certificates traceable to it.")
        return gettext("%(code)s is out of service") % {"code": instrument.code}, f"{why()}\n{advice}"

    notify(
        {*people_with(frozenset({Role.QUALITY})), *filter(None, [instrument.responsible])},
        compose,
        instrument.get_absolute_url(),
    )


def _obstacles_to_return(user: Actor, instrument: Instrument) -> Iterator[Obstacle]:
    yield from lacking(user, Act.EQUIPMENT, today())
    yield from filter(None, [quarantined().get(instrument.pk)])
    calibration: Calibration | None = calibration_in_force(instrument, today())
    if calibration:
        yield from unconfirmed(calibration)
    record = service_record(instrument)
    yield from (proof_needed(record, fault) for fault in record.faults(today(), today()))


def _log_damage(user: Actor, instrument: Instrument, reason: str, is_damaged: bool) -> None:
    if is_damaged:
        damage = {"event": LogEntry.Event.DAMAGE, "done_on": today(), "done_by": user.name, "description": reason}
        store(LogEntry(instrument=instrument, **damage))
        withdraw_as_suspect(user, instrument, lambda: f"{LogEntry.Event.DAMAGE.label}: {reason}")


def _step(
    name: str, transition: str, label: StrOrPromise, done: StrOrPromise, explanation: StrOrPromise, **more: Any
) -> Step[Instrument]:
    return Step(
        name=name,
        transition=transition,
        label=label,
        done=done,
        explanation=explanation,
        roles=Instrument.writers,
        inputs={"reason": text_input(_("Reason")), **more.pop("inputs", {})},
        offered=lambda instrument: instrument.owner_id is None,
        **more,
    )


take_out_of_service = _step(
    "take-out-of-service",
    "take_out_of_service",
    _("Take out of service"),
    _("The instrument is out of service."),
    _("No job can use it from today until it returns."),
    inputs={
        "is_damaged": forms.BooleanField(
            label=_("It is damaged, was mishandled or gives doubtful results"),
            help_text=_("That goes in its log. It will need a good check, or a new calibration, to return."),
            required=False,
        )
    },
    effect=_log_damage,
)
return_to_service = _step(
    "return-to-service",
    "return_to_service",
    _("Return to service"),
    _("The instrument is in service."),
    _("Say how it was shown to work correctly."),
    obstacles=_obstacles_to_return,
)
retire = _step(
    "retire", "retire", _("Retire"), _("The instrument is retired."), _("Its records stay. It can never be used again.")
)

STEPS = (take_out_of_service, return_to_service, retire)
