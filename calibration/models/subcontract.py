"""A requested item that another laboratory calibrates (ISO/IEC 17025, 7.1.1 c and 7.8.2.1 p)."""

import datetime as dt
from typing import Self

from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from calibration.models.request import REVIEWERS, Offer, Request, RequestItem
from instruments.models import Supplier, SupplierOrder
from metrology.measurands import Measurand
from records.access import STAFF, Actor, holds
from records.errors import Obstacle
from records.fields import DecimalText
from records.models import Attachment, Record


class Subcontract(Record):
    """It has no job, and its certificate is never one of ours. The customer sees it once that is released."""

    readers = Request.readers
    writers = REVIEWERS
    belongs_to = "request_item__request__customer"
    search_fields = ("request_item__item_code", "request_item__request__number", "issuer", "certificate_number")
    MEASURED = ("offered_U",)

    class State(models.TextChoices):
        PLANNED = "planned", _("To be sent")
        SENT = "sent", _("With the subcontractor")
        RETURNED = "returned", _("Certificate to review")
        RELEASED = "released", _("Certificate released")
        CANCELLED = "cancelled", pgettext_lazy("round or request", "Cancelled")

    request_item = models.ForeignKey(RequestItem, models.PROTECT, "subcontracts", verbose_name=_("requested item"))
    supplier = models.ForeignKey(Supplier, models.PROTECT, "subcontracts", verbose_name=_("subcontractor"))
    offered_U = DecimalText(
        _("offered uncertainty"),
        positive=True,
        most="100",
        unit="°C",
        help_text=_("The subcontractor's U. The requested item can give another for a point."),
    )
    grounds = models.CharField(_("grounds, for the laboratory only"), max_length=300, blank=True)

    consent_offer = models.ForeignKey(
        Offer, models.PROTECT, "+", verbose_name=_("consent given with offer"), null=True, blank=True, editable=False
    )
    order = models.OneToOneField(SupplierOrder, models.PROTECT, related_name="+", null=True, blank=True, editable=False)

    issuer = models.CharField(_("calibrated by"), max_length=200, blank=True, editable=False)
    certificate_number = models.CharField(_("certificate number"), max_length=100, blank=True, editable=False)
    calibrated_on = models.DateField(_("calibrated on"), null=True, blank=True, editable=False)
    file = models.ForeignKey(
        Attachment, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True, editable=False
    )
    unfound = models.JSONField(default=list, blank=True, editable=False)  # what the file's text should have, and lacks
    # Blank unless the register had every point in its scope, on the day of the calibration.
    accreditation = models.CharField(_("accreditation"), max_length=200, blank=True, editable=False)
    released_on = models.DateField(_("released on"), null=True, blank=True, editable=False)
    state = FSMField(_("state"), choices=State, default=State.PLANNED)

    class Meta:
        verbose_name = _("subcontracted item")
        verbose_name_plural = _("subcontracted items")
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(self.request_item)

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        records = super().visible_to(user)
        return records if holds(user, STAFF) else records.filter(state=cls.State.RELEASED)

    @property
    def measurand(self) -> Measurand | None:
        return self.request_item.measurand if self.serializable_value("request_item") else None

    @property
    def is_under_way(self) -> bool:
        return self.state in (self.State.SENT, self.State.RETURNED)

    @property
    def sent_on(self) -> dt.date | None:
        return self.order.ordered_on if self.order else None

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.PLANNED:
            return self.request_item.frozen()
        return Obstacle(gettext("Only a subcontract that is still to be sent can change."), self.get_absolute_url())

    @transition(state, State.PLANNED, State.SENT)
    def send(self) -> None:
        pass

    @transition(state, [State.SENT, State.RETURNED], State.RETURNED)
    def take_back(self) -> None:
        pass

    @transition(state, [State.SENT, State.RETURNED], State.PLANNED)
    def reject(self) -> None:
        pass

    @transition(state, State.RETURNED, State.RELEASED)
    def release(self) -> None:
        pass

    @transition(state, State.RELEASED, State.RETURNED)
    def withdraw(self) -> None:
        pass

    @transition(state, State.PLANNED, State.CANCELLED)
    def cancel(self) -> None:
        pass
