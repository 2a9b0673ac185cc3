from functools import cached_property
from typing import Self

import msgspec
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from complaints.content import LetterContent
from complaints.models.case import HANDLERS
from complaints.models.complaint import Complaint
from complaints.models.nonconformity import Nonconformity
from laboratory.models import Organisation
from records.access import OUTSIDERS, STAFF, Actor, Role, holds
from records.models import Printed, Record


class Letter(Printed):
    """To a complainant, or to a customer whose results nonconforming work has affected."""

    readers = STAFF | OUTSIDERS
    writers = HANDLERS
    belongs_to = "organisation"
    search_fields = ("number", "organisation__name", "complaint__number", "nonconformity__number")

    class Kind(models.TextChoices):
        ACKNOWLEDGEMENT = "acknowledgement", _("Acknowledgement")
        PROGRESS = "progress", _("Progress report")
        OUTCOME = "outcome", _("Outcome")
        CLOSURE = "closure", _("Notice of closure")
        RESULTS = "results", _("Notice of affected results")

    class Delivery(models.TextChoices):
        PORTAL = "portal", _("In the portal")
        EMAIL = "email", _("By e-mail")
        POST = "post", _("Print and send it")

    number = models.CharField(_("number"), max_length=50, unique=True)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    written_on = models.DateField(_("date"))
    complaint = models.ForeignKey(Complaint, models.PROTECT, "letters", null=True, blank=True, editable=False)
    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, "letters", null=True, blank=True, editable=False)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, "+", verbose_name=_("organisation"), null=True, blank=True
    )
    delivery = models.CharField(_("delivery"), max_length=10, choices=Delivery)
    emailed_at = models.DateTimeField(_("e-mailed"), null=True, blank=True)
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("letter")
        verbose_name_plural = _("letters")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return self.url("detail")

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        seen = Q(complaint__in=Complaint.visible_to(user)) | Q(nonconformity__in=Nonconformity.visible_to(user))
        if holds(user, frozenset({Role.CUSTOMER})):
            seen |= Q(complaint=None)
        return super().visible_to(user).filter(seen)

    def part_of(self) -> Record | None:
        return self.complaint or self.nonconformity

    @cached_property
    def content(self) -> LetterContent:
        return msgspec.convert(self.content_data, LetterContent)
