"""The evidence of a person's competence that comes from their work (ISO/IEC 17025, 6.2.5)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models.job import Job
from laboratory.models import Act, Authorisation, Training, User, check_not_future
from laboratory.models.authorisation import check_person
from laboratory.models.training import Outcome
from records.access import MANAGERS, STAFF, Role
from records.errors import Obstacle
from records.models import Record


class Supervision(Record):
    """A job whose operator works under a supervisor's authorisation."""

    readers = STAFF
    writers = MANAGERS | {Role.TECHNICIAN, Role.SIGNATORY}
    search_fields = ("job__number", "trainee__name", "supervisor__name")

    job = models.ForeignKey(Job, models.PROTECT, "supervisions", verbose_name=_("job"))
    trainee = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("trainee"), editable=False)
    supervisor = models.ForeignKey(
        User,
        models.PROTECT,
        "+",
        verbose_name=_("supervisor"),
        help_text=_("They have a part in the job, and countersign it before another person approves it."),
    )
    outcome = models.CharField(_("trainee's performance"), max_length=20, choices=Outcome, blank=True, editable=False)
    comment = models.TextField(_("comment"), max_length=2000, blank=True, editable=False)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("supervised job")
        verbose_name_plural = _("supervised jobs")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.job.number} · {self.trainee.name}"

    def needs_reason(self) -> bool:
        return True

    def frozen(self) -> Obstacle | None:
        if self.job.state == Job.State.OPEN:
            return None
        text = gettext("A supervisor is named or changed only while the job is at the bench.")
        return Obstacle(text, self.job.get_absolute_url())


class Monitoring(Record):
    """One look at how a person does an act."""

    readers = STAFF
    writers = MANAGERS | {Role.SIGNATORY}
    search_fields = ("person__name", "procedure_code", "findings")

    class Method(models.TextChoices):
        WITNESSING = "witnessing", _("Witnessing the work")
        RECORDS = "records", _("Review of records")
        COMPARISON = "comparison", _("Comparison of results")
        INTERVIEW = "interview", _("Interview or test")

    person = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("person"))
    act = models.CharField(_("act"), max_length=20, choices=Act, default=Act.CALIBRATE.value)
    job = models.ForeignKey(Job, models.PROTECT, "+", verbose_name=_("job"), null=True, blank=True)
    procedure_code = models.CharField(_("procedure"), max_length=50, blank=True)
    method = models.CharField(_("method"), max_length=20, choices=Method, default=Method.WITNESSING.value)
    done_on = models.DateField(_("date"))
    outcome = models.CharField(_("result"), max_length=20, choices=Outcome)
    findings = models.TextField(_("findings"), max_length=3000)
    observer = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("observer"), editable=False)
    is_void = models.BooleanField(_("entered by mistake: never use it"), default=False)

    class Meta:
        verbose_name = _("monitoring record")
        verbose_name_plural = _("monitoring records")
        ordering = ["-done_on", "-id"]

    def __str__(self) -> str:
        return f"{self.person.name} · {self.done_on.isoformat()}"

    def needs_reason(self) -> bool:
        return True

    def clean(self) -> None:
        check_person(self, self.person)
        check_not_future(self.done_on, "done_on")
        if self.job and self.done_on < self.job.received_on:
            raise ValidationError({"done_on": gettext("This is before the job's item was received.")})


class Citation(Record):
    """One record on which an authorisation was granted."""

    readers = STAFF

    authorisation = models.ForeignKey(Authorisation, models.PROTECT, "citations", editable=False)
    training = models.ForeignKey(
        Training, models.PROTECT, "+", verbose_name=_("training record"), null=True, editable=False
    )
    supervision = models.ForeignKey(
        Supervision, models.PROTECT, "+", verbose_name=_("supervised job"), null=True, editable=False
    )
    monitoring = models.ForeignKey(
        Monitoring, models.PROTECT, "+", verbose_name=_("monitoring record"), null=True, editable=False
    )

    class Meta:
        verbose_name = _("evidence of competence")
        verbose_name_plural = _("evidence of competence")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.cited)

    @property
    def cited(self) -> Training | Supervision | Monitoring:
        found = self.training or self.supervision or self.monitoring
        assert found
        return found

    def part_of(self) -> Authorisation:
        return self.authorisation
