"""A person's notices in the API."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from records.models import Notice
from records.services.notices import mark_read
from ui.api.serializers import StrictSerializer
from ui.requests import actor


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    subject = serializers.SerializerMethodField()
    text = serializers.SerializerMethodField()

    class Meta:
        model = Notice
        fields = ["id", "subject", "text", "path", "is_read", "is_settled", "emailed_at", "created_at"]

    def get_subject(self, notice: Notice) -> str:
        return notice.wording(notice.recipient.preferred_language)[0]

    def get_text(self, notice: Notice) -> str:
        return notice.wording(notice.recipient.preferred_language)[1]


class NoticesReadSerializer(StrictSerializer):
    up_to = serializers.IntegerField(min_value=0, max_value=2**62, help_text="The id of the newest that you have read.")


class NoticeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Notice]):
    """Your own notices, in your language."""

    serializer_class = NoticeSerializer
    filterset_fields = ["is_read", "is_settled"]

    def get_queryset(self) -> QuerySet[Notice]:
        is_schema = getattr(self, "swagger_fake_view", False)
        notices = Notice.objects.none() if is_schema else Notice.visible_to(actor(self.request))
        return notices.select_related("recipient")

    @extend_schema(request=NoticesReadSerializer, responses={204: None})
    @action(["post"], detail=False)
    def read(self, request: Request) -> Response:
        given = NoticesReadSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        mark_read(actor(request), given.validated_data["up_to"])
        return Response(status=204)
