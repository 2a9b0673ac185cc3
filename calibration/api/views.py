from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api import serializers
from calibration.api.instruments import LinkSerializer
from calibration.api.readings import (
    ImportedSerializer,
    ImportSerializer,
    PlateauSearchSerializer,
    ProposalSerializer,
    ReadingsSerializer,
)
from calibration.api.results import JobResultSerializer, TableRowSerializer
from calibration.api.rooms import ConditionsActions
from calibration.models import (
    Certificate,
    ItemTest,
    ItemTestReport,
    Job,
    MonteCarloCheck,
    Procedure,
    Trip,
    Withdrawal,
)
from calibration.services import item_tests, procedures, review, trips
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.cautions import cautions
from calibration.services.certificates import draft_pdf
from calibration.services.consultations import unsettled
from calibration.services.importing import import_readings
from calibration.services.importing.columns import map_columns, unused_columns
from calibration.services.importing.plateaus import survey, usual_steadiness
from calibration.services.jobs import save_job, suggest_points
from calibration.services.monte_carlo import check_point
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from calibration.services.recomputation import recompute
from calibration.services.results import table_of
from calibration.services.traceability import chain
from calibration.views.certificates import STEPS, dcc_download, label_download
from metrology.signals import Unit
from records.access import STAFF, require
from records.localisation import sentence
from records.models import Record
from ui.api.views import FILE_RENDERERS, PDF_RESPONSE, PrintedActions, RecordViewSet, WritableViewSet
from ui.forms import given_table
from ui.pages import actor
from ui.views.files import own_pdf, printed_download


class ProcedureViewSet(WritableViewSet):
    """Calibration procedures, one record for each revision."""

    model = Procedure
    serializer_class = serializers.ProcedureSerializer
    steps = procedures.STEPS
    filterset_fields = ["code", "state"]


