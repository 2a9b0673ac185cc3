"""What a kind of record declares about its pages. The views read it, and `ui.pages` routes to them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Generic

from django import forms
from django.db.models import ForeignKey, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from records.access import STAFF, Actor, Roles, holds
from records.fields import DecimalText
from records.measured import as_measured
from records.model_fields import field_of
from records.models import Printed, Record
from records.queries import Queries
from records.services.editing import R, SaveService, save_record
from records.services.steps import Step
from ui import display
from ui.forms import RecordForm
from ui.requests import actor

_address = cache(reverse)  # the menu asks for the same ones on every page


@dataclass(frozen=True)
class Column:
    label: StrOrPromise
    value: Callable[[Any], str]
    sort: str = ""
    is_figure: bool = False
    is_exported: bool = True
    is_owner: bool = False
    unit: str = ""  # that follows each figure


@dataclass(frozen=True)
class RowAction(Generic[R]):
    """What can be done with the ticked rows of a list. `view` gets the request, the pages and those records."""

    name: str
    label: StrOrPromise
    roles: Roles
    view: Callable[[HttpRequest, "BasePages[R]", list[R]], HttpResponseBase]
    applies_to: Callable[[R], bool] = lambda record: True  # it is offered if it applies to any row. Keep it quick.


def _pdf_link(record: Printed) -> str:
    return format_html('<a href="{}">PDF</a>', record.url("pdf")) if record.pdf_id else ""


PDF_COLUMN = Column(gettext_lazy("File"), _pdf_link, is_exported=False)

# Panels that a higher app adds to a lower app's record page, as the jobs on an item's page. Each gives HTML.
extra_panels: defaultdict[type[Record], list[Callable[[HttpRequest, Any], str]]] = defaultdict(list)
# Likewise buttons, as label and address.
extra_actions: defaultdict[type[Record], list[Callable[[HttpRequest, Any], Sequence[tuple[StrOrPromise, str]]]]] = (
    defaultdict(list)
)
# Likewise tabs, by the name of the `Pages`.
extra_tabs: defaultdict[str, list[tuple[str, StrOrPromise]]] = defaultdict(list)


class BasePages(Generic[R]):
    model: type[R]
    path: str
    name = ""  # routes are `<name>-list` and so on; the model's name by default
    title: StrOrPromise = ""
    add_label: StrOrPromise = ""
    add_button: StrOrPromise = ""  # on the form for a new one, in place of Save
    how_to_start: StrOrPromise = ""

    readers: Roles = frozenset()  # who has the list; the model's readers by default
    has_list = True
    can_add = True
    columns: Sequence[str | Column] = ()
    filters: dict[str, list[str]] = {}
    related: tuple[str, ...] = ()

    facts: Sequence[str] = ()  # field names, or one text with spaces between them
    shows_process = True
    template = "ui/detail.html"
    form: type[RecordForm] | None = None
    form_template = "ui/form.html"
    save: SaveService[R] = staticmethod(save_record)
    steps: Sequence[Step[R]] = ()
    queries: Queries[R] | None = None
    row_actions: Sequence[RowAction[R]] = ()

    def __init__(self) -> None:
        self.name = self.name or str(self.model._meta.model_name)
        self.readers = self.readers or self.model.readers
        self.title = self.title or format_lazy("{}", capfirst(self.model._meta.verbose_name_plural))

    def records(self, user: Actor) -> QuerySet[R]:
        records = self.model.visible_to(user)
        return records.select_related(*self.related) if self.related else records

    def get(self, request: HttpRequest, pk: int) -> R:
        return get_object_or_404(self.records(actor(request)), pk=pk)

    def new(self, request: HttpRequest) -> R:
        """The blank record behind the form for a new one."""
        return self.model()

    def initial(self, request: HttpRequest) -> dict[str, object]:
        return {}

    def add_title(self, record: R) -> str:
        return str(self.add_label)

    def parent(self, record: R) -> Record | None:
        """For a record with no list of its own: the one from whose page it is reached."""
        return None

    def way_back(self, user: Actor, record: R) -> tuple[str, str] | None:
        """Label and address."""
        if parent := self.parent(record):
            return str(parent), parent.get_absolute_url()
        return (str(self.title_for(user)), self.list_url()) if self.has_list else None

    def after_adding(self, record: R) -> str:
        return record.get_absolute_url()

    def after_step(self, record: R, step: Step[R]) -> str:
        return record.get_absolute_url()

    def heading(self, record: R) -> str:
        return str(record)

    def context(self, request: HttpRequest, record: R) -> dict[str, object]:
        """What the record's own template needs. `steps` narrows those that the page offers."""
        return {}

    def summary(self, record: R, step: Step[R]) -> str:
        """Shown above a step's form, to say what is being signed."""
        return ""

    def form_explanation(self, record: R) -> str:
        return ""

    def form_warning(self, user: Actor, record: R) -> str:
        """What this person should know before they save."""
        return ""

    def shape_step_form(self, form: forms.Form, record: R, step: Step[R]) -> None:
        """For a step whose fields depend on the record. `take` then gets them too."""

    def take(self, user: Actor, record: R, step: Step[R], given: dict[str, Any]) -> None:
        step(user, record, **given)

    def status(self, record: R) -> str:
        return ""

    def more_tabs(self, record: R) -> list[tuple[str, StrOrPromise]]:
        """Page and label. Only staff see tabs."""
        return extra_tabs[self.name]

    def form_for(self, user: Actor, record: R) -> type[RecordForm] | None:
        return self.form

    def may_write(self, user: Actor) -> bool:
        return holds(user, self.model.writers)

    def url(self, page: str, *args: object) -> str:
        return reverse(f"{self.name}-{page}", args=args) if args else _address(f"{self.name}-{page}")

    def list_url(self) -> str:
        return self.url("list")

    def title_for(self, user: Actor) -> StrOrPromise:
        return self.title

    def menu_url(self) -> str:
        return self.list_url()

    def list_tabs(self) -> list[tuple[str, str, bool]]:
        """Label, address and whether it is the list, if the list is one of several views."""
        return []

    def list_actions(self, user: Actor) -> list[tuple[StrOrPromise, str]]:
        """Further buttons above the list: label and address."""
        return []

    def actions_on(self, user: Actor, rows: Sequence[R]) -> list[tuple[StrOrPromise, str]]:
        """Label and address of each row action that these rows allow."""
        own = (one for one in self.row_actions if holds(user, one.roles) and any(map(one.applies_to, rows)))
        return [(one.label, self.url(f"selected-{one.name}")) for one in own]

    def after_selection(self, records: Sequence[R]) -> str:
        return self.list_url()

    def columns_for(self, user: Actor) -> list[Column]:
        """Someone from outside needs no column that only repeats their own organisation."""
        return [column for column in self.list_columns if holds(user, STAFF) or not column.is_owner]

    @cached_property
    def list_columns(self) -> list[Column]:
        def of_field(name: str) -> Column:
            field = field_of(self.model, name)
            is_figure = isinstance(field, DecimalText)  # kept as text, which the database would sort as words
            order = str((field.related_model._meta.ordering or [""])[0]) if isinstance(field, ForeignKey) else ""
            sort = "" if is_figure else f"{name}__{order.lstrip('-')}" if order else name
            return Column(
                capfirst(field.verbose_name),
                lambda row: display.field_text(as_measured(row, field), getattr(row, name)),
                sort,
                is_figure,
                is_owner=name == self.model.belongs_to,
                unit=str(field.unit) if isinstance(field, DecimalText) else "",
            )

        return [of_field(column) if isinstance(column, str) else column for column in self.columns]
