from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.models import Supplier, SupplierEvaluation, SupplierOrder
from instruments.services import suppliers
from instruments.supplier_forms import SupplierEvaluationForm, SupplierForm, SupplierOrderForm
from instruments.views.suppliers import STANDINGS
from laboratory.models import today
from ui.api.serializers import RecordSerializer
from ui.api.views import WritableViewSet


class SupplierSerializer(RecordSerializer):
    standing = serializers.SerializerMethodField()
    review_due = serializers.SerializerMethodField()

    class Meta:
        model = Supplier
        fields = [*SupplierForm.Meta.fields, "standing", "review_due"]

    @extend_schema_field(serializers.ChoiceField(list(STANDINGS)))
    def get_standing(self, supplier: Supplier) -> str:
        return suppliers.standing(supplier, today())

    @extend_schema_field(serializers.DateField(allow_null=True))
    def get_review_due(self, supplier: Supplier) -> str | None:
        last = supplier.evaluation_on(today())
        return last.review_due.isoformat() if last and last.review_due else None


class SupplierEvaluationSerializer(RecordSerializer):
    services = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = SupplierEvaluation
        fields = [
            "supplier",
            *SupplierEvaluationForm.Meta.fields,
            "services",
            "evaluated_by",
            "deliveries",
            "late",
            "rejected",
            "is_void",
        ]


class SupplierOrderSerializer(RecordSerializer):
    class Meta:
        model = SupplierOrder
        fields = ["supplier", *SupplierOrderForm.Meta.fields, "calibration"]


class SupplierPerformanceSerializer(serializers.Serializer[suppliers.Performance]):
    deliveries = serializers.IntegerField(help_text="With those that are overdue.")
    with_promise = serializers.IntegerField(help_text="Those that had a promised date. Only these can be late.")
    late = serializers.IntegerField()
    longest_delay = serializers.IntegerField(help_text="In days.")
    rejected = serializers.IntegerField()


class SupplierViewSet(WritableViewSet):
    """Outside laboratories, providers and subcontractors."""

    model = Supplier
    serializer_class = SupplierSerializer
    filterset_fields = ["is_active"]

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().prefetch_related("evaluations")

    @extend_schema(responses=SupplierPerformanceSerializer)
    @action(["get"], detail=True)
    def performance(self, request: Request, pk: str) -> Response:
        """Its delays and rejections since its last evaluation."""
        return Response(
            SupplierPerformanceSerializer(suppliers.performance_to_evaluate(self.get_object(), today())).data
        )


class SupplierEvaluationViewSet(WritableViewSet):
    """Each keeps the supplier's delays and rejections since the one before. Afterwards only `is_void` can change."""

    model = SupplierEvaluation
    serializer_class = SupplierEvaluationSerializer
    related = ("supplier",)
    save = staticmethod(suppliers.save_evaluation)
    filterset_fields = ["supplier"]


class SupplierOrderViewSet(WritableViewSet):
    """What was ordered from a supplier, and how it came."""

    model = SupplierOrder
    serializer_class = SupplierOrderSerializer
    related = ("supplier",)
    filterset_fields = ["supplier", "instrument"]
