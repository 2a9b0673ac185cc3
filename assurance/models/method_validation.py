from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from assurance.content import Judged
from calibration.models import Job, Procedure
from metrology.measurands import Measurand
from proficiency.models import ExternalRound
from records.access import STAFF
from records.errors import Obstacle
from records.fields import DecimalText, LinksField, RowsField, cell_error, celsius_field, raise_first
from records.models import Record

MOST_JOBS = 30


class Characteristic(models.TextChoices):
    RANGE = "range", _("Measuring range")
    UNCERTAINTY = "uncertainty", _("Expanded uncertainty")
    STABILITY = "stability", _("Change at the repeated point")
    PRECISION = "precision", _("Difference between replicates")
    AGREEMENT = "agreement", _("En of replicates")
    TRUENESS = "trueness", _("En in intercomparisons")
    DEVIATIONS = "deviations", _("No deviations from the method")
    OTHER = "other", _("Other, judged by a person")


IN_THE_UNIT = (Characteristic.UNCERTAINTY, Characteristic.STABILITY, Characteristic.PRECISION)
SCORES = (Characteristic.AGREEMENT, Characteristic.TRUENESS)
MET, NOT_MET = "met", "not_met"
_COLUMNS = {
    "characteristic": models.CharField(_("characteristic"), max_length=20, choices=Characteristic),
    "limit": DecimalText(_("limit"), positive=True, most="50", blank=True),
    "lower": celsius_field(_("from"), blank=True),
    "upper": celsius_field(_("to"), blank=True),
    "text": models.CharField(_("other requirement, and its evidence"), max_length=500, blank=True),
    "outcome": models.CharField(
        _("its outcome"),
        max_length=10,
        choices=[(MET, _("Criterion met")), (NOT_MET, _("Criterion not met"))],
        blank=True,
    ),
}


class JobsField(LinksField):
    """Jobs are many, so the record checks its own, and they are all read only to name them in its history."""

    @property
    def labels(self) -> dict[int, str]:  # type: ignore[override]
        return dict(Job.objects.values_list("pk", "number"))

    def clean(self, value: list[int], model_instance: models.Model | None) -> list[int]:
        return sorted(set(value))


def _rounds() -> Iterable[ExternalRound]:
    return ExternalRound.objects.all()


def _problems(row: dict[str, str]) -> Iterable[tuple[str, str]]:
    """Column and problem."""
    kind, required = row["characteristic"], gettext("This field is required.")
    needed = {Characteristic.RANGE: ["lower", "upper"], Characteristic.OTHER: ["text"]}.get(Characteristic(kind), [])
    yield from ((name, required) for name in [*needed, *["limit"] * (kind in IN_THE_UNIT)] if not row[name])
    if row["limit"] and kind not in (*IN_THE_UNIT, *SCORES):
        yield "limit", gettext("This characteristic takes no limit.")
    if kind == Characteristic.DEVIATIONS and (row["lower"] or row["upper"]):
        yield "lower" if row["lower"] else "upper", gettext("This characteristic takes no range.")
    if row["outcome"] and kind != Characteristic.OTHER:
        yield "outcome", gettext("The results decide this one. Leave it blank.")
    if row["lower"] and row["upper"] and Decimal(row["lower"]) > Decimal(row["upper"]):
        yield "upper", gettext("The upper end is below the lower end.")


class MethodValidation(Record):
    """The verification or validation of one revision of a procedure (ISO/IEC 17025, 7.2.1.5 and 7.2.2)."""

    readers, writers = STAFF, Procedure.writers
    search_fields = ("number", "procedure__code", "procedure__title")
    MEASURED = ("criteria",)

    class Kind(models.TextChoices):
        VERIFICATION = "verification", _("Verification of a standard method")
        VALIDATION = "validation", _("Validation of our own or a modified method")

    class State(models.TextChoices):
        OPEN = "open", _("Awaiting conclusion")
        MET = "met", _("Criteria met")
        NOT_MET = "not_met", _("Criteria not met")
        CANCELLED = "cancelled", _("Cancelled")

    CONCLUDED = (State.MET, State.NOT_MET)

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    procedure = models.ForeignKey(Procedure, models.PROTECT, "validations", verbose_name=_("procedure"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.VERIFICATION)
    intended_use = models.TextField(_("intended use"), max_length=2000)
    criteria = RowsField(
        _("criteria"),
        columns=_COLUMNS,
        help_text=_(
            "A limit is in the procedure's unit; for En it is 1 if blank. "
            "With a range, a criterion applies to the points within it."
        ),
    )
    jobs = JobsField(_("jobs"), blank=True, help_text=_("Their replicates count too."))
    rounds = LinksField(_("rounds of other providers"), among=_rounds, blank=True)
    state = FSMField(_("state"), choices=State, default=State.OPEN)
    concluded_on = models.DateField(_("concluded on"), null=True, blank=True, editable=False)
    statement = models.TextField(_("statement of fitness for the intended use"), blank=True, editable=False)
    method_checksum = models.CharField(max_length=64, blank=True, editable=False)
    judged_data = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        verbose_name = _("method validation")
        verbose_name_plural = _("method validations")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def measurand(self) -> Measurand | None:
        return self.procedure.measurand if self.procedure_id else None

    @cached_property
    def judged(self) -> list[Judged]:
        """As it was concluded."""
        return msgspec.convert(self.judged_data, list[Judged])

    def cited_jobs(self) -> list[Job]:
        return list(Job.objects.filter(pk__in=self.jobs).select_related("item", "procedure").order_by("pk"))

    def cited_rounds(self) -> list[ExternalRound]:
        return list(ExternalRound.objects.filter(pk__in=self.rounds))

    def frozen(self) -> Obstacle | None:
        return None if self.state == self.State.OPEN else Obstacle(gettext("It is closed, and can no longer change."))

    def needs_reason(self) -> bool:
        """Once there are results, a criterion could be bent to them."""
        return bool(self.jobs or self.rounds)

    def clean(self) -> None:
        try:
            if not self.criteria:
                raise ValidationError(gettext("Give at least one criterion."))
            found = ((at, *one) for at, row in enumerate(self.criteria, 1) for one in _problems(row))
            raise_first([cell_error(at, _COLUMNS[name].verbose_name, text) for at, name, text in found])
        except ValidationError as error:
            raise ValidationError({"criteria": error.messages}) from None
        if len(self.jobs) > MOST_JOBS:
            raise ValidationError({"jobs": gettext("Choose at most %(most)s jobs.") % {"most": MOST_JOBS}})
        own = Job.objects.filter(procedure=self.procedure, pk__in=[pk for pk in self.jobs if 0 < pk < 2**63])
        if own.count() < len(self.jobs):
            raise ValidationError({"jobs": gettext("Choose jobs that followed %(name)s.") % {"name": self.procedure}})
        for one in self.cited_rounds():
            if not self.procedure.serves(one.item_kind):
                text = gettext("“%(round)s” is for items that the procedure does not cover.")
                raise ValidationError({"rounds": text % {"round": one}})

    @transition(state, State.OPEN, State.MET)
    def meet(self) -> None:
        pass

    @transition(state, State.OPEN, State.NOT_MET)
    def miss(self) -> None:
        pass

    @transition(state, [State.OPEN, State.MET], State.CANCELLED)
    def cancel(self) -> None:
        pass
