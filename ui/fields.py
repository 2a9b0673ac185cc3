"""Form fields and widgets: figures in either language, grids, and pick-lists that search."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from itertools import zip_longest
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext

from records.fields import ChoicesField, DecimalText, LinksField, RowsField, cell_error, raise_first
from records.localisation import as_typed
from ui.display import field_label

MOST_OPTIONS = 40


class FigureField(forms.CharField):
    def __init__(self, model_field: DecimalText, **kwargs: Any) -> None:
        self.model_field, self.unit = model_field, model_field.unit
        super().__init__(
            label=field_label(model_field),
            help_text=model_field.help_text,
            required=not model_field.blank,
            widget=forms.TextInput({"class": "figure-input", "autocomplete": "off"}),
            **kwargs,
        )

    def to_python(self, value: object) -> str:
        text = super().to_python(value)
        return self.model_field.parse_typed(text) if text else ""

    def bound_data(self, data: object, initial: object) -> Any:
        return Typed(data or "")

    def prepare_value(self, value: object) -> Any:
        return value if isinstance(value, Typed) or value is None else as_typed(str(value))


class Typed(str):
    """Text that came from the person, and goes back to them untouched."""


class SearchSelect(forms.Select):
    """Lists the first options and the chosen one. Past that, a box above it searches the rest."""

    template_name = "ui/forms/search_select.html"
    search_url = ""
    # What the form asks for once a record, or none, is chosen here: see `RecordForm.asked_by`.
    asks: Callable[[Any], Iterable[str]] | None = None

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> list[Any]:
        iterator: Any = self.choices
        records = list(iterator.queryset[: MOST_OPTIONS + 1])
        self.has_more = len(records) > MOST_OPTIONS
        if self.has_more:
            chosen = iterator.queryset.filter(pk__in=[pk for pk in value if pk.isdecimal()])
            records = list(dict.fromkeys([*chosen, *records[:MOST_OPTIONS]]))
        self.choices = [("", iterator.field.empty_label), *map(iterator.choice, records)]
        try:
            return super().optgroups(name, value, attrs)
        finally:
            self.choices = iterator

    def create_option(self, name: str, value: object, *args: Any, **kwargs: Any) -> dict[str, object]:
        option = super().create_option(name, value, *args, **kwargs)
        if kind := getattr(getattr(value, "instance", None), "kind", ""):
            option["attrs"]["data-kind"] = kind  # other fields may be shown for some kinds only
        if self.asks:
            option["attrs"]["data-asks"] = " ".join(self.asks(getattr(value, "instance", None)))
        if getattr(getattr(value, "instance", None), "is_known", False):
            option["attrs"]["data-known"] = True  # the form can be filled in from its past
        return option

    def get_context(self, name: str, value: object, attrs: dict[str, object] | None) -> dict[str, object]:
        return super().get_context(name, value, attrs) | {"search_url": self.has_more and self.search_url}


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    accept = ""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=_FilesInput({"accept": self.accept} if self.accept else {}), required=False, **kwargs)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if empty := [file.name for file in data or () if not file.size]:
            raise ValidationError([": ".join([name, gettext("The file is empty.")]) for name in empty])
        return [forms.FileField().clean(file) for file in data or ()]


class PhotographsField(FilesField):
    accept = "image/jpeg,image/png"


class GridWidget(forms.Widget):
    template_name = "ui/forms/grid.html"
    use_fieldset = True

    def __init__(self, columns: Mapping[str, forms.Field], least_rows: int) -> None:
        super().__init__()
        self.columns, self.least_rows = dict(columns), least_rows
        self.bad_cells: set[tuple[int, str]] = set()
        self.queried_cells: set[tuple[int, str]] = set()

    def __deepcopy__(self, memo: dict[int, Any]) -> "GridWidget":
        return GridWidget(deepcopy(self.columns, memo), self.least_rows)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[dict[str, Typed]]:
        cells = zip_longest(*(data.getlist(f"{name}-{column}") for column in self.columns), fillvalue="")
        rows = [{key: Typed(text.strip()) for key, text in zip(self.columns, row, strict=True)} for row in cells]
        return [row for row in rows if any(text and text != self._blank(key) for key, text in row.items())]

    def _blank(self, key: str) -> str:
        column = self.columns[key]
        return str(column.initial or "") if isinstance(column, forms.ChoiceField) else ""

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = list(value or [])
        rows += [{}] * max(self.least_rows - len(rows), 1)
        columns = [
            {
                "key": key,
                "label": f"{column.label} ({unit})" if (unit := getattr(column, "unit", "")) else column.label,
                "options": [(str(v), label) for v, label in column.choices] if hasattr(column, "choices") else None,
                "placeholder": "" if column.initial is None else column.prepare_value(column.initial),
                "is_figure": isinstance(column, FigureField),
                "is_date": isinstance(column, forms.DateField),
                "is_long": (getattr(column, "max_length", 0) or 0) > 200,
            }
            for key, column in self.columns.items()
        ]

        def cell(number: int, row: dict[str, Any], column: dict[str, Any]) -> dict[str, Any]:
            key = column["key"]
            shown = self.columns[key].prepare_value(row.get(key)) or self._blank(key)
            marks = {"is_bad": (number, key) in self.bad_cells, "is_queried": (number, key) in self.queried_cells}
            return {"column": column, "value": str(shown), **marks}

        cells = [[cell(number, row, column) for column in columns] for number, row in enumerate(rows, 1)]
        queried = {number for number, _key in self.queried_cells}
        return {"name": name, "id": (attrs or {}).get("id"), "columns": columns, "rows": cells, "queried_rows": queried}


class GridField(forms.Field):
    """Rows of cells that take a paste from a spreadsheet. Blank rows are dropped."""

    widget: GridWidget

    def __init__(self, columns: Mapping[str, forms.Field], least_rows: int = 2, **kwargs: Any) -> None:
        super().__init__(widget=GridWidget(columns, least_rows), **kwargs)

    @property
    def columns(self) -> dict[str, forms.Field]:
        return self.widget.columns

    def is_left_out(self, row: dict[str, str]) -> bool:
        return False

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows, errors = [], []
        for number, row in enumerate(value or [], 1):
            if self.is_left_out(row):
                continue
            cells = {}
            for key, column in self.columns.items():
                try:
                    cells[key] = column.clean(row[key] or column.prepare_value(column.initial))
                except ValidationError as error:
                    self.widget.bad_cells.add((number, key))
                    errors += [cell_error(number, column.label, problem) for problem in error.messages]
            rows.append(cells)
        raise_first(errors)
        return rows


def form_field(field: Any, **kwargs: Any) -> Any:
    """The form field for a model field."""
    if isinstance(field, DecimalText):
        return FigureField(field, initial=field.get_default() or None)
    if isinstance(field, RowsField):
        columns = {name: form_field(column) for name, column in field.columns.items()}
        return GridField(columns, label=capfirst(field.verbose_name), help_text=field.help_text, required=False)
    if isinstance(field, ChoicesField):
        return forms.TypedMultipleChoiceField(
            choices=lambda: list(field.labels.items()),
            coerce=int if isinstance(field, LinksField) else str,
            widget=forms.CheckboxSelectMultiple,
            label=capfirst(field.verbose_name),
            help_text=field.help_text,
            required=not field.blank,
        )
    if isinstance(field, models.DateField):
        kwargs.setdefault("widget", forms.DateInput({"type": "date"}, format="%Y-%m-%d"))
    elif isinstance(field, models.TextField):
        kwargs.setdefault("widget", forms.Textarea({"rows": 3}))
    elif isinstance(field, models.ForeignKey):
        return field.formfield(widget=SearchSelect, empty_label="—", **kwargs)
    elif field.choices and (field.blank or not field.has_default()):
        kwargs.setdefault("choices", field.get_choices(blank_choice=[("", "—")]))
    return field.formfield(**kwargs)
