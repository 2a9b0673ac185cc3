"""What complaints, nonconforming work, actions and risks have in common."""

import datetime as dt
from collections.abc import Callable
from typing import Any, ClassVar, Self

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.models import User
from proficiency.models import Round
from records.access import MEMBERS, STAFF, Actor, Role, holds
from records.errors import Obstacle
from records.fields import RowsField
from records.model_fields import field_of
from records.models import Record
from records.services.editing import R

HANDLERS = MEMBERS - {Role.TECHNICIAN, Role.AUDITOR}

# The kinds of record from which a case can arise. A higher app adds its own.
source_types = {
    "complaints.complaint",
    "complaints.nonconformity",
    "complaints.action",
    "complaints.risk",
    "calibration.certificate",
    "calibration.excursionevaluation",
    "calibration.job",
    "instruments.calibration",
    "instruments.check",
    "proficiency.externalround",
    "proficiency.participant",
}


def day_field(label: StrOrPromise) -> "models.DateField[dt.date | None, dt.date | None]":
    """One that only a step sets."""
    return models.DateField(label, null=True, blank=True)


def with_visible(user: Actor, records: models.QuerySet[R], *links: str) -> models.QuerySet[R]:
    """Those whose links are empty, or lead to records that the person may see."""
    for name in links:
        linked = field_of(records.model, name).related_model
        assert isinstance(linked, type) and issubclass(linked, Record)
        visible = linked.visible_to(user)
        if visible.query.where:
            records = records.filter(Q((name, None)) | Exists(visible.filter(pk=OuterRef(name))))
    return records


class Case(Record):
    readers = STAFF
    writers = MEMBERS
    search_fields: ClassVar[tuple[str, ...]] = ("number", "title", "description")
    prefix: ClassVar[str]
    hidden_with: ClassVar[tuple[str, ...]] = ("round",)  # from staff who may not see what these links lead to
    owner_roles: ClassVar[frozenset[Role]] = HANDLERS

    # Each kind declares these two fields in its own way.
    state: Any
    due_on: Any
    get_state_display: Callable[[], str]

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    title = models.CharField(_("subject"), max_length=200)
    description = models.TextField(_("description"), max_length=6000)
    owner = models.ForeignKey(
        User,
        models.PROTECT,
        "+",
        verbose_name=_("person in charge"),
        blank=True,
        help_text=_("If blank, the quality manager."),
    )
    closed_on = day_field(_("closed on"))

    class Meta:
        abstract = True
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        records = super().visible_to(user)
        return with_visible(user, records, *cls.hidden_with) if holds(user, STAFF) else records

    def is_visible_to(self, user: Actor) -> bool:
        return self.visible_to(user).filter(pk=self.pk).exists()

    def frozen(self) -> Obstacle | None:
        return Obstacle(gettext("It is closed, and can no longer change.")) if self.closed_on else None

    def check_deadline(self, name: str, start: dt.date) -> None:
        if (day := getattr(self, name)) and not start <= day <= start + dt.timedelta(3660):
            text = gettext("Give a date from %(day)s to ten years later.") % {"day": date_format(start)}
            raise ValidationError({name: text})


class Sourced(Case):
    """May arise from another record, and then stays as confidential as that record's round."""

    source_type = models.CharField(max_length=100, blank=True, help_text="Such as complaints.complaint.")
    source_id = models.BigIntegerField(null=True, blank=True)
    round = models.ForeignKey(Round, models.PROTECT, "+", null=True, blank=True, editable=False)
    due_on = models.DateField(_("due on"), blank=True, db_index=True, help_text=_("If blank, in a month."))

    class Meta(Case.Meta):
        abstract = True
        indexes = [models.Index(fields=["source_type", "source_id"])]

    @classmethod
    def arising_from(cls, *sources: Record) -> models.QuerySet[Self]:
        own = [Q(source_type=source._meta.label_lower, source_id=source.pk) for source in sources]
        records: models.QuerySet[Any] = cls._default_manager.filter(Q(Q(pk=None), *own, _connector=Q.OR))
        return records

    def source_for(self, user: Actor | None) -> Any:
        """If there is one that the person may see."""
        if self.source_type not in source_types or not 0 < (self.source_id or 0) < 2**63:
            return None
        model = apps.get_model(self.source_type)
        return (model.visible_to(user) if user else model.objects).filter(pk=self.source_id).first()


BRANCHES = {
    "people": _("People"),
    "method": _("Method"),
    "equipment": _("Equipment"),
    "item": _("Item"),
    "environment": _("Environment"),
    "management": _("Management"),
}


class Analysed(models.Model):
    """Has a person's analysis of the cause."""

    ANALYSIS = ("whys", "branches", "root_cause")

    whys = RowsField(
        _("five whys"),
        columns={"because": models.CharField(_("because"), max_length=300)},
        help_text=_("Ask why it happened, then why that happened, until the answer is something you can change."),
    )
    branches = RowsField(
        _("cause-and-effect diagram"),
        columns={
            "branch": models.CharField(_("branch"), max_length=20, choices=BRANCHES),
            "cause": models.CharField(_("possible cause"), max_length=201),
        },
    )
    root_cause = models.TextField(_("root cause"), max_length=2000, blank=True)

    class Meta:
        abstract = True

    @property
    def is_analysed(self) -> bool:
        return bool(self.root_cause and (self.whys or self.branches))
