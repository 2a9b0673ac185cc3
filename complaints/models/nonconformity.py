from decimal import Decimal
from functools import cached_property
from typing import Any, Self

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.models import Job, Procedure
from calibration.models.biases import SIGN, check_errors, error_columns, relative_error_field
from complaints.content import Affected
from complaints.models.case import HANDLERS, Sourced, day_field, with_visible
from instruments.models import Instrument, Kind
from instruments.services.drift import RELATIVE_KINDS
from laboratory.models import User, check_not_future
from metrology.measurands import Measurand
from records.access import STAFF, Actor, holds
from records.errors import Obstacle
from records.fields import DecimalText, RowsField, check_period, clear_fields, require_fields
from records.models import Record


class Nonconformity(Sourced):
    """Nonconforming work (ISO/IEC 17025, 7.10)."""

    search_fields = (*Sourced.search_fields, "instrument__code", "instrument__serial_number")
    prefix = "NC"
    hidden_with = ("round", "instrument")

    class Decision(models.TextChoices):
        ACCEPT = "accept", _("The work is acceptable as it is")
        REPEAT = "repeat", _("The work is repeated; no wrong result went out")
        RECALL = "recall", _("Results that went out are recalled")

    class State(models.TextChoices):
        OPEN = "open", _("Under evaluation")
        EVALUATED = "evaluated", _("Under correction")
        CLOSED = "closed", _("Closure")

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "nonconformities", verbose_name=_("equipment concerned"), null=True, blank=True
    )
    significance = models.TextField(_("significance, and effect on earlier results"), blank=True)
    decision = models.CharField(_("decision"), max_length=10, choices=Decision, blank=True)
    may_recur = models.BooleanField(_("it could recur, or puts the system in doubt"), null=True, blank=True)
    who_was_told = models.TextField(_("who was told, or why nobody need be"), blank=True)
    state = FSMField(_("stage"), choices=State, default=State.OPEN, db_index=True)

    class Meta(Sourced.Meta):
        verbose_name = _("nonconforming work")
        verbose_name_plural = _("cases of nonconforming work")

    def clean(self) -> None:
        if self.instrument:
            self.instrument.check_is_equipment()

    @transition(state, State.OPEN, State.EVALUATED)
    def evaluate(self) -> None:
        pass

    @transition(state, State.EVALUATED, State.CLOSED)
    def close(self) -> None:
        pass

    @transition(state, [State.EVALUATED, State.CLOSED], State.OPEN)
    def reopen(self) -> None:
        pass


class OfNonconformity(Record):
    readers = STAFF
    writers = HANDLERS

    nonconformity: Any

    class Meta:
        abstract = True

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        return with_visible(user, super().visible_to(user), "nonconformity", "instrument")

    def part_of(self) -> Nonconformity:
        whole: Nonconformity = self.nonconformity
        return whole

    def closure(self) -> list[Obstacle]:
        """As its case stands now."""
        return list(filter(None, [Nonconformity.objects.get(pk=self.nonconformity.pk).frozen()]))


class Hold(OfNonconformity):
    """Blocks jobs until the person named lifts it."""

    class Kind(models.TextChoices):
        EQUIPMENT = "equipment", _("Quarantine equipment")
        PROCEDURE = "procedure", _("Stop a procedure")
        CERTIFICATES = "certificates", _("Hold certificates")

    LINKS = {Kind.EQUIPMENT: "instrument", Kind.PROCEDURE: "procedure", Kind.CERTIFICATES: "job"}

    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, "holds", verbose_name=_("nonconforming work"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.EQUIPMENT)
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"), null=True, blank=True)
    procedure = models.ForeignKey(
        Procedure,
        models.PROTECT,
        "+",
        verbose_name=_("procedure"),
        null=True,
        blank=True,
        help_text=_("All its revisions stop."),
    )
    job = models.ForeignKey(
        Job,
        models.PROTECT,
        "+",
        verbose_name=_("job"),
        null=True,
        blank=True,
        help_text=_("If blank, no certificate at all can be issued."),
    )
    releaser = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("who may lift it"))
    lifted_on = day_field(_("lifted on"))

    class Meta:
        verbose_name = _("hold")
        verbose_name_plural = _("holds")
        ordering = ["id"]

    def __str__(self) -> str:
        procedure = self.procedure and self.procedure.code
        what = (self.instrument and self.instrument.code) or procedure or self.job or gettext("all")
        return f"{self.get_kind_display()}: {what}"

    def frozen(self) -> Obstacle | None:
        return Obstacle(gettext("It has been lifted.")) if self.lifted_on else None

    def needs_reason(self) -> bool:
        return True

    def clean(self) -> None:
        own = self.LINKS[self.Kind(self.kind)]
        clear_fields(self, *set(self.LINKS.values()) - {own})
        if own != "job":
            require_fields(self, own)
        if self.instrument:
            self.instrument.check_is_equipment()
        if self.job and not self.pk and self.job.state not in (Job.State.OPEN, Job.State.IN_REVIEW):
            raise ValidationError(
                {"job": gettext("That job is closed. An issued certificate is replaced or withdrawn.")}
            )
        if not (holds(self.releaser, HANDLERS) and self.nonconformity.is_visible_to(self.releaser)):
            raise ValidationError({"releaser": gettext("That person's role does not allow it.")})


