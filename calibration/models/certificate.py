from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Content
from calibration.models.job import Job
from instruments.models import Calibration, Instrument
from laboratory.models import Organisation
from records.access import STAFF, Role
from records.errors import Obstacle
from records.models import Printed, Record


class Certificate(Printed):
    """Prints only from `content_data`, its own copy of everything. The links are for finding it."""

    readers = STAFF | {Role.CUSTOMER}
    belongs_to = "customer"
    writers = frozenset({Role.SIGNATORY, Role.QUALITY})
    search_fields = ("number", "item_code", "item_serial_number", "customer__name", "job__customer_reference")

    number = models.CharField(_("number"), max_length=50, unique=True)
    issued_on = models.DateField(_("issued on"), db_index=True)
    job = models.ForeignKey(Job, models.PROTECT, "certificates", verbose_name=_("job"))
    item = models.ForeignKey(Instrument, models.PROTECT, "certificates", verbose_name=_("item"))
    # As printed. The item may since have passed to another customer, whose names for it are its own.
    item_code = models.CharField(_("item"), max_length=50)
    item_serial_number = models.CharField(_("serial number"), max_length=100, blank=True)
    customer = models.ForeignKey(
        Organisation, models.PROTECT, "certificates", verbose_name=_("customer"), null=True, blank=True
    )
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("certificate")
        verbose_name_plural = _("certificates")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("An issued certificate never changes."))

    @cached_property
    def content(self) -> Content:
        return msgspec.convert(self.content_data, Content)


class StandardUsed(Record):
    """Says that a certificate leans on a calibration, so that each can be found from the other."""

    readers = STAFF

    certificate = models.ForeignKey(Certificate, models.PROTECT, "standards", editable=False)
    calibration = models.ForeignKey(Calibration, models.PROTECT, "uses", verbose_name=_("calibration"))
    # Our own certificate behind that calibration, if the standard is a working standard.
    source = models.ForeignKey(Certificate, models.PROTECT, "dependants", null=True, blank=True, editable=False)

    class Meta:
        verbose_name = _("standard used")
        verbose_name_plural = _("standards used")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.calibration)

    def part_of(self) -> Certificate:
        return self.certificate
