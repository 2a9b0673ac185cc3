from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.api.results import CertifiedPointSerializer
from calibration.forms.jobs import JobForm
from calibration.forms.procedures import ProcedureForm
from calibration.models import Certificate, Job, JobPoint, Procedure, Series
from calibration.models.job import READING, STEPS
from instruments.models import Instrument
from ui.api.serializers import FigureField, RecordSerializer, StrictSerializer, VisibleRecordField, figure_of


class ProcedureSerializer(RecordSerializer):
    class Meta:
        model = Procedure
        fields = [*ProcedureForm.Meta.fields, "revision", "previous", "state", "withdrawn_on"]


class JobPointSerializer(StrictSerializer):
    nominal = figure_of(JobPoint, "nominal")
    medium = VisibleRecordField(
        queryset=Instrument.objects.all(),
        required=False,
        allow_null=True,
        help_text="May be left out where only one bath, block or fixed point fits.",
    )


class JobSerializer(RecordSerializer):
    points = JobPointSerializer(many=True)
    certificate = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["number", "state", "customer", *JobForm.Meta.fields, "points", "certificate"]

    @extend_schema_field(serializers.URLField(allow_null=True))
    def get_certificate(self, job: Job) -> str | None:
        certificate = next(iter(job.certificates.all()), None)
        return self.link("certificate-detail", certificate.pk) if certificate else None


def _readings() -> serializers.ListField:
    return serializers.ListField(child=FigureField(READING), required=False)


class SeriesSerializer(StrictSerializer):
    """Equal positions in the lists were read together; null is a reading not taken."""

    step = serializers.ChoiceField(list(STEPS.items()), default="point")
    nominal = figure_of(Series, "nominal")
    current_mA = figure_of(Series, "current_mA")
    times = serializers.ListField(child=serializers.CharField(allow_null=True, max_length=60), required=False)
    reference_1 = _readings()
    reference_2 = _readings()
    item = _readings()


class ChangeSerializer(StrictSerializer):
    version = serializers.IntegerField(required=False, help_text="The job's.")
    reason = serializers.CharField(
        required=False, allow_blank=True, write_only=True, max_length=2000, help_text="Needed to replace readings."
    )


class ReadingsSerializer(ChangeSerializer):
    series = SeriesSerializer(many=True)


class ImportSerializer(ChangeSerializer):
    file = serializers.FileField(required=False)
    text = serializers.CharField(
        required=False, trim_whitespace=False, help_text="The table itself, in place of a file."
    )
    columns = serializers.JSONField(
        required=False,
        help_text="Only if the headings are not recognised: a heading for each of nominal, item, reference_1, "
        "reference_2, step, current_mA and times.",
    )

    def validate_columns(self, columns: Any) -> dict[str, str]:
        headings: dict[str, str] = serializers.DictField(child=serializers.CharField()).run_validation(columns)
        return headings

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError({"file": gettext("Either choose a file or paste a table.")})
        return attrs


class CertificateSerializer(RecordSerializer):
    pdf = serializers.SerializerMethodField()
    pdf_ready = serializers.SerializerMethodField()
    language = serializers.CharField(source="content.language")
    accredited = serializers.BooleanField(source="content.is_accredited")
    approved_by = serializers.CharField(source="content.approval.name")
    verdict = serializers.CharField(source="content.result.verdict", allow_null=True)
    points = CertifiedPointSerializer(source="content.result.points", many=True)

    class Meta:
        model = Certificate
        fields = [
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
            "pdf",
            "pdf_ready",
        ]

    def get_pdf(self, certificate: Certificate) -> str:
        return self.link("certificate-pdf", certificate.pk)

    def get_pdf_ready(self, certificate: Certificate) -> bool:
        return certificate.pdf_id is not None
