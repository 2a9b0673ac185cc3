from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.api.results import CertifiedPointSerializer, FitSerializer, SimulationSerializer
from calibration.forms.item_tests import ItemTestForm, ReportForm
from calibration.forms.jobs import JobForm
from calibration.forms.procedures import ProcedureForm
from calibration.models import (
    Certificate,
    Consultation,
    ItemTest,
    ItemTestReport,
    Job,
    JobPoint,
    JobPosition,
    MonteCarloCheck,
    Procedure,
    Recomputation,
    Run,
    Trip,
)
from calibration.services.item_tests import reported_tests
from instruments.models import Instrument
from laboratory.api import REVISION_FIELDS
from laboratory.models.laboratory import Language
from metrology.conformity import Verdict
from metrology.measurands import HUMIDITY, TEMPERATURE
from metrology.type_tests import Outcome
from ui.api.serializers import (
    DecimalTextField,
    PrintedSerializer,
    RecordSerializer,
    StrictSerializer,
    VisibleRecordField,
    figure_of,
    sentences_field,
    word_field,
)

_SHOWN_IN = [scale.unit for scale in (*TEMPERATURE.scales, HUMIDITY.own)]


class ProcedureSerializer(RecordSerializer):
    class Meta:
        model = Procedure
        fields = [*ProcedureForm.Meta.fields, *REVISION_FIELDS]


class JobPointSerializer(StrictSerializer):
    nominal = figure_of(JobPoint, "nominal")
    medium = VisibleRecordField(
        queryset=Instrument.objects.all(),
        required=False,
        allow_null=True,
        help_text="May be left out where only one bath, block or fixed point fits.",
    )


class JobPositionSerializer(StrictSerializer):
    name = serializers.CharField(max_length=20)
    probe = VisibleRecordField(queryset=Instrument.objects.all())
    across = figure_of(JobPosition, "across")
    back = figure_of(JobPosition, "back")
    up = figure_of(JobPosition, "up")


class JobSerializer(RecordSerializer):
    points = JobPointSerializer(many=True)
    positions = JobPositionSerializer(
        many=True,
        required=False,
        help_text="In a chamber. The first is the reference position, and gives `reference_1`.",
    )
    certificate = serializers.SerializerMethodField()
    channels = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="The ids of the item's. By default, all of them."
    )

    class Meta:
        model = Job
        fields = [
            "number",
            "state",
            "customer",
            "request_item",
            "amends",
            *JobForm.Meta.fields,
            "shared_run",
            "channels",
            "points",
            "positions",
            "certificate",
        ]

    @extend_schema_field(serializers.URLField(allow_null=True))
    def get_certificate(self, job: Job) -> str | None:
        certificate = next(iter(job.certificates.all()), None)
        return self.link("certificate-detail", certificate.pk) if certificate else None


class TripSerializer(RecordSerializer):
    class Meta:
        model = Trip
        fields = ["destination", "left_on", "equipment", "returned_on", "inspection", "state"]


class RunSerializer(RecordSerializer):
    jobs = serializers.PrimaryKeyRelatedField[Job](many=True, read_only=True)

    class Meta:
        model = Run
        fields = ["number", "jobs"]


class StatedDifferenceSerializer(serializers.Serializer[object]):
    what = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class ReplacementSerializer(serializers.Serializer[object]):
    number = serializers.CharField()
    reason = serializers.CharField()
    changes = serializers.DictField(child=StatedDifferenceSerializer(many=True), help_text="By language.")


class RecomputationSerializer(serializers.ModelSerializer[Recomputation]):
    differences = StatedDifferenceSerializer(many=True)

    class Meta:
        model = Recomputation
        fields = ["created_at", "run_by", "software_version", "figures", "differences"]


