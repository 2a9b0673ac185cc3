"""A job's readings."""

from decimal import Decimal
from itertools import zip_longest

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibration.models.job import Job, JobPart, current_field
from instruments.kinds import every
from metrology.comparison.inputs import Step
from metrology.measurands import TEMPERATURE, Measurand
from records.access import STAFF
from records.fields import DecimalText, DetailsField, celsius_field
from records.localisation import figure
from records.models import Attachment, Record

STEPS = {
    Step.ZERO_INITIAL.value: _("First zero point"),
    Step.SELF_HEATING.value: _("Self-heating"),
    Step.POINT.value: _("Point"),
    Step.HYSTERESIS.value: _("Hysteresis, on the way down"),
    Step.ZERO_FINAL.value: _("Repeated at the end"),
    Step.WATER.value: _("Water point after it"),
    Step.AIR.value: _("Temperature alone"),
}


AS_FOUND, AS_LEFT = "as-found", "as-left"
PHASES = {AS_FOUND: _("As found"), AS_LEFT: _("As left")}
READING = DecimalText(_("reading"), least="-1e5", most="1e8", usual=("-300", "50000"), blank=True)


_FURTHER = "channel_"
HUMIDITY_ROLE = "humidity_reference"


def channel_role(channel_id: int | str) -> str:
    return f"{_FURTHER}{channel_id}"


def position_role(number: int) -> str:
    """The reference position's readings are the reference's."""
    return channel_role(f"p{number}") if number else "reference_1"


def is_own_role(role: str) -> bool:
    """Whether the job's own series hold that column, and not those of another job of its run."""
    return role in Series.COLUMNS or role.startswith(_FURTHER)


class Series(JobPart):
    """Readings taken in one steady state, as typed. Equal positions in the lists were read together."""

    CHANNELS = ("reference_1", "reference_2", "item")
    COLUMNS = (*CHANNELS, HUMIDITY_ROLE)  # that are fields

    job = models.ForeignKey(Job, models.PROTECT, "series", editable=False)
    phase = models.CharField(_("as found or as left"), max_length=10, choices=PHASES, default=AS_FOUND)
    step = models.CharField(_("step"), max_length=20, choices=STEPS, default=Step.POINT.value)
    nominal = celsius_field(_("nominal temperature"))
    current_mA = current_field(_("measuring current"))
    times = models.JSONField(_("times"), default=list, blank=True)
    reference_1 = models.JSONField(_("reference thermometer"), default=list, blank=True)
    reference_2 = models.JSONField(_("second reference thermometer"), default=list, blank=True)
    humidity_reference = models.JSONField(_("humidity reference"), default=list, blank=True)
    item = models.JSONField(_("item"), default=list, blank=True)
    # The readings of the item's further channels, by their ids; `item` has its first's. Or those of further positions.
    channels = models.JSONField(_("further channels"), default=dict, blank=True)
    details = DetailsField(_("details"), columns=every(lambda kind: kind.series_details))
    excluded = models.JSONField(_("reasons for excluding rows"), default=list, blank=True)
    source = models.ForeignKey(Attachment, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True)
    # Whoever last gave it readings. Where this is empty, its history says.
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("entered by"), null=True, blank=True
    )

    class Meta:
        verbose_name = _("series of readings")
        verbose_name_plural = _("readings")
        ordering = ["id"]

    def __str__(self) -> str:
        point = f"{figure(self.nominal)} {self.measurand.symbol}"
        step = "" if self.step == Step.POINT else STEPS[self.step]
        return " · ".join(str(part) for part in (point, step, self.phase == AS_LEFT and PHASES[AS_LEFT]) if part)

    @property
    def measurand(self) -> Measurand:
        """Of its nominal."""
        return self.job.measurand if self.serializable_value("job") and self.step != Step.AIR else TEMPERATURE

    @property
    def key(self) -> tuple[str, str, Decimal]:
        return self.phase, self.step, self.celsius

    @property
    def celsius(self) -> Decimal:
        return Decimal(self.nominal)

    def counted(self, channel: str) -> tuple[str | None, ...]:
        """The channel's readings, with None in the rows that are excluded."""
        return tuple(None if why else text for text, why in zip_longest(self.column(channel), self.excluded))

    def column(self, role: str) -> list[str | None]:
        """One of `COLUMNS`, or a `channel_role`."""
        own: list[str | None] = (
            getattr(self, role) if role in self.COLUMNS else self.channels.get(role.removeprefix(_FURTHER), [])
        )
        return own

    @property
    def row_count(self) -> int:
        return len(self.item or next(iter(self.channels.values()), ()))

    @property
    def excluded_count(self) -> int:
        return sum(map(bool, self.excluded))


class ImportLayout(Record):
    """How a table with these columns was last mapped."""

    readers = STAFF

    columns_checksum = models.CharField(max_length=64, unique=True)
    # By field of a series. A reference is `instrument:<id>`, as it may be first in one job and second in the next.
    columns = models.JSONField()
    dates = models.CharField(max_length=3, blank=True)

    def __str__(self) -> str:
        return ", ".join(sorted(self.columns.values()))
