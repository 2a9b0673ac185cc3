from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from calibration.content import ReportedTest
from calibration.forms.item_tests import ItemTestForm, ReportForm
from calibration.models import ItemTest, ItemTestReport
from calibration.models.item_tests import TESTED_KINDS, TESTS
from calibration.presentation.item_tests import ReportView, ResultRow
from calibration.services import item_tests
from instruments.models import Instrument
from laboratory.models import today
from metrology.type_tests import requirements
from records.access import holds
from records.models import Signature
from ui.display import badge
from ui.pages import Column, FormPages, Pages, actor, is_staff, query_id
from ui.views.files import own_pdf


def _status(report: ItemTestReport) -> str:
    return badge(report.get_state_display(), {"open": "busy", "issued": "good", "cancelled": "quiet"}[report.state])


@require_safe
def draft(request: HttpRequest, pages: Pages[ItemTestReport], pk: int) -> HttpResponse:
    report = pages.get(request, pk)
    return own_pdf(f"{report}-draft.pdf", item_tests.draft_pdf(report), inline=True)


class ReportPages(Pages[ItemTestReport]):
    model = ItemTestReport
    path = "test-reports"
    add_label = _("Start a test report")
    how_to_start = _("A test report puts a platinum thermometer through the tests of IEC 60751 or IEC 751.")
    columns = (
        "number",
        Column(_("Item"), lambda report: report.item.code, "item__code"),
        "customer",
        "edition",
        "tested_on",
        Column(_("Status"), _status, "state"),
    )
    filters = {"state": ["exact"]}
    related = ("item", "customer")
    form = ReportForm
    save = staticmethod(item_tests.save_report)
    steps = item_tests.STEPS
    facts = " ".join([*ReportForm.Meta.fields, "operator"])
    template = "calibration/item_tests/report.html"

    def initial(self, request: HttpRequest) -> dict[str, object]:
        item = Instrument.visible_to(actor(request)).filter(pk=query_id(request, "item")).first()
        return {"item": item, "tolerance_class": item and item.declared_class, "tested_on": today()}

    def heading(self, record: ItemTestReport) -> str:
        return f"{record.number} · {record.item.code}"

    def status(self, record: ItemTestReport) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: ItemTestReport) -> dict[str, object]:
        shared = {"signatures": Signature.of(record), "work": item_tests.PRINTER.work(record)}
        if record.is_printable:
            return shared | {"view": ReportView(record.content)}
        entered = [
            (test, ResultRow(found) if isinstance(found, ReportedTest) else None)
            for test, found in item_tests.judged(record)
        ]
        plan = [
            (key, asked.clause, TESTS[key], [pair for pair in entered if pair[0].test == key])
            for key, asked in requirements(record.edition).items()
        ]
        return shared | {"plan": plan, "may_enter": not record.frozen() and self.may_write(actor(request))}

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/draft.pdf", draft, "draft")]


class ItemTestPages(FormPages[ItemTest]):
    model = ItemTest
    path = "test-results"
    related = ("report",)
    form = ItemTestForm
    save = staticmethod(item_tests.save_test)

    def new(self, request: HttpRequest) -> ItemTest:
        report = get_object_or_404(ItemTestReport.visible_to(actor(request)), pk=query_id(request, "report"))
        if request.GET.get("test") not in requirements(report.edition):
            raise Http404
        return ItemTest(report=report, test=request.GET["test"])

    def add_title(self, record: ItemTest) -> str:
        return f"{record.requirement.clause} {record}"

    def parent(self, record: ItemTest) -> ItemTestReport:
        return record.report


def reports_panel(request: HttpRequest, item: Instrument) -> str:
    if item.kind not in TESTED_KINDS or not is_staff(request):
        return ""
    user = actor(request)
    reports = [(report, _status(report)) for report in ItemTestReport.visible_to(user).filter(item=item)]
    context = {"item": item, "reports": reports, "may_add": holds(user, ItemTestReport.writers)}
    return render_to_string("calibration/item_tests/panel.html", context)
