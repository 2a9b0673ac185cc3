from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from records.errors import Refused

_OWN_ONLY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def content_policy(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Pages run only the product's own files, and nothing else runs at all. A browser shows no PDF under a policy."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        kind = response.get("Content-Type", "")
        if kind.startswith("text/html"):
            is_reference = request.path == "/api/v1/docs/"  # Swagger UI styles its elements itself
            response["Content-Security-Policy"] = _OWN_ONLY + "; style-src 'self' 'unsafe-inline'" * is_reference
        elif kind != "application/pdf":
            response["Content-Security-Policy"] = "default-src 'none'; frame-ancestors 'none'"
        return response

    return middleware


class RefusalMiddleware(MiddlewareMixin):
    """A refusal that no form has caught still gets a page that says why."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, Refused):
            return render(request, "ui/refused.html", {"obstacles": exception.obstacles}, status=409)
        return None
