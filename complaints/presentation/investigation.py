"""An investigation's panels."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from complaints.content import Cause, ComparedPoint, Inquiry, Proposal
from complaints.models import Complaint
from complaints.services.investigation.ranking import source_name
from metrology.comparison.growth import Growth
from records.localisation import figure, sentence
from ui import display
from ui.evidence import evidence_list
from ui.plots import Line, Mark, plot
from ui.templatetags.ui import places


def conclusion(inquiry: Inquiry) -> tuple[str, str]:
    """Tone and text."""
    if inquiry.causes:
        return "warn", _("The likeliest cause: %(cause)s.") % {"cause": sentence(inquiry.causes[0].title)}
    if inquiry.is_exceeded:
        return "warn", _("U is larger than expected, but the records do not explain why. A person must look further.")
    return "good", _(
        "The records explain nothing: U is within what was offered, needed and usual, and the work was in order."
    )


def _size(value: Decimal | None) -> str:
    return "–" if value is None else figure(value)


def _uncertainty_table(inquiry: Inquiry) -> str:
    headings = [_("Point (°C)"), inquiry.certificate, _("Our CMC"), _("Offered"), _("Needed"), *inquiry.earlier, ""]
    rows = [
        [
            figure(point.nominal),
            format_html("<strong>{}</strong>", figure(point.U)),
            *map(_size, [point.cmc and point.cmc.normalize(), point.offered, point.required, *point.earlier]),
            display.badge(_("Too large"), "bad") if point.is_exceeded else display.badge(_("As expected"), "good"),
        ]
        for point in inquiry.points
    ]
    return display.table(headings, rows, range(len(headings) - 1))


def _uncertainty_plot(inquiry: Inquiry) -> str:
    marks, lines = [], []
    for at, point in enumerate(inquiry.points):
        marks.append(Mark(at, float(point.U), tone="bad", legend=inquiry.certificate))
        for place, size in enumerate(point.earlier[::-1], 1):
            marks += [Mark(at - 0.07 * place, float(size), legend=_("Earlier"))] if size else []
        limits = [
            (point.cmc, _("Our CMC"), "good"),
            (point.offered, _("Offered"), "plain"),
            (point.required, _("Needed"), "warn"),
        ]
        lines += [
            Line([(at - 0.4, float(size)), (at + 0.4, float(size))], name, tone) for size, name, tone in limits if size
        ]
    return plot(_("Point (°C)"), "U (°C)", marks=marks, lines=lines, names=[figure(p.nominal) for p in inquiry.points])


def _growth_table(inquiry: Inquiry, point: ComparedPoint) -> str:
    def row(one: Growth) -> list[str]:
        sizes = [places(size * 1000, 2) if size is not None else "–" for size in (one.before, one.now)]
        bar = format_html(
            '{} <progress class="share" value="{}" aria-hidden="true"></progress>',
            places(100 * one.share, 1),
            f"{one.share:.3f}",
        )
        return [sentence(source_name(one.source)), *sizes, bar if one.share >= 0.0005 else ""]

    headings = [
        _("Source"),
        f"{inquiry.baseline or _('Before')} (mK)",
        f"{inquiry.certificate} (mK)",
        _("Share of the growth (%)"),
    ]
    return display.table(headings, map(row, point.growth), (1, 2, 3))


def _budgets(inquiry: Inquiry) -> str:
    worst = max(inquiry.points, key=lambda point: (point.is_exceeded, point.U))
    folds = (
        (" open" if point is worst else "", figure(point.nominal), _growth_table(inquiry, point))
        for point in inquiry.points
    )
    text = _("Standard uncertainties. A share is of the growth in variance.")
    if not inquiry.baseline:
        text = _("No earlier budget is on record, so a share is of the whole variance.")
    folded = format_html_join("", '<details class="fold"{}><summary>{} °C</summary>{}</details>', folds)
    return display.joined(display.paragraph(text, "help"), folded)


def _changes(inquiry: Inquiry) -> str:
    rows = [
        [
            sentence(change.what),
            *(sentence(value) if value else "–" for value in (change.before, change.now)),
            (inquiry.baseline and change.before != change.now and display.badge(_("Differs"), "warn")) or "",
        ]
        for change in inquiry.changes
    ]
    return display.table([_("What"), inquiry.baseline or _("Before"), inquiry.certificate, ""], rows)


def _proposed(proposal: Proposal) -> str:
    return (_("Add a risk") + ": ") * (proposal.opens == "risk") + sentence(proposal.text)


def _cause(rank: int, cause: Cause, address: Callable[[Proposal], str]) -> str:
    context = {
        "rank": rank,
        "cause": cause,
        "percent": cause.share is not None and places(100 * cause.share, 0),
        "finding": Complaint.Finding(cause.finding).label,
        "evidence": evidence_list(cause.evidence),
        "proposals": [(_proposed(one), address(one)) for one in cause.proposals],
    }
    return render_to_string("complaints/cause.html", context)


def panels(inquiry: Inquiry, address: Callable[[Proposal], str]) -> Iterator[str]:
    causes = (_cause(rank, cause, address) for rank, cause in enumerate(inquiry.causes, 1))
    yield display.panel(_("Likely causes"), display.joined(*causes))
    yield display.panel(
        _("U at each point (°C)"), display.joined(_uncertainty_table(inquiry), _uncertainty_plot(inquiry))
    )
    yield display.panel(_("The budgets side by side"), _budgets(inquiry))
    yield display.panel(_("What changed"), _changes(inquiry))
    yield display.panel(_("How things stood on the day"), evidence_list(inquiry.records))
    ruled_out = [(sentence(one.title), sentence(one.why)) for one in inquiry.ruled_out]
    yield display.panel(_("Ruled out"), display.table([_("Cause"), _("Why")], ruled_out))
