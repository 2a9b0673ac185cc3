from typing import TypeVar

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from records.access import Actor
from records.models import Attachment, Printed
from records.services.editing import R
from records.services.files import PHOTOGRAPH, picture_type, read_file
from records.services.printing import stored_pdf
from ui.base_pages import BasePages
from ui.requests import actor

P = TypeVar("P", bound=Printed)


def download(name: str, content: bytes, inline: bool = False) -> HttpResponse:
    """Never as active content, whatever the file claims to be."""
    disposition = content_disposition_header(not inline, name.replace("/", "-"))  # a number may have slashes
    headers = {"Content-Disposition": disposition, "Cache-Control": "private, no-store"}
    return HttpResponse(content, content_type="application/octet-stream", headers=headers)


def own_pdf(name: str, content: bytes, inline: bool = False) -> HttpResponse:
    """Only for PDFs that the product made."""
    response = download(name, content, inline)
    response["Content-Type"] = "application/pdf"
    return response


def printed_download(record: Printed) -> HttpResponse:
    return own_pdf(f"{record}.pdf", stored_pdf(record))


def printed(request: HttpRequest, pages: BasePages[P], pk: int) -> HttpResponse:
    return printed_download(pages.get(request, pk))


def photograph(request: HttpRequest, pages: BasePages[R], pk: int, file: int) -> HttpResponse:
    content = read_file(get_object_or_404(Attachment.of(pages.get(request, pk)), pk=file, purpose=PHOTOGRAPH))
    return HttpResponse(content, picture_type(content), headers={"Cache-Control": "private, no-store"})


def attachment_download(user: Actor, pk: int) -> HttpResponse:
    found = get_object_or_404(Attachment.visible_to(user), pk=pk)
    if not found.subject_is_visible_to(user):
        raise Http404
    return download(found.name, read_file(found))


def attachment(request: HttpRequest, pk: int) -> HttpResponse:
    return attachment_download(actor(request), pk)
