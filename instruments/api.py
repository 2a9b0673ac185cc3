from django_filters import rest_framework as filters
from rest_framework.routers import SimpleRouter

from instruments.forms import CalibrationForm, EquipmentForm
from instruments.models import Calibration, Instrument
from instruments.services import status
from ui.api.serializers import RecordSerializer
from ui.api.transport import IdFilterSet
from ui.api.views import WritableViewSet


class InstrumentSerializer(RecordSerializer):
    class Meta:
        model = Instrument
        fields = ["owner", *EquipmentForm.Meta.fields, "state"]


class CalibrationSerializer(RecordSerializer):
    class Meta:
        model = Calibration
        fields = ["instrument", *CalibrationForm.Meta.fields]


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
    steps = status.STEPS
    filterset_class = InstrumentFilters


class CalibrationViewSet(WritableViewSet):
    """Dated calibrations of the equipment. The figures that apply depend on the instrument's kind."""

    model = Calibration
    serializer_class = CalibrationSerializer
    related = ("instrument",)
    filterset_fields = ["instrument"]


router = SimpleRouter()
router.register("instruments", InstrumentViewSet, "instrument")
router.register("calibrations", CalibrationViewSet, "calibration")
