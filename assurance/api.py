from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from assurance.documents import scope_pdf
from assurance.forms import CmcEvidenceForm, MethodValidationForm, ReplicateForm
from assurance.models import CmcEvidence, MethodValidation, Replicate
from assurance.services import replicates, validations
from assurance.services.cmc import Capabilities, Support, save_evidence
from assurance.views.validations import judged_now
from records.access import require
from ui.api.serializers import DecimalTextField, RecordSerializer, SentenceField, sentences_field, word_field
from ui.api.views import FILE_RENDERERS, PDF_RESPONSE, WritableViewSet
from ui.pages import actor
from ui.views.files import own_pdf


class ReplicateDifferenceSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField()
    channel = serializers.CharField()
    quantity = serializers.CharField()
    first = serializers.FloatField(help_text="The item's error in the first job.")
    second = serializers.FloatField()
    difference = serializers.FloatField(source="value")
    U = serializers.FloatField(help_text="Of the difference, at k = 2.")
    En = DecimalTextField(allow_null=True)
    is_satisfactory = serializers.BooleanField()
    shared = serializers.ListField(child=serializers.CharField(), help_text="The contributions that cancel.")


class ReplicateSerializer(RecordSerializer):
    differences = ReplicateDifferenceSerializer(many=True, read_only=True)

    class Meta:
        model = Replicate
        fields = ["number", *ReplicateForm.Meta.fields, "state", "scored_on", "differences"]


class ReplicateViewSet(WritableViewSet):
    """Replicate calibrations, retained items and comparisons between operators."""

    model = Replicate
    serializer_class = ReplicateSerializer
    save = staticmethod(replicates.save_replicate)
    steps = replicates.STEPS
    filterset_fields = ["kind", "state", "item"]


class JudgedCriterionSerializer(serializers.Serializer[object]):
    requirement = SentenceField()
    is_met = serializers.BooleanField(allow_null=True, help_text="Null if nothing shows it.")
    found = SentenceField(source="found.text")


class MethodValidationSerializer(RecordSerializer):
    judged = JudgedCriterionSerializer(many=True, read_only=True, help_text="Once it is concluded.")

    class Meta:
        model = MethodValidation
        fields = [
            "number",
            "procedure",
            *MethodValidationForm.Meta.fields,
            "state",
            "concluded_on",
            "statement",
            "judged",
        ]


class MethodValidationViewSet(WritableViewSet):
    """The verification or validation of a procedure's revision."""

    model = MethodValidation
    serializer_class = MethodValidationSerializer
    save = staticmethod(validations.save_validation)
    steps = validations.STEPS
    filterset_fields = ["procedure", "state"]

    @extend_schema(responses=JudgedCriterionSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def criteria(self, request: Request, pk: str) -> Response:
        """Each criterion by the present results, or as it was concluded."""
        return Response(JudgedCriterionSerializer(judged_now(self.get_object()), many=True).data)


class BestContributionSerializer(serializers.Serializer[object]):
    name = serializers.CharField(source="quantity.name")
    size = serializers.FloatField(help_text="As a standard uncertainty of the result.")


class BestBudgetSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField()
    air_celsius = DecimalTextField(allow_null=True)
    cmc = DecimalTextField()
    U = DecimalTextField(allow_null=True, help_text="Null where the equipment cannot measure.")
    supports = serializers.BooleanField()
    equipment = serializers.ListField(child=serializers.CharField(), source="codes")
    contributions = BestContributionSerializer(many=True, source="budget.contributions", allow_null=True)


class CmcEvidenceSerializer(RecordSerializer):
    points = BestBudgetSerializer(many=True, source="content.points", read_only=True)

    class Meta:
        model = CmcEvidence
        fields = ["number", *CmcEvidenceForm.Meta.fields, "made_on", "points"]


class CmcStandingSerializer(serializers.Serializer[object]):
    entry = serializers.IntegerField(source="entry.pk")
    evidence = serializers.IntegerField(source="evidence.pk", allow_null=True)
    support = word_field(Support)
    changes = sentences_field()
    worst = BestBudgetSerializer(allow_null=True)


class CmcEvidenceViewSet(WritableViewSet):
    """The best budgets behind a line of the scope. They are calculated when one is made, and never change."""

    model = CmcEvidence
    serializer_class = CmcEvidenceSerializer
    save = staticmethod(save_evidence)
    filterset_fields = ["entry"]

    @extend_schema(responses=CmcStandingSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def scope(self, request: Request) -> Response:
        """Whether the CMC of each line in force is supported today."""
        require(actor(request), CmcEvidence.readers)
        return Response(CmcStandingSerializer(Capabilities().standings(), many=True).data)

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=False, renderer_classes=FILE_RENDERERS)
    def schedule(self, request: Request) -> HttpResponse:
        """The scope in force, as a PDF."""
        require(actor(request), CmcEvidence.readers)
        return own_pdf("scope.pdf", scope_pdf())


router = SimpleRouter()
router.register("method-validations", MethodValidationViewSet, "methodvalidation")
router.register("cmc-budgets", CmcEvidenceViewSet, "cmcevidence")
router.register("replicates", ReplicateViewSet, "replicate")
