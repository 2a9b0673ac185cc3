"""Controlled documents, and what the pages of every kind of revision share."""

from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from laboratory.forms import DocumentForm
from laboratory.models import Document, Revision, today
from laboratory.services.acknowledgements import Reader, Readership, distribution_of, is_for_reading, is_required
from laboratory.services.documents import DOCUMENTS, V, document_file, save_document
from records.models import Signature
from records.services.steps import Step
from ui import display
from ui.display import badge
from ui.pages import Column, Pages, actor
from ui.views.files import download

CONTROL_FIELDS = ("approved_on", "previous", "withdrawn_on")
CONTROL_FACTS = " ".join(CONTROL_FIELDS)


def revision_status(record: Revision) -> str:
    if record.state == Revision.State.APPROVED and record.review_due and record.review_due < timezone.localdate():
        return badge(gettext("In force, review overdue"), "warn")
    return badge(record.get_state_display(), {"draft": "warn", "approved": "good", "withdrawn": "quiet"}[record.state])


def reader_status(reader: Reader) -> str:
    if reader.read_on:
        return badge(gettext("Read on %(day)s") % {"day": display.text(reader.read_on)}, "good")
    label = gettext("To be read by %(day)s") % {"day": display.text(reader.due_on)}
    return badge(label, "bad" if reader.due_on and reader.due_on < today() else "warn")


def _readers_panel(record: Revision, readers: list[Reader]) -> str:
    title = gettext("Required reading") if is_required(record) else gettext("Read and understood")
    rows = [(display.link(one.person), reader_status(one)) for one in readers]
    return display.panel(title, display.table([gettext("Person"), gettext("Status")], rows))


class RevisionPages(Pages[V]):
    filters = {"state": ["exact"]}

    def status(self, record: V) -> str:
        return revision_status(record)

    def context(self, request: HttpRequest, record: V) -> dict[str, object]:
        readers, user = Readership().of(record), actor(request)
        own = next((one for one in readers if one.person.pk == user.pk), None)
        is_asked = distribution_of(record) is not None
        offers_reading = is_asked and not (own and own.read_on) and (is_for_reading(record) or is_required(record))
        return {
            "signatures": Signature.of(record),
            "successor": self.model.objects.filter(previous=record).first(),
            "steps": [step for step in self.steps if step.name != "acknowledge" or offers_reading],
            "is_to_be_read": own and not own.read_on,
            "panels": [_readers_panel(record, readers)] if is_asked else [],
        }

    def summary(self, record: V, step: Step[V]) -> str:
        return display.pairs(*display.facts(record, ["title", "changes"])) if step.name == "acknowledge" else ""


@require_safe
def file(request: HttpRequest, pages: Pages[Document], pk: int) -> HttpResponse:
    return download(*document_file(pages.get(request, pk)))


class DocumentPages(RevisionPages[Document]):
    model = Document
    path = "documents"
    add_label = _("Add a document")
    how_to_start = _("Keep your manual, instructions, forms and standards here, each with its revisions.")
    columns = ("code", "revision", "title", "category", "review_due", Column(_("Status"), revision_status, "state"))
    filters = {"category": ["exact"], "state": ["exact"]}
    form = DocumentForm
    save = staticmethod(save_document)
    steps = DOCUMENTS.steps
    facts = (*DocumentForm.Meta.fields, *CONTROL_FIELDS)
    template = "laboratory/document.html"

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/file/", file, "file")]
