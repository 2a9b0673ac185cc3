from collections.abc import Sequence
from urllib.parse import urlencode
from uuid import UUID

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html
from django_htmx.http import HttpResponseClientRefresh

from records.models import Record, Work
from records.services.work import WorkKind
from ui.requests import actor


def progress(request: HttpRequest, pk: UUID) -> HttpResponse:
    """Polled by a page that waits for background work, and reloads it at the end."""
    work = get_object_or_404(Work, pk=pk)
    get_object_or_404(apps.get_model(work.subject_type).visible_to(actor(request)), pk=work.subject_id)
    if not work.is_pending:
        return HttpResponseClientRefresh()
    return render(request, "ui/parts/work_progress.html", {"work": work})


def _count(request: HttpRequest, kind: str, ids: Sequence[int]) -> dict[str, object] | None:
    """None once no such work is pending for those records."""
    pending = Work.objects.filter(kind=kind, subject_id__in=ids, status__in=[Work.Status.QUEUED, Work.Status.RUNNING])
    if (work := pending.first()) is None:
        return None
    visible = apps.get_model(work.subject_type).visible_to(actor(request)).filter(pk__in=ids)
    left = visible.filter(pk__in=pending.values("subject_id")).count()
    return {"done": len(ids) - left, "count": len(ids), "waits_for": work.waits_for} if left else None


def progress_of_all(request: HttpRequest) -> HttpResponse:
    """Likewise for one kind of work on many records."""
    ids = [int(text) for text in request.GET.get("of", "").split("-") if text.isdecimal() and len(text) < 19]
    count = _count(request, request.GET.get("kind", "").replace("\0", ""), ids[:1000])
    return render(request, "ui/parts/work_count.html", count) if count else HttpResponseClientRefresh()


def progress_note(request: HttpRequest, kind: WorkKind, records: Sequence[Record], doing: object) -> str:
    """Nothing, unless some of it is pending."""
    ids = [record.pk for record in records]
    if not (count := ids and _count(request, kind.name, ids)):
        return ""
    url = f"{reverse('work-count')}?{urlencode({'kind': kind.name, 'of': '-'.join(map(str, ids))})}"
    return format_html(
        '<div class="note note-busy" role="status"><strong>{}</strong> '
        '<span hx-get="{}" hx-trigger="every 500ms">{}</span></div>',
        doing,
        url,
        render_to_string("ui/parts/work_count.html", count),
    )