class CertificateSerializer(PrintedSerializer):
    language = word_field(Language.values, source="content.language")
    accredited = serializers.BooleanField(source="content.is_accredited")
    approved_by = serializers.CharField(source="content.approval.name")
    verdict = word_field(Verdict, source="content.result.verdict", allow_null=True)
    points = CertifiedPointSerializer(source="content.result.points", many=True)
    points_as_found = CertifiedPointSerializer(
        source="content.result.before_adjustment.points", many=True, allow_null=True
    )
    unit = word_field(_SHOWN_IN, source="content.inputs.shown_in", help_text="Of each point's `printed`.")
    fits = FitSerializer(source="content.result.fits", many=True)
    recalibration_on = serializers.DateField(source="content.recalibration_on", allow_null=True)
    verification_url = serializers.SerializerMethodField(
        help_text="The public page: as the PDF prints it or, if it prints none, at the address of this request."
    )
    dcc = serializers.SerializerMethodField()
    replaces = ReplacementSerializer(source="content.replaces", allow_null=True)
    withdrawal = serializers.SerializerMethodField(help_text="The notice's PDF.")

    class Meta:
        model = Certificate
        fields = portal_fields = [
            "number",
            "issued_on",
            "job",
            "item",
            "item_code",
            "item_serial_number",
            "customer",
            "language",
            "accredited",
            "approved_by",
            "verdict",
            "points",
            "points_as_found",
            "unit",
            "fits",
            "recalibration_on",
            "pdf",
            "pdf_ready",
            "dcc",
            "verification_url",
            "state",
            "ended_on",
            "replaces",
            "replaced_by",
            "withdrawal",
        ]

    @extend_schema_field(serializers.URLField)
    def get_verification_url(self, certificate: Certificate) -> str:
        approval, path = certificate.content.approval, reverse("verify", args=[certificate.token])
        return (approval and approval.verification_url) or self.context["request"].build_absolute_uri(path)

    def get_dcc(self, certificate: Certificate) -> str:
        return self.link("certificate-dcc", certificate.pk)

    def get_withdrawal(self, certificate: Certificate) -> str | None:
        return self.link("certificate-withdrawal", certificate.pk) if hasattr(certificate, "withdrawal") else None


class ConsultationSerializer(serializers.ModelSerializer[Consultation]):
    reservations = sentences_field()

    class Meta:
        model = Consultation
        fields = ["contact", "contacted_on", "summary", "decision", "recorded_by", "reservations"]


class HoldSerializer(serializers.Serializer[object]):
    reservations = sentences_field(help_text="Empty if nothing holds the certificate.")
    consultations = ConsultationSerializer(many=True)


class RangeSerializer(StrictSerializer):
    lower = figure_of(JobPoint, "nominal")
    upper = figure_of(JobPoint, "nominal")


class TrialsSerializer(StrictSerializer):
    nominal = figure_of(JobPoint, "nominal")
    channel = serializers.CharField(required=False, help_text="By default, the first.")
    trials = serializers.IntegerField(required=False)
    seed = serializers.IntegerField(required=False, max_value=2**31 - 1)


class MonteCarloCheckSerializer(RecordSerializer):
    result = SimulationSerializer(allow_null=True, help_text="null until the task ends.")
    problems = sentences_field()

    class Meta:
        model = MonteCarloCheck
        fields = ["title", "job", "trials", "seed", "result", "problems"]


class FindingSerializer(serializers.Serializer[object]):
    test = serializers.CharField()
    clause = serializers.CharField()
    unit = serializers.CharField()
    value = DecimalTextField(source="finding.value", allow_null=True)
    U = DecimalTextField(source="finding.U", allow_null=True)
    limit = DecimalTextField(source="finding.limit", allow_null=True)
    outcome = word_field(Outcome, source="finding.outcome")


class ItemTestReportSerializer(PrintedSerializer):
    findings = serializers.SerializerMethodField()

    class Meta:
        model = ItemTestReport
        fields = ["number", "state", "customer", "operator", *ReportForm.Meta.fields, "findings", "pdf", "pdf_ready"]

    @extend_schema_field(FindingSerializer(many=True))
    def get_findings(self, report: ItemTestReport) -> Any:
        return FindingSerializer(
            report.content.tests if report.is_printable else reported_tests(report), many=True
        ).data


class ItemTestSerializer(RecordSerializer):
    class Meta:
        model = ItemTest
        fields = ["report", "test", *ItemTestForm.Meta.fields]
