from functools import cached_property

import msgspec
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.models import Job
from instruments.models import ITEMS, Instrument
from laboratory.models import User
from metrology.comparison.replicates import Difference
from metrology.measurands import Measurand
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.fields import DecimalText
from records.models import Record


def _original(job: Job) -> Job:
    return _original(job.amends.job) if job.amends else job


class Replicate(Record):
    """An item that is calibrated twice, to see that the results agree (ISO/IEC 17025, 7.7.1 f, g and j)."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("number", "item__code", "first__number", "second__number")
    MEASURED = ("item_limit",)

    class Kind(models.TextChoices):
        REPLICATE = "replicate", _("Replicate calibration")
        RETAINED = "retained", _("Recalibration of a retained item")
        OPERATORS = "operators", _("Comparison between operators")

    class State(models.TextChoices):
        PLANNED = "planned", _("Awaiting results")
        SATISFACTORY = "satisfactory", _("Satisfactory")
        UNSATISFACTORY = "unsatisfactory", _("Unsatisfactory")
        CANCELLED = "cancelled", _("Cancelled")

    SCORED = (State.SATISFACTORY, State.UNSATISFACTORY)

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.REPLICATE)
    item = models.ForeignKey(Instrument, models.PROTECT, "replicates", verbose_name=_("item"))
    due_on = models.DateField(_("due on"), db_index=True)
    operator = models.ForeignKey(
        User,
        models.PROTECT,
        "+",
        verbose_name=_("operator of the second job"),
        null=True,
        blank=True,
        help_text=_("If blank, any technician."),
    )
    every_months = models.PositiveSmallIntegerField(
        _("interval in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(60)],
        help_text=_("If given, scoring this one plans the next."),
    )
    item_limit = DecimalText(
        _("item's drift between the jobs, ±"),
        positive=True,
        most="5",
        unit="°C",
        blank=True,
        help_text=_("It widens the uncertainty of the difference. If blank, none is allowed for."),
    )
    first = models.ForeignKey(Job, models.PROTECT, "+", verbose_name=_("first job"), null=True, blank=True)
    second = models.ForeignKey(Job, models.PROTECT, "+", verbose_name=_("second job"), null=True, blank=True)
    state = FSMField(_("state"), choices=State, default=State.PLANNED, db_index=True)
    scored_on = models.DateField(_("scored on"), null=True, blank=True, editable=False)
    differences_data = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        verbose_name = _("replicate")
        verbose_name_plural = _("replicates")
        ordering = ["-due_on", "-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def of_jobs(cls, *jobs: Job) -> "models.QuerySet[Replicate]":
        own = cls.objects.filter(models.Q(first__in=jobs) | models.Q(second__in=jobs))
        return own.exclude(state=cls.State.CANCELLED)

    @property
    def measurand(self) -> Measurand | None:
        return self.item.measurand if self.item_id else None

    @cached_property
    def differences(self) -> list[Difference]:
        return msgspec.convert(self.differences_data, list[Difference])

    @property
    def worst(self) -> Difference | None:
        return max(self.differences, key=lambda one: (not one.is_satisfactory, abs(one.En or 0)), default=None)

    def frozen(self) -> Obstacle | None:
        return (
            None if self.state == self.State.PLANNED else Obstacle(gettext("It is closed, and can no longer change."))
        )

    def needs_reason(self) -> bool:
        return bool(self.second_id)

    def clean(self) -> None:
        if self.item.kind not in ITEMS:
            raise ValidationError({"item": gettext("An item of this kind cannot be calibrated.")})
        for name, job in (("first", self.first), ("second", self.second)):
            if job and job.item_id != self.item_id:
                text = gettext("%(job)s is of another item, %(code)s.")
                raise ValidationError({name: text % {"job": job, "code": job.item.code}})
        if self.second and not self.first:
            raise ValidationError({"first": gettext("This field is required.")})
        if self.kind == self.Kind.OPERATORS and self.first and self.first.operator == self.operator:
            raise ValidationError({"operator": gettext("That person did the first job.")})
        if self.first and self.second and (problem := self._unfit_pair(self.first, self.second)):
            raise ValidationError({"second": problem})

    def _unfit_pair(self, first: Job, second: Job) -> str:
        if _original(first) == _original(second):
            return gettext("Choose two separate calibrations. A replacement is not a new one.")
        if second.performed_on < first.performed_on:
            return gettext("It was done before the first job.")
        if self.kind == self.Kind.OPERATORS and first.operator_id == second.operator_id:
            return gettext("Both jobs have the same operator.")
        if self.operator and second.operator != self.operator:
            return gettext("Its operator is not %(name)s.") % {"name": self.operator}
        if twin := self.of_jobs(first).filter(first=first, second=second).exclude(pk=self.pk).first():
            return gettext("%(number)s already compares these jobs.") % {"number": twin}
        return ""

    @transition(state, [State.PLANNED, State.UNSATISFACTORY], State.SATISFACTORY)
    def agree(self) -> None:
        pass

    @transition(state, [State.PLANNED, State.SATISFACTORY], State.UNSATISFACTORY)
    def disagree(self) -> None:
        pass

    @transition(state, State.PLANNED, State.CANCELLED)
    def cancel(self) -> None:
        pass
