from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import AccountsExport
from calibration.presentation.accounts import accounts_file, work_table
from calibration.services.requests.accounts import export_work, unexported, work_of
from records.access import Actor
from ui import display
from ui.forms import RecordForm
from ui.pages import Column, Pages
from ui.views.files import download

EXTENSIONS = ("csv", "xlsx")
_MOST_SHOWN = 50


class AccountsExportForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = AccountsExport
        fields = ["issued_from", "issued_until"]

    def waiting(self) -> str:
        certificates = unexported(self.user)
        title = gettext("Jobs not yet exported: %(count)s") % {"count": certificates.count()}
        return display.panel(title, work_table(work_of(certificates[:_MOST_SHOWN])), gettext("There are none yet."))


def export_download(export: AccountsExport, extension: str) -> HttpResponse:
    return download(f"{export}.{extension}", accounts_file(export.work, extension))


def _file(request: HttpRequest, pages: Pages[AccountsExport], pk: int, extension: str) -> HttpResponse:
    return export_download(pages.get(request, pk), extension)


class AccountsExportPages(Pages[AccountsExport]):
    """Reached from the offers."""

    model = AccountsExport
    path = "accounts-exports"
    add_label = _("Export finished work")
    add_button = _("Export and mark")
    how_to_start = _("An export lists the finished work with its agreed prices, for whoever makes the invoices.")
    columns = ("number", "made_on", Column(_("Jobs"), lambda export: str(export.job_count), is_figure=True))
    form = AccountsExportForm
    form_template = "calibration/requests/accounts_export_form.html"
    save = staticmethod(export_work)
    facts = ("made_on", "issued_from", "issued_until")
    template = "calibration/requests/accounts_export.html"

    def records(self, user: Actor) -> QuerySet[AccountsExport]:
        return super().records(user).annotate(job_count=Count("lines")).order_by("-pk")

    def form_explanation(self, record: AccountsExport) -> str:
        return gettext("Each job is exported once. Without dates, the export takes all that are waiting.")

    def context(self, request: HttpRequest, record: AccountsExport) -> dict[str, object]:
        return {"panels": [display.panel(gettext("Jobs"), work_table(record.work))]}

    def more_urls(self) -> list[URLPattern]:
        return [self.route(f"<int:pk>/work.{one}", _file, one, extension=one) for one in EXTENSIONS]
