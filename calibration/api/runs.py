"""Runs: their jobs, their set-up and their readings."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.readings import ColumnsField, PlateausField, ProposalSerializer
from calibration.api.serializers import JobPointSerializer, RunSerializer
from calibration.forms.readings import BAND, MINUTES
from calibration.forms.runs import AHEAD, SetUpForm
from calibration.models import Job, Run
from calibration.services import run_planning
from calibration.services.importing.runs import Gathering, import_into_run
from records.access import require
from records.errors import Obstacle, Refused
from records.services.batches import for_each
from records.services.files import Upload
from tabular.times import ORDERS
from ui.api.batches import BatchOutcomeSerializer, outcome_response
from ui.api.serializers import FigureField, PartSerializer, StrictSerializer, VisibleRecordField
from ui.api.views import RecordViewSet
from ui.pages import actor


class RunJobsSerializer(StrictSerializer):
    jobs = VisibleRecordField(many=True, allow_empty=False, queryset=Job.objects.all())


class RunSetUpSerializer(PartSerializer):
    points = JobPointSerializer(many=True, required=False, help_text="The medium at each. A job keeps its own points.")
    reason = serializers.CharField(required=False, allow_blank=True, max_length=2000)

    class Meta:
        model = Job
        fields = [*SetUpForm.Meta.fields, "points", "reason"]


class RunFilesSerializer(StrictSerializer):
    files = serializers.ListField(child=serializers.FileField(), allow_empty=False)
    uses = ColumnsField(
        required=False,
        help_text="Where the matching is to be corrected: by `FILE: COLUMN`, a job's number, "
        "NUMBER/channel_ID for a further channel, or a role as in a job's `columns`.",
    )
    dates = serializers.ChoiceField(ORDERS, default="")
    ahead_minutes = FigureField(AHEAD, help_text="By how much the loggers' clocks lead the references'.")

    def validate_files(self, files: list[Any]) -> list[Upload]:
        return [Upload(file.name, file.read()) for file in files]


class RunImportSerializer(RunFilesSerializer):
    plateaus = PlateausField(required=False, help_text="For a continuous log of the references: the stretches to take.")
    reason = serializers.CharField(required=False, allow_blank=True, max_length=2000)


class RunSurveySerializer(RunFilesSerializer):
    band = FigureField(BAND)
    minutes = FigureField(MINUTES)


class RunViewSet(RecordViewSet):
    """Jobs that share the references' readings. A job also joins one by naming any of its jobs as its `run`."""

    model = Run
    serializer_class = RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        return super().get_queryset().prefetch_related(Prefetch("jobs", Job.objects.order_by("pk").only("shared_run")))

    @extend_schema(request=RunJobsSerializer, responses=BatchOutcomeSerializer)
    def create(self, request: Request) -> Response:
        """Puts the jobs in a new run, which their `shared_run` then names. All take the set-up of one of them."""
        require(actor(request), Run.writers)
        (given := RunJobsSerializer(data=request.data, context={"request": request})).is_valid(raise_exception=True)
        return outcome_response(
            run_planning.start_run(actor(request), list(dict.fromkeys(given.validated_data["jobs"])))
        )

    @extend_schema(request=RunJobsSerializer, responses=BatchOutcomeSerializer)
    @action(["post"], detail=True)
    def join(self, request: Request, pk: str) -> Response:
        run, given = self.given(RunJobsSerializer, Run.writers)
        return outcome_response(run_planning.join_run(actor(request), run, given["jobs"]))

    @extend_schema(request=RunJobsSerializer, responses=BatchOutcomeSerializer)
    @action(["post"], detail=True)
    def leave(self, request: Request, pk: str) -> Response:
        run, given = self.given(RunJobsSerializer, Run.writers)

        def leave(job: Job) -> Job:
            if job.shared_run_id != run.pk:
                raise Refused(Obstacle(_("%(number)s is not at the bench in this job's run.") % {"number": job}))
            return run_planning.leave_run(actor(request), job)

        return outcome_response(for_each(given["jobs"], leave))

    @extend_schema(request=RunSetUpSerializer, responses=BatchOutcomeSerializer)
    @action(["post"], detail=True, url_path="set-up", url_name="set-up")
    def set_up(self, request: Request, pk: str) -> Response:
        """Gives these values to each of its jobs that is at the bench."""
        run, given = self.given(RunSetUpSerializer, Run.writers)
        reason = given.pop("reason", "")
        values = {name: value for name, value in given.items() if name in request.data}
        return outcome_response(run_planning.set_up_run(actor(request), run, values, reason))

    @extend_schema(request=None, responses=BatchOutcomeSerializer)
    @action(["post"], detail=True)
    def conditions(self, request: Request, pk: str) -> Response:
        """Each of its jobs at the bench takes its ambient conditions from the room's log."""
        return outcome_response(run_planning.take_run_conditions(actor(request), self.get_object()))

    @extend_schema(request=RunImportSerializer, responses=BatchOutcomeSerializer)
    @action(["post"], detail=True, url_path="import", url_name="import", parser_classes=[parsers.MultiPartParser])
    def import_files(self, request: Request, pk: str) -> Response:
        """One table for all of the items, or the references' readings with a file from each logger."""
        run, given = self.given(RunImportSerializer, Run.writers)
        return outcome_response(*import_into_run(actor(request), run, **given))

    @extend_schema(request=RunSurveySerializer, responses=ProposalSerializer(many=True), filters=False)
    @action(["post"], detail=True, pagination_class=None, parser_classes=[parsers.MultiPartParser])
    def plateaus(self, request: Request, pk: str) -> Response:
        """Finds the plateaus of the references' log, and stores nothing. Give those that you accept to `import/`."""
        run, given = self.given(RunSurveySerializer, Run.writers)
        steadiness = {name: given.pop(name) for name in ("band", "minutes")}
        asked = {name: value for name, value in steadiness.items() if name in request.data}
        return Response(ProposalSerializer(Gathering(run, **given).survey(**asked).proposals, many=True).data)
