"""How every form field is drawn."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from records.measured import for_humidity
from records.model_fields import ModelField
from ui.display import field_label, heading
from ui.table_files import TableFileField, is_carried


def _words(field: ModelField) -> list[str]:
    headings = map(heading, getattr(field, "columns", {}).values())
    return [str(field_label(field)), str(field.help_text), getattr(field, "unit", ""), *headings]


def _as_text(when: Mapping[str, Iterable[object]]) -> dict[str, list[str]]:
    return {name: list(map(str, values)) for name, values in when.items()}


class StyledField(forms.BoundField):
    @property
    def is_wide(self) -> bool:
        widget = self.field.widget
        return widget.use_fieldset or isinstance(widget, forms.Textarea | forms.CheckboxInput | forms.FileInput)

    @property
    def forgot_file(self) -> bool:
        """A browser empties a file input when the form comes back."""
        if isinstance(self.field, TableFileField) and is_carried(self.data):
            return False
        is_wanted = getattr(self.form, "wants_file_again", True)
        return is_wanted and isinstance(self.field, forms.FileField) and self.html_name in self.form.files

    @property
    def file_names(self) -> str:
        files: Any = self.form.files
        return ", ".join(file.name for file in files.getlist(self.html_name))

    @property
    def condition(self) -> str:
        """`field=a,b`: the page shows this field only while the other has one of those values; `*` is any."""
        controller, values = getattr(self.form, "shown_when", {}).get(self.name, ("", ()))
        return f"{controller}={','.join(values)}" if controller else ""

    @property
    def askers(self) -> str:
        return ",".join(getattr(self.form, "asked_by", {}).get(self.name, ()))

    @property
    def if_humid(self) -> str:
        """For the page's script: when the field is in %rh, and which of its words then change."""
        field = getattr(self.form, "measured", {}).get(self.name)
        if not (field and (when := getattr(self.form, "humid_when", {}))):
            return ""
        words = dict(zip(_words(field), _words(for_humidity(field)), strict=True))
        return json.dumps({"when": _as_text(when), "words": {old: new for old, new in words.items() if old != new}})

    @property
    def only_when(self) -> str:
        when = getattr(self.form, "only_when", {}).get(self.name)
        return json.dumps(_as_text(when)) if when else ""

    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            style = ""
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        classes = [style, widget.attrs.get("class", ""), "is-invalid" if style and self.errors else ""]
        return super().build_widget_attrs(attrs, widget) | {"class": " ".join(filter(None, classes))}


class Renderer(TemplatesSetting):
    form_template_name = "ui/forms/form.html"
    field_template_name = "ui/forms/field.html"
    bound_field_class = StyledField
