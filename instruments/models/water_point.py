from decimal import Decimal

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from instruments.models.calibration import Calibration
from instruments.models.instrument import Instrument, InstrumentPart
from instruments.models.upkeep import Check
from metrology.fixed_points import FIXED_POINTS
from metrology.rounding import round_significant
from records.errors import Obstacle
from records.fields import DecimalText

_TPW = float(FIXED_POINTS["TPW"])


class WaterPointUpdate(InstrumentPart):
    """A reference's Rtpw or R0, from a check at the water point. It ends with the calibration that it amends."""

    search_fields = ("instrument__code",)

    class State(models.TextChoices):
        ENTERED = "entered", _("Awaiting confirmation")
        CONFIRMED = "confirmed", _("Confirmed")
        WITHDRAWN = "withdrawn", _("Void")

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "water_point_updates", verbose_name=_("instrument"), editable=False
    )
    calibration = models.ForeignKey(
        Calibration, models.PROTECT, "updates", verbose_name=_("calibration"), editable=False
    )
    source = models.ForeignKey(Check, models.PROTECT, "updates", verbose_name=_("check"))
    cell = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("triple-point cell or ice point"))
    resistor = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=_("standard resistor"), null=True, blank=True
    )
    uncertainty_celsius = DecimalText(
        _("uncertainty U of the check (k = 2)"),
        positive=True,
        most="1",
        unit="°C",
        help_text=_("With the cell, the bridge and the resistor. 1 mK is 0.001 °C."),
    )
    measured_on = models.DateField(_("measured on"), editable=False)
    celsius = DecimalText(_("temperature realised"), least="-273.15", most="2000", unit="°C", editable=False)
    measured_ohms = DecimalText(_("measured resistance"), positive=True, most="20000", unit="Ω", editable=False)
    valid_from = models.DateField(_("in force from"), null=True, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.ENTERED)

    class Meta:
        verbose_name = _("water-point update")
        verbose_name_plural = _("water-point updates")
        ordering = ["measured_on", "id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.measured_on.isoformat()}"

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("An update is not edited. Make it void, and enter another."))

    @property
    def ohms(self) -> Decimal:
        return self.ohms_for(self.calibration)

    def ohms_for(self, calibration: Calibration) -> Decimal:
        """R0 is at 0 °C and Rtpw at 0.01 °C. The calibration's own curve leads there from the cell's temperature."""
        curve = calibration.curve_data().curve()
        ratio = curve.ohms(0.0 if calibration.anchor == "R0" else _TPW) / curve.ohms(float(self.celsius))
        return round_significant(float(self.measured_ohms) * ratio, 9)

    @property
    def change_celsius(self) -> float:
        """How much higher the thermometer reads, at the water point, than when it was calibrated."""
        curve, celsius = self.calibration.curve_data().curve(), float(self.celsius)
        return (float(self.measured_ohms) - curve.ohms(celsius)) / curve.ohms_per_kelvin(celsius)

    @transition(state, State.ENTERED, State.CONFIRMED)
    def confirm(self) -> None:
        pass

    @transition(state, [State.ENTERED, State.CONFIRMED], State.WITHDRAWN)
    def withdraw(self) -> None:
        pass
