"""How requests are read, and lists filtered and paged."""

import json
from collections.abc import Mapping
from typing import IO, Any, NoReturn

from django.db import models
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from rest_framework import pagination, parsers
from rest_framework.exceptions import ParseError


def _no_constant(name: str) -> NoReturn:
    raise ValueError(name)


class ExactJSONParser(parsers.JSONParser):
    """Keeps a number's digits: 0.020 arrives as the text "0.020", not as the nearest float."""

    def parse(
        self, stream: IO[bytes], media_type: str | None = None, parser_context: Mapping[str, object] | None = None
    ) -> Any:
        try:
            return json.load(stream, parse_float=str, parse_constant=_no_constant)
        except (ValueError, RecursionError) as error:
            raise ParseError(_("The body is not valid JSON: %(problem)s") % {"problem": error}) from None


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class IdFilterSet(filters.FilterSet):
    """Filters a link by its bare id. A choice among records would tell anyone which ids exist."""

    FILTER_DEFAULTS = filters.FilterSet.FILTER_DEFAULTS | {
        models.ForeignKey: {
            "filter_class": filters.NumberFilter,
            "extra": lambda field: {"decimal_places": 0, "max_digits": 18},
        }
    }


class Filters(filters.DjangoFilterBackend):
    filterset_base = IdFilterSet
