from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models.instrument import ITEMS, Instrument, InstrumentPart
from laboratory.models import Organisation, check_not_future
from records.fields import DecimalText, RowsField, celsius_field, check_once_each, require_fields

POINT_COLUMNS = {
    "nominal": celsius_field(_("nominal temperature")),
    "error": DecimalText(_("error (indication − reference)"), least="-100", most="100", unit="°C"),
    "U": DecimalText("U", positive=True, most="100", unit="°C"),
}


class PastResult(InstrumentPart):
    """A thermometer's results from before this system, or from elsewhere. They are history, and no job uses them."""

    search_fields = ("certificate_number", "instrument__code")
    MEASURED = ("points",)

    instrument = models.ForeignKey(Instrument, models.PROTECT, "past_results", verbose_name=_("instrument"))
    # Whose it was when this was entered. A later owner is not shown it.
    customer = models.ForeignKey(Organisation, models.PROTECT, "+", null=True, blank=True, editable=False)
    calibrated_on = models.DateField(_("calibrated on"))
    issuer = models.CharField(_("calibrated by"), max_length=200, blank=True)
    certificate_number = models.CharField(_("certificate number"), max_length=100, blank=True)
    points = RowsField(_("points"), columns=POINT_COLUMNS, help_text=_("If you have corrections, change their sign."))
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("past result")
        verbose_name_plural = _("past results")
        ordering = ["-calibrated_on", "-id"]

    def __str__(self) -> str:
        return f"{self.instrument.code} · {self.calibrated_on.isoformat()}"

    def clean(self) -> None:
        super().clean()
        if self.instrument.kind not in ITEMS:
            raise ValidationError({"instrument": gettext("Only a thermometer has past results.")})
        if self.pk is None:
            self.customer = self.instrument.owner
        require_fields(self, "points")
        check_not_future(self.calibrated_on, "calibrated_on")
        check_once_each([row["nominal"] for row in self.points], "points")
        same_day = self.instrument.past_results.filter(calibrated_on=self.calibrated_on, is_void=False)
        if not self.is_void and same_day.exclude(pk=self.pk).exists():
            raise ValidationError({"calibrated_on": gettext("The instrument already has a calibration of this date.")})
