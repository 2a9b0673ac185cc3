from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from lims.models import Validation
from lims.validation.services import PRINTER, VALIDATE, start_validation
from records.access import require
from ui.api.serializers import DecimalTextField, PrintedSerializer
from ui.api.views import PrintedActions, RecordViewSet
from ui.display import badge
from ui.pages import Column, Pages, actor
from ui.views.submission import posted, submit

_PURPOSE = _(
    "A validation computes the worked examples of the standards on this installation, and compares each figure with "
    "the published one. Run one before first use and after each upgrade, and keep its report (ISO/IEC 17025, 7.11.2)."
)


def _status(run: Validation) -> str:
    if not run.checks_data:
        return badge(gettext("Waiting"), "quiet")
    return badge(gettext("Differs"), "bad") if run.differing else badge(gettext("Agrees"), "good")


def start(request: HttpRequest, pages: Pages[Validation]) -> HttpResponse:
    user = actor(request)
    require(user, Validation.writers)
    context = {"title": pages.add_label, "explanation": _PURPOSE, "button": gettext("Start"), "back": pages.list_url()}
    return submit(request, forms.Form(*posted(request)), lambda: start_validation(user).get_absolute_url(), context)


class ValidationPages(Pages[Validation]):
    model = Validation
    path = "validations"
    add_label = _("Run a validation")
    how_to_start = _PURPOSE
    columns = ("number", "created_at", "run_by", Column(_("Result"), _status))
    related = ("run_by",)
    steps = (PRINTER.again,)
    facts = ("created_at", "run_by", "software")
    template = "lims/validation.html"

    def status(self, record: Validation) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: Validation) -> dict[str, object]:
        work = PRINTER.work(record) if record.checks_data else VALIDATE.latest(record)
        return {"work": work, "checks": record.checks, "differing": record.differing}

    def more_urls(self) -> list[URLPattern]:
        return [self.route("new/", start, "add")]


class CheckSerializer(serializers.Serializer[object]):
    source = serializers.CharField()  # type: ignore[assignment]
    quantity = serializers.CharField()
    published = DecimalTextField()
    found = DecimalTextField()
    allowed = DecimalTextField()
    agrees = serializers.BooleanField()


class ValidationSerializer(PrintedSerializer):
    checks = CheckSerializer(many=True, help_text="Empty until the task ends.")

    class Meta:
        model = Validation
        fields = ["number", "run_by", "software", "checks", "pdf", "pdf_ready"]


class ValidationViewSet(PrintedActions, RecordViewSet):
    """Runs of the published reference cases on this installation."""

    model = Validation
    serializer_class = ValidationSerializer
    steps = (PRINTER.again,)

    @extend_schema(request=None)
    def create(self, request: Request) -> Response:
        return self.respond(start_validation(actor(request)), 201)
