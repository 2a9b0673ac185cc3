from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from lims.demo.building import IN_REQUEST


@login_not_required
def demo_progress(request: HttpRequest) -> HttpResponse:
    """Polled by the note that every page has while the demo is being built."""
    return HttpResponse(render_to_string("lims/demo_progress.html", {"build": request.META.get(IN_REQUEST)}))
