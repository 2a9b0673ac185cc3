from decimal import Decimal
from functools import cached_property
from typing import Any, Self

import msgspec
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate
from complaints.content import Inquiry
from complaints.models.case import Analysed, Case, day_field
from laboratory.models import Language, Organisation, User, check_not_future, people_with
from metrology.measurands import Measurand
from proficiency.models import Participant, Remark, Round
from records.access import OUTSIDERS, STAFF, Actor, Role, holds
from records.fields import DecimalText, RowsField, celsius_field, check_once_each, check_period, require_fields
from records.models import Record


def _link(model: type[Record], label: StrOrPromise, name: str = "+", **kwargs: Any) -> Any:
    return models.ForeignKey(model, models.PROTECT, name, verbose_name=label, null=True, blank=True, **kwargs)


class Complaint(Analysed, Case):
    """A complaint (ISO/IEC 17025, 7.9; ISO/IEC 17043, 7.6) or an appeal against a score (7.7).

    The complainant reads its subject, description and state. All else reaches them only in a letter.
    """

    readers = STAFF | OUTSIDERS
    writers = readers - {Role.AUDITOR, Role.ASSESSOR}
    belongs_to = "organisation"
    search_fields = (
        *Case.search_fields,
        "organisation__name",
        "certificate__number",
        "certificate__item_code",
        "certificate__item_serial_number",
        "certificate__job__number",
        "certificate__job__customer_reference",
        "round__number",
    )
    prefix = "CP"
    hidden_with = ("round", "certificate", "organisation")

    class Kind(models.TextChoices):
        COMPLAINT = "complaint", _("Complaint")
        APPEAL = "appeal", _("Appeal")

    class Finding(models.TextChoices):
        JUSTIFIED = "justified", _("Justified")
        PARTLY = "partly", _("Partly justified")
        UNJUSTIFIED = "unjustified", _("Our result stands")
        NOT_OURS = "not_ours", _("It does not concern our work")

    class State(models.TextChoices):
        RECEIVED = "received", _("Lodged")
        ACKNOWLEDGED = "acknowledged", _("Acknowledged")
        INVESTIGATION = "investigation", _("Investigation")
        DECISION = "decision", _("Decision")
        ACTION = "action", _("Action")
        REPLIED = "replied", _("Answered")
        CHECKED = "checked", _("Effectiveness")
        CLOSED = "closed", _("Closure")

    UNDECIDED = (State.RECEIVED, State.ACKNOWLEDGED, State.INVESTIGATION)
    UNANSWERED = (*UNDECIDED, State.DECISION, State.ACTION)

    MEASURED = ("required_U", "own_results")

    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.COMPLAINT)
    received_on = models.DateField(_("received on"), blank=True, db_index=True)
    organisation = _link(Organisation, _("organisation"), "complaints")
    contact_name = models.CharField(_("contact"), max_length=200, blank=True)
    email = models.EmailField(_("e-mail"), blank=True, help_text=_("Letters go here if they have no account."))
    language = models.CharField(_("language of the letters"), max_length=5, choices=Language, blank=True)
    certificate = _link(Certificate, _("certificate"), "complaints")
    channel = models.CharField(_("channel"), max_length=30, blank=True)  # if the certificate has several
    required_U = DecimalText(
        _("target uncertainty"),
        positive=True,
        most="50",
        unit="°C",
        blank=True,
        help_text=_("If the complaint is about the uncertainty."),
    )
    own_results = RowsField(
        _("the complainant's own results"),
        columns={
            "nominal": celsius_field(_("temperature")),
            "error": DecimalText(_("error"), least="-50", most="50", unit="°C", blank=True),
            "correction": DecimalText(_("or correction"), least="-50", most="50", unit="°C", blank=True),
            "U": DecimalText(_("U (k = 2)"), positive=True, most="50", unit="°C"),
        },
        help_text=_("If the complaint is about a value. Error = indication − true temperature; correction = −error."),
    )
    measured_on = models.DateField(_("those results were measured on"), null=True, blank=True)
    round = _link(Round, _("round"), "complaints")
    participant = _link(Participant, _("participant"), "complaints", editable=False)
    remark = models.OneToOneField(
        Remark, models.PROTECT, related_name="complaint", null=True, blank=True, editable=False
    )
    person = _link(User, _("member of staff concerned"), help_text=_("They cannot approve the outcome."))
    acknowledge_by = day_field(_("acknowledge by"))
    reply_by = day_field(_("answer by"))
    due_on = models.DateField(_("due on"), null=True, blank=True, editable=False, db_index=True)
    finding = models.CharField(_("conclusion"), max_length=20, choices=Finding, blank=True)
    outcome = models.TextField(_("outcome"), blank=True)
    outside_reviewer = models.CharField(_("external reviewer"), max_length=200, blank=True)
    replied_on = day_field(_("answered on"))
    effectiveness = models.TextField(_("check of effectiveness"), blank=True)
    state = FSMField(_("stage"), choices=State, default=State.RECEIVED, db_index=True)

    class Meta(Case.Meta):
        verbose_name = _("complaint")
        verbose_name_plural = _("complaints")

    def save(self, *args: Any, **kwargs: Any) -> None:
        is_new, is_waiting = self.state == self.State.RECEIVED, self.state in self.UNANSWERED
        self.due_on = self.acknowledge_by if is_new else self.reply_by if is_waiting else None
        super().save(*args, **kwargs)

    @classmethod
    def visible_to(cls, user: Actor) -> models.QuerySet[Self]:
        """In one organisation, certificates are the business of its customers and rounds of its participants."""
        records = super().visible_to(user)
        for role, link in ((Role.CUSTOMER, "certificate"), (Role.PARTICIPANT, "round")):
            if not holds(user, STAFF | {role}):
                records = records.filter(**{link: None})
        return records

    @property
    def complainant(self) -> str:
        return str(self.organisation or self.contact_name)

    @property
    def people(self) -> list[User]:
        """Those with an account who hear of it."""
        if self.participant:
            return self.participant.people
        candidates = people_with(OUTSIDERS, self.organisation) if self.organisation else []
        return [person for person in candidates if self.is_visible_to(person)]

    @property
    def is_upheld(self) -> bool:
        return self.finding in (self.Finding.JUSTIFIED, self.Finding.PARTLY)

    @property
    def measurand(self) -> Measurand | None:
        """Of the complainant's figures."""
        return self.certificate.content.of_channel(self.channel).inputs.measurand if self.certificate else None

    @property
    def own_errors(self) -> dict[Decimal, tuple[Decimal, Decimal]]:
        """With their U, by temperature."""
        errors = (Decimal(row["error"]) if row["error"] else -Decimal(row["correction"]) for row in self.own_results)
        return {
            Decimal(row["nominal"]): (error, Decimal(row["U"]))
            for row, error in zip(self.own_results, errors, strict=True)
        }

    def _clean_own_results(self) -> None:
        if self.measured_on:
            check_not_future(self.measured_on, "measured_on")
        check_once_each([row["nominal"] for row in self.own_results], "own_results")
        if self.own_results and not self.certificate:
            raise ValidationError({"certificate": gettext("Choose the certificate that these results differ from.")})
        for number, row in enumerate(self.own_results, 1):
            if bool(row["error"]) == bool(row["correction"]):
                text = gettext("Row %(row)s needs either an error or a correction.")
                raise ValidationError({"own_results": text % {"row": number}})

    def needs_reason(self) -> bool:
        return self.state not in self.UNDECIDED

    def clean(self) -> None:
        check_not_future(self.received_on, "received_on")
        self._clean_own_results()
        if self.channel and self.channel not in (
            names := self.certificate.content.channels if self.certificate else []
        ):
            text = gettext("The certificate's channels are: %(names)s.") % {"names": ", ".join(names) or "—"}
            raise ValidationError({"channel": text})
        if not self.organisation_id:
            require_fields(self, "contact_name")
        if self.certificate and self.round:
            raise ValidationError({"round": gettext("Choose a certificate or a round, not both.")})
        if self.certificate and self.organisation and self.certificate.customer != self.organisation:
            text = gettext("It is another customer's. For a third party, give a contact and no organisation.")
            raise ValidationError({"certificate": text})
        if self.certificate:
            check_period(self.certificate.issued_on, self.received_on, "received_on")
        if self.round and self.organisation and not self.participant:
            raise ValidationError({"round": gettext("That organisation has no part in this round.")})
        if self.kind == self.Kind.APPEAL:
            require_fields(self, "round")
            if not (self.participant and self.participant.round.is_published):
                raise ValidationError({"kind": gettext("An appeal is against a participant's published scores.")})

    @transition(state, State.RECEIVED, State.ACKNOWLEDGED)
    def acknowledge(self) -> None:
        pass

    @transition(state, State.ACKNOWLEDGED, State.INVESTIGATION)
    def confirm(self) -> None:
        pass

    @transition(state, State.ACKNOWLEDGED, State.DECISION)
    def disclaim(self) -> None:
        pass

    @transition(state, State.INVESTIGATION, State.DECISION)
    def propose(self) -> None:
        pass

    @transition(state, State.DECISION, State.INVESTIGATION)
    def send_back(self) -> None:
        pass

    @transition(state, State.DECISION, State.ACTION)
    def approve(self) -> None:
        pass

    @transition(state, State.ACTION, State.REPLIED)
    def reply(self) -> None:
        pass

    @transition(state, State.REPLIED, State.CHECKED)
    def verify(self) -> None:
        pass

    @transition(state, State.CHECKED, State.CLOSED)
    def close(self) -> None:
        pass

    @transition(state, [State.ACTION, State.REPLIED, State.CHECKED, State.CLOSED], State.INVESTIGATION)
    def reopen(self) -> None:
        pass


class Note(Record):
    """The laboratory's internal note, or more that the complainant has to say. It is read through its complaint."""

    complaint = models.ForeignKey(Complaint, models.PROTECT, "notes", editable=False)
    author = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    text = models.TextField(_("text"), max_length=2000)
    is_internal = models.BooleanField(_("internal"))

    class Meta:
        verbose_name = _("note")
        verbose_name_plural = _("notes")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.complaint.number

    def part_of(self) -> Complaint:
        return self.complaint


class Investigation(Record):
    """What the records said of a certificate when the evidence was gathered. It is read through its complaint."""

    complaint = models.ForeignKey(Complaint, models.PROTECT, "investigations", editable=False)
    certificate = models.ForeignKey(Certificate, models.PROTECT, "+", editable=False)
    run_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    content_data = models.JSONField(editable=False)

    class Meta:
        verbose_name = _("investigation")
        verbose_name_plural = _("investigations")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.complaint.number

    def part_of(self) -> Complaint:
        return self.complaint

    @cached_property
    def content(self) -> Inquiry:
        return msgspec.convert(self.content_data, Inquiry)
