from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.documents import result_view
from calibration.models import Certificate
from calibration.services.certificates import PRINTER
from calibration.services.working_standards import adopt, adopted
from calibration.views.traceability import chain_tab
from records.access import Actor
from ui.pages import PDF_COLUMN, Pages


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
        PDF_COLUMN,
    )
    filters = {"issued_on": ["gte", "lte"]}
    related = ("customer",)
    steps = (PRINTER.again, adopt)
    template = "calibration/certificate.html"

    def records(self, user: Actor) -> QuerySet[Certificate]:
        return super().records(user).defer("content_data")

    def context(self, request: HttpRequest, record: Certificate) -> dict[str, Any]:
        return {
            "c": record.content,
            "view": result_view(record.content),
            "work": PRINTER.work(record),
            "adopted": not record.customer_id and adopted(record),
        }

    def more_tabs(self, record: Certificate) -> list[tuple[str, StrOrPromise]]:
        return [("traceability", _("Traceability"))]

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/traceability/", chain_tab, "traceability")]
