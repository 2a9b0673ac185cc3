"""Requirements, training, undertakings, conflicts of interest, and who has read what."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from laboratory.models import Acknowledgement, Conflict, Requirement, Training, Undertaking
from laboratory.personnel_forms import ConflictForm, RequirementForm, TrainingForm
from laboratory.services import impartiality
from laboratory.services.acknowledgements import Readership
from laboratory.services.authorisations import save_requirement
from records.access import require
from ui.api.serializers import RecordSerializer, StrictSerializer
from ui.api.views import RecordViewSet, WritableViewSet
from ui.pages import actor


class RequirementSerializer(RecordSerializer):
    class Meta:
        model = Requirement
        fields = RequirementForm.Meta.fields


class TrainingSerializer(RecordSerializer):
    class Meta:
        model = Training
        fields = TrainingForm.Meta.fields


class ConflictSerializer(RecordSerializer):
    class Meta:
        model = Conflict
        fields = [*ConflictForm.Meta.fields, "safeguards"]


class UndertakingSerializer(RecordSerializer):
    renew_by = serializers.DateField(read_only=True)

    class Meta:
        model = Undertaking
        fields = ["person", "wording", "documents", "signed_on", "renew_by"]


class NewUndertakingSerializer(StrictSerializer):
    password = serializers.CharField(trim_whitespace=False)
    documents = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="The terms that you read. 409 if they have changed."
    )


class SignerSerializer(serializers.Serializer[object]):
    person = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person.name")
    undertaking = serializers.IntegerField(source="last.pk", allow_null=True)
    is_current = serializers.BooleanField()
    due_on = serializers.DateField(allow_null=True)


class AcknowledgementSerializer(RecordSerializer):
    class Meta:
        model = Acknowledgement
        fields = ["person", "subject_type", "subject_id", "read_on"]


class UnreadSerializer(serializers.Serializer[object]):
    person = serializers.IntegerField(source="person.pk")
    subject_type = serializers.CharField(source="revision._meta.label_lower")
    subject_id = serializers.IntegerField(source="revision.pk")
    revision = serializers.CharField()
    due_on = serializers.DateField()


class RequirementViewSet(WritableViewSet):
    """What an act requires: training, supervised jobs or monitoring."""

    model = Requirement
    serializer_class = RequirementSerializer
    save = staticmethod(save_requirement)
    filterset_fields = ["kind", "procedure_code", "is_void"]


class TrainingViewSet(WritableViewSet):
    """Courses and qualifications."""

    model = Training
    serializer_class = TrainingSerializer
    related = ("person",)
    filterset_fields = ["person", "is_void"]


class ConflictViewSet(WritableViewSet):
    """Conflicts of interest with customers. Without `person`, it is your own."""

    model = Conflict
    serializer_class = ConflictSerializer
    related = ("person", "customer")
    save = staticmethod(impartiality.save_conflict)
    steps = (impartiality.safeguard,)
    filterset_fields = ["person", "customer"]


class UndertakingViewSet(RecordViewSet):
    """Undertakings of impartiality and confidentiality."""

    model = Undertaking
    serializer_class = UndertakingSerializer
    related = ("person",)
    filterset_fields = ["person"]

    @extend_schema(request=NewUndertakingSerializer, responses={201: UndertakingSerializer})
    def create(self, request: Request) -> Response:
        """Signs your own."""
        require(actor(request), Undertaking.writers)
        (given := NewUndertakingSerializer(data=request.data)).is_valid(raise_exception=True)
        return self.respond(impartiality.sign_undertaking(actor(request), **given.validated_data), 201)

    @extend_schema(responses=SignerSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def staff(self, request: Request) -> Response:
        """Whose is current today."""
        require(actor(request), Undertaking.readers)
        return Response(SignerSerializer(impartiality.staff_signers(), many=True).data)


class AcknowledgementViewSet(RecordViewSet):
    """Who has read and understood which revision. A document's or procedure's step `acknowledge` makes one."""

    model = Acknowledgement
    serializer_class = AcknowledgementSerializer
    related = ("person",)
    filterset_fields = ["person", "subject_type", "subject_id"]

    @extend_schema(responses=UnreadSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def unread(self, request: Request) -> Response:
        """Who has still to read which revision in force."""
        require(actor(request), Acknowledgement.readers)
        return Response(UnreadSerializer(Readership().unread(), many=True).data)


router = SimpleRouter()
router.register("competence-requirements", RequirementViewSet, "requirement")
router.register("trainings", TrainingViewSet, "training")
router.register("undertakings", UndertakingViewSet, "undertaking")
router.register("conflicts-of-interest", ConflictViewSet, "conflict")
router.register("acknowledgements", AcknowledgementViewSet, "acknowledgement")