class Impact(OfNonconformity):
    """Every certificate that leaned on a standard in a period, computed again without the standard's error."""

    MEASURED = ("errors_found",)

    class Course(models.TextChoices):
        STEP = "step", _("A step: the whole error throughout")
        DRIFT = "drift", _("A linear drift: from none on the first day to all of it on the last")
        RECORD = "record", _("A wrong entry, since corrected in the standard's record")

    class Earlier(models.TextChoices):
        REPLACES = "replaces", _("It is the whole error, and replaces the other case's correction")
        ADDS = "adds", _("It is a further error, and adds to the other case's correction")

    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, "impacts", verbose_name=_("nonconforming work"))
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=pgettext_lazy("measurement", "standard")
    )
    since = models.DateField(_("from"), help_text=_("The last good check or calibration."))
    until = models.DateField(_("to"), help_text=_("The day on which the error was found."))
    course = models.CharField(_("course of the error"), max_length=10, choices=Course, default=Course.STEP)
    errors_found = RowsField(_("error found"), columns=error_columns(required=True), help_text=SIGN)
    relative = relative_error_field(help_text=_("For a resistor or a readout: value used ÷ true value − 1."))
    error_U = DecimalText(
        _("U of that error (k = 2)"),
        positive=True,
        most="4",
        blank=True,
        help_text=_("In the error's unit. If blank, that of the standard's calibration. Replacements include it."),
    )
    earlier_correction = models.CharField(
        _("another case has corrected this standard"), max_length=10, choices=Earlier, blank=True
    )
    affected_data = models.JSONField(null=True, blank=True, editable=False)
    told = models.JSONField(default=list, blank=True, editable=False)  # certificates, as are the next
    recalled = models.JSONField(default=list, blank=True, editable=False)
    replacement_reason = models.TextField(blank=True, editable=False)

    class Meta:
        verbose_name = _("impact analysis")
        verbose_name_plural = _("impact analyses")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.nonconformity} · {self.instrument.code}"

    @property
    def measurand(self) -> Measurand | None:
        return self.instrument.measurand if self.instrument_id else None

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("An analysis never changes. Make a new one."))

    @property
    def is_ready(self) -> bool:
        return self.affected_data is not None

    def revisions(self) -> "models.QuerySet[Impact]":
        """The case's other analyses of this standard over some of the same days. The latest of them all counts."""
        own = {"instrument": self.instrument_id, "since__lte": self.until, "until__gte": self.since}
        return self.nonconformity.impacts.filter(**own).exclude(pk=self.pk)

    def of_other_cases(self) -> "models.QuerySet[Impact]":
        """Earlier estimates of this standard's error, over some of the same days."""
        own = {"instrument": self.instrument_id, "since__lte": self.until, "until__gte": self.since}
        others = Impact.objects.filter(**own).exclude(nonconformity=self.nonconformity_id)
        return others.exclude(course=self.Course.RECORD).filter(**{"pk__lt": self.pk} if self.pk else {})

    @cached_property
    def displaced(self) -> set[str]:
        """The numbers of the cases whose corrections of this standard give way to this one's."""
        others = self.of_other_cases() if self.earlier_correction == self.Earlier.REPLACES else []
        return {self.nonconformity.number, *(other.nonconformity.number for other in others)}

    @property
    def superseded_by(self) -> "Impact | None":
        return self.revisions().filter(pk__gt=self.pk).last()

    @cached_property
    def by_certificate(self) -> dict[int, Affected]:
        return {one.certificate: one for one in self.affected}

    @cached_property
    def affected(self) -> list[Affected]:
        return msgspec.convert(self.affected_data or [], list[Affected])

    def clean(self) -> None:
        self.instrument.check_is_equipment()
        check_not_future(self.until, "until")
        check_period(self.since, self.until, "until")
        if not self.of_other_cases().exists():
            clear_fields(self, "earlier_correction")
        if self.course == self.Course.RECORD:
            clear_fields(self, "errors_found", "relative", "error_U")
            return
        kind = self.instrument.kind
        if self.relative and kind not in RELATIVE_KINDS:
            raise ValidationError({"relative": gettext("This is only for a resistor or a readout.")})
        if self.errors_found and (self.relative or kind == Kind.RESISTOR):
            raise ValidationError({"errors_found": gettext("Give only the relative error.")})
        if not self.relative:
            require_fields(self, "relative" if kind == Kind.RESISTOR else "errors_found")
        check_errors(self.errors_found, "errors_found")
        if self.relative and Decimal(self.error_U or 0) > Decimal("0.001"):
            raise ValidationError({"error_U": gettext("For a relative error, U is relative too. 1 ppm is 1e-6.")})
