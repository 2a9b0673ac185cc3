from uuid import UUID

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from records.models import Work
from ui.requests import actor


def progress(request: HttpRequest, pk: UUID) -> HttpResponse:
    """Polled by a page that waits for background work, and reloads it at the end."""
    work = get_object_or_404(Work, pk=pk)
    get_object_or_404(apps.get_model(work.subject_type).visible_to(actor(request)), pk=work.subject_id)
    if not work.is_pending:
        return HttpResponseClientRefresh()
    return render(request, "ui/parts/work_progress.html", {"work": work})
