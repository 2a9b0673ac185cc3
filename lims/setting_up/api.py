from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from instruments.api.equipment import CalibrationSerializer
from instruments.forms import CalibrationForm, EquipmentForm
from instruments.models import Calibration, Instrument
from lims.setting_up.services import add_calibrated_equipment
from records.access import require
from ui.api.serializers import PartSerializer, StrictSerializer
from ui.requests import actor


class NewEquipmentSerializer(PartSerializer):
    class Meta:
        model = Instrument
        fields = EquipmentForm.Meta.fields


class FirstCalibrationSerializer(PartSerializer):
    class Meta:
        model = Calibration
        fields = [name for name in CalibrationForm.Meta.fields if name != "is_void"]


class CalibratedEquipmentSerializer(StrictSerializer):
    instrument = NewEquipmentSerializer()
    calibration = FirstCalibrationSerializer()
    confirm = serializers.BooleanField(default=False, help_text="If nothing is in the way. `state` tells.")


class CalibratedEquipmentView(APIView):
    def get_serializer_context(self) -> dict[str, object]:
        return {"request": self.request, "view": self}

    @extend_schema(request=CalibratedEquipmentSerializer, responses={201: CalibrationSerializer})
    def post(self, request: Request) -> Response:
        """New equipment with its calibration: both or neither."""
        require(actor(request), Instrument.writers)
        given = CalibratedEquipmentSerializer(data=request.data, context=self.get_serializer_context())
        given.is_valid(raise_exception=True)
        saved = add_calibrated_equipment(actor(request), **given.validated_data)
        return Response(CalibrationSerializer(saved, context=self.get_serializer_context()).data, status=201)
