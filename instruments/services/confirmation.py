"""Metrological confirmation: no job uses a calibration until someone has judged it (ISO/IEC 17025, 6.4.4)."""

from collections.abc import Callable, Iterator
from typing import Any

import msgspec
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Calibration, Instrument
from instruments.services.findings import findings
from instruments.services.fitness import calibration_in_force
from instruments.services.status import standard_failed, withdraw_as_suspect
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from records.access import Actor, Role
from records.errors import Obstacle
from records.models import Signature
from records.services.editing import Values, editing, save_record
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input

CONFIRMERS = Instrument.writers | {Role.SIGNATORY}
_JUDGED = ("calibrated_on", "due_on", "is_void", *Calibration.all_figures())


def save_calibration(
    user: Actor, record: Calibration, values: Values, *, version: int | None = None, reason: str = ""
) -> Calibration:
    """A changed figure or date must be confirmed again."""
    with editing(user, record, version, reason) as before:
        is_decided = before.state != Calibration.State.ENTERED
        saved = save_record(user, before, values, reason=reason)
        if is_decided and any(getattr(before, name) != getattr(saved, name) for name in _JUDGED):
            saved.reopen()
            saved.save()
        return saved


def _authorisation(user: Actor, calibration: Calibration) -> Iterator[Obstacle]:
    return lacking(user, Act.EQUIPMENT, today())


def _obstacles(user: Actor, calibration: Calibration) -> Iterator[Obstacle]:
    yield from _authorisation(user, calibration)
    failed = [finding for finding in findings(calibration) if not finding.holds]
    if any(not finding.is_cmc for finding in failed):
        yield Obstacle(gettext("It misses the instrument's acceptance criteria."))
    if any(finding.is_cmc for finding in failed):
        text = gettext(
            "Our CMC does not hold with it. If the CMC does not rely on this instrument, say so in its record."
        )
        yield Obstacle(text, calibration.instrument.url("edit"))
    if failed:
        yield Obstacle(
            gettext("Check the figures. Then reject it, or have the quality manager accept it by concession.")
        )


def _decide(user: Actor, calibration: Calibration, move: Any, meaning: Signature.Meaning, comment: str = "") -> None:
    calibration.findings_data = msgspec.to_builtins(findings(calibration))
    move()
    calibration.save()
    sign(user, calibration, meaning, comment)


def _confirm(user: Actor, calibration: Calibration, reason: str = "") -> None:
    _decide(user, calibration, calibration.confirm, Signature.Meaning.CONFIRMED, reason)


def _failed(user: Actor, calibration: Calibration, why: Callable[[], str]) -> None:
    standard_failed.send(Calibration, user=user, record=calibration, instrument=calibration.instrument, why=why)


def _concede(user: Actor, calibration: Calibration, reason: str) -> None:
    _confirm(user, calibration, reason)
    _failed(user, calibration, lambda: gettext("Its calibration was accepted by concession.") + f" {reason}")


def _reject(user: Actor, calibration: Calibration, reason: str) -> None:
    _decide(user, calibration, calibration.reject, Signature.Meaning.REJECTED, reason)

    def why() -> str:
        return gettext("Its calibration was rejected.") + f" {reason}"

    if calibration == calibration_in_force(calibration.instrument, today()):
        withdraw_as_suspect(user, calibration.instrument, why)
    _failed(user, calibration, why)


def _is_waiting(calibration: Calibration) -> bool:
    return calibration.state == Calibration.State.ENTERED and not calibration.is_void


def confirm_if_sound(user: Actor, calibration: Calibration) -> None:
    """For a calibration that its approver has just read as something else."""
    if not any(_obstacles(user, calibration)):
        _confirm(user, calibration)


confirm = Step[Calibration](
    name="confirm",
    label=_("Confirm"),
    done=_("The calibration is confirmed."),
    roles=CONFIRMERS,
    offered=_is_waiting,
    obstacles=_obstacles,
    effect=_confirm,
    is_main=True,
)
concede = Step[Calibration](
    name="concede",
    label=_("Accept by concession"),
    done=_("The calibration is confirmed."),
    explanation=_("Jobs will use it although it misses a limit. Say why that is acceptable, and what follows from it."),
    roles=frozenset({Role.QUALITY}),
    offered=lambda calibration: _is_waiting(calibration) and not all(f.holds for f in findings(calibration)),
    obstacles=_authorisation,
    inputs={"reason": text_input(_("Reason")), "password": password_input()},
    effect=_concede,
)
reject = Step[Calibration](
    name="reject",
    label=_("Reject"),
    done=_("The calibration is rejected."),
    explanation=_("If it is the latest, the instrument goes out of service and the quality manager is told."),
    roles=CONFIRMERS,
    offered=_is_waiting,
    obstacles=_authorisation,
    inputs={"reason": text_input(_("Reason"))},
    effect=_reject,
)
reopen = Step[Calibration](
    name="reopen",
    label=_("Judge it again"),
    done=_("The calibration awaits confirmation."),
    roles=frozenset({Role.QUALITY}),
    transition="reopen",
    inputs={"reason": text_input(_("Reason"))},
)
STEPS = (reopen, reject, concede, confirm)
