"""Procedures and their revisions (ISO/IEC 17025, 7.2 and 8.3)."""

from typing import Any

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from laboratory.models import today
from metrology.coverage import CoverageRule
from records.access import Actor, Role
from records.models import Signature
from records.services.editing import is_assignable, save_record, store
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input

_APPROVERS = frozenset({Role.QUALITY, Role.SIGNATORY})


def draft_first_procedure(administrator: Actor, **kwargs: Any) -> None:
    """A new laboratory starts with a draft, to read and approve as its own."""
    title = _("Calibration of thermometers by comparison")
    method = _(
        "The thermometer was compared with reference platinum resistance thermometers in a medium of "
        "stable temperature, or measured in a fixed point, following COOMET R/T/33. At each point a "
        "series of readings was taken in a steady state, and its mean is reported."
    )
    values = {"code": "PC-01", "coverage": CoverageRule.K2.value}
    for language, suffix in (("en", ""), ("es", "_es")):
        with translation.override(language):
            values |= {f"title{suffix}": str(title), f"method{suffix}": str(method)}
    save_record(administrator, Procedure(), values)


def _note_withdrawal(user: Actor, procedure: Procedure, **inputs: str) -> None:
    procedure.withdrawn_on = today()
    procedure.save()


def _approve(user: Actor, procedure: Procedure) -> None:
    sign(user, procedure, Signature.Meaning.APPROVED)
    if procedure.previous and procedure.previous.state == Procedure.State.APPROVED:
        procedure.previous.withdraw()
        _note_withdrawal(user, procedure.previous)


def _revise(user: Actor, procedure: Procedure, reason: str) -> None:
    copied = {field.name: getattr(procedure, field.name) for field in Procedure._meta.fields if is_assignable(field)}
    store(Procedure(**copied, revision=procedure.revision + 1, previous=procedure))


approve = Step[Procedure](
    name="approve",
    label=_("Approve"),
    done=_("The procedure is in force."),
    explanation=_("It comes into force now, and the revision that it replaces is withdrawn."),
    roles=_APPROVERS,
    transition="approve",
    inputs={"password": password_input()},
    effect=_approve,
    is_main=True,
)
revise = Step[Procedure](
    name="revise",
    label=_("Start a new revision"),
    done=_("The new revision is a draft. Open it below to edit it."),
    explanation=_("This revision stays as it is until the new one is approved."),
    roles=Procedure.writers,
    offered=lambda procedure: procedure.state != Procedure.State.DRAFT and not procedure.successors.exists(),
    inputs={"reason": text_input(_("Reason"))},
    effect=_revise,
)
withdraw = Step[Procedure](
    name="withdraw",
    label=_("Withdraw"),
    done=_("The procedure is withdrawn."),
    explanation=_("No job dated after today can follow it."),
    roles=_APPROVERS,
    transition="withdraw",
    inputs={"reason": text_input(_("Reason"))},
    effect=_note_withdrawal,
)

STEPS = (revise, withdraw, approve)
