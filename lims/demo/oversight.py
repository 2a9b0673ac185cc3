"""The demo's audits, management review and log of failures."""

from functools import partial

from audits.clauses import CLAUSES
from audits.models import Audit, Checklist, Failure, Finding, Review, Sample, VerticalAudit
from audits.services import audits, reviews, vertical
from calibration.models import Certificate
from complaints.models import Action
from complaints.services import actions
from complaints.services.cases import save_case
from laboratory.models import ScopeEntry, today
from lims.demo import jobs
from lims.demo.cases import arising_from
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from proficiency.models import Round
from records.services.editing import save_record

_TECHNICAL = [key for key in CLAUSES if key.startswith(("17025/6", "17025/7"))]
_SYSTEM = [key for key in CLAUSES if key.startswith(("17025/4", "17025/5", "17025/8"))]


def plan_audit(cast: Cast, clauses: list[str], **values: object) -> Audit:
    usual = {
        "title": "Calibration work",
        "day": today(),
        "scope": "The thermometry room and its records.",
        "criteria": "ISO/IEC 17025, the quality manual and PC-01.",
        "plan": "Morning: the records. Afternoon: the bench, and the closing meeting.",
        "clauses": clauses,
        "checklists": [Checklist.objects.all()[0].pk],
        "auditors": [cast.people["auditor"].pk],
        "auditee": cast.people["signatory"],
    }
    return audits.save_audit(cast.people["quality"], Audit(), usual | values)


def _tell_internal_audit(timeline: Timeline, cast: Cast) -> None:
    auditor, head = cast.people["auditor"], cast.people["signatory"]
    seen = "The supplier of the references' calibration has not been assessed since its accreditation was renewed."

    def own() -> Audit:
        return Audit.objects.get(title="Calibration work")

    def begin() -> None:
        lines = [entry.pk for entry in ScopeEntry.objects.exclude(fixed_point="TPW")]
        audit = audits.start(auditor, plan_audit(cast, _TECHNICAL, scope_entries=lines))
        period = {"since": timeline.ago(600), "until": today()}
        vertical.save_sample(auditor, Sample(), {"audit": audit, "size": 1, "seed": "spring", **period})

    def report() -> None:
        audit = own()
        for answer in audit.answers.all():
            given = ("finding", seen) if answer.clause == "17025/6.6" else ("conforms", "Seen in three examples.")
            audits.save_answer(auditor, answer, dict(zip(("result", "evidence"), given, strict=True)))
        for walk in audit.vertical_audits.all():
            for station in vertical.unsettled(walk):
                vertical.accept(auditor, walk, step=station.key, reason="Seen on paper.")
        found = {"title": "A supplier has not been assessed", "clause": "17025/6.6", "grade": "minor", "evidence": seen}
        audits.save_finding(auditor, Finding(), {"audit": audit, **found})
        audits.report(auditor, audit, conclusions="The work follows the procedures.", password=PASSWORD)

    def act() -> None:
        plan = {
            "correction": "The supplier's scope was checked, and covers our references.",
            "root_cause": "Nothing reminds us of it.",
            "similar_cases": "There is no other supplier of calibrations.",
            "plan": "Check the supplier's scope with each order.",
            "criterion": "The next order has the check on file.",
        }
        action = save_case(head, Action.arising_from(own().findings.get()).get(), plan)
        actions.complete(head, actions.start(head, action), comment="The order form asks for it.", check_on=today())

    def follow_up() -> None:
        finding = own().findings.get()
        actions.verify(auditor, Action.arising_from(finding).get(), comment="The last order has it.")
        audits.close_finding(auditor, finding, comment="The action has worked.")
        audits.close(auditor, own())

    timeline.add(timeline.ago(230), begin, report, every=1, needs_pdfs=True)
    timeline.add(timeline.ago(215), act, follow_up, every=40)
    coming = {"title": "The management system", "day": timeline.ago(-35), "auditee": cast.people["quality"]}
    timeline.add(timeline.ago(20), partial(plan_audit, cast, _SYSTEM, **coming))


def _tell_assessment(timeline: Timeline, cast: Cast) -> None:
    quality = cast.people["quality"]

    def record() -> None:
        outside = {
            "kind": "external",
            "title": "Surveillance visit",
            "outside_auditors": "Fictional Accreditation Body",
        }
        audit = audits.start(quality, plan_audit(cast, _TECHNICAL, checklists=[], **outside))
        found = {"title": "Only one person can sign", "clause": "17025/6.2", "grade": "observation"}
        audits.save_finding(quality, Finding(), {"audit": audit, "evidence": "The matrix of competence.", **found})
        audits.report(quality, audit, conclusions="The accreditation is maintained.", password=PASSWORD)

    timeline.add(timeline.ago(100), record)


def _tell_review(timeline: Timeline, cast: Cast) -> None:
    quality = cast.people["quality"]
    notes = {
        "context": "No change.",
        "objectives": "Certificates go out within ten days, as we had aimed.",
        "feedback": "Two customers ask for lower temperatures.",
        "on_effectiveness": "The system works.",
        "on_improvement": "Depend less on one signatory.",
        "on_resources": "Time for training.",
        "on_change": "None.",
    }

    def hold() -> None:
        values = {"since": timeline.ago(450), "until": timeline.ago(86), "attendees": "Demo Signatory, Demo Quality"}
        rows = [{"topic": topic, "text": text} for topic, text in notes.items()]
        review = reviews.save_review(quality, Review(), values | {"notes": rows})
        decided = {"kind": "improvement", "title": "Train a second signatory", "description": notes["on_improvement"]}
        save_case(quality, Action(), decided | {"due_on": timeline.ago(-60)} | arising_from(review))
        reviews.approve(cast.people["signatory"], review, password=PASSWORD)

    timeline.add(timeline.ago(80), hold)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    def walk() -> None:
        subjects = {
            "certificate": Certificate.objects.filter(item__code="REF-7").first(),
            "round": Round.objects.filter(state=Round.State.CLOSED).first(),
        }
        for link, subject in subjects.items():
            if subject:
                vertical.save_vertical_audit(cast.people["auditor"], VerticalAudit(), {link: subject})

    _tell_internal_audit(timeline, cast)
    _tell_assessment(timeline, cast)
    _tell_review(timeline, cast)
    cut = {"title": "Power cut", "action_taken": "The server was restarted, and the trail verified."}
    timeline.add(timeline.ago(120), lambda: save_record(cast.people["admin"], Failure(), cut))
    timeline.add(timeline.ago(1), walk, needs_pdfs=True)
