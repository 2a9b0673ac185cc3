from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from records.errors import Refused


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form has caught still gets a page that says why."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, Refused):
            return render(request, "ui/refused.html", {"obstacles": exception.obstacles}, status=409)
        return None
