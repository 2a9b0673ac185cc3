from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.services import due_dates
from instruments.api.equipment import InstrumentSerializer
from instruments.models import Instrument
from records.access import require
from ui.api.serializers import RecordSerializer, StrictSerializer
from ui.pages import actor


class DueItemSerializer(serializers.Serializer[due_dates.DueItem]):
    item = serializers.IntegerField(source="item.pk")
    code = serializers.CharField(source="item.code")
    customer = serializers.IntegerField(source="item.owner_id")
    due_on = serializers.DateField()
    is_requested = serializers.BooleanField()
    is_reminded = serializers.BooleanField()
    can_repeat = serializers.BooleanField(help_text="It has points from an earlier time.")


class RequestAgainSerializer(StrictSerializer):
    items = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**18), max_length=1000, write_only=True
    )
    requests = serializers.ListField(child=serializers.IntegerField(), read_only=True)


class DueDateSerializer(RecordSerializer):
    class Meta:
        model = Instrument
        fields = portal_fields = list(due_dates.FIELDS)


class DueItems(generics.GenericAPIView[Any]):
    serializer_class = DueItemSerializer
    filter_backends = []

    @extend_schema(operation_id="due_items_list", responses=DueItemSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Customers' items that have a due date, soonest first."""
        require(actor(request), Instrument.readers)
        page = self.paginate_queryset(due_dates.due_items(Instrument.visible_to(actor(request))))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(request=RequestAgainSerializer, responses={201: RequestAgainSerializer})
    def post(self, request: Request) -> Response:
        """Requests these items as they were last done, in one request for each customer."""
        require(actor(request), due_dates.REQUESTERS)
        given = RequestAgainSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        made = due_dates.request_again(actor(request), given.validated_data["items"])
        return Response({"requests": [one.pk for one in made]}, status=201)


class DueDate(generics.GenericAPIView[Instrument]):
    serializer_class = DueDateSerializer

    @extend_schema(request=DueDateSerializer, responses=InstrumentSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Sets an item's due date and interval. A customer may do this for its own items."""
        user, context = actor(request), self.get_serializer_context()
        item = get_object_or_404(Instrument.visible_to(user), pk=pk)
        require(user, due_dates.SETTERS)
        given = DueDateSerializer(data=request.data, context=context, partial=True)
        given.is_valid(raise_exception=True)
        values = given.validated_data
        saved = due_dates.set_due_date(
            user, item, values, version=values.get("version"), reason=values.get("reason", "")
        )
        return Response(InstrumentSerializer(saved, context=context).data)


urlpatterns = [
    path("due-items/", DueItems.as_view(), name="item-due"),
    path("instruments/<int:pk>/due-date/", DueDate.as_view(), name="instrument-due-date"),
]
