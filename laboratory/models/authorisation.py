import datetime as dt

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.people import User
from records.access import MANAGERS, MEMBERS, STAFF
from records.fields import ChoicesField, check_period
from records.models import Record


class Act(models.TextChoices):
    CONTRACTS = "contracts", _("Review contracts")
    CALIBRATE = "calibrate", _("Calibrate and test")
    CONFORMITY = "conformity", _("State conformity")
    APPROVE = "approve", _("Approve results")
    EQUIPMENT = "equipment", _("Confirm equipment")
    METHODS = "methods", _("Approve procedures")
    ROUNDS = "rounds", _("Authorise intercomparisons")


def check_person(record: Record, person: User) -> None:
    """For a record about one of the staff, in its field `person`."""
    if record.pk and not type(record).objects.filter(models.Q(pk=record.pk, person=person)).exists():
        raise ValidationError({"person": gettext("This record cannot pass to another person.")})
    if not record.pk and MEMBERS.isdisjoint(person.roles):
        raise ValidationError({"person": gettext("Choose one of the laboratory's staff.")})


class Authorisation(Record):
    """What a person has been found competent to do, and when (ISO/IEC 17025, 6.2.6). A role alone is not enough."""

    readers = STAFF
    writers = MANAGERS
    search_fields = ("person__name", "procedure_code", "evidence")

    person = models.ForeignKey(User, models.PROTECT, "authorisations", verbose_name=_("person"))
    acts = ChoicesField(_("authorised to"), labels=dict(Act.choices))
    # By code, so that it carries over to the procedure's next revision. Blank is every procedure.
    procedure_code = models.CharField(_("procedure"), max_length=50, blank=True)
    valid_from = models.DateField(_("valid from"))
    valid_until = models.DateField(_("valid until"), null=True, blank=True, help_text=_("Set this to end it."))
    evidence = models.TextField(
        _("evidence of competence"),
        max_length=3000,
        help_text=_("Training, supervised work, intercomparisons. Files can be attached once this is saved."),
    )
    granted_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("granted by"), editable=False)

    class Meta:
        verbose_name = _("authorisation")
        verbose_name_plural = _("authorisations")
        ordering = ["-valid_from", "-id"]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.person.name, self.procedure_code, self.valid_from.isoformat()]))

    def needs_reason(self) -> bool:
        return True

    @property
    def is_self_granted(self) -> bool:
        return self.granted_by_id == self.person_id

    def reaches_beyond(self, other: "Authorisation") -> bool:
        """In its acts, its procedure or its dates."""
        return (
            not set(self.acts) <= set(other.acts)
            or other.procedure_code not in ("", self.procedure_code)
            or self.valid_from < other.valid_from
            or (self.valid_until or dt.date.max) > (other.valid_until or dt.date.max)
        )

    def holds_on(self, day: dt.date) -> bool:
        return self.valid_from <= day <= (self.valid_until or day)

    def covers(self, act: str, procedure_code: str) -> bool:
        """An act that follows no procedure is covered whichever one is named here."""
        return act in self.acts and (not procedure_code or self.procedure_code in ("", procedure_code))

    def clean(self) -> None:
        check_period(self.valid_from, self.valid_until, "valid_until")
        if MEMBERS.isdisjoint(self.person.roles) and self.person.roles:
            raise ValidationError({"person": gettext("Only the laboratory's staff can be authorised.")})
        if self.pk and not self.person.authorisations.filter(pk=self.pk).exists():
            raise ValidationError({"person": gettext("An authorisation cannot pass to another person.")})
