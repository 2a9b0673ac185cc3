from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Unpack

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.html import escape, format_html, format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from lims.models import DataImport
from lims.moving_in import services
from lims.moving_in.layouts import LAYOUTS
from metrology.messages import InputError
from records.access import require
from tabular.lists import list_headings
from tabular.workbooks import is_workbook, sheets_of
from tabular.writing import xlsx_bytes
from ui import display
from ui.api.serializers import RecordSerializer, TableSerializer, WorkSerializer
from ui.api.views import WritableViewSet
from ui.form_types import FormOptions, Posted
from ui.forms import RecordForm, Section, given_table, table_fields
from ui.pages import Column, Pages, actor
from ui.views.files import download

# In the order in which they are shown.
_ACTIONS = {
    "stale": (_("Not imported"), "warn"),
    "question": (_("Question"), "warn"),
    "error": (_("Error"), "bad"),
    "note": (_("Note"), "warn"),
    "changed": (_("Changed"), "busy"),
    "new": (_("New"), "good"),
    "unchanged": (_("Already on record"), "quiet"),
}


class DataImportForm(RecordForm):
    """First the file. Then its sheet, its dates and, for each heading, what the column holds."""

    class Meta(RecordForm.Meta):
        model = DataImport
        fields = ["contents", "dates"]

    def __init__(self, *args: Posted, **kwargs: Unpack[FormOptions]) -> None:
        super().__init__(*args, **kwargs)
        self.headings = dict[str, str]()  # by field
        for name in ("contents", "reason") if self.instance.pk else ("dates",):
            del self.fields[name]
        if not self.instance.pk:
            self.fields.update(table_fields())
            return
        content = services.content_of(self.instance)
        with suppress(InputError):
            self._ask_for_the_sheet(content)
            self._ask_for_the_columns(content)
        if self.headings:
            vars(self)["sections"] = (Section("", ("sheet", "dates")), Section(_("Columns"), tuple(self.headings)))

    def _ask_for_the_sheet(self, content: bytes) -> None:
        if is_workbook(content) and len(sheets := sheets_of(content)) > 1:
            self.fields["sheet"] = forms.ChoiceField(
                label=_("Sheet"),
                choices=[("", "—"), *((one.name, one.name) for one in sheets)],
                initial=self.instance.sheet,
                required=False,
            )

    def _ask_for_the_columns(self, content: bytes) -> None:
        layout = LAYOUTS[self.instance.contents]
        choices = [("", _("Not used")), *((key, layout.label(key)) for key in layout.fields)]
        for at, (heading, key, first) in enumerate(list_headings(content, layout.headings(), self.instance.columns)):
            if heading not in self.headings.values():
                self.headings[f"column_{at}"] = heading
                self.fields[f"column_{at}"] = forms.ChoiceField(
                    label=heading,
                    help_text=escape(Truncator(first).chars(40)),
                    choices=choices,
                    initial=key,
                    required=False,
                )

    def values(self) -> dict[str, object]:
        values = super().values()
        if not self.instance.pk:
            return {"table": given_table(values), "may_ask": True, **values}
        columns = {heading: values.pop(name) for name, heading in self.headings.items()}
        is_same_sheet = values.get("sheet", self.instance.sheet) == self.instance.sheet
        return values | {"columns": columns if is_same_sheet else {}}


@require_safe
def template(request: HttpRequest, pages: Pages[DataImport], contents: str) -> HttpResponse:
    require(actor(request), pages.readers)
    if contents not in LAYOUTS:
        raise Http404
    return download(f"{DataImport.Contents(contents).label}.xlsx", xlsx_bytes([LAYOUTS[contents].template()]))


def _status(record: DataImport) -> str:
    return display.badge(record.get_state_display(), "good" if record.state == DataImport.State.IMPORTED else "quiet")


class DataImportPages(Pages[DataImport]):
    model = DataImport
    path = "imports"
    add_label = _("Import a spreadsheet")
    add_button = _("Preview")
    how_to_start = _("Bring in your customers, then your instruments, then their calibrations and past results.")
    columns = (Column(_("File"), str), "contents", "created_at", Column(_("Status"), _status, "state"))
    related = ("source",)
    form = DataImportForm
    save = staticmethod(services.save_import)
    steps = (services.carry,)
    template = "lims/import.html"

    def form_explanation(self, record: DataImport) -> str:
        links = ((self.url("template", value), label) for value, label in DataImport.Contents.choices)
        text = gettext(
            "You see a preview before anything is saved. A blank cell leaves a stored value alone. "
            "An instrument without a customer is your own equipment. Templates:"
        )
        return "" if record.pk else format_html("{} {}", text, format_html_join(" · ", '<a href="{}">{}</a>', links))

    def status(self, record: DataImport) -> str:
        return _status(record)

    def context(self, request: HttpRequest, record: DataImport) -> dict[str, object]:
        counts = Counter(outcome.action for outcome in record.outcomes if outcome.row)
        rows = [
            (
                one.row or "",
                one.label,
                display.badge(*_ACTIONS[one.action]),
                format_html_join("", "<div>{}</div>", zip(one.notes)),
            )
            for one in sorted(record.outcomes, key=lambda outcome: list(_ACTIONS).index(outcome.action))
        ]
        return {
            "work": services.work_of(record),
            "edit_url": "",
            "columns_url": not record.frozen() and self.may_write(actor(request)) and record.url("edit"),
            "to_confirm": record.frozen() and record.contents == DataImport.Contents.CALIBRATIONS,
            "counts": [(display.badge(*_ACTIONS[action]), counts[action]) for action in _ACTIONS if counts[action]],
            "table": display.table([gettext("Row"), gettext("Name"), gettext("Result"), ""], rows, figures=(0,)),
        }

    def more_urls(self) -> list[URLPattern]:
        return [self.route("templates/<slug:contents>.xlsx", template, "template")]


class OutcomeSerializer(serializers.Serializer[object]):
    row = serializers.IntegerField(help_text="0 is the file as a whole.")
    label = serializers.CharField()  # type: ignore[assignment]
    action = serializers.ChoiceField(list(_ACTIONS))
    notes = serializers.ListField(child=serializers.CharField())


class DataImportSerializer(TableSerializer, RecordSerializer):
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        help_text="By the file's own heading: the field that the column holds, or blank to leave it out.",
    )
    outcomes = OutcomeSerializer(many=True, read_only=True)
    work = serializers.SerializerMethodField(help_text="null in a list.")

    class Meta:
        model = DataImport
        fields = ["contents", "dates", "file", "text", "sheet", "columns", "state", "work", "outcomes"]

    @extend_schema_field(WorkSerializer(allow_null=True))
    def get_work(self, record: DataImport) -> Mapping[str, object] | None:
        return None if self.parent else WorkSerializer(services.work_of(record)).data


class DataImportViewSet(WritableViewSet):
    """Spreadsheets to bring in. Post one, read its `outcomes` once `work` is done, and then post to `import/`."""

    model = DataImport
    serializer_class = DataImportSerializer
    related = ("source",)
    save = staticmethod(services.save_import)
    steps = (services.carry,)

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        return {"table": given_table(given), **given} if self.action == "create" else given
