"""The price list, and the exports for the accounts."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import AccountsExport, Price
from calibration.services.requests.accounts import export_work, unexported, work_of
from calibration.views.accounts import export_download
from records.access import require
from ui.api.serializers import DecimalTextField, RecordSerializer
from ui.api.views import FILE_RENDERERS, WritableViewSet
from ui.pages import actor

FILE_RESPONSE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class PriceSerializer(RecordSerializer):
    class Meta:
        model = Price
        fields = ["kind", "points", "price", "further_point", "vat_percent", "is_void"]


class PriceViewSet(WritableViewSet):
    """The price list. An offer takes from it the price of each item that has none of its own."""

    model = Price
    serializer_class = PriceSerializer
    filterset_fields = ["kind", "is_void"]


class AmountsSerializer(serializers.Serializer[object]):
    price = DecimalTextField()
    discount = DecimalTextField()
    net = DecimalTextField()
    vat = DecimalTextField()
    total = DecimalTextField()


class WorkDoneSerializer(serializers.Serializer[object]):
    customer = serializers.CharField()
    tax_number = serializers.CharField()
    address = serializers.CharField()
    customer_reference = serializers.CharField()
    request = serializers.CharField()
    offer = serializers.CharField()
    job = serializers.CharField()
    certificate = serializers.CharField()
    issued_on = serializers.DateField()
    item = serializers.CharField()
    serial_number = serializers.CharField()
    kind = serializers.CharField()
    points = serializers.IntegerField()
    currency = serializers.CharField()
    vat_percent = DecimalTextField(allow_null=True)
    amounts = AmountsSerializer(allow_null=True, help_text="If a price was agreed.")


class AccountsExportSerializer(RecordSerializer):
    work = WorkDoneSerializer(many=True, read_only=True)

    class Meta:
        model = AccountsExport
        fields = ["number", "made_on", "issued_from", "issued_until", "work"]


class AccountsExportViewSet(WritableViewSet):
    """Finished work for the accounts. A new export takes the jobs that no other has, and never changes."""

    model = AccountsExport
    serializer_class = AccountsExportSerializer
    save = staticmethod(export_work)

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().prefetch_related("lines")

    @extend_schema(responses=WorkDoneSerializer(many=True), filters=False)
    @action(["get"], detail=False)
    def waiting(self, request: Request) -> Response:
        """The finished work that no export has yet."""
        require(actor(request), AccountsExport.readers)
        page = self.paginate_queryset(unexported(actor(request))) or []
        return self.get_paginated_response(WorkDoneSerializer(list(work_of(page)), many=True).data)

    @extend_schema(responses=FILE_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def csv(self, request: Request, pk: str) -> HttpResponse:
        return export_download(self.get_object(), "csv")

    @extend_schema(responses=FILE_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return export_download(self.get_object(), "xlsx")
