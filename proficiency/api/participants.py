"""The participants' portal."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from proficiency.api.serializers import (
    HandoverSerializer,
    NewHandoverSerializer,
    ParticipantSerializer,
    ScoreSerializer,
)
from proficiency.forms import ParticipantForm, ResultsForm
from proficiency.models import Handover, Participant, Remark, Submission
from proficiency.route import Route
from proficiency.services import custody, names, participants, remarks, reports, submissions
from proficiency.views.parts import certificate_download, receipt_download
from proficiency.views.portal import dates_of
from ui.api.serializers import PartSerializer, RecordSerializer, TableSerializer
from ui.api.views import FILE_RENDERERS, PDF_RESPONSE, AmendableViewSet, RecordViewSet
from ui.forms import given_table, upload_of
from ui.pages import actor


class EnrolmentSerializer(PartSerializer):
    accepts_terms = serializers.BooleanField(help_text="The latest protocol.")
    undertakes = serializers.BooleanField(required=False, help_text="Against collusion, as `undertake/` words it.")

    class Meta:
        model = Participant
        fields = portal_fields = ["accepts_terms", "undertakes", *ParticipantForm.Meta.fields[:-1]]


class DatesSerializer(serializers.Serializer[object]):
    starts_on = serializers.DateField(allow_null=True)
    ends_on = serializers.DateField(allow_null=True)
    results_due = serializers.DateField(allow_null=True)
    next_hand_over = serializers.ChoiceField(["arrival", "departure"], allow_null=True)
    send_to = serializers.CharField(
        allow_null=True, help_text="While you have it. Blank if the coordinator arranges it."
    )


class DraftResultsSerializer(PartSerializer, TableSerializer):
    certificate = serializers.FileField(required=False)
    version = serializers.IntegerField(required=False, help_text="Of the draft that you read.")

    class Meta:
        model = Submission
        fields = portal_fields = [*ResultsForm.Meta.fields, "file", "text", "certificate", "version"]


class SubmissionSerializer(RecordSerializer):
    sha256 = serializers.SerializerMethodField()

    class Meta:
        model = Submission
        fields = portal_fields = [
            "participant",
            "number",
            *ResultsForm.Meta.fields,
            "change_reason",
            "submitted_at",
            "sha256",
        ]

    def get_sha256(self, submission: Submission) -> str:
        return submissions.fingerprint(submission)


class RemarkSerializer(RecordSerializer):
    class Meta:
        model = Remark
        fields = portal_fields = ["participant", "kind", "text", "answer"]


class _Covering(RecordViewSet):
    """A record's history and files name the participant's people."""

    def get_object(self) -> Any:
        record = super().get_object()
        whose = record if isinstance(record, Participant) else record.participant
        if whose and self.action in ("history", "attachments", "receipt", "certificate"):
            names.require_uncovered(actor(self.request), whose)
        return record


class ParticipantViewSet(_Covering, AmendableViewSet):
    """A laboratory in a round. A round's `invite/` makes one, and a participant sees only its own."""

    model = Participant
    serializer_class = ParticipantSerializer
    related = ("round", "organisation", "staff_member")
    save = staticmethod(participants.save_participant)
    steps = (participants.leave, participants.undertake, submissions.reopen, remarks.remark, submissions.submit)
    filterset_fields = ["round", "state", "code"]

    def get_queryset(self) -> QuerySet[Participant]:
        found, is_search = super().get_queryset(), self.request and self.request.query_params.get("search")
        return found.exclude(pk__in=names.covered(actor(self.request))) if is_search else found

    @extend_schema(request=EnrolmentSerializer, responses=ParticipantSerializer)
    @action(["post"], detail=True)
    def enrol(self, request: Request, pk: str) -> Response:
        participant, given = self.given(EnrolmentSerializer, Participant.writers)
        return self.respond(participants.enrol(actor(request), participant, given))

    @extend_schema(responses=DatesSerializer)
    @action(["get"], detail=True)
    def dates(self, request: Request, pk: str) -> Response:
        participant = self.get_object()
        return Response(DatesSerializer(dates_of(Route(participant.round), participant)).data)

    @extend_schema(request=NewHandoverSerializer, responses={201: HandoverSerializer})
    @action(["post"], detail=True, url_path="hand-over", url_name="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Confirms receipt or dispatch."""
        participant, given = self.given(NewHandoverSerializer, Participant.writers)
        handover = custody.hand_over(actor(request), participant, given)
        return Response(HandoverSerializer(handover, context={"request": request}).data, status=201)

    @extend_schema(request=DraftResultsSerializer, responses=SubmissionSerializer)
    @action(["post"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """Saves the draft, with `results`, a `file` or `text`. `submit/` then sends it."""
        participant, given = self.given(DraftResultsSerializer, Participant.writers)
        version, table = given.pop("version", None), given_table(given, required=False)
        given |= {"table": table, "certificate": upload_of(given.get("certificate"), "certificate")}
        draft = submissions.save_results(actor(request), participant, given, version=version)
        return Response(SubmissionSerializer(draft, context={"request": request}).data)

    @extend_schema(responses=ScoreSerializer(many=True))
    @action(["get"], detail=True, pagination_class=None, filter_backends=[])
    def scores(self, request: Request, pk: str) -> Response:
        """As last published. Empty until the draft report."""
        return Response(ScoreSerializer(reports.own_scores(self.get_object()), many=True).data)


class HandoverViewSet(_Covering, AmendableViewSet):
    """The custody of the travelling standard. A coordinator can correct a slip, with a `reason`."""

    model = Handover
    serializer_class = HandoverSerializer
    save = staticmethod(custody.correct_handover)
    filterset_fields = ["round", "participant"]


class SubmissionViewSet(_Covering):
    """Every version of a participant's results."""

    model = Submission
    serializer_class = SubmissionSerializer
    related = ("participant__round", "certificate")
    filterset_fields = ["participant"]

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def receipt(self, request: Request, pk: str) -> HttpResponse:
        return receipt_download(self.get_object())

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def certificate(self, request: Request, pk: str) -> HttpResponse:
        return certificate_download(self.get_object())


class RemarkViewSet(RecordViewSet):
    """Comments and appeals. A participant's `remark/` makes one."""

    model = Remark
    serializer_class = RemarkSerializer
    related = ("participant",)
    steps = (remarks.answer,)
    filterset_fields = ["participant", "kind"]
