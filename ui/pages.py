"""One declaration gives a kind of record its list, page, forms, history, attachments and steps."""

from collections.abc import Callable

from django.http import HttpResponseBase
from django.urls import URLPattern, path

from records.models import Printed
from records.services.editing import R
from ui.base_pages import PDF_COLUMN, BasePages, Column, extra_actions, extra_panels, extra_tabs
from ui.requests import actor, is_staff, query_id
from ui.views import editing, files, lists, queries, records, selections

__all__ = [
    "PDF_COLUMN",
    "Column",
    "FormPages",
    "Pages",
    "actor",
    "extra_actions",
    "extra_panels",
    "extra_tabs",
    "is_staff",
    "query_id",
]


class Pages(BasePages[R]):
    def more_urls(self) -> list[URLPattern]:
        return []

    def route(self, tail: str, view: Callable[..., HttpResponseBase], page: str, **kwargs: object) -> URLPattern:
        return path(f"{self.path}/{tail}", view, {"pages": self, **kwargs}, name=f"{self.name}-{page}")

    @property
    def urls(self) -> list[URLPattern]:
        found = [
            self.route("<int:pk>/", records.detail, "detail"),
            self.route("<int:pk>/history/", records.history, "history"),
            self.route("<int:pk>/attachments/", records.attachments, "attachments"),
        ]
        if self.has_list:
            found.append(self.route("", lists.listing, "list"))
        return found + self._action_urls()

    def _action_urls(self) -> list[URLPattern]:
        found = []
        if self.form:
            found.append(self.route("<int:pk>/edit/", editing.edit, "edit"))
        if self.form and self.can_add:
            found.append(self.route("new/", editing.edit, "add"))
        if issubclass(self.model, Printed):
            found.append(self.route("<int:pk>/pdf/", files.printed, "pdf"))
        if self.queries:
            found.append(self.route("<int:pk>/queries/", queries.answer, "queries"))
        for step in self.steps:
            found.append(self.route(f"<int:pk>/{step.name}/", editing.take_step, step.name, step=step))
        for action in self.row_actions:
            found.append(
                self.route(f"selected/{action.name}/", selections.act, f"selected-{action.name}", action=action)
            )
        return found + self.more_urls()


class FormPages(Pages[R]):
    """Only the forms and steps, for a record that is read on its parent's page."""

    has_list = False

    @property
    def urls(self) -> list[URLPattern]:
        return self._action_urls()
