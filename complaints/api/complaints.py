from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from complaints.forms import ComplaintForm
from complaints.models import Analysed, Complaint, Letter, Note
from complaints.services import handling
from complaints.services.intake import PORTAL_FIELDS, save_complaint
from complaints.services.investigation import latest_investigation
from complaints.services.involvement import involved
from complaints.services.letters import PRINTER, paragraphs
from records.access import STAFF, holds, require
from ui.api.serializers import PrintedSerializer, RecordSerializer, plain_data
from ui.api.views import PrintedActions, RecordViewSet, WritableViewSet
from ui.pages import actor

_PROGRESS = ["number", "state", "reply_by", "closed_on", "letters", "notes"]
_INTERNAL = ["participant", "due_on", "finding", "outcome", "outside_reviewer", "replied_on", "effectiveness"]


class NoteSerializer(serializers.Serializer[Note | list[Note]]):
    created_at = serializers.DateTimeField()
    author = serializers.CharField()
    text = serializers.CharField()
    is_internal = serializers.BooleanField()


class ComplaintSerializer(RecordSerializer):
    notes = serializers.SerializerMethodField()

    class Meta:
        model = Complaint
        fields = [*ComplaintForm.Meta.fields, *Analysed.ANALYSIS, *_PROGRESS, *_INTERNAL]
        portal_fields = [*PORTAL_FIELDS, *_PROGRESS]
        read_only_fields = [*_PROGRESS[:-1], *_INTERNAL]

    @extend_schema_field(NoteSerializer(many=True))
    def get_notes(self, complaint: Complaint) -> object:
        for_staff = holds(self.context["request"].user, STAFF)
        return NoteSerializer(
            [note for note in complaint.notes.all() if for_staff or not note.is_internal], many=True
        ).data


class ComplaintViewSet(WritableViewSet):
    """Complaints and appeals. A complainant reads the outcome in its `letters`."""

    model = Complaint
    serializer_class = ComplaintSerializer
    filterset_fields = ("state", "kind", "certificate", "round")
    save = staticmethod(save_complaint)
    steps = handling.STEPS

    def get_queryset(self) -> QuerySet[Complaint]:
        return super().get_queryset().prefetch_related("letters", "notes__author")

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def evidence(self, request: Request, pk: str) -> Response:
        """The latest investigation: ranked `causes`, all `hypotheses` with their `outcome`, and the evidence."""
        complaint = self.get_object()
        require(actor(request), STAFF)
        if not (found := latest_investigation(complaint)):
            raise Http404
        data = plain_data(found.content) | {"not_examined": plain_data(found.content.not_examined)}
        for shown, witness in zip(data["witnesses"], found.content.witnesses, strict=True):
            for row, gap in zip(shown["gaps"], witness.gaps, strict=True):
                row |= {"difference": gap.size, "En": gap.En}
        return Response(data)

    @extend_schema(responses=serializers.ListSerializer(child=serializers.IntegerField()))
    @action(["get"], detail=True, pagination_class=None, filter_backends=[])
    def involved(self, request: Request, pk: str) -> Response:
        """The people who had a part in the work, and cannot approve the outcome."""
        complaint = self.get_object()
        require(actor(request), STAFF)
        return Response([person.pk for person in involved(complaint)])


class LetterSerializer(PrintedSerializer):
    text = serializers.SerializerMethodField()

    class Meta:
        model = Letter
        portal_fields = ["number", "kind", "written_on", "complaint", "text", "pdf", "pdf_ready"]
        fields = [*portal_fields, "nonconformity", "organisation", "delivery", "emailed_at"]

    def get_text(self, letter: Letter) -> str:
        return "\n\n".join(paragraphs(letter.content))


class LetterViewSet(PrintedActions, RecordViewSet):
    model = Letter
    serializer_class = LetterSerializer
    filterset_fields = ("kind",)
    steps = (PRINTER.again,)
