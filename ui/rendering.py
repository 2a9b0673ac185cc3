"""How every form field is drawn."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from ui.table_files import TableFileField, is_carried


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
