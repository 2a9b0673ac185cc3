from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibration.documents import result_view
from calibration.models import Certificate
from calibration.services.certificates import PRINTER
from records.access import STAFF, Actor, holds
from ui.pages import Column, Pages, actor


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
        Column(_("File"), _pdf_link, is_exported=False),
    )
    filters = {"issued_on": ["gte", "lte"]}
    related = ("customer",)
    steps = (PRINTER.again,)
    template = "calibration/certificate.html"

    def records(self, user: Actor) -> QuerySet[Certificate]:
        return super().records(user).defer("content_data")

    def context(self, request: HttpRequest, record: Certificate) -> dict[str, Any]:
        return {
            "c": record.content,
            "view": result_view(record.content),
            "work": PRINTER.work(record),
            "is_staff": holds(actor(request), STAFF),
        }
