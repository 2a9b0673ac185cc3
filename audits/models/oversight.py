from dataclasses import dataclass
from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from audits.content import Inputs
from laboratory.models import check_not_future, today
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.fields import RowsField, check_period
from records.models import Printed, Record


@dataclass(frozen=True)
class Topic:
    title: StrOrPromise
    is_from_records: bool = True  # or else it needs minutes, whatever figures it has


# The inputs of ISO/IEC 17025, 8.9.2, then the outputs of 8.9.3.
TOPICS = {
    "context": Topic(_("Changes in and around the laboratory"), False),
    "objectives": Topic(_("Objectives"), False),
    "policies": Topic(_("Policies and procedures")),
    "earlier_actions": Topic(_("Actions from earlier reviews")),
    "internal_audits": Topic(_("Internal audits")),
    "corrective_actions": Topic(_("Corrective actions")),
    "assessments": Topic(_("External assessments")),
    "workload": Topic(_("Workload and scope")),
    "feedback": Topic(_("Feedback from customers and staff"), False),
    "complaints": Topic(_("Complaints")),
    "improvements": Topic(_("Effect of improvements")),
    "resources": Topic(_("Resources")),
    "risks": Topic(_("Risks")),
    "validity": Topic(_("Validity of results")),
    "other": Topic(_("Training, systems and other matters")),
    "on_effectiveness": Topic(_("Decisions: effectiveness of the system"), False),
    "on_improvement": Topic(_("Decisions: improvement"), False),
    "on_resources": Topic(_("Decisions: provision of resources"), False),
    "on_change": Topic(_("Decisions: need for change"), False),
}


class Review(Printed):
    """A management review (ISO/IEC 17025, 8.9). Its decisions are actions that arise from it."""

    readers, writers = STAFF, MANAGERS | {Role.SIGNATORY}
    search_fields = ("number",)

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("Minutes approved")

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    since = models.DateField(_("period from"))
    until = models.DateField(_("period until"))
    held_on = models.DateField(_("date of the meeting"), default=today)
    attendees = models.TextField(_("attendees"), max_length=2000, blank=True)
    notes = RowsField(
        _("minutes"),
        columns={
            "topic": models.CharField(_("topic"), max_length=30, choices=[(k, t.title) for k, t in TOPICS.items()]),
            "text": models.TextField(_("text"), max_length=4000),
        },
    )
    inputs_data = models.JSONField(default=dict, blank=True, editable=False)  # frozen at its approval
    state = FSMField(_("state"), choices=State, default=State.DRAFT)

    class Meta:
        verbose_name = _("management review")
        verbose_name_plural = _("management reviews")
        ordering = ["-held_on", "-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def is_printable(self) -> bool:
        return bool(self.state == self.State.APPROVED)

    def frozen(self) -> Obstacle | None:
        return Obstacle(gettext("The minutes are approved, and can no longer change.")) if self.is_printable else None

    def clean(self) -> None:
        check_period(self.since, self.until, "until")

    def said(self, topic: str) -> str:
        return "\n".join(row["text"] for row in self.notes if row["topic"] == topic)

    @cached_property
    def frozen_inputs(self) -> Inputs:
        return msgspec.convert(self.inputs_data, Inputs)

    @transition(state, State.DRAFT, State.APPROVED)
    def approve(self) -> None:
        pass


class Failure(Record):
    """A failure of the system, and what was done (ISO/IEC 17025, 7.11.3). Its text may quote any record."""

    readers, writers = MANAGERS | {Role.AUDITOR, Role.ASSESSOR}, MANAGERS
    search_fields = ("title", "description")

    day = models.DateField(_("date"), default=today)
    title = models.CharField(_("description of the failure"), max_length=200)
    description = models.TextField(_("description"), max_length=3000, blank=True)
    action_taken = models.TextField(
        _("what was done"), max_length=3000, blank=True, help_text=_("At once, and so that it does not happen again.")
    )
    work = models.UUIDField(null=True, blank=True, editable=False)  # the background task, if it was one

    class Meta:
        verbose_name = _("system failure")
        verbose_name_plural = _("system failures")
        ordering = ["-day", "-id"]

    def __str__(self) -> str:
        return self.title

    def needs_reason(self) -> bool:
        return bool(self.action_taken)

    def clean(self) -> None:
        check_not_future(self.day, "day")
