from django.core.exceptions import ValidationError
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from instruments.models import Instrument, Kind
from instruments.models.instrument import THERMOMETERS
from instruments.models.supplier import NamesSupplier
from laboratory.models import check_not_future
from metrology.measurands import HUMIDITY, Measurand
from proficiency.models.figures import check_points, figures_field
from proficiency.models.round import OfRound, Round
from records.errors import Obstacle
from records.fields import DecimalText, RowsField, require_fields
from records.measured import said_of


def ice_reading_field(blank: bool = False) -> DecimalText:
    return DecimalText(_("reading at the ice point"), least="-100", most="100", unit="°C", blank=blank)


def travelling_kinds(measurand: Measurand) -> tuple[Kind, ...]:
    return (Kind.HYGROMETER,) if measurand is HUMIDITY else THERMOMETERS


class Standard(OfRound):
    """A thermometer as a round's travelling standard, or as a candidate."""

    MEASURED = ("instrument", "characterisation")

    round = models.ForeignKey(Round, models.PROTECT, "standards", verbose_name=_("round"))
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("thermometer"))
    characterisation = RowsField(
        _("characterisation"),
        columns={
            "treatment": models.CharField(_("after"), max_length=250, blank=True),
            "reading": ice_reading_field(),
        },
        help_text=_(
            "At least three readings at the ice point: as it is, and after cycles over the range or a journey."
        ),
    )
    notes = models.TextField(_("notes"), max_length=2000, blank=True)
    accepted_on = models.DateField(_("accepted on"), null=True, blank=True)

    class Meta:
        verbose_name = _("travelling standard")
        verbose_name_plural = _("travelling standards")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.instrument.code

    def part_of(self) -> Round:
        return self.round

    def get_absolute_url(self) -> str:
        return self.round.url("standard")

    def clean(self) -> None:
        if self.instrument.owner_id or self.instrument.kind not in travelling_kinds(self.round.measurand):
            text = _("Choose a thermometer among the laboratory's own equipment.")
            raise ValidationError({"instrument": said_of(self.round.measurand, text)})
        if Standard.objects.filter(round=self.round, instrument=self.instrument).exclude(pk=self.pk).exists():
            raise ValidationError({"instrument": gettext("The round already has this instrument.")})

    def frozen(self) -> Obstacle | None:
        return (
            Obstacle(gettext("The characterisation of an accepted standard never changes."))
            if self.accepted_on
            else None
        )


class Reference(NamesSupplier, OfRound):
    """A calibration of the travelling standard by the reference laboratory, in the round's sign convention."""

    WHO = "laboratory"
    MEASURED = ("results",)

    round = models.ForeignKey(Round, models.PROTECT, "references", verbose_name=_("round"))
    standard = models.ForeignKey(Standard, models.PROTECT, "references", verbose_name=_("travelling standard"))
    certificate = models.ForeignKey(
        Certificate,
        models.PROTECT,
        "+",
        verbose_name=_("our own certificate"),
        null=True,
        blank=True,
        help_text=_("Its date and figures are taken over. Leave blank for another laboratory's."),
    )
    laboratory = models.CharField(_("measured by"), max_length=200, blank=True)
    certificate_number = models.CharField(_("certificate number"), max_length=100, blank=True)
    measured_on = models.DateField(_("measured on"), null=True, blank=True)
    results = figures_field()
    is_void = models.BooleanField(_("entered by mistake"), default=False)

    class Meta:
        verbose_name = _("reference measurement")
        verbose_name_plural = _("reference measurements")
        ordering = ["measured_on", "id"]

    def __str__(self) -> str:
        return f"{self.standard} · {date_format(self.measured_on) if self.measured_on else ''}"

    def part_of(self) -> Round:
        return self.round

    def get_absolute_url(self) -> str:
        return self.round.url("standard")

    def clean(self) -> None:
        if self.certificate_id:
            self.supplier = None
        require_fields(self, "laboratory", "certificate_number", "measured_on", "results")
        assert self.measured_on
        check_not_future(self.measured_on, "measured_on")
        check_points(self.results, self.round, "results")
        at_home = self.standard.handovers.filter(participant=None)
        last = at_home.filter(day__lt=self.measured_on).last()
        if not self.is_void and last and not last.is_arrival and not at_home.filter(day=self.measured_on).exists():
            text = gettext("On that day the standard was away from the reference laboratory. Record its return first.")
            raise ValidationError(text)
        same_day = self.standard.references.filter(measured_on=self.measured_on, is_void=False).exclude(pk=self.pk)
        if not self.is_void and same_day.exists():
            raise ValidationError(gettext("The standard already has a reference measurement on that day."))

    def needs_reason(self) -> bool:
        return True
