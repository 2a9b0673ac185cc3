"""A service's refusals as API responses."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import Http404
from rest_framework import exceptions, views
from rest_framework.response import Response

from records.errors import Refused, Stale


def exception_handler(error: Exception, context: dict[str, object]) -> Response | None:
    if isinstance(error, ValidationError):
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        body = {"non_field_errors" if name == NON_FIELD_ERRORS else name: texts for name, texts in by_field.items()}
        return Response(body, status=400)
    if isinstance(error, Refused):
        code = "stale" if isinstance(error, Stale) else "refused"
        reasons = [obstacle.text for obstacle in error.obstacles]
        return Response({"detail": str(error), "code": code, "obstacles": reasons}, status=409)
    return views.exception_handler(exceptions.NotFound() if isinstance(error, Http404) else error, context)
