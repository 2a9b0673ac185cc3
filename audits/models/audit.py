from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from audits.clauses import LABELS, reference
from calibration.models import Job
from complaints.models.case import day_field
from laboratory.models import ScopeEntry, User, check_not_future
from records.access import STAFF, Role
from records.errors import Obstacle
from records.fields import ChoicesField, LinksField, RowsField, clear_fields, require_fields
from records.models import Printed, Record

AUDITORS = frozenset({Role.AUDITOR, Role.QUALITY})


def in_language(english: str, spanish: str) -> str:
    return (get_language() == "es" and spanish) or english or spanish


def clause_field() -> "models.CharField[str, str]":
    return models.CharField(_("clause"), max_length=12, choices=LABELS)


class Checklist(Record):
    readers, writers = STAFF, AUDITORS
    search_fields = ("title", "title_es")

    title = models.CharField(_("title"), max_length=200)
    title_es = models.CharField(_("title in Spanish"), max_length=200, blank=True)
    questions = RowsField(
        _("questions"),
        columns={
            "clause": clause_field(),
            "question": models.CharField(_("question"), max_length=400),
            "question_es": models.CharField(_("in Spanish"), max_length=400, blank=True),
        },
    )

    class Meta:
        verbose_name = _("checklist")
        verbose_name_plural = _("checklists")
        ordering = ["id"]

    def __str__(self) -> str:
        return in_language(self.title, self.title_es)

    def clean(self) -> None:
        require_fields(self, "questions")


class Audit(Printed):
    """An internal audit (ISO/IEC 17025, 8.8), or an assessment from outside."""

    readers, writers = STAFF, AUDITORS
    search_fields = ("number", "title", "outside_auditors")

    class Kind(models.TextChoices):
        INTERNAL = "internal", _("Internal audit")
        EXTERNAL = "external", _("External assessment")

    class State(models.TextChoices):
        PLANNED = "planned", _("Planning")
        RUNNING = "running", _("Under way")
        REPORTED = "reported", _("Follow-up")
        CLOSED = "closed", _("Closure")
        CANCELLED = "cancelled", _("Dropped")

    HELD = (State.REPORTED, State.CLOSED)

    number = models.CharField(_("number"), max_length=50, unique=True, editable=False)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.INTERNAL)
    title = models.CharField(_("title"), max_length=200)
    day = models.DateField(_("date"), db_index=True)
    scope = models.TextField(_("audit scope"), max_length=3000)
    criteria = models.TextField(
        _("criteria"), max_length=3000, help_text=_("The standards, rules and documents to judge it against.")
    )
    plan = models.TextField(_("plan"), max_length=6000, blank=True, help_text=_("Times, people and methods."))
    clauses = ChoicesField(_("clauses"), labels=LABELS)
    scope_entries = LinksField(_("lines of the scope"), among=lambda: ScopeEntry.objects.all(), blank=True)
    checklists = LinksField(
        _("checklists"),
        among=lambda: Checklist.objects.all(),
        blank=True,
        help_text=_("Their questions on the chosen clauses are copied when the audit starts."),
    )
    auditors = LinksField(_("auditors"), among=lambda: User.objects.filter(organisation=None), blank=True)
    outside_auditors = models.CharField(
        _("external auditors"), max_length=300, blank=True, help_text=_("Names and organisation.")
    )
    auditee = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("auditee"))
    witnessed_job = models.ForeignKey(Job, models.PROTECT, "+", verbose_name=_("job witnessed"), null=True, blank=True)
    conclusions = models.TextField(_("conclusions"), blank=True)
    reported_on = day_field(_("reported on"))
    closed_on = day_field(_("closed on"))
    state = FSMField(_("stage"), choices=State, default=State.PLANNED, db_index=True)

    class Meta:
        verbose_name = _("audit")
        verbose_name_plural = _("audits")
        ordering = ["-day", "-id"]

    def __str__(self) -> str:
        return self.number

    @property
    def is_printable(self) -> bool:
        return self.state in self.HELD

    @property
    def is_running(self) -> bool:
        return bool(self.state == self.State.RUNNING)

    def frozen(self) -> Obstacle | None:
        if self.state in (self.State.PLANNED, self.State.RUNNING):
            return None
        return Obstacle(gettext("The audit is over, and can no longer change."), self.get_absolute_url())

    def examined_clauses(self) -> set[str]:
        """Those whose questions all have an answer with evidence, and were not all found not to apply."""
        answers = self.answers.all()
        judged = {answer.clause for answer in answers if answer.result != Answer.Result.SKIPPED}
        return judged - {answer.clause for answer in answers if not answer.has_evidence}

    def needs_reason(self) -> bool:
        return self.is_running

    def clean(self) -> None:
        if self.kind == self.Kind.EXTERNAL:
            clear_fields(self, "auditors")
        if not self.auditors:
            require_fields(
                self, "outside_auditors" if self.kind == self.Kind.EXTERNAL or self.outside_auditors else "auditors"
            )
        if self.is_running:
            check_not_future(self.day, "day")
        if not 1990 <= self.day.year <= 2200:
            raise ValidationError({"day": gettext("Check the year.")})

    @transition(state, State.PLANNED, State.RUNNING)
    def start(self) -> None:
        pass

    @transition(state, State.RUNNING, State.REPORTED)
    def report(self) -> None:
        pass

    @transition(state, State.REPORTED, State.CLOSED)
    def close(self) -> None:
        pass

    @transition(state, [State.PLANNED, State.RUNNING], State.CANCELLED)
    def cancel(self) -> None:
        pass


class Answer(Record):
    """One question of an audit's checklists, as it was worded when the audit started."""

    readers, writers = STAFF, AUDITORS
    search_fields = ("question", "question_es")

    class Result(models.TextChoices):
        CONFORMS = "conforms", _("Conforms")
        FINDING = "finding", _("Finding")
        SKIPPED = "not_applicable", _("Not applicable")

    audit = models.ForeignKey(Audit, models.PROTECT, "answers", editable=False)
    checklist = models.ForeignKey(Checklist, models.PROTECT, "+", editable=False)
    clause = models.CharField(_("clause"), max_length=12, choices=LABELS, editable=False)
    question = models.CharField(_("question"), max_length=400, editable=False)
    question_es = models.CharField(max_length=400, blank=True, editable=False)
    result = models.CharField(_("result"), max_length=20, choices=Result, blank=True)
    evidence = models.TextField(_("evidence"), max_length=2000, blank=True)

    class Meta:
        verbose_name = _("answer")
        verbose_name_plural = _("answers")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{reference(self.clause)} {self.wording}"

    @property
    def wording(self) -> str:
        return in_language(self.question, self.question_es)

    @property
    def has_evidence(self) -> bool:
        """An “ok” or a dash is none."""
        return bool(self.result) and (sum(map(str.isalpha, self.evidence)) > 3 or any(map(str.isdigit, self.evidence)))

    def part_of(self) -> Audit:
        return self.audit

    def frozen(self) -> Obstacle | None:
        return self.audit.frozen()

    def clean(self) -> None:
        if self.result and not self.evidence:
            raise ValidationError({"evidence": gettext("Say what you saw, or why it does not apply.")})
