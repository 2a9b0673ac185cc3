"""A round's documents as PDFs, each from its frozen content alone."""

from types import SimpleNamespace

from django.template.loader import render_to_string
from django.utils import translation

from calibration.documents import letterhead_context
from calibration.services.issuing import letterhead
from laboratory.services.seal import sealed
from metrology.proficiency.results import FROM_REFERENCE
from proficiency.content import Content, Report
from proficiency.models import RoundDocument, Submission
from proficiency.plan import TOPICS
from proficiency.presentation import scores, stability, wording
from records.fields import columns_of
from records.localisation import sentence, sentences
from ui import display
from ui.pdf import render_pdf

Kind = RoundDocument.Kind

_CRITERIA = ("resolution_limit", "repeatability_limit", "ice_limit", "stability_limit")
_INSTRUCTIONS = ("tasks", "methods", "errors", "packing", "handling", "dates", "forms", "losses", "collusion")


def _common(content: Content, report: Report) -> dict[str, object]:
    design, unit = content.design, content.design.measurand.symbol
    loops = [stability.loop_cells(loop, design.stability_limit) for loop in report.loops]
    return {
        "has_reference": design.method in FROM_REFERENCE,
        # With no reference measurement, the usual words on their traceability would speak of nothing.
        "traceability": design.plan["traceability"]
        * bool(report.references or design.plan["traceability"] != str(TOPICS["traceability"].default)),
        "references": stability.references_table(report.references, design.points, unit),
        "loops": display.table(stability.loop_headings(unit), loops, (2,)),
        "stability_plots": stability.stability_plots(report.loops, design.stability_limit, unit),
        "assigned": scores.assigned_table(report.points, unit),
        "statistics": scores.statistics_table(report.points, unit),
        "groups": scores.groups_table(report.groups, unit),
        "map": scores.en_map(report.lines, design.points, unit=unit),
        "points": scores.by_point(report.lines, report.points, unit),
        "warnings": sentences(report.warnings),
        "unsatisfactory": ", ".join(sorted({line.lab for line in report.lines if line.satisfactory is False})),
    }


def _parts(content: Content) -> dict[str, object]:
    design, report, unit = content.design, content.report, content.design.measurand.symbol
    found: dict[str, object] = {
        "assigned_text": wording.assigned_text(design),
        "scoring": wording.scoring_texts(design),
    }
    found["standards"] = list(map(wording.standard_text, content.standards))
    if report is None:
        is_protocol = content.kind == Kind.PROTOCOL
        return found | {
            "facts": wording.design_facts(design)
            if is_protocol
            else wording.design_facts(design, ("quantity", "stay_days", "report_days")),
            "topics": [(TOPICS[key], design.plan[key]) for key in (TOPICS if is_protocol else _INSTRUCTIONS)],
        }
    found |= {
        "facts": wording.design_facts(design, ("quantity", "method", "sigma_pt") + _CRITERIA * (not content.own)),
        "tally": scores.tally(report.lines),
        "notes": [wording.note_text(note, unit) for note in report.notes],
        "caveats": [(sentence(one.text), one.answer) for one in report.caveats],
        "changes": report.amendment and scores.changes_table(report.amendment.changed, unit),
        "has_excluded": any(line.is_excluded for line in report.lines),
    }
    if content.own:
        return found | {
            "table": scores.own_table(content.own.scores, unit),
            "plot": scores.own_plot(content.own.scores, unit),
        }
    return found | _common(content, report)


def document_pdf(content: Content) -> bytes:
    """A report is sealed, unless it is a preview."""
    template = "own" if content.own else "report" if content.report else "plan"
    with translation.override(content.language):
        context = letterhead_context(content) | _parts(content)
        context |= {"title": Kind(content.kind).label, "number": content.approval and content.approval.number}
        html = render_to_string(f"proficiency/documents/{template}.html", context)
    return sealed(render_pdf(html)) if content.report and content.approval else render_pdf(html)


def receipt_pdf(submission: Submission, fingerprint: str) -> bytes:
    """Made on the spot, in the reader's language, from a record that never changes."""
    head = SimpleNamespace(**letterhead(None, translation.get_language() or ""))
    context = letterhead_context(head) | {
        "title": translation.gettext("Receipt for results"),
        "number": str(submission),
        "submission": submission,
        "round": submission.participant.round,
        "results": display.field_html(columns_of(submission)["results"], submission.results),
        "fingerprint": fingerprint,
    }
    return render_pdf(render_to_string("proficiency/documents/receipt.html", context))
