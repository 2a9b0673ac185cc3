from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.models import Language, Organisation, User
from laboratory.services.invitations import invitation_path, is_invited_by_email
from proficiency.api.serializers import (
    HandoverSerializer,
    NewHandoverSerializer,
    ParticipantSerializer,
    ScoreSerializer,
)
from proficiency.forms import RoundForm
from proficiency.models import Participant, Round
from proficiency.models.round import COORDINATORS, ORGANISERS
from proficiency.presentation.circulation import whereabouts
from proficiency.route import Route
from proficiency.services import custody, documents, invitations, order, rounds, signing
from proficiency.services.evaluation import EVALUATE, OUTDATED, Standing
from proficiency.views.rounds import PREVIEWS, preview_response
from records.access import require
from records.localisation import sentences
from ui.api.serializers import (
    RecordSerializer,
    SentenceField,
    StrictSerializer,
    TableSerializer,
    VisibleRecordField,
    WorkSerializer,
)
from ui.api.views import FILE_RENDERERS, PDF_RESPONSE, WritableViewSet
from ui.forms import given_table
from ui.pages import actor


class RoundSerializer(RecordSerializer):
    class Meta:
        model = Round
        read_only_fields = ["standard", "comments", "recommendations", "comments_until", "cancelled_on"]
        fields = ["number", "state", *RoundForm.Meta.fields, "plan", *read_only_fields]
        portal_fields = [
            "number",
            "state",
            "title",
            "points",
            "quantity",
            "method",
            "starts_on",
            "comments_until",
            "cancelled_on",
        ]
        extra_kwargs = {"coordinator": {"required": False}}


class RoundInvitationSerializer(StrictSerializer):
    organisation = VisibleRecordField(queryset=Organisation.objects.all(), required=False)
    staff_member = VisibleRecordField(queryset=User.objects.all(), required=False)
    name = serializers.CharField(required=False, max_length=200, help_text="Of a new laboratory.")
    address = serializers.CharField(required=False, max_length=500)
    language = serializers.ChoiceField(Language.choices, required=False)
    contact = serializers.CharField(required=False, max_length=200)
    email = serializers.EmailField(required=False, max_length=150)


class InvitedSerializer(ParticipantSerializer):
    links = serializers.SerializerMethodField(help_text="To choose a password, for those who cannot be e-mailed.")

    class Meta(ParticipantSerializer.Meta):
        fields = [*ParticipantSerializer.Meta.fields, "links"]

    def get_links(self, participant: Participant) -> list[str]:
        waiting = [person for person in participant.people if person.is_invited and not is_invited_by_email(person)]
        return [
            self.context["request"].build_absolute_uri(invitation_path(person))
            for person in waiting
            if person.organisation_id
        ]


class HintSerializer(serializers.Serializer[object]):
    lab = serializers.CharField(help_text="Blank if it is about the round.")
    text = SentenceField()


class RoundScoresSerializer(serializers.Serializer[object]):
    is_current = serializers.BooleanField(help_text="False until the results as they stand have been evaluated.")
    work = WorkSerializer(allow_null=True)
    rows = ScoreSerializer(many=True)
    hints = HintSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    problems = serializers.ListField(child=serializers.CharField())


class StaySerializer(serializers.Serializer[object]):
    loop = serializers.IntegerField()
    participant = serializers.IntegerField()
    starts_on = serializers.DateField()
    ends_on = serializers.DateField()
    arrived_on = serializers.DateField(allow_null=True)
    left_on = serializers.DateField(allow_null=True)


class PlannedStaySerializer(StrictSerializer):
    participant = serializers.IntegerField()
    loop_number = serializers.IntegerField(min_value=1, max_value=9999)


class TravelOrderSerializer(StrictSerializer):
    stays = PlannedStaySerializer(many=True, help_text="Each that has not begun, in the order of travel.")
    version = serializers.IntegerField(required=False)


class CirculationSerializer(serializers.Serializer[object]):
    whereabouts = serializers.CharField()
    held_by = serializers.IntegerField(allow_null=True)
    bound_for = serializers.IntegerField(allow_null=True)
    halt = serializers.IntegerField(allow_null=True)
    stays = StaySerializer(many=True)


