"""Controlled documents (ISO/IEC 17025, 8.3)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from laboratory.models.people import User
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.models import Attachment, Record
from records.models.companions import Companion


class Revision(Record):
    """One revision of something under document control. Once approved, it changes only by a new revision."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        APPROVED = "approved", _("In force")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    code = models.CharField(_("code"), max_length=50)
    revision = models.PositiveSmallIntegerField(_("revision"), default=1, editable=False)
    previous = models.ForeignKey(
        "self", models.PROTECT, "successors", verbose_name=_("replaces"), null=True, blank=True, editable=False
    )
    title = models.CharField(_("title"), max_length=200)
    changes = models.TextField(_("changes from the last revision"), max_length=3000, blank=True)
    review_due = models.DateField(
        _("next review"), null=True, blank=True, help_text=_("If blank, two years from its approval.")
    )
    state = FSMField(_("state"), choices=State, default=State.DRAFT)
    approved_on = models.DateField(_("approved on"), null=True, blank=True, editable=False)
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True, editable=False)

    class Meta:
        abstract = True
        ordering = ["code", "-revision"]

    def __str__(self) -> str:
        return f"{self.code} rev. {self.revision}"

    def clean(self) -> None:
        if self.previous and self.code != self.previous.code:
            raise ValidationError({"code": gettext("A revision keeps the code.")})
        if type(self).objects.filter(revision=self.revision).has_namesake(self, "code"):
            raise ValidationError({"code": gettext("Another one has this code.")})

    def frozen(self) -> Obstacle | None:
        if self.state == self.State.DRAFT:
            return None
        return Obstacle(gettext("Once approved, it changes only by a new revision."), self.get_absolute_url())

    @transition(state, State.DRAFT, State.APPROVED)
    def approve(self) -> None:
        pass

    @transition(state, State.APPROVED, State.WITHDRAWN)
    def withdraw(self) -> None:
        pass


class Document(Revision):
    FILE = "document"  # its attachment's purpose
    search_fields = ("code", "title")

    class Category(models.TextChoices):
        MANUAL = "manual", _("Manual or policy")
        INSTRUCTION = "instruction", _("Procedure or instruction")
        FORM = "form", _("Form")
        EXTERNAL = "external", _("Standard or other outside document")
        UNDERTAKING = "undertaking", _("Terms of the staff's undertaking")

    category = models.CharField(_("kind"), max_length=20, choices=Category)
    location = models.CharField(
        _("location"), max_length=300, blank=True, help_text=_("Where it is kept, if it has no file here.")
    )

    class Meta(Revision.Meta):
        verbose_name = _("document")
        verbose_name_plural = _("documents")

    @property
    def source(self) -> Attachment | None:
        """The last file uploaded for this revision."""
        return Attachment.of(self).filter(purpose=self.FILE).last()


class Distribution(Companion):
    """A revision that the staff are asked to read."""

    asked_on = models.DateField(_("distributed on"), editable=False)
    is_required = models.BooleanField(_("required reading"), default=False, editable=False)

    class Meta(Companion.Meta):
        verbose_name = _("distribution")
        verbose_name_plural = _("distributions")

    def __str__(self) -> str:
        return str(self.part_of())


class Acknowledgement(Companion):
    """A person's own statement that they have read and understood a revision."""

    person = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("person"), editable=False)
    read_on = models.DateField(_("read on"), editable=False)

    class Meta(Companion.Meta):
        verbose_name = _("confirmation of reading")
        verbose_name_plural = _("confirmations of reading")

    def __str__(self) -> str:
        return self.person.name
