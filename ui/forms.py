"""Forms only read what was typed. The rules are in the services, whose errors come back beside the fields."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from metrology.measurands import HUMIDITY
from records.access import Actor
from records.fields import details_field
from records.measured import for_humidity, measurand_of
from records.model_fields import ModelField, field_of
from records.models import Record
from records.services.files import Upload
from records.services.steps import date_input
from tabular.workbooks import ChosenSheet
from ui.display import field_names
from ui.fields import form_field
from ui.table_files import TableFileField


@dataclass(frozen=True)
class Section:
    title: StrOrPromise
    names: Sequence[str]  # or one text, with spaces between them
    note: StrOrPromise = ""
    is_folded: bool = False  # for what few laboratories use. It opens if one of its fields has a value.
    is_tab: bool = False  # neighbours that are tabs share their place on the page


def sections_of(form: forms.BaseForm) -> Iterator[tuple[Section, list[forms.BoundField]]]:
    """Declared sections, then whatever they leave out."""
    rest = {field.name: field for field in form.visible_fields()}
    for section in getattr(form, "sections", ()):
        if fields := [rest.pop(name) for name in field_names(section.names) if name in rest]:
            yield section, fields
    if rest:
        yield Section("", ""), list(rest.values())


def show_errors(form: forms.BaseForm, error: ValidationError) -> None:
    by_field = error.error_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: [error]}
    for name, problems in by_field.items():
        form.add_error(name if name in form.fields else None, ValidationError(problems))


def version_field(record: Record) -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, initial=record.version)


def reason_field(required: bool) -> forms.CharField:
    return forms.CharField(
        label=_("Reason for the change"), required=required, max_length=2000, widget=forms.Textarea({"rows": 1})
    )


class RecordForm(forms.ModelForm):
    sections: ClassVar[tuple[Section, ...]] = ()
    shown_when: ClassVar[dict[str, tuple[str, tuple[str, ...]]]] = {}
    # By field: the pick-lists whose chosen records decide on it. It is shown if one of them asks for it by name, and
    # where one asks for `name:value`, only with those values.
    asked_by: ClassVar[dict[str, tuple[str, ...]]] = {}
    # By field: the values with which the model's `MEASURED` fields are in %rh. Without any, the record says.
    humid_when: Mapping[str, Collection[object]] = {}
    # By field, likewise: the values of which one must be chosen for it to be shown.
    only_when: Mapping[str, Mapping[str, Collection[object]]] = {}

    class Meta:
        formfield_callback = form_field

    def __init__(self, *args: Any, user: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user, self.detail_names = user, list[str]()
        if "details" in self.fields:
            self._spread_details()
        self.measured = dict[str, ModelField]()
        for name in self.fields.keys() & set(getattr(self.instance, "MEASURED", ())):
            self.measured[name] = own = field_of(self.instance, name)
            if not self.humid_when and measurand_of(self.instance) is HUMIDITY:
                self.fields[name] = form_field(for_humidity(own))
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                field.queryset = field.queryset & field.queryset.model.visible_to(user)
        if self.instance.pk:
            self.fields["version"] = version_field(self.instance)
            self.fields["reason"] = reason_field(self.instance.needs_reason())
        else:
            self.fields.pop("is_void", None)

    def _spread_details(self) -> None:
        """Each becomes a field of its own."""
        del self.fields["details"]
        stored = self.initial.pop("details", None) or {}
        for name, column in details_field(self.instance).columns.items():
            self.fields[name] = form_field(column)
            self.detail_names.append(name)
        self.initial = dict(stored) | dict(self.initial)

    def keep_details(self, names: Collection[str]) -> None:
        for name in set(self.detail_names) - set(names):
            self.fields.pop(name, None)

    def narrow(self, name: str, condition: Q, *related: str) -> None:
        field: Any = self.fields[name]
        field.queryset = field.queryset.filter(condition)
        if related:
            field.queryset = field.queryset.select_related(*related)

    def _post_clean(self) -> None:
        """The instance is the service's to change and to validate."""

    def values(self) -> dict[str, object]:
        values = {name: value for name, value in self.cleaned_data.items() if name not in ("version", "reason")}
        details = {name: values.pop(name) for name in self.detail_names if name in values}
        return values | ({"details": details} if details else {})


def upload_of(file: Any, field: str = "file") -> Upload | None:
    return Upload(file.name, file.read(), field) if file else None


class AttachmentForm(forms.Form):
    file = forms.FileField(label=_("File"))
    description = forms.CharField(label=_("Description"), required=False, max_length=255)


class DayForm(forms.Form):
    on = date_input(_("As it stood at the end of"), required=False)


DATE_ORDERS = [("dmy", _("Day first (31/12)")), ("mdy", _("Month first (12/31)")), ("ymd", _("Year first (26/12/31)"))]


def date_order_field(required: bool) -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Dates"), choices=[("", "—"), *DATE_ORDERS], required=required)


PASTED = "table.txt"  # the name under which a pasted table is kept


def table_fields() -> dict[str, forms.Field]:
    """For a table that is either uploaded or pasted. `given_table` reads them."""
    box = forms.Textarea({"rows": 9, "class": "font-monospace", "wrap": "off"})
    return {
        "file": TableFileField(label=_("File"), help_text=_("CSV, text, XLSX, XLS or ODS.")),
        "text": forms.CharField(
            label=_("Or paste the table, with its headings"), required=False, strip=False, widget=box
        ),
    }


def given_table(values: dict[str, Any], required: bool = True) -> Upload | None:
    """Takes `file`, `text` and `sheet` out of a form's or a serializer's values."""
    file, text = values.pop("file", None), values.pop("text", "")
    sheet = values.pop("sheet", "") or getattr(file, "sheet", "")
    if (file and text.strip()) or (required and not file and not text.strip()):
        raise ValidationError({"file": _("Either choose a file or paste a table.")})
    if file:
        return Upload(file.name, ChosenSheet.of(file.read(), sheet))
    return Upload(PASTED, text.encode(), "text") if text.strip() else None
