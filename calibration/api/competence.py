from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from calibration.forms.competence import MonitoringForm, SupervisionForm
from calibration.models import Citation, Monitoring, Supervision
from calibration.services.monitoring import save_monitoring
from calibration.services.practice import practice_matrix
from calibration.services.requirements import Fulfilment
from calibration.services.supervision import countersign, save_supervision
from laboratory.models import today
from records.access import require
from records.localisation import sentence
from ui.api.serializers import RecordSerializer
from ui.api.views import RecordViewSet, WritableViewSet
from ui.pages import actor


class SupervisionSerializer(RecordSerializer):
    class Meta:
        model = Supervision
        fields = [*SupervisionForm.Meta.fields, "trainee", "outcome", "comment"]


class MonitoringSerializer(RecordSerializer):
    class Meta:
        model = Monitoring
        fields = [*MonitoringForm.Meta.fields, "observer"]


class CitationSerializer(RecordSerializer):
    class Meta:
        model = Citation
        fields = ["authorisation", "training", "supervision", "monitoring"]


class FulfilmentSerializer(serializers.Serializer[Fulfilment]):
    requirement = serializers.IntegerField(source="requirement.pk")
    is_met = serializers.BooleanField()
    until = serializers.DateField(allow_null=True)
    text = serializers.SerializerMethodField()

    def get_text(self, fulfilment: Fulfilment) -> str:
        return sentence(fulfilment.described)


class PracticeSerializer(serializers.Serializer[object]):
    person = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person.name")
    procedure_code = serializers.CharField(source="procedure.code")
    authorisation = serializers.IntegerField(source="authorisation.pk", allow_null=True)
    is_authorised = serializers.BooleanField()
    last_job_on = serializers.DateField(allow_null=True)
    is_out_of_practice = serializers.BooleanField(help_text="Authorised, and with no job by it for a year.")
    supervised_jobs = serializers.IntegerField()
    requirements = FulfilmentSerializer(source="fulfilments", many=True)
    failed_monitoring = serializers.IntegerField(source="failed_monitoring.pk", allow_null=True)


class SupervisionViewSet(WritableViewSet):
    """Jobs whose operator is a trainee under a supervisor."""

    model = Supervision
    serializer_class = SupervisionSerializer
    related = ("job", "trainee")
    save = staticmethod(save_supervision)
    steps = steps_on_many = (countersign,)
    filterset_fields = ["job", "trainee", "supervisor"]


class MonitoringViewSet(WritableViewSet):
    """Monitoring of each person's competence."""

    model = Monitoring
    serializer_class = MonitoringSerializer
    related = ("person",)
    save = staticmethod(save_monitoring)
    filterset_fields = ["person", "act", "outcome"]

    @extend_schema(responses=PracticeSerializer(many=True), filters=False)
    @action(["get"], detail=False, pagination_class=None)
    def matrix(self, request: Request) -> Response:
        """Who calibrates by each procedure in force, and how they stand today."""
        require(actor(request), Monitoring.readers)
        return Response(PracticeSerializer(practice_matrix(today()), many=True).data)


class CitationViewSet(RecordViewSet):
    """The training, supervised jobs and monitoring on which each authorisation was granted."""

    model = Citation
    serializer_class = CitationSerializer
    related = ("training__person", "supervision__job", "supervision__trainee", "monitoring__person")
    filterset_fields = ["authorisation"]


router = SimpleRouter()
router.register("supervised-jobs", SupervisionViewSet, "supervision")
router.register("competence-monitoring", MonitoringViewSet, "monitoring")
router.register("competence-evidence", CitationViewSet, "citation")
