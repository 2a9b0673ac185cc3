from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from complaints.models import Feedback
from complaints.models.feedback import DELIVERIES
from complaints.services import feedback, survey
from complaints.services.satisfaction import Quarter, Satisfaction, trends
from laboratory.models import today
from records.access import OUTSIDERS, STAFF, require
from ui.api.serializers import DecimalTextField, RecordSerializer
from ui.api.views import WritableViewSet
from ui.pages import actor

_HANDLING = ["state", "due_on", "follow_up", "followed_up_on", "complaint"]


class FeedbackSerializer(RecordSerializer):
    is_poor = serializers.BooleanField(read_only=True)

    class Meta:
        model = Feedback
        portal_fields = ["number", *DELIVERIES, *feedback.ANSWERS, "given_on"]
        fields = [*portal_fields, "organisation", "round", "author", "is_from_portal", "is_poor", *_HANDLING]
        read_only_fields = _HANDLING


class SurveyInvitationSerializer(serializers.Serializer[object]):
    request = serializers.IntegerField(allow_null=True)
    certificate = serializers.IntegerField(allow_null=True)
    participant = serializers.IntegerField(allow_null=True)


class SatisfactionSerializer(serializers.Serializer[Satisfaction]):
    count = serializers.IntegerField()
    poor = serializers.IntegerField()
    overall = DecimalTextField(allow_null=True)
    timeliness = DecimalTextField(allow_null=True)
    clarity = DecimalTextField(allow_null=True)
    communication = DecimalTextField(allow_null=True)


class QuarterSerializer(serializers.Serializer[Quarter | list[Quarter]]):
    first = serializers.DateField()
    customers = SatisfactionSerializer()
    participants = SatisfactionSerializer()


class FeedbackViewSet(WritableViewSet):
    """Ratings from 1 to 5 of one delivered `request`, `certificate` or `participant`'s round. They never change."""

    model = Feedback
    serializer_class = FeedbackSerializer
    http_method_names = ["get", "post", "head", "options"]
    filterset_fields = ("state", "overall", *DELIVERIES)
    save = staticmethod(feedback.give_feedback)
    steps = feedback.STEPS

    @extend_schema(responses=SurveyInvitationSerializer)
    @action(["get"], detail=False)
    def invitation(self, request: Request) -> Response:
        """The delivery on which the portal now asks for feedback. All are null if there is none."""
        require(actor(request), OUTSIDERS)
        found = survey.invitation(actor(request))
        return Response(dict.fromkeys(DELIVERIES) | ({str(found._meta.model_name): found.pk} if found else {}))

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=False)
    def decline(self, request: Request) -> Response:
        """Ends the invitation. No other comes for 90 days."""
        survey.decline(actor(request))
        return Response(status=204)

    @extend_schema(responses=QuarterSerializer(many=True))
    @action(["get"], detail=False, pagination_class=None, filter_backends=[])
    def trends(self, request: Request) -> Response:
        """Counts and mean ratings by quarter, for the last two years."""
        require(actor(request), STAFF)
        return Response(QuarterSerializer(trends(self.get_queryset(), today()), many=True).data)
