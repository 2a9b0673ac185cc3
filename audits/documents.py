"""The reports of vertical audits, audits and management reviews."""

from collections.abc import Iterable, Iterator, Sequence
from types import SimpleNamespace
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from audits import presentation
from audits.clauses import reference
from audits.confidentiality import is_about_a_round
from audits.models import Answer, Audit, Review, VerticalAudit
from calibration.documents import letterhead_context
from calibration.services.issuing import letterhead
from complaints.models import Action
from records.model_fields import field_of
from records.models import Record, Signature
from ui import display
from ui.evidence import STANDINGS, evidence_list, standing_badge
from ui.pdf import render_pdf

Pairs = Iterable[tuple[StrOrPromise, object]]


def _pdf(head: Any, record: Record, title: str, particulars: Pairs, sections: Pairs, figure: str = "") -> bytes:
    own = {"title": title, "number": str(record), "particulars": particulars, "sections": sections, "figure": figure}
    return render_pdf(render_to_string("audits/document.html", letterhead_context(head) | own))


def _facts(record: Record, names: Sequence[str]) -> Iterator[tuple[str, str]]:
    fields = [field_of(record, name) for name in names]
    found = ((display.field_label(field), display.field_text(field, getattr(record, field.name))) for field in fields)
    return (pair for pair in found if pair[1])


def _signed(record: Record) -> tuple[str, str]:
    signature = Signature.of(record).last()
    return _("Signed by"), f"{signature.signer_name} · {display.text(signature.created_at.date())}" if signature else ""


def vertical_pdf(record: VerticalAudit) -> bytes:
    walk = record.content
    with translation.override(walk.language):
        standings = [station.standing for station in walk.stations]
        particulars = [
            (_("Audited"), walk.subject),
            (
                _("Auditor"),
                _("%(name)s, who had a part in the work") % {"name": walk.auditor}
                if walk.is_own_work
                else walk.auditor,
            ),
            (_("Date"), display.text(walk.walked_on)),
            (_("Result"), " · ".join(f"{label}: {standings.count(key)}" for key, (label, _tone) in STANDINGS.items())),
            (_("Last entry of the trail"), f"{walk.sequence} · {walk.seal[:16]} · Kelvin LIMS {walk.software_version}"),
        ]
        sections = [
            (
                display.joined(presentation.station_title(one), standing_badge(one.standing), separator=" · "),
                evidence_list(one.evidence, False),
            )
            for one in walk.stations
        ]
        return _pdf(walk, record, _("Vertical audit"), particulars, sections, presentation.diagram(walk, False))


def _findings(audit: Audit) -> str:
    """Everyone of the staff may read the report, so it does not quote what was found in a round."""
    rows = [
        (
            one.number,
            reference(one.clause),
            presentation.grade(one),
            _("See the record.") if is_about_a_round(one) else display.paragraph(f"{one.title}\n{one.evidence}"),
        )
        for one in audit.findings.reverse()
    ]
    return display.table([_("Number"), _("Clause"), _("Grade"), _("Evidence")], rows) or display.paragraph(_("None."))


def _answers(answers: list[Answer]) -> str:
    for answer in filter(is_about_a_round, answers):
        answer.evidence = _("See the record.")  # for the report alone; it is not saved
    return presentation.answers_table(answers)


def audit_pdf(audit: Audit) -> bytes:
    head = SimpleNamespace(**letterhead(None, ""))
    with translation.override(head.language):
        walks = [
            (one.number, one.round or one.subject, one.get_standing_display(), one.judgements.count())
            for one in audit.vertical_audits.reverse()
        ]
        sections = [
            (_("Conclusions"), display.paragraph(audit.conclusions)),
            (_("Audit findings"), _findings(audit)),
            (
                _("Vertical audits"),
                display.table([_("Number"), _("Audited"), _("By the records"), _("Steps accepted")], walks, [3]),
            ),
            *((title, _answers(own)) for title, own in presentation.by_checklist(audit).items()),
        ]
        particulars = [
            *_facts(audit, ("title", *presentation.AUDIT_FIELDS)),
            *presentation.not_covered(audit),
            _signed(audit),
        ]
        return _pdf(head, audit, _("Audit report"), particulars, sections)


def review_pdf(review: Review) -> bytes:
    head = SimpleNamespace(**letterhead(None, ""))
    with translation.override(head.language):
        rows = [(one.number, one.title, one.owner, one.due_on) for one in Action.arising_from(review).order_by("pk")]
        actions = display.table([_("Number"), _("Subject"), _("Person in charge"), _("Due on")], rows)
        sections = [
            *presentation.topics(review, review.frozen_inputs, False),
            (_("Actions"), actions or display.paragraph(_("None."))),
        ]
        particulars = [*_facts(review, ("since", "until", "held_on", "attendees")), _signed(review)]
        return _pdf(head, review, _("Management review"), particulars, sections)
