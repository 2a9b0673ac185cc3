from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from complaints.models import Complaint, Letter
from complaints.presentation.impact import moves_table
from complaints.services.letters import MAIL, PRINTER, paragraphs
from records.access import STAFF, Actor, holds
from records.localisation import sentence
from ui import display
from ui.pages import PDF_COLUMN, Pages


def list_tabs(current: str) -> list[tuple[str, str, bool]]:
    lists = {
        "complaint": gettext("Complaints and appeals"),
        "letter": gettext("Letters"),
        "feedback": gettext("Feedback"),
    }
    tabs = [(label, reverse(f"{name}-list"), name == current) for name, label in lists.items()]
    return [*tabs, (gettext("Our procedure"), reverse("complaint-procedure"), False)]


def delivery(letter: Letter) -> str:
    if letter.delivery == Letter.Delivery.EMAIL and not letter.emailed_at:
        work = MAIL.latest(letter)
        return (
            display.badge(gettext("Waiting"), "busy")
            if work and work.is_pending
            else display.badge(gettext("The e-mail failed. Print and send it"), "bad")
        )
    return display.badge(letter.get_delivery_display(), "warn" if letter.delivery == Letter.Delivery.POST else "quiet")


def correspondence(user: Actor, complaint: Complaint) -> str:
    """Newest first. The complainant gets no internal note."""
    for_staff = holds(user, STAFF)
    notes = complaint.notes.all() if for_staff else complaint.notes.filter(is_internal=False)
    entries: list[dict[str, Any]] = [
        {"record": note, "by": note.author, "paragraphs": [note.text], "is_internal": note.is_internal}
        for note in notes.select_related("author")
    ]
    entries += [
        {
            "record": letter,
            "is_letter": True,
            "by": letter.content.signed_by,
            "paragraphs": paragraphs(letter.content),
            "delivery": delivery(letter) if for_staff else "",
        }
        for letter in complaint.letters.all()
    ]
    entries.sort(key=lambda entry: (entry["record"].created_at, entry["record"].pk), reverse=True)
    return render_to_string("complaints/correspondence.html", {"entries": entries}) if entries else ""


class LetterPages(Pages[Letter]):
    model = Letter
    path = "complaints/letters"
    how_to_start = _("Letters about complaints, and about results that were affected by a fault, appear here.")
    columns = ("number", "written_on", "kind", "organisation", PDF_COLUMN)
    filters = {"kind": ["exact"]}
    related = ("organisation",)
    template = "ui/composed.html"
    steps = (PRINTER.again,)

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        return list_tabs(self.name)

    def heading(self, record: Letter) -> str:
        return f"{record} · {sentence(record.content.subject)}"

    def way_back(self, user: Actor, record: Letter) -> tuple[str, str] | None:
        whole = record.complaint or (record.nonconformity if holds(user, STAFF) else None)
        return (str(whole), whole.get_absolute_url()) if whole else super().way_back(user, record)

    def context(self, request: HttpRequest, record: Letter) -> dict[str, object]:
        content = record.content
        head = display.paragraph(f"{content.customer.name} · {display.text(content.written_on)}", "help")
        text = display.joined(head, *map(display.paragraph, [*paragraphs(content), content.signed_by]))
        return {
            "works": [(PRINTER.work(record), gettext("Making the PDF"))],
            "own_actions": [(gettext("Download the PDF"), record.url("pdf"))] * bool(record.pdf_id),
            "panels": [
                display.section(text),
                *(display.panel(f"{one.number} · {one.item}", moves_table(one)) for one in content.affected),
            ],
        }
