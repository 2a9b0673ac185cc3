from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibration.models.job import Job, JobPart
from laboratory.models import User
from metrology.messages import Message


class Consultation(JobPart):
    """The contact with the customer about a result that is not what they expect, and what was decided (7.1.5)."""

    class Decision(models.TextChoices):
        ISSUE = "issue", _("Issue the certificate as it is")
        REPEAT = "repeat", _("Do not issue it: repeat or cancel the work")

    job = models.ForeignKey(Job, models.PROTECT, "consultations", editable=False)
    reservations_data = models.JSONField(editable=False)  # what was put to the customer
    contact = models.CharField(_("person consulted"), max_length=200)
    contacted_on = models.DateField(_("date of the contact"))
    summary = models.TextField(_("summary of the consultation"), max_length=2000)
    decision = models.CharField(_("decision"), max_length=10, choices=Decision)
    recorded_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)

    class Meta:
        verbose_name = _("consultation")
        verbose_name_plural = _("consultations")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.contact

    @cached_property
    def reservations(self) -> list[Message]:
        return msgspec.convert(self.reservations_data, list[Message])
