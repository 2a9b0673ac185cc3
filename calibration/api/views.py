from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api import serializers
from calibration.api.results import JobResultSerializer
from calibration.models import Certificate, Job, Procedure
from calibration.services import procedures, review
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.certificates import draft_pdf, make_pdf, stored_pdf
from calibration.services.importing import PASTED, import_readings
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from records.access import require
from ui.api.views import FILE_RENDERERS, RecordViewSet, WritableViewSet
from ui.pages import actor
from ui.views.files import own_pdf

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class ProcedureViewSet(WritableViewSet):
    """Calibration procedures, one record for each revision."""

    model = Procedure
    serializer_class = serializers.ProcedureSerializer
    steps = procedures.STEPS
    filterset_fields = ["code", "state"]


class JobViewSet(WritableViewSet):
    """Calibration jobs: set-up, readings, result, review."""

    model = Job
    serializer_class = serializers.JobSerializer
    save = staticmethod(save_job)
    steps = review.STEPS
    filterset_fields = {
        "number": ["exact"],
        "state": ["exact"],
        "item": ["exact"],
        "customer": ["exact"],
        "received_on": ["gte", "lte"],
    }

    def get_queryset(self) -> QuerySet[Any]:
        certificates = Prefetch("certificates", Certificate.objects.defer("content_data"))
        return super().get_queryset().prefetch_related("points", certificates)

    def _given(self, request: Request, serializer: Any) -> tuple[Job, dict[str, Any]]:
        job = self.get_object()
        require(actor(request), Job.writers)
        given = serializer(data=request.data)
        given.is_valid(raise_exception=True)
        return job, dict(given.validated_data)

    @extend_schema(responses=serializers.ReadingsSerializer)
    @action(["get"], detail=True)
    def readings(self, request: Request, pk: str) -> Response:
        """The readings, as typed."""
        return Response(serializers.ReadingsSerializer(self.get_object()).data)

    @extend_schema(request=serializers.ReadingsSerializer, responses=serializers.ReadingsSerializer)
    @readings.mapping.post
    def add_readings(self, request: Request, pk: str) -> Response:
        """Each series takes the place of the one with its step and nominal temperature; an empty one removes it."""
        job, given = self._given(request, serializers.ReadingsSerializer)
        return Response(serializers.ReadingsSerializer(save_readings(actor(request), job, **given)).data)

    @extend_schema(request=serializers.ImportSerializer, responses=serializers.ReadingsSerializer)
    @action(["post"], detail=True, url_path="import", url_name="import")
    def import_table(self, request: Request, pk: str) -> Response:
        """Readings from a file or a pasted table. The calculation starts once every point has readings."""
        job, given = self._given(request, serializers.ImportSerializer)
        upload = given.pop("file", None)
        name, content = (upload.name, upload.read()) if upload else (PASTED, given.pop("text").encode())
        return Response(
            serializers.ReadingsSerializer(import_readings(actor(request), job, name, content, **given)).data
        )

    @extend_schema(responses=JobResultSerializer)
    @action(["get"], detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The result with its budgets, or why there is none."""
        return Response(JobResultSerializer(standing(Bench(self.get_object()))).data)

    @extend_schema(responses=_PDF)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def draft(self, request: Request, pk: str) -> HttpResponse:
        """The certificate as it would be, watermarked."""
        job = self.get_object()
        return own_pdf(f"{job.number}-draft.pdf", draft_pdf(job))


class CertificateViewSet(RecordViewSet):
    """Issued certificates. A customer sees its own."""

    model = Certificate
    serializer_class = serializers.CertificateSerializer
    steps = (make_pdf,)
    filterset_fields = {"number": ["exact"], "job": ["exact"], "item": ["exact"], "issued_on": ["gte", "lte"]}

    @extend_schema(responses=_PDF)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """409 until `pdf_ready`."""
        certificate = self.get_object()
        return own_pdf(f"{certificate.number}.pdf", stored_pdf(certificate))
