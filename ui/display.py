"""A field's value as a person reads it, in the active language."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.db import models
from django.template.defaultfilters import linebreaksbr
from django.template.loader import render_to_string
from django.utils import formats, timezone
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from records.fields import DayText, DecimalText, DetailsField, RowsField, columns_of
from records.localisation import figure
from records.model_fields import ModelField


def field_label(field: ModelField) -> Any:
    """A symbol keeps its case: k is not K."""
    name = field.verbose_name
    return name if isinstance(name, str) and len(name) == 1 else capfirst(name)


def heading(field: ModelField) -> str:
    """A column's heading, which carries the unit for the figures below it."""
    unit = getattr(field, "unit", "")
    return f"{field_label(field)} ({unit})" if unit else str(field_label(field))


def text(value: object) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, dt.datetime):
        return formats.date_format(timezone.localtime(value), "DATETIME_FORMAT")
    if isinstance(value, dt.date):
        return formats.date_format(value)
    return "" if value is None else str(value)


def field_text(field: ModelField, value: Any, with_unit: bool = True) -> str:
    if value in (None, ""):
        return ""
    if isinstance(field, DecimalText):
        return f"{figure(value)}\u00a0{field.unit}" if field.unit and with_unit else figure(value)
    if isinstance(field, DayText):
        return text(field.to_python(value))
    if isinstance(field, models.ForeignKey) and not isinstance(value, models.Model):
        value = field.related_model._default_manager.filter(pk=value).first()
    labels = dict(field.flatchoices) or getattr(field, "labels", {})
    if isinstance(value, dict):
        return " | ".join(field_text(field, own) for own in value.values())
    if isinstance(value, list):
        return "; ".join(str(labels[item]) if item in labels else figure(item or "–") for item in value)
    return text(labels.get(value, value) if labels else value)


def field_html(field: ModelField, value: Any) -> str:
    if isinstance(field, RowsField):
        columns = field.columns.items()
        context = {
            "headings": [(heading(column), isinstance(column, DecimalText)) for _name, column in columns],
            "rows": [
                [(field_text(c, row.get(name), with_unit=False), isinstance(c, DecimalText)) for name, c in columns]
                for row in value or []
            ],
        }
        return render_to_string("ui/parts/rows.html", context) if value else ""
    if isinstance(field, DetailsField):
        own = [(field_label(one), field_text(one, (value or {}).get(name))) for name, one in field.columns.items()]
        return "; ".join(f"{label}: {shown}" for label, shown in own if shown)
    if isinstance(value, models.Model) and hasattr(value, "get_absolute_url"):
        return link(value)
    return field_text(field, value)


def field_names(names: Sequence[str]) -> Sequence[str]:
    """A template can only give them as one text."""
    return names.split() if isinstance(names, str) else names


def facts(record: models.Model, names: tuple[str, ...] | list[str]) -> list[tuple[str, str]]:
    """Label and value of those of the named fields that have one. A record may give some its `own_units`."""
    columns, units, found = columns_of(record), getattr(record, "own_units", {}), []
    for name in names:
        field, value = columns[name], getattr(record, name)
        if isinstance(field, DetailsField):
            found += [(field_label(one), field_text(one, value.get(key))) for key, one in field.columns.items()]
        elif name in units and value:
            found.append((capfirst(field.verbose_name), f"{figure(value)}\u00a0{units[name]}"))
        else:
            found.append((capfirst(field.verbose_name), field_html(field, value)))
    return [(label, value) for label, value in found if value]


def badge(label: object, tone: str) -> str:
    """Tones: good, warn, bad, busy, quiet. Each has its own sign, so colour never stands alone."""
    return format_html('<span class="status status-{}">{}</span>', tone, label)


def is_code(label: object) -> bool:
    """Such as C-2026-0001, which must not break at its hyphens."""
    return len(str(label)) < 20 and " " not in str(label)


def link(record: Any, label: object = "") -> str:
    shown = label or record
    return format_html('<a href="{}" class="{}">{}</a>', record.get_absolute_url(), "code" * is_code(shown), shown)


def button(label: object, url: str, about: object = "") -> str:
    """For a table's row. `about` tells a screen reader which row."""
    return format_html(
        '<a class="btn btn-quiet btn-row" href="{}">{}<span class="visually-hidden"> {}</span></a>', url, label, about
    )


def joined(*parts: object, separator: str = "") -> str:
    """Text and HTML, without the empty parts."""
    return format_html_join(separator, "{}", ((part,) for part in parts if part))


def paragraph(content: Any, style: str = "") -> str:
    return format_html('<p class="{}">{}</p>', style, linebreaksbr(content, autoescape=True)) if content else ""


def pairs(*labelled: tuple[object, object]) -> str:
    """Labels and values, without those that have no value."""
    return render_to_string("ui/parts/facts.html", {"facts": [(label, text(v)) for label, v in labelled if v]})


def table(
    columns: Sequence[object], rows: Iterable[Sequence[object]], figures: Collection[int] = (), is_full: bool = True
) -> str:
    """A plain table of text or HTML. `figures` are the positions of the columns to align right."""

    def shown(cell: object) -> str:
        return format_html('<span class="nowrap">{}</span>', text(cell)) if isinstance(cell, dt.date) else text(cell)

    context = {
        "is_full": is_full,
        "headings": [(label, at in figures) for at, label in enumerate(columns)],
        "rows": [[(shown(cell), at in figures) for at, cell in enumerate(row)] for row in rows],
    }
    return render_to_string("ui/parts/table.html", context) if context["rows"] else ""


def section(content: str) -> str:
    """A panel without a title."""
    return format_html('<section class="panel">{}</section>', content)


def panel(title: object, content: str, empty: object = "", *actions: tuple[object, str]) -> str:
    """`actions` are buttons: label and address. Without content, `empty` is shown; without that, nothing."""
    context = {"title": title, "content": content, "empty": empty, "actions": actions}
    return render_to_string("ui/parts/panel.html", context) if content or empty else ""
