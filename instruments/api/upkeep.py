from typing import Any

from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.forms import CheckForm, LogEntryForm, RoutineForm, WaterPointUpdateForm
from instruments.models import Check, LogEntry, Routine, WaterPointUpdate
from instruments.models.upkeep import OUTCOMES
from instruments.services import water_point
from instruments.services.plan import NOTICE_DAYS, plan
from instruments.services.upkeep import save_check, save_log_entry
from laboratory.models import today
from records.access import STAFF, require
from ui.api.serializers import DecimalTextField, RecordSerializer
from ui.api.views import WritableViewSet
from ui.pages import actor


class RoutineSerializer(RecordSerializer):
    class Meta:
        model = Routine
        fields = ["instrument", *RoutineForm.Meta.fields]


class IntermediateCheckSerializer(RecordSerializer):
    outcome = serializers.ChoiceField(list(OUTCOMES), read_only=True)

    class Meta:
        model = Check
        fields = ["routine", *CheckForm.Meta.fields, "done_by", "centre", "action_limit", "warning_limit", "outcome"]


class LogEntrySerializer(RecordSerializer):
    class Meta:
        model = LogEntry
        fields = ["instrument", *LogEntryForm.Meta.fields]


class WaterPointUpdateSerializer(RecordSerializer):
    coefficient = serializers.ChoiceField(["R0", "Rtpw"], source="calibration.anchor", read_only=True)
    ohms = DecimalTextField(read_only=True, help_text="The coefficient's new value.")

    class Meta:
        model = WaterPointUpdate
        fields = [
            "source",
            *WaterPointUpdateForm.Meta.fields,
            "instrument",
            "calibration",
            "measured_on",
            "celsius",
            "measured_ohms",
            "coefficient",
            "ohms",
            "valid_from",
            "state",
        ]


class PlanEntrySerializer(serializers.Serializer[object]):
    instrument = serializers.IntegerField(source="instrument.pk")
    code = serializers.CharField(source="instrument.code")
    task = serializers.ChoiceField(list(NOTICE_DAYS))
    routine = serializers.IntegerField(source="routine.pk", allow_null=True)
    title = serializers.CharField()
    last_done = serializers.DateField(allow_null=True)
    due_on = serializers.DateField()
    standing = serializers.ChoiceField(["overdue", "soon", "planned"])


class RoutineViewSet(WritableViewSet):
    """Intermediate checks and maintenance that recur."""

    model = Routine
    serializer_class = RoutineSerializer
    related = ("instrument",)
    filterset_fields = ["instrument", "task", "is_active"]


class CheckViewSet(WritableViewSet):
    """Intermediate checks. One beyond its action limit takes the instrument out of service."""

    model = Check
    serializer_class = IntermediateCheckSerializer
    related = ("routine",)
    save = staticmethod(save_check)
    filterset_fields = ["routine"]


class WaterPointUpdateViewSet(WritableViewSet):
    """A reference's Rtpw or R0 from the check `source`. Jobs use it once it is confirmed. It is never edited."""

    model = WaterPointUpdate
    serializer_class = WaterPointUpdateSerializer
    related = ("instrument", "calibration")
    save = staticmethod(water_point.save_update)
    steps = water_point.STEPS
    filterset_fields = ["instrument", "calibration", "state"]


class LogEntryViewSet(WritableViewSet):
    """The equipment's maintenance, damage, repairs and moves."""

    model = LogEntry
    serializer_class = LogEntrySerializer
    related = ("instrument",)
    save = staticmethod(save_log_entry)
    filterset_fields = ["instrument", "event"]


class PlanViewSet(viewsets.GenericViewSet[Any]):
    """What is next due for each instrument, soonest first."""

    serializer_class = PlanEntrySerializer
    filter_backends = []

    def list(self, request: Request) -> Response:
        require(actor(request), STAFF)
        entries = plan(actor(request), today())
        return self.get_paginated_response(PlanEntrySerializer(self.paginate_queryset(entries), many=True).data)