class JobViewSet(WritableViewSet, ConditionsActions):
    """Calibration jobs: set-up, readings, result, review."""

    model = Job
    serializer_class = serializers.JobSerializer
    save = staticmethod(save_job)
    steps = review.STEPS
    steps_on_many = (review.submit, review.approve)
    queries = QUERIES
    filterset_fields = {
        "number": ["exact"],
        "state": ["exact"],
        "item": ["exact"],
        "customer": ["exact"],
        "received_on": ["gte", "lte"],
    }

    def get_queryset(self) -> QuerySet[Record]:
        certificates = Prefetch("certificates", Certificate.objects.defer("content_data"))
        return super().get_queryset().prefetch_related("points", "positions", certificates)

    @extend_schema(responses=ReadingsSerializer)
    @action(["get"], detail=True)
    def readings(self, request: Request, pk: str) -> Response:
        """The readings, as typed."""
        return Response(ReadingsSerializer(self.get_object()).data)

    @extend_schema(request=ReadingsSerializer, responses=ReadingsSerializer)
    @readings.mapping.post
    def add_readings(self, request: Request, pk: str) -> Response:
        """Each series takes the place of the one with its phase, step and nominal; an empty one removes it."""
        job, given = self.given(ReadingsSerializer, Job.writers)
        return Response(ReadingsSerializer(save_readings(actor(request), job, **given)).data)

    @extend_schema(request=ImportSerializer, responses=ImportedSerializer)
    @action(["post"], detail=True, url_path="import", url_name="import")
    def import_table(self, request: Request, pk: str) -> Response:
        """Readings from a file or a pasted table. The calculation starts once every point has readings."""
        job, given = self.given(ImportSerializer, Job.writers)
        table = given_table(given)
        assert table
        job = import_readings(actor(request), job, table.name, table.content, **given)
        mapped = map_columns(job, table.content, given.get("columns"), given["dates"])
        notes = [*mapped.log.notes, *unused_columns(job, mapped)]
        return Response(ImportedSerializer({"version": job.version, "series": job.series, "warnings": notes}).data)

    @extend_schema(request=PlateauSearchSerializer, responses=ProposalSerializer(many=True), filters=False)
    @action(["post"], detail=True, pagination_class=None)
    def plateaus(self, request: Request, pk: str) -> Response:
        """Finds a continuous log's plateaus, and stores nothing. Give those that you accept to `import/`."""
        job, given = self.given(PlateauSearchSerializer, Job.writers)
        table = given_table(given)
        assert table
        mapped = map_columns(job, table.content, given.pop("columns", None), given.pop("dates"))
        given |= {name: usual for name, usual in usual_steadiness(job).items() if name not in request.data}
        return Response(ProposalSerializer(survey(job, mapped, **given).proposals, many=True).data)

    @extend_schema(
        parameters=[serializers.RangeSerializer], responses={200: {"type": "array", "items": {"type": "string"}}}
    )
    @action(
        ["get"],
        detail=False,
        url_path="suggested-points",
        url_name="suggested-points",
        pagination_class=None,
        filter_backends=[],
    )
    def suggested_points(self, request: Request) -> Response:
        """The points that COOMET R/T/33 suggests for a range."""
        require(actor(request), Job.writers)
        given = serializers.RangeSerializer(data=request.query_params)
        given.is_valid(raise_exception=True)
        return Response([f"{point:f}" for point in suggest_points(**given.validated_data)])

    @extend_schema(request=serializers.TrialsSerializer, responses={201: serializers.MonteCarloCheckSerializer})
    @action(["post"], detail=True, url_path="monte-carlo", url_name="monte-carlo")
    def monte_carlo(self, request: Request, pk: str) -> Response:
        """Starts a Monte Carlo check of one point's budget."""
        job, given = self.given(serializers.TrialsSerializer, MonteCarloCheck.writers)
        check = check_point(actor(request), job, **given)
        return Response(serializers.MonteCarloCheckSerializer(check, context={"request": request}).data, status=201)

    @extend_schema(responses=TableRowSerializer(many=True), filters=False)
    @action(["get"], detail=True, url_path="resistance-table", url_name="resistance-table", pagination_class=None)
    def resistance_table(self, request: Request, pk: str) -> Response:
        """From the item's own coefficients, at the job's `table_step` or else at every degree."""
        job = self.get_object()
        is_resistance = Unit(job.item_unit).base is Unit.OHM
        rows = [
            {"curve": curve, "celsius": celsius, "ohms": signal if is_resistance else None, "signal": signal}
            for curve, celsius, signal in table_of(job)
        ]
        return Response(TableRowSerializer(rows, many=True).data)

    @extend_schema(responses=JobResultSerializer)
    @action(["get"], detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The result with its budgets, or why there is none."""
        bench = Bench(self.get_object())
        found = vars(standing(bench)) | {"cautions": [sentence(one) for one in cautions(bench)]}
        return Response(JobResultSerializer(found).data)

    @extend_schema(responses=serializers.HoldSerializer)
    @action(["get"], detail=True)
    def hold(self, request: Request, pk: str) -> Response:
        """What the customer must be consulted about before issue, and the consultations so far."""
        job = self.get_object()
        found = {"reservations": unsettled(Bench(job)), "consultations": job.consultations.all()}
        return Response(serializers.HoldSerializer(found).data)

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def draft(self, request: Request, pk: str) -> HttpResponse:
        """The certificate as it would be, watermarked."""
        job = self.get_object()
        return own_pdf(f"{job.number}-draft.pdf", draft_pdf(job))


class TripViewSet(WritableViewSet):
    """Equipment that is signed out for work on site."""

    model = Trip
    serializer_class = serializers.TripSerializer
    steps = trips.STEPS
    filterset_fields = ["state"]


class CertificateViewSet(PrintedActions, RecordViewSet):
    """Issued certificates. A customer sees its own."""

    model = Certificate
    serializer_class = serializers.CertificateSerializer
    related = ("withdrawal",)
    steps = [step for step in STEPS if step is not recompute]
    filterset_fields = {
        "state": ["exact"],
        "number": ["exact"],
        "job": ["exact"],
        "item": ["exact"],
        "issued_on": ["gte", "lte"],
    }

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def dcc(self, request: Request, pk: str) -> HttpResponse:
        """The Digital Calibration Certificate that the PDF has inside it."""
        return dcc_download(self.get_object())

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def label(self, request: Request, pk: str) -> HttpResponse:
        return label_download(self.get_object())

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def withdrawal(self, request: Request, pk: str) -> HttpResponse:
        """The notice of withdrawal. 409 if there is none, or until it is made."""
        return printed_download(
            getattr(self.get_object(), "withdrawal", None) or Withdrawal(certificate=self.get_object())
        )

    @extend_schema(request=None, responses=serializers.RecomputationSerializer)
    @action(["post"], detail=True)
    def recompute(self, request: Request, pk: str) -> Response:
        """Computes it again from its frozen inputs, and gives each figure that differs."""
        certificate = recompute(actor(request), self.get_object())
        return Response(serializers.RecomputationSerializer(certificate.recomputations.last()).data)

    @extend_schema(responses=LinkSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def traceability(self, request: Request, pk: str) -> Response:
        """Its standards, each up to the outside laboratory."""
        certificate = self.get_object()
        require(actor(request), STAFF)
        return Response(LinkSerializer(chain(certificate), many=True).data)


class MonteCarloCheckViewSet(RecordViewSet):
    """Monte Carlo checks of budgets. A job's `monte-carlo/` starts one."""

    model = MonteCarloCheck
    serializer_class = serializers.MonteCarloCheckSerializer
    filterset_fields = ["job"]


class ItemTestReportViewSet(PrintedActions, WritableViewSet):
    """Reports of the tests of IEC 60751 clause 6 and IEC 751 clause 4."""

    model = ItemTestReport
    serializer_class = serializers.ItemTestReportSerializer
    related = ("item",)
    save = staticmethod(item_tests.save_report)
    steps = item_tests.STEPS
    filterset_fields = ["item", "state"]

    def get_queryset(self) -> QuerySet[Record]:
        return super().get_queryset().prefetch_related("tests")


class ItemTestViewSet(WritableViewSet):
    """The results in test reports. A 400 names the figures that a test needs."""

    model = ItemTest
    serializer_class = serializers.ItemTestSerializer
    save = staticmethod(item_tests.save_test)
    filterset_fields = ["report"]
