"""Undertakings, and conflicts of interest (ISO/IEC 17025, 4.1 and 4.2)."""

import datetime as dt

from dateutil.relativedelta import relativedelta
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.authorisation import check_person
from laboratory.models.documents import Document
from laboratory.models.people import Organisation, User
from records.access import MEMBERS, STAFF
from records.errors import Obstacle
from records.fields import LinksField, check_period
from records.models import Record


class Undertaking(Record):
    """Of impartiality and confidentiality, in the words that the person signed."""

    readers = STAFF
    writers = MEMBERS
    search_fields = ("person__name",)

    person = models.ForeignKey(User, models.PROTECT, "undertakings", verbose_name=_("person"), editable=False)
    wording = models.TextField(_("text"), editable=False)
    documents = LinksField(
        _("documents"),
        among=lambda: Document.objects.filter(category=Document.Category.UNDERTAKING),
        blank=True,
        editable=False,
    )
    signed_on = models.DateField(_("signed on"), editable=False)

    class Meta:
        verbose_name = _("undertaking")
        verbose_name_plural = _("undertakings")
        ordering = ["-signed_on", "-id"]

    def __str__(self) -> str:
        return f"{self.person.name} · {self.signed_on.isoformat()}"

    @property
    def renew_by(self) -> dt.date:
        return self.signed_on + relativedelta(years=1)

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("A signed undertaking does not change."), self.get_absolute_url())


class Conflict(Record):
    """A relationship between one of the staff and a customer that could sway their work."""

    readers = STAFF
    writers = MEMBERS
    search_fields = ("person__name", "customer__name", "description")

    person = models.ForeignKey(User, models.PROTECT, "conflicts", verbose_name=_("person"), blank=True)
    customer = models.ForeignKey(Organisation, models.PROTECT, "conflicts", verbose_name=_("customer"))
    description = models.TextField(
        _("nature of the conflict"), max_length=2000, help_text=_("All of the staff can read it.")
    )
    valid_from = models.DateField(_("since"), blank=True, help_text=_("When the relationship began."))
    valid_until = models.DateField(_("ended on"), null=True, blank=True)
    safeguards = models.TextField(_("safeguards"), max_length=2000, blank=True, editable=False)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("conflict of interest")
        verbose_name_plural = _("conflicts of interest")
        ordering = ["-valid_from", "-id"]

    def __str__(self) -> str:
        return f"{self.person.name} · {self.customer.name}"

    def needs_reason(self) -> bool:
        return True

    def clean(self) -> None:
        check_person(self, self.person)
        check_period(self.valid_from, self.valid_until, "valid_until")
