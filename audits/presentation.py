"""What the pages and the PDFs of audits and reviews share."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from audits.clauses import reference
from audits.content import Inputs, Station, Walk
from audits.models import Answer, Audit, Finding, Review
from audits.models.oversight import TOPICS
from records.access import Actor
from records.localisation import sentence
from ui import display
from ui.diagrams import walk_diagram
from ui.evidence import STANDINGS, evidence_list

AUDIT_FIELDS = (
    "kind",
    "day",
    "scope",
    "criteria",
    "plan",
    "clauses",
    "scope_entries",
    "auditors",
    "outside_auditors",
    "auditee",
    "witnessed_job",
)
AUDIT_FACTS = " ".join(AUDIT_FIELDS)
_RESULTS = {"conforms": "good", "finding": "bad", "not_applicable": "quiet"}
_GRADES = {"major": "bad", "minor": "poor", "observation": "warn", "opportunity": "busy"}


def station_title(station: Station) -> str:
    return f"{sentence(station.title)} · {reference(station.clause)}"


def diagram(walk: Walk, with_links: bool) -> str:
    def stop(station: Station) -> tuple[str, str, str, str]:
        label, tone = STANDINGS[station.standing]
        return (
            sentence(station.title),
            f"§{station.clause.partition('/')[2]} · {label}",
            tone,
            f"#{station.key}" * with_links,
        )

    return walk_diagram([stop(station) for station in walk.stations])


def grade(finding: Finding) -> str:
    return display.badge(finding.get_grade_display(), _GRADES[finding.grade])


def result(answer: Answer) -> str:
    return display.badge(answer.get_result_display(), _RESULTS[answer.result]) if answer.result else ""


def answers_table(answers: Iterable[Answer]) -> str:
    rows = [(reference(one.clause).replace(" ", "\u00a0"), one.wording, result(one), one.evidence) for one in answers]
    return display.table([_("Clause"), _("Question"), _("Result"), _("Evidence")], rows)


def not_covered(audit: Audit) -> list[tuple[str, str]]:
    """For the particulars of an internal audit that has begun."""
    has_begun = audit.kind == Audit.Kind.INTERNAL and (audit.is_running or audit.state in Audit.HELD)
    examined = audit.examined_clauses() if has_begun else set(audit.clauses)
    missed = "; ".join(reference(clause) for clause in audit.clauses if clause not in examined)
    return [(_("Not covered, for lack of answers with evidence"), missed)] * bool(missed)


def by_checklist(audit: Audit, user: Actor | None = None) -> dict[str, list[Answer]]:
    found: dict[str, list[Answer]] = {}
    for answer in (Answer.visible_to(user) if user else Answer.objects).filter(audit=audit).select_related("checklist"):
        found.setdefault(str(answer.checklist), []).append(answer)
    return found


def topics(review: Review, inputs: Inputs, with_links: bool) -> Iterator[tuple[StrOrPromise, str]]:
    for key, topic in TOPICS.items():
        yield (
            topic.title,
            display.joined(evidence_list(inputs.get(key, ()), with_links), display.paragraph(review.said(key), "mb-0")),
        )
