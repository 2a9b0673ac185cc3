"""An audit from its plan to its closure, with its checklist and findings (ISO/IEC 17025, 8.8)."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from audits.clauses import reference
from audits.confidentiality import is_about_a_round
from audits.documents import audit_pdf
from audits.models import AUDITORS, Answer, Audit, Checklist, Finding
from audits.questions import CHECKLISTS
from audits.services import vertical
from audits.services.independence import conflicts, not_its_auditee, not_its_auditor, not_open_to
from complaints.models import Action
from complaints.services.cases import actions_of, check_unchanged, may_own, nonconformities_of, open_case
from laboratory.models import people_with, today
from records.access import MANAGERS, Actor, Role
from records.errors import Obstacle, refuse
from records.models import Signature
from records.services.editing import Values, editing, save_record, store
from records.services.notices import notify
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input

PRINTER = Printer[Audit]("audits.print_audit", audit_pdf, AUDITORS)


def first_checklists(**kwargs: object) -> None:
    """For a new laboratory, to edit as its own."""
    with translation.override("es"):
        for title, questions in CHECKLISTS.items():
            rows = [{"clause": clause, "question": text, "question_es": gettext(text)} for clause, text in questions]
            store(Checklist(title=title, title_es=gettext(title), questions=rows))


def save_audit(user: Actor, record: Audit, values: Values, *, version: int | None = None, reason: str = "") -> Audit:
    with editing(user, record, version, reason) as audit:
        check_unchanged(audit, values, *["kind", "checklists", "clauses"] * audit.is_running)
        refuse(not_its_auditee(user, audit) if audit.is_running else ())
        audit.number = audit.number or next_number("audit", "AU", today())
        saved = save_record(user, audit, values, reason=reason)
        if found := list(conflicts(saved)):
            raise ValidationError({"auditors": found})
        return saved


def save_answer(user: Actor, record: Answer, values: Values, *, version: int | None = None, reason: str = "") -> Answer:
    with editing(user, record, version, reason) as answer:
        refuse(not_its_auditor(user, answer.audit))
        return save_record(user, answer, values, reason=reason)


def _starting_obstacles(user: Actor, audit: Audit) -> Iterator[Obstacle]:
    yield from not_its_auditor(user, audit)
    yield from (Obstacle(text, audit.url("edit")) for text in conflicts(audit))
    if not audit.plan and audit.kind == Audit.Kind.INTERNAL:
        yield Obstacle(gettext("Write the audit's plan."), audit.url("edit"))
    if audit.day > today():
        yield Obstacle(gettext("Its date has not come. To start sooner, change the date."), audit.url("edit"))


def _start(user: Actor, audit: Audit) -> None:
    for checklist in Checklist.objects.filter(pk__in=audit.checklists):
        for row in checklist.questions:
            if row["clause"] in audit.clauses:
                Answer.objects.create(audit=audit, checklist=checklist, **row)


def _reporting_obstacles(user: Actor, audit: Audit) -> Iterator[Obstacle]:
    yield from not_its_auditor(user, audit)
    if count := audit.answers.filter(result="").count():
        yield Obstacle(gettext("Questions without an answer: %(count)s.") % {"count": count}, audit.url("checklist"))
    unraised = audit.answers.filter(result=Answer.Result.FINDING).exclude(clause__in=audit.findings.values("clause"))
    for clause in sorted({answer.clause for answer in unraised}):
        text = gettext("The checklist shows a finding under %(clause)s. Record it, with its grade.")
        yield Obstacle(text % {"clause": reference(clause)}, audit.url("checklist"))
    if any(
        sample.vertical_audits.count() < len(sample.drawn)
        and (work := vertical.WALK.latest(sample))
        and work.is_pending
        for sample in audit.samples.all()
    ):
        yield Obstacle(gettext("A sample is still being walked."))
    for walk in audit.vertical_audits.all():
        if vertical.unsettled(walk):
            yield Obstacle(
                gettext("%(number)s has steps that await your judgement.") % {"number": walk}, walk.get_absolute_url()
            )


def _report(user: Actor, audit: Audit, conclusions: str) -> None:
    audit.conclusions, audit.reported_on = conclusions, today()
    audit.save()
    sign(user, audit, Signature.Meaning.SUBMITTED)
    PRINTER.start(user, audit)
    notify(
        {*people_with(MANAGERS | {Role.SIGNATORY}), audit.auditee} - {user},
        lambda: (gettext("The report of %(number)s is out") % {"number": audit}, conclusions),
        audit.get_absolute_url(),
    )


def _open_findings(user: Actor, audit: Audit) -> Iterator[Obstacle]:
    for finding in audit.findings.filter(closed_on=None):
        yield Obstacle(gettext("%(number)s is still open.") % {"number": finding}, finding.get_absolute_url())


def _finish(user: Actor, record: Audit | Finding, **given: str) -> None:
    record.closed_on = today()
    record.save()


start = Step[Audit](
    name="start",
    label=_("Start the audit"),
    done=_("The audit is under way."),
    roles=AUDITORS,
    transition="start",
    obstacles=_starting_obstacles,
    effect=_start,
    is_main=True,
)
report = Step[Audit](
    name="report",
    label=_("Issue the report"),
    done=_("The report is issued, and management has been told."),
    explanation=_("Its answers and findings can then no longer change."),
    roles=AUDITORS,
    transition="report",
    obstacles=_reporting_obstacles,
    inputs={"conclusions": text_input(_("Conclusions")), "password": password_input()},
    effect=_report,
    is_main=True,
)
close = Step[Audit](
    name="close",
    label=_("Close the audit"),
    done=_("It is closed."),
    roles=AUDITORS,
    transition="close",
    obstacles=_open_findings,
    effect=_finish,
    is_main=True,
)
cancel = Step[Audit](
    name="cancel",
    label=pgettext_lazy("verb", "Drop"),
    done=_("It is dropped."),
    roles=AUDITORS,
    transition="cancel",
    offered=lambda audit: not audit.findings.exists(),
    obstacles=lambda user, audit: not_its_auditor(user, audit) if audit.is_running else (),
    inputs={"reason": text_input(_("Reason"))},
    effect=_finish,
)

STEPS = (cancel, PRINTER.again, start, report, close)


def save_finding(
    user: Actor, record: Finding, values: Values, *, version: int | None = None, reason: str = ""
) -> Finding:
    with editing(user, record, version, reason) as finding:
        check_unchanged(finding, values, "audit", "vertical_audit", "step")
        finding.number = finding.number or next_number("finding", "FI", today())
        saved = save_record(user, finding, values, reason=reason)
        walk = saved.vertical_audit
        refuse(vertical.judging_obstacles(user, walk) if walk else not_open_to(user, saved.audit))
        if saved.is_nonconformity and not actions_of(saved):
            action = Action(title=saved.title, description=saved.evidence, round_id=saved.round_id)
            if is_about_a_round(saved) and not saved.round_id:  # no round hides the action, so it only points here
                action.title = action.description = gettext("See finding %(number)s.") % {"number": saved}
            if saved.audit and may_own(saved.audit.auditee, action):
                action.owner = saved.audit.auditee
            open_case(user, action, saved)
        return saved


def _closing_obstacles(user: Actor, finding: Finding) -> Iterator[Obstacle]:
    yield from not_its_auditee(user, finding.audit)
    actions = actions_of(finding)
    for case in [*nonconformities_of(finding), *actions]:
        if not case.closed_on:
            yield Obstacle(gettext("%(number)s is still open.") % {"number": case}, case.get_absolute_url())
    if finding.is_nonconformity and all(action.state == Action.State.CANCELLED for action in actions):
        yield Obstacle(gettext("A nonconformity needs a corrective action that has worked."))


def _close_finding(user: Actor, finding: Finding, comment: str) -> None:
    finding.follow_up = comment
    sign(user, finding, Signature.Meaning.CONFIRMED)
    _finish(user, finding)


close_finding = Step[Finding](
    name="close",
    label=_("Close the finding"),
    done=_("It is closed."),
    roles=AUDITORS,
    transition="close",
    obstacles=_closing_obstacles,
    inputs={"comment": text_input(_("Result of the follow-up"))},
    effect=_close_finding,
    is_main=True,
)
