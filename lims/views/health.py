from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, JsonResponse

from lims.demo.building import IN_REQUEST


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    """Answers 200 only if the database does."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    build = request.META.get(IN_REQUEST)
    return JsonResponse({"status": "ok"} | ({"demo_percent": build.percent} if build and build.is_running else {}))
