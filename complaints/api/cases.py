from collections.abc import Mapping

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from complaints.forms import ActionForm, HoldForm, ImpactForm, NonconformityForm, RiskForm
from complaints.models import Action, Hold, Impact, Nonconformity, Risk
from complaints.services import actions, holds, impact, nonconformities, recall
from complaints.services.cases import save_case
from complaints.services.similar import similar_to
from ui.api.serializers import RecordSerializer, WorkSerializer, plain_data
from ui.api.views import WritableViewSet
from ui.pages import actor

_STANDING = ["number", "state", "closed_on"]


class NonconformitySerializer(RecordSerializer):
    class Meta:
        model = Nonconformity
        read_only_fields = [*_STANDING, "significance", "decision", "may_recur", "who_was_told"]
        fields = [*NonconformityForm.Meta.fields, *read_only_fields]


class CaseViewSet(WritableViewSet):
    filterset_fields: tuple[str, ...] = ("state", "source_type", "source_id")
    save = staticmethod(save_case)


class NonconformityViewSet(CaseViewSet):
    """Nonconforming work. `holds` and `impacts` are its parts."""

    model = Nonconformity
    serializer_class = NonconformitySerializer
    steps = nonconformities.STEPS


class WorkHoldSerializer(RecordSerializer):
    class Meta:
        model = Hold
        read_only_fields = ["lifted_on"]
        fields = [*HoldForm.Meta.fields, *read_only_fields]


class HoldViewSet(WritableViewSet):
    model = Hold
    serializer_class = WorkHoldSerializer
    filterset_fields = ("nonconformity", "kind")
    save = staticmethod(holds.save_hold)
    steps = (holds.lift,)


class ImpactSerializer(RecordSerializer):
    is_ready = serializers.BooleanField(read_only=True)
    work = serializers.SerializerMethodField()

    class Meta:
        model = Impact
        fields = [*ImpactForm.Meta.fields, "is_ready", "work"]

    @extend_schema_field(WorkSerializer)
    def get_work(self, record: Impact) -> Mapping[str, object]:
        return WorkSerializer(recall.REPLACE.latest(record) or impact.ANALYSE.latest(record)).data


class ImpactViewSet(WritableViewSet):
    """An analysis runs in the background. Its `certificates` are there once it `is_ready`."""

    model = Impact
    serializer_class = ImpactSerializer
    filterset_fields = ("nonconformity",)
    save = staticmethod(impact.save_impact)
    steps = (recall.notify_customers, recall.replace, impact.again)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True, filter_backends=[])
    def certificates(self, request: Request, pk: str) -> Response:
        """Each with its `moves`: the results as issued and as corrected."""
        record = self.get_object()
        visible = recall.certificates_for(actor(request), record)
        page = self.paginate_queryset([one for one in record.affected if one.certificate in visible]) or []
        return self.get_paginated_response(
            [
                plain_data(one)
                | {
                    "is_significant": one.is_significant,
                    "is_told": one.certificate in record.told,
                    "moves": [plain_data(m) | {"is_beyond_U": m.is_beyond_U, "flips": m.flips} for m in one.moves],
                }
                for one in page
            ]
        )


class ActionSerializer(RecordSerializer):
    class Meta:
        model = Action
        read_only_fields = [*_STANDING, "done_on", "done_by", "result", "check_on", "effectiveness"]
        fields = [*ActionForm.Meta.fields, *read_only_fields]


class SimilarCaseSerializer(serializers.Serializer[object]):
    record_type = serializers.CharField(source="_meta.label_lower")
    id = serializers.IntegerField()
    number = serializers.CharField()
    title = serializers.CharField()


class ActionViewSet(CaseViewSet):
    """Corrective actions, and those for risks and improvements."""

    model = Action
    serializer_class = ActionSerializer
    steps = actions.ACTION_STEPS

    @extend_schema(responses=SimilarCaseSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filter_backends=[])
    def similar(self, request: Request, pk: str) -> Response:
        return Response(SimilarCaseSerializer(similar_to(actor(request), self.get_object()), many=True).data)


class RiskSerializer(RecordSerializer):
    score = serializers.IntegerField(read_only=True)

    class Meta:
        model = Risk
        read_only_fields = [*_STANDING, "reviewed_on"]
        fields = [*RiskForm.Meta.fields, *read_only_fields, "score"]


class RiskViewSet(CaseViewSet):
    """The register of risks and opportunities."""

    model = Risk
    serializer_class = RiskSerializer
    steps = actions.RISK_STEPS
