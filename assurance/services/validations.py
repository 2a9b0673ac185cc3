"""Verifying or validating a procedure, and what that means for its approval (ISO/IEC 17025, 7.2)."""

from collections.abc import Iterable, Iterator

import msgspec
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from assurance.models import MethodValidation
from assurance.services.criteria import Trial
from calibration.models import Procedure
from laboratory.models import Act, Laboratory, Rule, today
from laboratory.services.authorisations import lacking
from laboratory.services.documents import APPROVERS
from metrology.messages import message as _
from records.access import Actor
from records.errors import Obstacle
from records.evidence import Evidence, Standing, conforms, doubt, finding
from records.localisation import sentence
from records.models import Signature
from records.services.editing import Values, editing, save_record
from records.services.numbers import next_number
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input

State = MethodValidation.State


def save_validation(
    user: Actor, record: MethodValidation, values: Values, *, version: int | None = None, reason: str = ""
) -> MethodValidation:
    with editing(user, record, version, reason) as validation:
        if validation.pk and values.get("procedure", validation.procedure) != validation.procedure:
            raise ValidationError({"procedure": gettext("This can no longer change.")})
        validation.number = validation.number or next_number("method_validation", "MV", today())
        return save_record(user, validation, values, reason=reason)


def drafts_on_trial() -> Iterable[int]:
    own = MethodValidation.objects.filter(procedure__state=Procedure.State.DRAFT).exclude(state=State.CANCELLED)
    return own.values_list("procedure", flat=True)


def validations_of(procedure: Procedure) -> list[MethodValidation]:
    """Of all its revisions, the latest first."""
    return list(MethodValidation.objects.filter(procedure__code=procedure.code).select_related("procedure"))


def standing(procedure: Procedure, validations: Iterable[MethodValidation]) -> Evidence:
    """The last conclusion on the method as this revision has it decides, whichever revision it was reached on."""
    own = [one for one in validations if one.state != State.CANCELLED]
    concluded = sorted((one for one in own if one.concluded_on), key=lambda one: (one.concluded_on, one.pk))
    if alike := [one for one in concluded if one.method_checksum == procedure.method_checksum()]:
        last = alike[-1]
        values = {"name": procedure, "number": last, "day": last.concluded_on}
        if last.state == State.MET:
            return conforms(_("The method of %(name)s met the criteria of %(number)s, on %(day)s.", **values), last)
        return finding(_("The method of %(name)s missed the criteria of %(number)s, on %(day)s.", **values), last)
    if waiting := [one for one in own if one.state == State.OPEN and one.procedure_id == procedure.pk]:
        return doubt(
            _("%(number)s, of %(name)s, has not been concluded.", number=waiting[0], name=procedure), waiting[0]
        )
    if concluded:
        text = _("The method of %(name)s has changed since %(number)s.", name=procedure, number=concluded[-1])
        return doubt(text, concluded[-1])
    return doubt(_("No verification or validation of %(name)s is on record.", name=procedure), procedure)


def adding_url(procedure: Procedure) -> str:
    return f"{reverse('methodvalidation-add')}?procedure={procedure.pk}"


def approval_obstacles(procedure: Procedure) -> Iterator[Obstacle]:
    """The rule binds a procedure from its first validation on, even a cancelled one."""
    if Laboratory.current().follows(Rule.VALIDATED_METHODS) and (own := validations_of(procedure)):
        found = standing(procedure, own)
        if found.standing is not Standing.CONFORMS:
            yield Obstacle(sentence(found.text), found.url)


def _obstacles(user: Actor, validation: MethodValidation) -> Iterator[Obstacle]:
    trial = Trial(validation)
    yield from (Obstacle(sentence(text), record.get_absolute_url()) for text, record in trial.problems)
    if not any(one.is_met is False for one in trial.judged):  # one failure settles it
        for one in trial.judged:
            if one.is_met is None:
                text = gettext("Nothing shows this criterion yet: %(criterion)s.")
                yield Obstacle(
                    text % {"criterion": sentence(one.requirement)}, validation.url("edit"), validation.writers
                )
    yield from lacking(user, Act.METHODS, today(), validation.procedure.code)


def _conclude(user: Actor, validation: MethodValidation, statement: str) -> None:
    judged = Trial(validation).judged
    (validation.meet if all(one.is_met for one in judged) else validation.miss)()
    validation.judged_data, validation.statement = msgspec.to_builtins(judged), statement
    validation.concluded_on, validation.method_checksum = today(), validation.procedure.method_checksum()
    validation.save()
    sign(user, validation, Signature.Meaning.REVIEWED)


conclude = Step[MethodValidation](
    name="conclude",
    label=gettext_lazy("Conclude"),
    done=gettext_lazy("The conclusion is on record."),
    explanation=gettext_lazy("The criteria decide the outcome. It and its figures then no longer change."),
    roles=APPROVERS,
    offered=lambda validation: validation.state == State.OPEN,
    obstacles=_obstacles,
    inputs={
        "statement": text_input(gettext_lazy("Statement of fitness for the intended use")),
        "password": password_input(),
    },
    effect=_conclude,
    is_main=True,
)
cancel = Step[MethodValidation](
    name="cancel",
    label=gettext_lazy("Cancel the validation"),
    done=gettext_lazy("The validation is cancelled."),
    explanation=gettext_lazy("It stays on record, and no longer counts for the procedure."),
    roles=APPROVERS,
    transition="cancel",
    inputs={"reason": text_input(gettext_lazy("Reason"))},
)

STEPS = (cancel, conclude)
