from typing import Any

from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.routers import SimpleRouter

from instruments.forms import CalibrationForm, EquipmentForm, StudyForm
from instruments.models import Calibration, Instrument, Study
from instruments.services import status, studies
from instruments.services.instruments import save_instrument
from metrology.media import MediumPoint
from ui.api.serializers import RecordSerializer, TableSerializer, sentences_field
from ui.api.transport import IdFilterSet
from ui.api.views import WritableViewSet
from ui.forms import given_table


class InstrumentSerializer(RecordSerializer):
    marking = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=80,
        help_text="IEC 60751's. Writing it fills the fields that it covers.",
    )

    class Meta:
        model = Instrument
        fields = ["owner", *EquipmentForm.Meta.fields, "marking", "state"]


class CalibrationSerializer(RecordSerializer):
    class Meta:
        model = Calibration
        fields = ["instrument", *CalibrationForm.Meta.fields, "study"]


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


class CalibrationViewSet(WritableViewSet):
    """Dated calibrations of the equipment. The figures that apply depend on the instrument's kind."""

    model = Calibration
    serializer_class = CalibrationSerializer
    related = ("instrument",)
    filterset_fields = ["instrument"]


class StudyViewSet(WritableViewSet):
    """Studies of baths, blocks and furnaces. Approving one gives the instrument a calibration with its figures."""

    model = Study
    serializer_class = StudySerializer
    related = ("instrument",)
    save = staticmethod(studies.save_study)
    steps = (studies.approve,)
    filterset_fields = ["instrument", "state"]

    def values(self, given: dict[str, Any]) -> dict[str, Any]:
        return {"table": given_table(given, required=self.action == "create"), **given}


router = SimpleRouter()
router.register("instruments", InstrumentViewSet, "instrument")
router.register("calibrations", CalibrationViewSet, "calibration")
router.register("studies", StudyViewSet, "study")
