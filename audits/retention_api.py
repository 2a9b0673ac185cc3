"""Retention periods and erasures in the API."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audits.models import Erasure, RetentionPeriod
from audits.services.contacts import contacts_of
from audits.services.erasures import erase_contact
from audits.services.retention import kept_until, past_period
from laboratory.models import Laboratory, Organisation
from records.access import require
from ui.api.serializers import RecordSerializer, StrictSerializer
from ui.api.views import RecordViewSet, WritableViewSet
from ui.requests import actor


class RetentionPeriodSerializer(RecordSerializer):
    class Meta:
        model = RetentionPeriod
        fields = ["kind", "years", "basis"]


class PastPeriodSerializer(serializers.Serializer[object]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    kept_until = serializers.DateField()


class RetentionPeriodViewSet(WritableViewSet):
    """At most one for each kind of record."""

    model = RetentionPeriod
    serializer_class = RetentionPeriodSerializer

    @extend_schema(responses=PastPeriodSerializer(many=True), filters=False)
    @action(["get"], detail=True)
    def past(self, request: Request, pk: str) -> Response:
        """The records that have passed the period, oldest first. For contacts, their customers."""
        period, laboratory = self.get_object(), Laboratory.current()
        page: Any = self.paginate_queryset(past_period(period, actor(request)))
        rows = [{"id": one.pk, "name": str(one), "kept_until": kept_until(period, one, laboratory)} for one in page]
        return self.get_paginated_response(PastPeriodSerializer(rows, many=True).data)


class ErasureSerializer(RecordSerializer):
    remaining = serializers.SerializerMethodField(help_text="How many records of each type still hold the data.")

    class Meta:
        model = Erasure
        fields = [
            "number",
            "organisation",
            "grounds",
            "reference",
            "erased_by",
            "account",
            "records",
            "entries",
            "remaining",
        ]

    def get_remaining(self, erasure: Erasure) -> dict[str, int] | None:
        found = erasure.remaining_data
        return None if found is None else {label: len(ids) for label, ids in found.items()}


class OfCustomerSerializer(StrictSerializer):
    organisation = serializers.IntegerField(min_value=1, max_value=2**62)


class NewErasureSerializer(OfCustomerSerializer):
    contact = serializers.CharField(trim_whitespace=False, help_text="The `key` of one of `erasures/contacts/`.")
    grounds = serializers.ChoiceField(Erasure.Grounds.choices)
    reference = serializers.CharField(required=False, allow_blank=True, max_length=100)
    password = serializers.CharField(trim_whitespace=False)


class ErasableContactSerializer(serializers.Serializer[object]):
    key = serializers.CharField()
    names = serializers.ListField(child=serializers.CharField())
    details = serializers.ListField(child=serializers.CharField())
    account = serializers.IntegerField(source="account.pk", allow_null=True)


class ErasureViewSet(RecordViewSet):
    """Erasures of a contact's personal data. They cannot be undone."""

    model = Erasure
    serializer_class = ErasureSerializer

    def _asked(self, given: OfCustomerSerializer) -> tuple[Organisation, dict[str, Any]]:
        user = actor(self.request)
        require(user, Erasure.writers)
        given.is_valid(raise_exception=True)
        values = dict(given.validated_data)
        return get_object_or_404(Organisation.visible_to(user), pk=values.pop("organisation")), values

    @extend_schema(request=NewErasureSerializer, responses={201: ErasureSerializer})
    def create(self, request: Request) -> Response:
        organisation, values = self._asked(NewErasureSerializer(data=request.data))
        return self.respond(erase_contact(actor(request), organisation, **values), 201)

    @extend_schema(parameters=[OfCustomerSerializer], responses=ErasableContactSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def contacts(self, request: Request) -> Response:
        """The people whom a customer's records name, now or in their history."""
        organisation, _values = self._asked(OfCustomerSerializer(data=request.query_params))
        return Response(ErasableContactSerializer(contacts_of(organisation), many=True).data)
