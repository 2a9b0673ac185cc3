from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation

from laboratory.models import Laboratory


def laboratory_middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[Any], HttpResponse]:
    """Sets `request.laboratory`, and activates the laboratory's time zone and the person's language."""

    def middleware(request: Any) -> HttpResponse:
        request.laboratory = Laboratory.objects.first()
        timezone.activate(request.laboratory.time_zone if request.laboratory else "UTC")
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        return get_response(request)

    return middleware
