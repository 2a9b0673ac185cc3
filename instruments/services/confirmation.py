"""Metrological confirmation: no job uses a calibration until someone has judged it (ISO/IEC 17025, 6.4.4)."""

import datetime as dt
from collections.abc import Callable, Iterator
from typing import Any

import msgspec
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Calibration, Instrument
from instruments.services.calibration_queries import queries_on
from instruments.services.certificate_table import misses
from instruments.services.findings import findings
from instruments.services.fitness import calibration_in_force
from instruments.services.status import standard_failed, withdraw_as_suspect
from instruments.services.supplier_competence import supplier_queries
from instruments.services.suppliers import complete_order
from laboratory.models import Act, Laboratory, Rule, today
from laboratory.services.authorisations import lacking
from records.access import Actor, Role
from records.errors import Obstacle
from records.models import Signature
from records.queries import Queries, Query, with_answers
from records.services.editing import Values, editing, save_record
from records.services.signatures import sign
from records.services.steps import Step, date_input, password_input, text_input

CONFIRMERS = Instrument.writers | {Role.SIGNATORY}


def _check_not_extended(before: Calibration, saved: Calibration) -> None:
    """Correcting the date of the calibration takes the due date along, and is no extension."""
    slack = saved.calibrated_on != before.calibrated_on  # a year may have one day more
    is_longer = saved.due_on > before.due_on and saved.interval_days > before.interval_days + slack
    if is_longer and before.was_confirmed and Laboratory.current().follows(Rule.DUE_DATE_CONCESSION):
        text = gettext("Putting off the due date is a concession. The quality manager gives it with “%(step)s”.")
        raise ValidationError({"due_on": text % {"step": extend.label}})


def save_calibration(
    user: Actor, record: Calibration, values: Values, *, version: int | None = None, reason: str = ""
) -> Calibration:
    """A changed figure or date must be confirmed again."""
    with editing(user, record, version, reason) as current:
        before = None if current._state.adding else Calibration.objects.get(pk=current.pk)
        saved = save_record(user, current, values, reason=reason)
        if before:
            _check_not_extended(before, saved)
            # Points that are added later may show that the figures were wrong all along.
            is_belied = misses(saved) != misses(before) and not all(miss.holds for miss in misses(saved))
            if before.state != Calibration.State.ENTERED and (saved.differences(before) or is_belied):
                saved.reopen()
                saved.save()
        else:
            complete_order(saved)
        return saved


def _authorisation(user: Actor, calibration: Calibration) -> Iterator[Obstacle]:
    return lacking(user, Act.EQUIPMENT, today())


def _is_waiting(calibration: Calibration) -> bool:
    return calibration.state == Calibration.State.ENTERED and not calibration.is_void


def _queries(calibration: Calibration) -> list[Query]:
    """Those answered in its study stay answered. Once it is decided, none is left open on its page."""
    if calibration.is_void:
        return []
    found = queries_on(calibration, calibration.field_url) + supplier_queries(calibration)
    found = with_answers(calibration.study, found) if calibration.study else found
    if _is_waiting(calibration):
        return found
    return [one for one in with_answers(calibration, found) if one.reason or not one.is_answerable]


QUERIES = Queries[Calibration](find=_queries, roles=CONFIRMERS, takes_answers=_is_waiting)


def _obstacles_to_accept(user: Actor, calibration: Calibration) -> Iterator[Obstacle]:
    yield from _authorisation(user, calibration)
    yield from QUERIES.obstacles(calibration)


def _obstacles(user: Actor, calibration: Calibration) -> Iterator[Obstacle]:
    yield from _obstacles_to_accept(user, calibration)
    failed = [finding for finding in findings(calibration) if not finding.holds]
    if any(not finding.is_cmc for finding in failed):
        yield Obstacle(gettext("It misses the instrument's acceptance criteria."))
    if any(finding.is_cmc for finding in failed):
        text = gettext(
            "Our CMC does not hold with it. If the CMC does not rely on this instrument, say so in its record."
        )
        yield Obstacle(text, calibration.instrument.field_url("supports_cmc"))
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


def _can_be_extended(calibration: Calibration) -> bool:
    is_latest = calibration == calibration_in_force(calibration.instrument, today())
    return is_latest and calibration.state == Calibration.State.CONFIRMED


def _extend(user: Actor, calibration: Calibration, due_on: dt.date, reason: str) -> None:
    first = calibration.extended_from or calibration.due_on
    latest = first + (first - calibration.calibrated_on)
    if not calibration.due_on < due_on <= latest:
        text = gettext("Give a date after %(due)s and up to %(latest)s, which doubles the interval.")
        raise ValidationError(
            {"due_on": text % {"due": date_format(calibration.due_on), "latest": date_format(latest)}}
        )
    calibration.extended_from, calibration.due_on = first, due_on
    calibration.save()
    sign(user, calibration, Signature.Meaning.APPROVED, reason)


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
    obstacles=_obstacles_to_accept,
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
    label=_("Reopen the confirmation"),
    done=_("The calibration awaits confirmation."),
    roles=frozenset({Role.QUALITY}),
    transition="reopen",
    inputs={"reason": text_input(_("Reason"))},
)
extend = Step[Calibration](
    name="extend",
    label=_("Extend the due date"),
    done=_("The due date is extended by concession."),
    explanation=_("Say what shows that the instrument still holds its calibration, such as its checks and its drift."),
    roles=frozenset({Role.QUALITY}),
    offered=_can_be_extended,
    obstacles=_authorisation,
    inputs={"due_on": date_input(_("Next due")), "reason": text_input(_("Reason")), "password": password_input()},
    effect=_extend,
)
STEPS = (extend, reopen, reject, concede, confirm)
