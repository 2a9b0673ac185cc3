from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibration.document import result_view
from calibration.models import Certificate
from calibration.services.certificates import RENDER, make_pdf, stored_pdf
from records.access import STAFF, Actor, holds
from ui.pages import Column, Pages, actor
from ui.views.files import own_pdf


def pdf(request: HttpRequest, pages: Pages[Certificate], pk: int) -> HttpResponse:
    certificate = pages.get(request, pk)
    return own_pdf(f"{certificate.number}.pdf", stored_pdf(certificate))


def _pdf_link(certificate: Certificate) -> str:
    return format_html('<a href="{}">PDF</a>', certificate.url("pdf")) if certificate.pdf_id else ""


class CertificatePages(Pages[Certificate]):
    model = Certificate
    path = "certificates"
    how_to_start = _("A certificate appears here when a signatory approves its job.")
    columns = (
        "number",
        "issued_on",
        "customer",
        "item_code",
        "item_serial_number",
        Column(_("File"), _pdf_link),
    )
    filters = {"issued_on": ["gte", "lte"]}
    related = ("customer",)
    steps = (make_pdf,)
    template = "calibration/certificate.html"

    def records(self, user: Actor) -> QuerySet[Certificate]:
        return super().records(user).defer("content_data")

    def context(self, request: HttpRequest, record: Certificate) -> dict[str, Any]:
        return {
            "c": record.content,
            "view": result_view(record.content),
            "work": not record.pdf_id and RENDER.latest(record),
            "is_staff": holds(actor(request), STAFF),
        }

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/pdf/", pdf, "pdf")]
