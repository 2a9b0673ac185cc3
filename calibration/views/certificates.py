from collections.abc import Callable

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from calibration.labels import certificate_label
from calibration.models import Certificate, Withdrawal
from calibration.presentation.progress import certificate_status
from calibration.presentation.stated import deviation_texts, result_view
from calibration.services import amendments
from calibration.services.certificates import PRINTER
from calibration.services.recomputation import recompute
from calibration.services.working_standards import adopt, adopted
from calibration.views import batches
from calibration.views.traceability import chain_tab
from records.access import Actor
from records.services.files import read_file
from records.services.steps import Step
from ui.labels import labels_pdf
from ui.pages import PDF_COLUMN, Column, Pages, is_staff
from ui.views.editing import take_step
from ui.views.files import download, own_pdf, printed

STEPS = (recompute, amendments.amend, amendments.withdraw, PRINTER.again, adopt)


def dcc_download(certificate: Certificate) -> HttpResponse:
    assert certificate.dcc
    response = download(certificate.dcc.name, read_file(certificate.dcc))
    response["Content-Type"] = "application/xml"
    return response


def label_download(certificate: Certificate) -> HttpResponse:
    return own_pdf(f"{certificate}-label.pdf", labels_pdf([certificate_label(certificate)]), inline=True)


@require_safe
def file(
    request: HttpRequest, pages: Pages[Certificate], pk: int, make: Callable[[Certificate], HttpResponse]
) -> HttpResponse:
    return make(pages.get(request, pk))


class WithdrawalPages(Pages[Withdrawal]):
    """Only its PDF: it is read on its certificate's page."""

    model = Withdrawal
    path = "withdrawals"
    has_list = False

    @property
    def urls(self) -> list[URLPattern]:
        again = amendments.PRINTER.again
        return [
            self.route("<int:pk>/pdf/", printed, "pdf"),
            self.route(f"<int:pk>/{again.name}/", take_step, again.name, step=again),
        ]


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
        Column(_("Status"), certificate_status, "state"),
        PDF_COLUMN,
    )
    filters = {"state": ["exact"], "issued_on": ["gte", "lte"]}
    related = ("customer",)
    steps = STEPS
    row_actions = batches.OF_CERTIFICATES
    shows_process = False
    template = "calibration/certificate.html"

    def records(self, user: Actor) -> QuerySet[Certificate]:
        return super().records(user).defer("content_data")

    def status(self, record: Certificate) -> str:
        return certificate_status(record)

    def after_step(self, record: Certificate, step: Step[Certificate]) -> str:
        job = amendments.under_way(record) if step is amendments.amend else None
        return (job or record).get_absolute_url()

    def context(self, request: HttpRequest, record: Certificate) -> dict[str, object]:
        withdrawal, replaces = getattr(record, "withdrawal", None), record.content.replaces
        return {
            "withdrawal": withdrawal,
            "withdrawal_work": withdrawal and amendments.PRINTER.work(withdrawal),
            "original": getattr(record, "replaced", None),
            "changes": replaces
            and (replaces.changes.get(get_language() or "") or replaces.changes[record.content.language]),
            "amendment": is_staff(request) and amendments.under_way(record),
            "recomputation": is_staff(request) and record.recomputations.last(),
            "c": record.content,
            "deviations": deviation_texts(record.content),
            "view": result_view(record.content),
            "work": PRINTER.work(record),
            "adopted": not record.customer_id and adopted(record),
        }

    def more_tabs(self, record: Certificate) -> list[tuple[str, StrOrPromise]]:
        return [("traceability", _("Traceability"))]

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/traceability/", chain_tab, "traceability"),
            self.route("<int:pk>/dcc/", file, "dcc", make=dcc_download),
            self.route("<int:pk>/label.pdf", file, "label", make=label_download),
        ]
