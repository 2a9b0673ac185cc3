from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from laboratory.models import Laboratory
from laboratory.services.laboratory import picture


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    """For the portal's pages. They put its checksum in the address, so a browser may keep it."""
    if not (checksum := Laboratory.current().logo):
        raise Http404
    return HttpResponse(*picture(checksum), headers={"Cache-Control": "private, max-age=86400"})