class RoundViewSet(WritableViewSet):
    """Intercomparisons. A participant reads a few fields of its own rounds; the rest is under `participants`."""

    model = Round
    serializer_class = RoundSerializer
    save = staticmethod(rounds.save_round)
    steps = rounds.STEPS
    queries = signing.QUERIES
    filterset_fields = ["state", "number"]

    def _run(self) -> Round:
        round: Round = self.get_object()
        require(actor(self.request), ORGANISERS)
        return round

    @extend_schema(request=RoundInvitationSerializer, responses={201: InvitedSerializer})
    @action(["post"], detail=True)
    def invite(self, request: Request, pk: str) -> Response:
        """Give `organisation`, `name` or `staff_member`. `email` gives a person an account."""
        round, given = self.given(RoundInvitationSerializer, COORDINATORS)
        invited = invitations.invite(actor(request), round, **given)
        return Response(InvitedSerializer(invited, context={"request": request}).data, status=201)

    @extend_schema(request=TableSerializer, responses={201: InvitedSerializer(many=True)})
    @action(
        ["post"], detail=True, url_path="invite-list", url_name="invite-list", pagination_class=None, filter_backends=[]
    )
    def invite_list(self, request: Request, pk: str) -> Response:
        """From a table with `laboratory` and `email`; `contact`, `address` and `language` are optional."""
        round, given = self.given(TableSerializer, COORDINATORS)
        table = given_table(given)
        assert table
        invited = invitations.invite_list(actor(request), round, table)
        return Response(InvitedSerializer(invited, many=True, context={"request": request}).data, status=201)

    @extend_schema(request=NewHandoverSerializer, responses={201: HandoverSerializer})
    @action(["post"], detail=True, url_path="hand-over", url_name="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """The standard leaves the reference laboratory, or comes back to it."""
        round, given = self.given(NewHandoverSerializer, COORDINATORS)
        handover = custody.hand_over(actor(request), round, given)
        return Response(HandoverSerializer(handover, context={"request": request}).data, status=201)

    @extend_schema(request=TravelOrderSerializer, responses=RoundSerializer)
    @action(["post"], detail=True, url_path="order", url_name="order")
    def set_order(self, request: Request, pk: str) -> Response:
        """Sets the travel order and the loops. Leave out the stay to which the standard is on its way."""
        round, given = self.given(TravelOrderSerializer, COORDINATORS)
        stays = [(one["participant"], one["loop_number"]) for one in given["stays"]]
        return self.respond(order.set_order(actor(request), round, stays, version=given.get("version")))

    @extend_schema(responses=CirculationSerializer)
    @action(["get"], detail=True)
    def circulation(self, request: Request, pk: str) -> Response:
        """The schedule, and where the standard is now."""
        route = Route(self._run())
        stays = [
            {
                "loop": visit.loop_id,
                "participant": visit.participant_id,
                "starts_on": visit.starts_on,
                "ends_on": visit.ends_on,
                "arrived_on": route.arrived(visit),
                "left_on": route.left(visit),
            }
            for visit in route.visits
        ]
        found = {
            "whereabouts": whereabouts(route),
            "held_by": route.held and route.held.participant_id,
            "bound_for": route.awaited and route.awaited.participant_id,
            "halt": route.halt and route.halt.pk,
            "stays": stays,
        }
        return Response(CirculationSerializer(found).data)

    @extend_schema(responses=RoundScoresSerializer)
    @action(["get"], detail=True)
    def scores(self, request: Request, pk: str) -> Response:
        """Of the results as they stand, unrounded."""
        now = Standing(self._run())
        found = {
            "is_current": now.evaluation is not None,
            "work": EVALUATE.latest(now.round),
            "rows": now.scores.rows if now.scores else [],
            "hints": now.hints(),
            "warnings": sentences(now.scores.warnings if now.scores else []) + [str(OUTDATED)] * now.is_outdated,
            "problems": sentences(now.evaluation.problems if now.evaluation else []),
        }
        return Response(RoundScoresSerializer(found).data)

    @extend_schema(responses={200: WorkSerializer, 204: None})
    @action(["get"], detail=True)
    def printing(self, request: Request, pk: str) -> Response:
        """How far the PDFs are. 204 when all are made."""
        work = documents.printing(self._run())
        return Response(WorkSerializer(work).data) if work else Response(status=204)

    @extend_schema(parameters=[OpenApiParameter("kind", str, enum=PREVIEWS)], responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def preview(self, request: Request, pk: str) -> HttpResponse:
        return preview_response(self._run(), request.query_params.get("kind", "protocol"))
