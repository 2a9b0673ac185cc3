"""What each act requires of a person, and their training (ISO/IEC 17025, 6.2.2 and 6.2.5)."""

import datetime as dt

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.authorisation import Act, check_person
from laboratory.models.laboratory import check_not_future
from laboratory.models.people import User
from records.access import MANAGERS, STAFF, Role
from records.fields import ChoicesField, LinksField, check_period, clear_fields, require_fields
from records.models import Record

_FEW = [MinValueValidator(1), MaxValueValidator(120)]


class Outcome(models.TextChoices):
    SATISFACTORY = "satisfactory", _("Satisfactory")
    UNSATISFACTORY = "unsatisfactory", _("Unsatisfactory")


def same_procedure(code: str, other: str) -> bool:
    """Blank is every procedure."""
    return not code or not other or code == other


class Requirement(Record):
    readers = STAFF
    writers = MANAGERS
    search_fields = ("title", "procedure_code")

    class Kind(models.TextChoices):
        TRAINING = "training", _("Training or qualification")
        SUPERVISED = "supervised", _("Supervised jobs")
        MONITORING = "monitoring", _("Periodic monitoring")

    title = models.CharField(_("title"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.TRAINING.value)
    acts = ChoicesField(_("acts"), labels=dict(Act.choices))
    procedure_code = models.CharField(_("procedure"), max_length=50, blank=True)
    jobs = models.PositiveSmallIntegerField(
        _("number of jobs"), null=True, blank=True, validators=_FEW, help_text=_("The jobs of one run count as one.")
    )
    months = models.PositiveSmallIntegerField(_("interval, in months"), null=True, blank=True, validators=_FEW)
    is_void = models.BooleanField(_("no longer required"), default=False)

    class Meta:
        verbose_name = _("competence requirement")
        verbose_name_plural = _("competence requirements")
        ordering = ["title", "id"]

    def __str__(self) -> str:
        return self.title

    def needs_reason(self) -> bool:
        return True

    def applies_to(self, act: str, procedure_code: str) -> bool:
        return not self.is_void and act in self.acts and same_procedure(self.procedure_code, procedure_code)

    def clean(self) -> None:
        (require_fields if self.kind == self.Kind.SUPERVISED else clear_fields)(self, "jobs")
        (require_fields if self.kind == self.Kind.MONITORING else clear_fields)(self, "months")
        if self.kind == self.Kind.SUPERVISED and self.acts != [Act.CALIBRATE]:
            text = gettext("Supervised jobs can be required only for “%(act)s”.")
            raise ValidationError({"acts": text % {"act": Act.CALIBRATE.label}})
        if Requirement.objects.all().has_namesake(self, "title"):
            raise ValidationError({"title": gettext("Another requirement has this title.")})


class Training(Record):
    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("title", "person__name", "provider")

    person = models.ForeignKey(User, models.PROTECT, "trainings", verbose_name=_("person"))
    title = models.CharField(_("title"), max_length=200)
    provider = models.CharField(_("trainer or institution"), max_length=200, blank=True)
    completed_on = models.DateField(_("completed on"))
    valid_until = models.DateField(
        _("valid until"), null=True, blank=True, help_text=_("Only for training that must be repeated.")
    )
    outcome = models.CharField(_("result"), max_length=20, choices=Outcome, default=Outcome.SATISFACTORY.value)
    requirements = LinksField(
        _("requirements that it meets"),
        among=Requirement.objects.all,
        blank=True,
        help_text=_("A record of earlier experience can take the place of supervised jobs."),
    )
    acts = ChoicesField(
        _("acts that it prepares for"),
        labels=dict(Act.choices),
        blank=True,
        help_text=_("A later authorisation for one of these cites it."),
    )
    evaluation = models.TextField(_("evaluation of its effectiveness"), max_length=3000, blank=True)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("training record")
        verbose_name_plural = _("training records")
        ordering = ["-completed_on", "-id"]

    def __str__(self) -> str:
        return f"{self.title} · {self.person.name}"

    def needs_reason(self) -> bool:
        return True

    @property
    def last_day(self) -> dt.date:
        return self.valid_until or dt.date.max

    def clean(self) -> None:
        check_person(self, self.person)
        check_not_future(self.completed_on, "completed_on")
        check_period(self.completed_on, self.valid_until, "valid_until")
        if Requirement.objects.filter(pk__in=self.requirements, kind=Requirement.Kind.MONITORING).exists():
            raise ValidationError({"requirements": gettext("Training cannot take the place of monitoring.")})
