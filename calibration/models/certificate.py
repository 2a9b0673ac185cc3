from functools import cached_property
from typing import Self

import msgspec
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.content import Content, Difference, WithdrawalContent
from calibration.models.job import Job
from instruments.models import Calibration, Instrument
from laboratory.models import Organisation, User
from records.access import STAFF, Actor, Role, holds
from records.errors import Obstacle
from records.models import Attachment, Printed, Record


class Certificate(Printed):
    """Prints only from `content_data`, its own copy of everything. The links are for finding it."""

    readers = STAFF | {Role.CUSTOMER}
    belongs_to = "customer"
    writers = frozenset({Role.SIGNATORY, Role.QUALITY})
    is_numerous = True
    search_fields = (
        "number",
        "item_code",
        "item_serial_number",
        "customer__name",
        "job__customer_reference",
        "job__number",
        "job__request_item__request__number",
        "job__request_item__request__offers__number",
        "withdrawal__number",
    )

    class State(models.TextChoices):
        VALID = "valid", _("Valid")
        REPLACED = "replaced", _("Replaced")
        WITHDRAWN = "withdrawn", pgettext_lazy("certificate", "Withdrawn")

    number = models.CharField(_("number"), max_length=60, unique=True)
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
    dcc = models.ForeignKey(Attachment, models.PROTECT, "+", null=True, blank=True, editable=False)
    token = models.CharField(max_length=32, unique=True, editable=False)  # of its public page
    replaced_by = models.OneToOneField(
        "self", models.PROTECT, related_name="replaced", verbose_name=_("replaced by"), null=True, blank=True
    )
    ended_on = models.DateField(_("no longer valid since"), null=True, blank=True)
    # It was replaced by one for another customer. Then neither of the two may see it.
    is_misaddressed = models.BooleanField(_("issued to the wrong customer"), default=False)
    state = FSMField(_("state"), choices=State, default=State.VALID, db_index=True)

    class Meta:
        verbose_name = _("certificate")
        verbose_name_plural = _("certificates")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        visible = super().visible_to(user)
        return visible if holds(user, STAFF) else visible.filter(is_misaddressed=False)

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("An issued certificate never changes."))

    @cached_property
    def content(self) -> Content:
        return msgspec.convert(self.content_data, Content)

    @transition(state, [State.VALID, State.WITHDRAWN], State.REPLACED)
    def replace(self) -> None:
        pass

    @transition(state, State.VALID, State.WITHDRAWN)
    def withdraw(self) -> None:
        pass


class Withdrawal(Printed):
    """The document that withdraws a certificate (ISO/IEC 17025, 7.8.8)."""

    readers, writers = Certificate.readers, Certificate.writers
    belongs_to = "certificate__customer"
    search_fields = ("number", "certificate__number")

    number = models.CharField(_("number"), max_length=50, unique=True)
    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="withdrawal", editable=False)
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("notice of withdrawal")
        verbose_name_plural = _("notices of withdrawal")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        visible = super().visible_to(user)
        return visible if holds(user, STAFF) else visible.filter(certificate__is_misaddressed=False)

    def part_of(self) -> Certificate:
        return self.certificate

    @cached_property
    def content(self) -> WithdrawalContent:
        return msgspec.convert(self.content_data, WithdrawalContent)


class Recomputation(Record):
    """A certificate computed again from its frozen inputs."""

    readers = STAFF

    certificate = models.ForeignKey(Certificate, models.PROTECT, "recomputations", editable=False)
    run_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    software_version = models.CharField(_("software version"), max_length=50)
    figures = models.PositiveIntegerField(_("figures compared"))
    differences_data = models.JSONField(default=list, editable=False)

    class Meta:
        verbose_name = _("recomputation")
        verbose_name_plural = _("recomputations")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.certificate.number

    def part_of(self) -> Certificate:
        return self.certificate

    @cached_property
    def differences(self) -> list[Difference]:
        return msgspec.convert(self.differences_data, list[Difference])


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
