"""Lists: search, filter, sort, page and export."""

import datetime as dt
from collections.abc import Iterable, Iterator
from contextlib import suppress
from html import unescape
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db import models
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.html import strip_tags
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_filters import FilterSet
from django_filters.filterset import filterset_factory

from metrology.messages import InputError
from records.access import require
from records.localisation import decimal_mark
from records.model_fields import field_of
from records.services.editing import R
from tabular.times import is_moment, read_times
from tabular.writing import csv_chunks, xlsx_bytes
from ui.base_pages import BasePages, Column
from ui.requests import actor
from ui.views.files import download

PAGE_SIZE = 50


def csv_response(name: str, rows: Iterable[list[str]]) -> StreamingHttpResponse:
    separator = ";" if decimal_mark() == "," else ","
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return StreamingHttpResponse(csv_chunks(rows, separator), content_type="text/csv", headers=headers)


def _export_rows(shown: list[Column], records: models.QuerySet[R]) -> Iterator[list[str]]:
    def plain(cell: str) -> str:
        return unescape(strip_tags(cell)) if hasattr(cell, "__html__") else str(cell)

    columns = [column for column in shown if column.is_exported]
    # Where the comma is the decimal mark, the file is for a spreadsheet, to which a figure with its unit is text.
    units = [column.unit if decimal_mark() == "," else "" for column in columns]
    yield [
        f"{column.label} ({unit})" if unit else str(column.label) for column, unit in zip(columns, units, strict=True)
    ]
    for record in records.iterator(500):
        cells = (plain(column.value(record)) for column in columns)
        yield [cell.removesuffix(f"\u00a0{unit}") if unit else cell for cell, unit in zip(cells, units, strict=True)]


def _dated(text: str) -> str | dt.date:
    """A column gives what the page shows. What is, to the letter, a date as this language shows it becomes one."""
    if is_moment(text):
        with suppress(InputError):
            if isinstance(moment := read_times([text], [0], "", "dmy")[0], dt.datetime):
                shown = {date_format(moment.date()): moment.date(), date_format(moment, "DATETIME_FORMAT"): moment}
                return shown.get(text, text)
    return text


def _filters(request: HttpRequest, pages: BasePages[R], records: models.QuerySet[R]) -> FilterSet:
    filters = filterset_factory(pages.model, fields=pages.filters)(request.GET, records)
    for name, field in filters.form.fields.items():
        source = filters.filters[name]
        label = capfirst(field_of(pages.model, source.field_name).verbose_name)
        pattern = {"gte": _("%(field)s, from"), "lte": _("%(field)s, to")}.get(source.lookup_expr, "%(field)s")
        field.label = pattern % {"field": label}
        if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:  # only what occurs in the list
            field.queryset = field.queryset.filter(pk__in=pages.records(actor(request)).values(source.field_name))
        if isinstance(field, forms.NullBooleanField):
            field.widget.choices = [("", _("All")), ("true", _("Yes")), ("false", _("No"))]
        if isinstance(field, forms.DateField):
            field.widget = forms.DateInput({"type": "date"})
    return filters


def listing(request: HttpRequest, pages: BasePages[R]) -> HttpResponseBase:
    user = actor(request)
    require(user, pages.readers)
    visible: Any = pages.records(user)
    filters = _filters(request, pages, visible.search(request.GET.get("q", "")))
    records = filters.qs
    sort = request.GET.get("sort", "")
    if sort and sort.removeprefix("-") in {column.sort for column in pages.list_columns} - {""}:
        records = records.order_by(sort, "pk")

    columns = pages.columns_for(user)
    export = request.GET.get("export")
    if export == "csv":
        return csv_response(f"{pages.path}.csv", _export_rows(columns, records))
    if export == "xlsx":
        rows = (list(map(_dated, row)) for row in _export_rows(columns, records))
        return download(f"{pages.path}.xlsx", xlsx_bytes(rows))

    page = Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
    own: Any = page.object_list
    shown = (
        records.filter(pk__in=list(own.values_list("pk", flat=True))) if records.query.order_by else page
    )  # ids sort far quicker
    context = {
        "pages": pages,
        "title": pages.title_for(user),
        "columns": columns,
        "filters": filters.form,
        "is_filtered": any(value for key, value in request.GET.items() if key not in ("page", "sort")),
        "sort": sort,
        "tabs": pages.list_tabs(),
        "actions": pages.list_actions(user),
        "page": page,
        "rows": [(r.get_absolute_url(), [(c, c.value(r)) for c in columns], r) for r in shown],
        "row_actions": pages.actions_on(user, list(shown)),
        "add_url": pages.add_label and pages.may_write(user) and pages.url("add"),
    }
    return render(request, "ui/list.html", context)
