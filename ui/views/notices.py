"""A person's notices."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from records.models import Notice
from records.services.notices import mark_read
from ui.requests import actor, query_id


def listing(request: HttpRequest) -> HttpResponse:
    notices = Notice.visible_to(actor(request)).filter(is_settled=False)
    page = Paginator(notices, 30).get_page(request.GET.get("page"))
    return render(request, "ui/notices.html", {"title": _("Notices"), "page": page})


@require_POST
def read(request: HttpRequest) -> HttpResponse:
    mark_read(actor(request), query_id(request, "up_to"))
    return redirect("/")
