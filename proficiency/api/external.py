from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.models import today
from proficiency.api.serializers import ScoreSerializer
from proficiency.forms import ExternalRoundForm
from proficiency.models import ExternalRound
from proficiency.services.coverage import coverage
from proficiency.services.own_results import save_external_round
from records.access import require
from ui.api.serializers import RecordSerializer
from ui.api.views import WritableViewSet
from ui.pages import actor


class ExternalRoundSerializer(RecordSerializer):
    scores = ScoreSerializer(many=True, read_only=True)

    class Meta:
        model = ExternalRound
        fields = [*ExternalRoundForm.Meta.fields, "scores"]
        extra_kwargs = {"provider": {"required": False}}  # a supplier gives its name


class ScopeCoverageSerializer(serializers.Serializer[object]):
    scope_entry = serializers.IntegerField(source="entry.pk")
    standing = serializers.ChoiceField(["covered", "unsatisfactory", "lapsed", "never"])
    last = serializers.IntegerField(source="last.pk", allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    planned = serializers.IntegerField(source="planned.pk", allow_null=True)


class ExternalRoundViewSet(WritableViewSet):
    """Other providers' rounds in which we take part, or plan to."""

    model = ExternalRound
    serializer_class = ExternalRoundSerializer
    save = staticmethod(save_external_round)

    @extend_schema(responses=ScopeCoverageSerializer(many=True))
    @action(["get"], detail=False, pagination_class=None, filter_backends=[])
    def plan(self, request: Request) -> Response:
        """Each line of the scope, and the rounds that cover it."""
        require(actor(request), ExternalRound.readers)
        return Response(ScopeCoverageSerializer(coverage(today()), many=True).data)
