from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.forms import OWNERS_FIELDS, CalibrationForm, EquipmentForm, PastResultForm, StudyForm
from instruments.models import Calibration, Channel, Instrument, PastResult, Study
from instruments.services import confirmation, status, studies
from instruments.services.certificate_table import misses
from instruments.services.drift import History, history_of
from instruments.services.findings import findings
from instruments.services.instruments import CRITERIA_WRITERS, save_instrument, set_criteria
from laboratory.models import today
from metrology.media import MediumPoint
from records.access import STAFF, require
from ui.api.serializers import (
    DecimalTextField,
    PartSerializer,
    RecordSerializer,
    SentenceField,
    TableSerializer,
    sentences_field,
)
from ui.api.transport import IdFilterSet
from ui.api.views import WritableViewSet
from ui.forms import given_table
from ui.pages import actor


class ChannelSerializer(PartSerializer):
    class Meta:
        model = Channel
        fields = portal_fields = ["id", *Channel.FIELDS]


class InstrumentSerializer(RecordSerializer):
    channels = ChannelSerializer(
        source="present_channels", many=True, required=False, help_text="If it has several: all of them, in order."
    )
    marking = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=80,
        help_text="IEC 60751's. Writing it fills the fields that it covers.",
    )

    class Meta:
        model = Instrument
        fields = ["owner", *EquipmentForm.Meta.fields, "next_due", "has_reminders", "marking", "channels", "state"]
        portal_fields = [*OWNERS_FIELDS, "next_due", "interval_months", "has_reminders", "marking", "channels"]


class CriteriaSerializer(RecordSerializer):
    class Meta:
        model = Instrument
        fields = portal_fields = ["criteria"]


class DriftChangeSerializer(serializers.Serializer[object]):
    since = serializers.DateField(source="earlier.day")
    until = serializers.DateField(source="later.day")
    largest = serializers.FloatField()


class IntervalSerializer(serializers.Serializer[object]):
    method = serializers.ChoiceField(["staircase", "drift"])
    routine = serializers.IntegerField(source="routine.pk", allow_null=True, help_text="null if from the calibrations.")
    months = serializers.IntegerField()


class DriftSerializer(serializers.Serializer[History]):
    unit = serializers.CharField()
    changes = DriftChangeSerializer(many=True)
    drift = serializers.SerializerMethodField(help_text="From its history, over the interval of its calibration.")
    proposals = IntervalSerializer(many=True, help_text="Calibration intervals, shortest first.")

    def get_drift(self, history: History) -> float | None:
        return history.seen(history.calibrations[-1]) if history.calibrations else None


class ConfirmationFindingSerializer(serializers.Serializer[object]):
    what = SentenceField()
    found = DecimalTextField(allow_null=True)
    limit = DecimalTextField()
    unit = serializers.CharField()
    is_cmc = serializers.BooleanField()
    holds = serializers.BooleanField()


class PastResultSerializer(RecordSerializer):
    class Meta:
        model = PastResult
        fields = ["instrument", *PastResultForm.Meta.fields]


class TableMissSerializer(serializers.Serializer[object]):
    celsius = DecimalTextField()
    size = DecimalTextField(help_text="In kelvin: the temperature by the figures entered, minus the table's.")
    limit = DecimalTextField(help_text="U, with the rounding of the table.")
    holds = serializers.BooleanField()


class CalibrationSerializer(RecordSerializer):
    class Meta:
        model = Calibration
        fields = ["instrument", *CalibrationForm.Meta.fields, "extended_from", "study", "state"]
        extra_kwargs = {"issuer": {"required": False}}  # a supplier gives its name


class MediumPointSerializer(serializers.Serializer[MediumPoint]):
    nominal = serializers.CharField()
    figures = serializers.DictField(child=serializers.FloatField(), help_text="By survey, in kelvin, unrounded.")
    stability = serializers.CharField()
    uniformity = serializers.CharField()


class StudySerializer(TableSerializer, RecordSerializer):
    points = MediumPointSerializer(source="result.points", many=True, read_only=True)
    shortfalls = sentences_field(source="result.shortfalls")

    class Meta:
        model = Study
        fields = ["instrument", *StudyForm.Meta.fields, "file", "text", "points", "shortfalls", "state"]


class InstrumentFilters(IdFilterSet):
    is_equipment = filters.BooleanFilter("owner", "isnull")

    class Meta:
        model = Instrument
        fields = ["kind", "code", "owner", "state"]


class InstrumentViewSet(WritableViewSet):
    """The laboratory's equipment (no owner) and customers' items."""

    model = Instrument
    serializer_class = InstrumentSerializer
    related = ("owner",)
    save = staticmethod(save_instrument)
    steps = status.STEPS
    filterset_class = InstrumentFilters

    def get_queryset(self) -> QuerySet[Instrument]:
        return super().get_queryset().prefetch_related("channels")

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        return {name.removeprefix("present_"): value for name, value in given.items()}

    @extend_schema(request=CriteriaSerializer, responses=InstrumentSerializer)
    @action(["post"], detail=True)
    def criteria(self, request: Request, pk: str) -> Response:
        """Sets its acceptance criteria. A customer may do this for its own items."""
        item, given = self.given(CriteriaSerializer, CRITERIA_WRITERS)
        if "criteria" not in given:
            raise serializers.ValidationError({"criteria": [_("This field is required.")]})
        return self.respond(set_criteria(actor(request), item, **given))

    @extend_schema(responses=DriftSerializer)
    @action(["get"], detail=True)
    def drift(self, request: Request, pk: str) -> Response:
        """How a standard has moved, and the intervals that ILAC G24's methods propose."""
        instrument = self.get_object()
        require(actor(request), STAFF)
        return Response(DriftSerializer(history_of(instrument, today())).data)


class CalibrationViewSet(WritableViewSet):
    """Dated calibrations of the equipment. The figures that apply depend on the instrument's kind."""

    model = Calibration
    serializer_class = CalibrationSerializer
    related = ("instrument",)
    save = staticmethod(confirmation.save_calibration)
    steps = confirmation.STEPS
    queries = confirmation.QUERIES
    filterset_fields = ["instrument", "state"]

    @extend_schema(responses=TableMissSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def table(self, request: Request, pk: str) -> Response:
        """How far its figures miss each of its `table_points` or `table_readings`."""
        return Response(TableMissSerializer(misses(self.get_object()), many=True).data)

    @extend_schema(responses=ConfirmationFindingSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def findings(self, request: Request, pk: str) -> Response:
        """Against the acceptance criteria and the CMC. Once it is confirmed or rejected, as they stood then."""
        return Response(ConfirmationFindingSerializer(findings(self.get_object()), many=True).data)


class PastResultViewSet(WritableViewSet):
    """Thermometers' results from before this system, or from elsewhere."""

    model = PastResult
    serializer_class = PastResultSerializer
    related = ("instrument",)
    filterset_fields = ["instrument"]


class StudyViewSet(WritableViewSet):
    """Studies of baths, blocks and furnaces. Approving one gives the instrument a calibration with its figures."""

    model = Study
    serializer_class = StudySerializer
    related = ("instrument",)
    save = staticmethod(studies.save_study)
    steps = (studies.approve,)
    queries = studies.QUERIES
    filterset_fields = ["instrument", "state"]

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        return {"table": given_table(given, required=self.action == "create"), **given}
