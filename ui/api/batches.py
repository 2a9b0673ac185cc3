"""One act on many records."""

from collections.abc import Sequence

from rest_framework import serializers
from rest_framework.response import Response

from records.services.batches import Outcome
from records.services.editing import R
from ui.api.serializers import StrictSerializer


class SeenSerializer(StrictSerializer):
    id = serializers.IntegerField(min_value=1, max_value=2**62)
    version = serializers.IntegerField(required=False, help_text="If it has changed since, the record is left out.")


class LeftOutSerializer(serializers.Serializer[object]):
    id = serializers.IntegerField()
    obstacles = serializers.ListField(child=serializers.CharField())


class BatchOutcomeSerializer(serializers.Serializer[object]):
    done = serializers.ListField(child=serializers.IntegerField())
    left_out = LeftOutSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


def outcome_response(outcome: Outcome[R], warnings: Sequence[str] = ()) -> Response:
    left_out = [{"id": one.pk, "obstacles": [why.text for why in own]} for one, own in outcome.left_out.items()]
    return Response({"done": [one.pk for one in outcome.done], "left_out": left_out, "warnings": warnings})
