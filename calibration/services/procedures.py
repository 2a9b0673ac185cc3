"""Procedures and their revisions (ISO/IEC 17025, 7.2 and 8.3)."""

from collections.abc import Iterable
from typing import Any

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from laboratory.services.documents import Control
from metrology.coverage import CoverageRule
from records.access import Actor
from records.services.editing import save_record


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


def procedure_codes() -> Iterable[str]:
    codes: Iterable[str] = Procedure.objects.values_list("code", flat=True)
    return codes


def only_procedure() -> Procedure | None:
    """The one in force, if there is no choice."""
    in_force: list[Procedure] = list(Procedure.objects.filter(state=Procedure.State.APPROVED)[:2])
    return in_force[0] if len(in_force) == 1 else None


_CONTROL = Control[Procedure](lambda user, procedure: lacking(user, Act.METHODS, today(), procedure.code))
approve, review, revise, withdraw = _CONTROL.approve, _CONTROL.review, _CONTROL.revise, _CONTROL.withdraw
STEPS = _CONTROL.steps
