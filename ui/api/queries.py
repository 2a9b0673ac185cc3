"""A record's queries and their answers in the API."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from metrology.strengths import Strength
from records.access import STAFF, Roles, require
from records.queries import LONGEST_REASON, Queries, Query
from records.services.editing import R
from ui.api.serializers import SentenceField, StrictSerializer
from ui.requests import actor

_Kept = TypeVar("_Kept", covariant=True)


class _Collection(Protocol[_Kept]):
    def get_object(self) -> _Kept: ...

    def given(self, serializer: type[StrictSerializer], roles: Roles) -> tuple[_Kept, dict[str, Any]]: ...


class QuerySerializer(serializers.Serializer[Query]):
    key = serializers.CharField(help_text="Answer it under this key, which changes with the figures.")
    check = serializers.CharField()
    strength = serializers.ChoiceField([strength.value for strength in Strength])
    text = SentenceField(source="message")
    page = serializers.CharField(source="url", help_text="The path of the row or field that it is about.")
    is_open = serializers.BooleanField()
    reason = serializers.CharField()
    answered_by = serializers.CharField()


class QueriesSerializer(serializers.Serializer[dict[str, list[Query]]]):
    results = QuerySerializer(many=True)


class QueryAnswersSerializer(StrictSerializer):
    answers = serializers.DictField(
        child=serializers.CharField(max_length=LONGEST_REASON), help_text="Reasons, by the keys of their queries."
    )
    version = serializers.IntegerField(required=False)


def query_actions(queries: Queries[R]) -> list[Callable[..., Response]]:
    @extend_schema(responses=QueriesSerializer, filters=False)
    @action(["get"], detail=True, url_path="queries", url_name="queries", pagination_class=None)
    def list_queries(self: _Collection[R], request: Request, pk: str) -> Response:
        """What the checks ask about it. It goes no further while one is open."""
        record = self.get_object()
        require(actor(request), STAFF)
        return Response(QueriesSerializer({"results": queries.of(record)}).data)

    @extend_schema(request=QueryAnswersSerializer, responses=QueriesSerializer)
    @list_queries.mapping.post
    def answer_queries(self: _Collection[R], request: Request, pk: str) -> Response:
        """A query that is refused takes no answer. Correct the record instead."""
        record, given = self.given(QueryAnswersSerializer, queries.roles)
        record = queries.answer(actor(request), record, given["answers"], version=given.get("version"))
        return Response(QueriesSerializer({"results": queries.of(record)}).data)

    return [list_queries, answer_queries]
