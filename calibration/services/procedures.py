"""Procedures and their revisions (ISO/IEC 17025, 7.2 and 8.3)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count

from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Procedure
from instruments.kinds import ITEM_KINDS
from instruments.models import ITEMS, Instrument
from laboratory.models import Act, today
from laboratory.services.authorisations import lacking
from laboratory.services.documents import Control
from metrology.coverage import CoverageRule
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.services.editing import save_record, store

# By which a higher app stops an approval.
holds_on_approval: list[Callable[[Procedure], Iterable[Obstacle]]] = []


def draft_first_procedure(administrator: Actor, **kwargs: object) -> None:
    """A new laboratory starts with a draft, to read and approve as its own."""
    title = _("Calibration of thermometers by comparison")
    method = _(
        "The thermometer was compared with reference platinum resistance thermometers in a medium of "
        "stable temperature, or measured in a fixed point, following COOMET R/T/33. At each point a "
        "series of readings was taken in a steady state, and its mean is reported."
    )
    values = {"code": "PC-01", "coverage": CoverageRule.K2.value}
    save_record(administrator, Procedure(), values | _in_both_languages(title, method))


def _in_both_languages(title: StrOrPromise, method: StrOrPromise) -> dict[str, str]:
    values: dict[str, str] = {}
    for language, suffix in (("en", ""), ("es", "_es")):
        with translation.override(language):
            values |= {f"title{suffix}": str(title), f"method{suffix}": str(method)}
    return values


def draft_for_the_kind(instance: Instrument, raw: bool, **kwargs: object) -> None:
    """The first instrument of a kind that no procedure covers brings a draft with it."""
    kind = ITEM_KINDS.get(instance.kind)
    if raw or not (kind and kind.procedure):
        return
    procedures = list(Procedure.objects.all())
    if not any(one.covers(instance.kind) for one in procedures):
        taken = {one.code.casefold() for one in procedures}
        code = next(code for number in count(2) if (code := f"PC-{number:02}").casefold() not in taken)
        with change(None):
            store(
                Procedure(
                    code=code,
                    item_kinds=[instance.kind],
                    coverage=kind.coverage.value,
                    **_in_both_languages(*kind.procedure),
                )
            )


def procedure_codes() -> Iterable[str]:
    codes: Iterable[str] = Procedure.objects.values_list("code", flat=True)
    return codes


def no_procedure(kind: str) -> str:
    """What to do where a job has none."""
    own = [one for one in Procedure.objects.all() if one.covers(kind)]
    drafts = [one for one in own if one.state == Procedure.State.DRAFT]
    if drafts and not any(one.state == Procedure.State.APPROVED for one in own):
        return gettext("%(procedure)s has not been approved.") % {"procedure": drafts[0]}
    return gettext("Choose an approved procedure.")


def only_procedure(kind: str = ITEMS[0]) -> Procedure | None:
    """The one in force for that kind of item, if there is no choice."""
    in_force: list[Procedure] = [
        one for one in Procedure.objects.filter(state=Procedure.State.APPROVED) if one.covers(kind)
    ]
    return in_force[0] if len(in_force) == 1 else None


def _approval_obstacles(user: Actor, procedure: Procedure) -> Iterator[Obstacle]:
    yield from lacking(user, Act.METHODS, today(), procedure.code)
    for source in holds_on_approval:
        yield from source(procedure)


_CONTROL = Control[Procedure](_approval_obstacles)
approve, review, revise, withdraw = _CONTROL.approve, _CONTROL.review, _CONTROL.revise, _CONTROL.withdraw
STEPS = _CONTROL.steps
