import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from records.outages import is_database_away, is_disk_full


def server_error(request: HttpRequest) -> HttpResponse:
    """It needs no database."""
    error = sys.exc_info()[1]
    if is_disk_full(error):
        status, text = 507, _("The server's disk is full, so nothing was saved. Ask the administrator to make room.")
    elif is_database_away(error):
        status, text = 503, _("The database does not answer. Try again in a moment: nothing is ever half saved.")
    else:
        status, text = 500, _("The request was not completed. The server's log gives the cause.")
    if request.path.startswith(("/api/", "/healthz")):
        return JsonResponse({"detail": text}, status=status)
    return HttpResponse(render_to_string("500.html", {"text": text}), status=status)
