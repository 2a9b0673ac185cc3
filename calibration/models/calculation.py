"""What was computed, kept with its inputs."""

from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibration.models.job import Job, JobPart
from metrology.budget import Measurement
from metrology.comparison.inputs import Comparison
from metrology.comparison.results import Result
from metrology.messages import Message
from metrology.monte_carlo import Simulation
from records.access import MEMBERS, STAFF
from records.models import Record


class Calculation(JobPart):
    """One evaluation of a job: its inputs as they stood, and the result or the reasons that there is none."""

    job = models.ForeignKey(Job, models.PROTECT, "calculations", editable=False)
    inputs_data = models.JSONField(editable=False)
    inputs_checksum = models.CharField(max_length=64, editable=False)
    result_data = models.JSONField(null=True, blank=True, editable=False)
    problems_data = models.JSONField(default=list, blank=True, editable=False)
    software_version = models.CharField(_("software version"), max_length=50)

    class Meta:
        verbose_name = _("calculation")
        verbose_name_plural = _("calculations")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.job.number

    @cached_property
    def inputs(self) -> Comparison:
        return msgspec.convert(self.inputs_data, Comparison)

    @cached_property
    def result(self) -> Result | None:
        return msgspec.convert(self.result_data, Result) if self.result_data else None

    @cached_property
    def problems(self) -> list[Message]:
        return msgspec.convert(self.problems_data, list[Message])


class MonteCarloCheck(Record):
    """A budget put to the test by JCGM 101: of a job's point, or from the calculator."""

    readers, writers = STAFF, MEMBERS
    search_fields = ("title",)

    title = models.CharField(_("budget"), max_length=300)
    job = models.ForeignKey(Job, models.PROTECT, "checks", verbose_name=_("job"), null=True, blank=True)
    trials = models.PositiveIntegerField(_("trials"))
    seed = models.PositiveIntegerField(_("seed"))
    measurement_data = models.JSONField(editable=False)
    measurement_checksum = models.CharField(max_length=64, editable=False)
    result_data = models.JSONField(null=True, blank=True, editable=False)
    problems_data = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        verbose_name = _("Monte Carlo check")
        verbose_name_plural = _("Monte Carlo checks")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @cached_property
    def measurement(self) -> Measurement:
        return msgspec.convert(self.measurement_data, Measurement)

    @cached_property
    def result(self) -> Simulation | None:
        return msgspec.convert(self.result_data, Simulation) if self.result_data else None

    @cached_property
    def problems(self) -> list[Message]:
        return msgspec.convert(self.problems_data, list[Message])
