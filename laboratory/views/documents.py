"""Controlled documents, and what the pages of every kind of revision share."""

from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from laboratory.forms import DocumentForm
from laboratory.models import Document, Revision
from laboratory.services.documents import DOCUMENTS, V, document_file, save_document
from records.models import Signature
from ui.display import badge
from ui.pages import Column, Pages
from ui.views.files import download

CONTROL_FIELDS = ("approved_on", "previous", "withdrawn_on")
CONTROL_FACTS = " ".join(CONTROL_FIELDS)


def revision_status(record: Revision) -> str:
    if record.state == Revision.State.APPROVED and record.review_due and record.review_due < timezone.localdate():
        return badge(gettext("In force, review overdue"), "warn")
    return badge(record.get_state_display(), {"draft": "warn", "approved": "good", "withdrawn": "quiet"}[record.state])


class RevisionPages(Pages[V]):
    filters = {"state": ["exact"]}

    def status(self, record: V) -> str:
        return revision_status(record)

    def context(self, request: HttpRequest, record: V) -> dict[str, object]:
        return {"signatures": Signature.of(record), "successor": self.model.objects.filter(previous=record).first()}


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
