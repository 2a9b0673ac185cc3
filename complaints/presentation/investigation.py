"""An investigation's panels."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from calibration.presentation.budgets import budget_unit
from complaints.content import Cause, ComparedPoint, Hypothesis, Inquiry, Outcome, Proposal, Witness
from complaints.models import Complaint
from complaints.presentation.sources import source_name
from metrology.comparison.growth import Growth
from metrology.messages import with_unit
from metrology.rounding import last_place, round_to_place
from records.localisation import figure, sentence
from ui import display
from ui.evidence import evidence_list
from ui.plots import Line, Mark, plot
from ui.templatetags.ui import places, signed


def _named(one: Cause | Hypothesis) -> str:
    return f"{sentence(one.title)} ({one.equipment})" if one.equipment else sentence(one.title)


def _percent(share: float) -> str:
    return places(100 * share, 0)


def _beyond(inquiry: Inquiry) -> str:
    points = "; ".join(map(figure, inquiry.not_compared))
    if inquiry.channel and {point.nominal for point in inquiry.points} & set(inquiry.not_compared):
        return _("Their figures were not compared. Say in the complaint which channel they are for.")
    return inquiry.measurand.worded(_("Not compared, as they lie beyond our points: %(points)s °C.")) % {
        "points": points
    }


def _conclusions(inquiry: Inquiry) -> Iterator[str]:
    first, explained = next(iter(inquiry.causes), None), inquiry.explained
    if first and first.to_confirm:
        yield _("A possible cause, still to be confirmed: %(cause)s.") % {"cause": _named(first)}
    elif first:
        yield _("The likeliest cause: %(cause)s.") % {"cause": _named(first)}
    elif explained is None and not inquiry.is_exceeded:
        yield _("The records show no cause.")
    if inquiry.is_exceeded and not any(cause.share for cause in inquiry.causes):
        yield _("U is larger than expected, but the records do not explain why. A person must look further.")
    if explained is not None and explained < 0.1:
        yield _("The results disagree, and the records do not explain why. A person must look further.")
    elif explained is not None and explained < 0.6:
        yield _("What was found explains only %(percent)s %% of the disagreement.") % {"percent": _percent(explained)}
    if inquiry.not_compared:
        yield _beyond(inquiry)
    if not inquiry.hypotheses:
        yield _("Only U was examined, and not the values.")
    elif count := len(inquiry.not_examined):
        yield _("Hypotheses that could not be examined: %(count)s.") % {"count": count}


def conclusion(inquiry: Inquiry) -> tuple[str, str]:
    """Tone and text. It is good only if every hypothesis is ruled out."""
    is_clear = inquiry.hypotheses and all(one.outcome is Outcome.RULED_OUT for one in inquiry.hypotheses)
    return "good" if is_clear and inquiry.explained is None else "warn", " ".join(_conclusions(inquiry))


def _witness(witness: Witness) -> str:
    if witness.kind == "complainant":
        return _("The complainant")
    return f"{witness.number} · {display.text(witness.day)}".strip(" ·")


def _values(inquiry: Inquiry) -> str:
    digits = {point.nominal: -last_place(point.U) for point in inquiry.points}
    rows, marks = [], dict[tuple[Decimal, int], Mark]()
    for number, witness in enumerate(inquiry.witnesses, 1):
        name, tone = _witness(witness), {"complainant": "bad", "earlier": "poor", "later": "warn"}[witness.kind]
        for gap in witness.gaps:
            count = digits.get(gap.nominal, max(digits.values()))
            ours = [signed(round_to_place(gap.error, -count)), places(gap.U, count)]
            theirs = [signed(gap.other_error), figure(gap.other_U)]
            apart = [signed(round_to_place(gap.size, -count)), signed(round_to_place(gap.En, -2))]
            verdict = display.badge(_("Disagrees"), "bad") if gap.disagrees else display.badge(_("Agrees"), "good")
            rows.append([name, figure(gap.nominal), *ours, *theirs, *apart, verdict])
            marks.setdefault((gap.nominal, 0), Mark(0, gap.error, gap.U, legend=inquiry.certificate))
            marks[gap.nominal, number] = Mark(0, float(gap.other_error), float(gap.other_U), tone=tone, legend=name)
    nominals = sorted({t for t, _number in marks})
    placed = [replace(mark, x=nominals.index(t) + 0.09 * number - 0.1) for (t, number), mark in marks.items()]
    headings = [
        _("Compared with"),
        inquiry.measurand.worded(_("Point (°C)")),
        _("Our error"),
        "U",
        _("Other error"),
        "U",
        _("Difference"),
        "En",
        "",
    ]
    return display.joined(
        display.table(headings, rows, range(1, 8)),
        inquiry.not_compared and display.paragraph(_beyond(inquiry), "help"),
        placed
        and plot(
            inquiry.measurand.worded(_("Point (°C)")),
            inquiry.measurand.worded(_("Error (°C)")),
            marks=placed,
            names=list(map(figure, nominals)),
        ),
    )


def _hypotheses(inquiry: Inquiry, outcome: Outcome) -> str:
    own = [one for one in inquiry.hypotheses if one.outcome is outcome]
    rows = [[_named(one), evidence_list(one.evidence), *([sentence(one.settle)] if one.settle else [])] for one in own]
    if outcome is Outcome.NOT_EXAMINED:
        return display.table([_("Cause"), _("What is known"), _("Confirmatory checks")], rows)
    older = [(sentence(one.title), sentence(one.why)) for one in inquiry.ruled_out if not inquiry.hypotheses]
    return display.table([_("Cause"), _("Ruled out by")], [*rows, *older])


def _sizes(cause: Cause) -> str:
    def shown(size: Decimal) -> str:
        return f"± {figure(size)}" if cause.is_bound else signed(size)

    text = with_unit(_("%(size)s °C at %(nominal)s °C"), cause.unit.replace("%", "%%"))
    return "; ".join(
        text % {"size": shown(one.size), "nominal": figure(one.nominal)} for one in cause.sizes if one.size
    )


def _size(value: Decimal | None) -> str:
    return "–" if value is None else figure(value)


def _verdict(point: ComparedPoint) -> str:
    if point.is_exceeded:
        return display.badge(_("Too large"), "bad")
    if point.offered or point.required or any(point.earlier):
        return display.badge(_("As expected"), "good")
    return display.badge(_("Not examined"), "quiet")


def _uncertainty_table(inquiry: Inquiry) -> str:
    headings = [
        inquiry.measurand.worded(_("Point (°C)")),
        inquiry.certificate,
        _("Our CMC"),
        _("Offered"),
        _("Needed"),
        *inquiry.earlier,
        "",
    ]
    rows = [
        [
            figure(point.nominal),
            format_html("<strong>{}</strong>", figure(point.U)),
            *map(_size, [point.cmc and point.cmc.normalize(), point.offered, point.required, *point.earlier]),
            _verdict(point),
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
    return plot(
        inquiry.measurand.worded(_("Point (°C)")),
        inquiry.measurand.worded("U (°C)"),
        marks=marks,
        lines=lines,
        names=[figure(p.nominal) for p in inquiry.points],
    )


def _growth_table(inquiry: Inquiry, point: ComparedPoint) -> str:
    unit = budget_unit(inquiry.measurand)
    per = 1000 if unit == "mK" else 1

    def row(one: Growth) -> list[str]:
        sizes = [places(size * per, 2 if per > 1 else 3) if size is not None else "–" for size in (one.before, one.now)]
        bar = format_html(
            '{} <progress class="share" value="{}" aria-hidden="true"></progress>',
            places(100 * one.share, 1),
            f"{one.share:.3f}",
        )
        return [sentence(source_name(one.source)), *sizes, bar if one.share >= 0.0005 else ""]

    headings = [
        _("Source"),
        f"{inquiry.baseline or _('Before')} ({unit})",
        f"{inquiry.certificate} ({unit})",
        _("Share of the growth (%)"),
    ]
    return display.table(headings, map(row, point.growth), (1, 2, 3))


def _budgets(inquiry: Inquiry) -> str:
    worst = max(inquiry.points, key=lambda point: (point.is_exceeded, point.U))
    folds = (
        (" open" if point is worst and point.is_exceeded else "", figure(point.nominal), _growth_table(inquiry, point))
        for point in inquiry.points
    )
    text = _("Standard uncertainties. A share is of the growth in variance.")
    if not inquiry.baseline:
        text = _("No earlier budget is on record, so a share is of the whole variance.")
    folded = format_html_join(
        "", inquiry.measurand.worded('<details class="fold"{}><summary>{} °C</summary>{}</details>'), folds
    )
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
        "percent": cause.share is not None and _percent(cause.share),
        "name": _named(cause),
        "explains": cause.explains is not None and _percent(cause.explains),
        "sizes": _sizes(cause),
        "finding": Complaint.Finding(cause.finding).label,
        "evidence": evidence_list(cause.evidence),
        "proposals": [(_proposed(one), address(one)) for one in cause.proposals],
    }
    return render_to_string("complaints/cause.html", context)


def panels(inquiry: Inquiry, address: Callable[[Proposal], str]) -> Iterator[str]:
    if inquiry.channel:
        text = _(
            "Only the channel %(name)s was examined. Name the one in question in the complaint, and gather the "
            "evidence again: until one is named, the complainant's figures are not compared."
        )
        yield display.paragraph(text % {"name": inquiry.channel}, "note note-busy")
    causes = (_cause(rank, cause, address) for rank, cause in enumerate(inquiry.causes, 1))
    yield display.panel(_("Likely causes"), display.joined(*causes))
    nothing = _("There is no other result of this item. The complainant's own can be entered in the complaint.")
    yield display.panel(
        inquiry.measurand.worded(_("The errors side by side (°C)")),
        _values(inquiry),
        nothing * bool(inquiry.hypotheses),
    )
    yield display.panel(_("Not examined"), _hypotheses(inquiry, Outcome.NOT_EXAMINED))
    yield display.panel(_("Ruled out"), _hypotheses(inquiry, Outcome.RULED_OUT))
    yield display.panel(
        inquiry.measurand.worded(_("U at each point (°C)")),
        display.joined(_uncertainty_table(inquiry), _uncertainty_plot(inquiry)),
    )
    yield display.panel(_("The budgets side by side"), _budgets(inquiry))
    yield display.panel(_("What changed"), _changes(inquiry))
    yield display.panel(_("The records of the day, and since"), evidence_list(inquiry.records))
