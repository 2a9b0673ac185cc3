"""Any case's status, and tables of cases."""

from collections.abc import Iterable

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from complaints.models import Action, Analysed, Case, Risk
from complaints.models.case import BRANCHES
from laboratory.models import today
from records.models import Record, Signature
from ui import display
from ui.diagrams import fishbone_diagram


def is_late(case: Case) -> bool:
    return bool(not case.closed_on and case.due_on and case.state != Action.State.DONE and case.due_on < today())


def stage(case: Case) -> str:
    if case.state == "closed" and not isinstance(case, Action | Risk):
        return display.badge(_("Closed"), "good")
    tone = "busy" if not case.closed_on else "good" if case.state == "closed" and isinstance(case, Action) else "quiet"
    return display.badge(case.get_state_display(), tone)


def status(case: Case) -> str:
    return display.joined(stage(case), is_late(case) and display.badge(_("Overdue"), "bad"), separator=" ")


def kind_of(case: Case) -> str:
    return str(case.get_kind_display() if hasattr(case, "get_kind_display") else capfirst(case._meta.verbose_name))


def cases_table(cases: Iterable[Case], for_staff: bool = True) -> str:
    def row(case: Case) -> list[object]:
        internal = [case.owner, (not case.closed_on and case.due_on) or ""] if for_staff else []
        link = format_html('<span class="nowrap">{}</span>', display.link(case))
        return [link, kind_of(case), case.title, *internal, status(case) if for_staff else stage(case)]

    headings = [_("Number"), _("Kind"), _("Subject"), *[_("Person in charge"), _("Due on")] * for_staff, _("Status")]
    return display.table(headings, map(row, cases))


def analysis(case: Case) -> str:
    """Of an `Analysed` case."""
    assert isinstance(case, Analysed)
    whys = format_html_join("", "<li><strong>{}</strong> {}</li>", ((_("Why?"), row["because"]) for row in case.whys))
    bones = [
        (str(label), [row["cause"] for row in case.branches if row["branch"] == key]) for key, label in BRANCHES.items()
    ]
    return display.joined(
        whys and format_html('<ol class="evidence">{}</ol>', whys),
        case.branches and fishbone_diagram(getattr(case, "title", ""), bones),
        case.root_cause and display.pairs((_("Root cause"), case.root_cause)),
    )


def signatures(record: Record) -> str:
    return render_to_string("ui/parts/signatures.html", {"signatures": Signature.of(record)})
