from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from audits import forms
from audits.models import Answer, Audit, Checklist, Failure, Finding, Review, Sample, VerticalAudit
from audits.services import audits, failures, reviews, vertical
from audits.services.programme import programme
from audits.services.readiness import READERS, Readiness
from audits.views.vertical import bundle_download
from laboratory.models import today
from records.access import require
from ui.api.serializers import PrintedSerializer, RecordSerializer, WorkSerializer, plain_data
from ui.api.views import FILE_RENDERERS, AmendableViewSet, PrintedActions, WritableViewSet
from ui.pages import actor

_PDF = ["pdf", "pdf_ready"]


class AuditSerializer(PrintedSerializer):
    class Meta:
        model = Audit
        read_only_fields = ["number", "state", "conclusions", "reported_on", "closed_on"]
        fields = [*forms.AuditForm.Meta.fields, *read_only_fields, *_PDF]


class AuditCoverSerializer(serializers.Serializer[object]):
    clause = serializers.CharField()
    scope_entry = serializers.IntegerField(allow_null=True)
    standing = serializers.ChoiceField(["covered", "planned", "gap"])
    last = serializers.IntegerField(source="last.pk", allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    planned = serializers.IntegerField(source="planned.pk", allow_null=True)


class AuditViewSet(PrintedActions, WritableViewSet):
    """Internal audits and external assessments."""

    model = Audit
    serializer_class = AuditSerializer
    filterset_fields = ("state", "kind")
    save = staticmethod(audits.save_audit)
    steps = audits.STEPS

    @extend_schema(responses=AuditCoverSerializer(many=True))
    @action(["get"], detail=False, pagination_class=None, filter_backends=[])
    def programme(self, request: Request) -> Response:
        """Each clause and each line of the scope, and the audits that cover it."""
        require(actor(request), Audit.readers)
        return Response(AuditCoverSerializer(programme(today()), many=True).data)


class ChecklistSerializer(RecordSerializer):
    class Meta:
        model = Checklist
        fields = forms.ChecklistForm.Meta.fields


class ChecklistViewSet(WritableViewSet):
    model = Checklist
    serializer_class = ChecklistSerializer


class AuditAnswerSerializer(RecordSerializer):
    class Meta:
        model = Answer
        fields = ["audit", "checklist", "clause", "question", "question_es", "result", "evidence"]


class AnswerViewSet(AmendableViewSet):
    """An audit's questions, which its start copies from its checklists."""

    model = Answer
    serializer_class = AuditAnswerSerializer
    filterset_fields = ("audit",)
    save = staticmethod(audits.save_answer)


class AuditFindingSerializer(RecordSerializer):
    class Meta:
        model = Finding
        read_only_fields = ["number", "state", "follow_up", "closed_on"]
        fields = [*forms.FindingForm.Meta.fields, *read_only_fields]


class FindingViewSet(WritableViewSet):
    model = Finding
    serializer_class = AuditFindingSerializer
    filterset_fields = ("audit", "state", "grade")
    save = staticmethod(audits.save_finding)
    steps = (audits.close_finding,)


class VerticalAuditSerializer(PrintedSerializer):
    steps = serializers.SerializerMethodField()

    class Meta:
        model = VerticalAudit
        fields = [
            *forms.VerticalAuditForm.Meta.fields,
            "number",
            "sample",
            "walked_on",
            "auditor",
            "standing",
            "steps",
            *_PDF,
        ]

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_steps(self, record: VerticalAudit) -> list[dict[str, object]]:
        accepted = {one.step: one.grounds for one in record.judgements.all()}
        return [plain_data(one) | {"accepted": accepted.get(one.key, "")} for one in record.content.stations]


class VerticalAuditViewSet(PrintedActions, WritableViewSet):
    """Give a `certificate`, a `round` or a `participant`. The answer has every step, with its evidence."""

    model = VerticalAudit
    serializer_class = VerticalAuditSerializer
    filterset_fields = ("audit", "sample", "standing")
    save = staticmethod(vertical.save_vertical_audit)
    steps = (vertical.accept, vertical.PRINTER.again)

    def get_queryset(self) -> QuerySet[VerticalAudit]:
        return super().get_queryset().prefetch_related("judgements")

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def bundle(self, request: Request, pk: str) -> FileResponse:
        """The evidence, with checksums. 409 until `pdf_ready`."""
        return bundle_download(actor(request), self.get_object())


class SampleSerializer(RecordSerializer):
    class Meta:
        model = Sample
        fields = [*forms.SampleForm.Meta.fields, "drawn_by", "candidates", "passed_over"]


class SampleViewSet(WritableViewSet):
    """A draw. Its vertical audits are made in the background."""

    model = Sample
    serializer_class = SampleSerializer
    save = staticmethod(vertical.save_sample)


class ManagementReviewSerializer(PrintedSerializer):
    class Meta:
        model = Review
        fields = [*forms.ReviewForm.Meta.fields, "notes", "number", "state", *_PDF]


class ReviewViewSet(PrintedActions, WritableViewSet):
    model = Review
    serializer_class = ManagementReviewSerializer
    save = staticmethod(reviews.save_review)
    steps = (reviews.approve, reviews.PRINTER.again)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def inputs(self, request: Request, pk: str) -> Response:
        """What the records say of its period, by topic."""
        found = reviews.inputs_of(self.get_object())
        return Response({topic: [plain_data(one.text) for one in said] for topic, said in found.items()})


class FailureSerializer(RecordSerializer):
    class Meta:
        model = Failure
        fields = forms.FailureForm.Meta.fields


class FailureViewSet(WritableViewSet):
    model = Failure
    serializer_class = FailureSerializer
    steps = (failures.retry,)


class ReadinessView(APIView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        """The dashboard: each of its `figures` with the rows behind it, the `months` and the `workload`."""
        require(actor(request), READERS)
        now = Readiness(actor(request))
        figures = {
            key: {"label": str(one.label), "is_gap": one.is_gap, "rows": plain_data(one.listed)}
            for key, one in now.figures.items()
        }
        return Response(
            {
                "is_ready": not now.gaps,
                "figures": figures,
                "months": plain_data(now.months()),
                "workload": [{name: row[name] for name in ("operator", "state", "count")} for row in now.workload()],
                "scores": [{"round": one.pk, "day": one.day, "En": score.En} for one, score in now.scores()],
                "verified_at": now.verification and now.verification.at,
            }
        )


class VerificationView(APIView):
    @extend_schema(request=None, responses={202: WorkSerializer})
    def post(self, request: Request) -> Response:
        """Checks the whole trail in the background."""
        return Response(WorkSerializer(failures.start_verification(actor(request))).data, status=202)


router = SimpleRouter()
router.register("audits", AuditViewSet, "audit")
router.register("checklists", ChecklistViewSet, "checklist")
router.register("audit-answers", AnswerViewSet, "answer")
router.register("findings", FindingViewSet, "finding")
router.register("vertical-audits", VerticalAuditViewSet, "verticalaudit")
router.register("samples", SampleViewSet, "sample")
router.register("management-reviews", ReviewViewSet, "review")
router.register("failures", FailureViewSet, "failure")

urlpatterns = [
    path("readiness/", ReadinessView.as_view(), name="readiness"),
    path("readiness/verify/", VerificationView.as_view(), name="readiness-verify"),
]
