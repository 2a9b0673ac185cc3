from functools import cached_property
from typing import Self

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audits.content import Station, Walk
from audits.models.audit import AUDITORS, Audit
from calibration.models import Certificate
from complaints.models.case import with_visible
from laboratory.models import User
from proficiency.models import Participant, Round
from records.access import STAFF, Actor
from records.errors import Obstacle
from records.fields import check_period
from records.models import Printed, Record
from ui.evidence import STANDINGS


def _audit_field(name: str) -> "models.ForeignKey[Audit | None, Audit | None]":
    return models.ForeignKey(Audit, models.PROTECT, name, verbose_name=_("as part of the audit"), null=True, blank=True)


class Sample(Record):
    """A random draw that anyone can repeat from its seed."""

    readers, writers = STAFF, AUDITORS
    search_fields = ("seed",)

    class Population(models.TextChoices):
        CERTIFICATES = "certificates", _("Certificates")
        ROUNDS = "rounds", _("Rounds with a final report")

    population = models.CharField(_("population"), max_length=20, choices=Population, default=Population.CERTIFICATES)
    since = models.DateField(_("issued from"))
    until = models.DateField(_("issued until"))
    size = models.PositiveSmallIntegerField(
        _("sample size"), default=3, validators=[MinValueValidator(1), MaxValueValidator(50)]
    )
    seed = models.CharField(
        _("seed"), max_length=50, blank=True, help_text=_("The same seed gives the same draw. If blank, a random one.")
    )
    audit = _audit_field("samples")
    drawn_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("drawn by"), editable=False)
    candidates = models.PositiveIntegerField(_("population size"), default=0, editable=False)
    passed_over = models.PositiveIntegerField(_("passed over as the auditor's own work"), default=0, editable=False)
    drawn = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        verbose_name = _("sample")
        verbose_name_plural = _("samples")
        ordering = ["-id"]

    def __str__(self) -> str:
        return gettext("Sample “%(seed)s”") % {"seed": self.seed}

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("A draw never changes."))

    def clean(self) -> None:
        check_period(self.since, self.until, "until")


class VerticalAudit(Printed):
    """One walk through the records of a certificate or a round. It shows only `content_data`."""

    readers, writers = STAFF, AUDITORS
    search_fields = ("number", "subject")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, "vertical_audits", verbose_name=_("certificate"), null=True, blank=True
    )
    round = models.ForeignKey(Round, models.PROTECT, "vertical_audits", verbose_name=_("round"), null=True, blank=True)
    participant = models.ForeignKey(
        Participant,
        models.PROTECT,
        "vertical_audits",
        verbose_name=_("participant"),
        null=True,
        blank=True,
        help_text=_("To walk backwards from its result."),
    )
    audit = _audit_field("vertical_audits")
    sample = models.ForeignKey(Sample, models.PROTECT, "vertical_audits", null=True, blank=True, editable=False)
    subject = models.CharField(_("audited"), max_length=100, editable=False)
    walked_on = models.DateField(_("date"), editable=False)
    auditor = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("auditor"), editable=False)
    standing = models.CharField(
        _("result"),
        max_length=20,
        choices={key.value: label for key, (label, _tone) in STANDINGS.items()},
        editable=False,
    )
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("vertical audit")
        verbose_name_plural = _("vertical audits")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        return with_visible(user, super().visible_to(user), "certificate", "round")

    def frozen(self) -> Obstacle:
        return Obstacle(gettext("Its result never changes. Run another vertical audit for a new one."))

    @cached_property
    def content(self) -> Walk:
        return msgspec.convert(self.content_data, Walk)

    def station(self, key: str) -> Station | None:
        return next((station for station in self.content.stations if station.key == key), None)


class Judgement(Record):
    """The auditor accepts a step that the records could not settle. It is read through its vertical audit."""

    vertical_audit = models.ForeignKey(VerticalAudit, models.PROTECT, "judgements", editable=False)
    step = models.CharField(max_length=30, editable=False)
    grounds = models.TextField(_("reason"), max_length=2000)
    auditor = models.ForeignKey(User, models.PROTECT, "+", editable=False)

    class Meta:
        verbose_name = _("judgement")
        verbose_name_plural = _("judgements")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.vertical_audit.number

    def part_of(self) -> VerticalAudit:
        return self.vertical_audit
