"""The records of a round that only those who run it see, and its documents."""

from dataclasses import asdict
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers

from proficiency.forms import ExclusionForm, ReferenceForm, StandardForm
from proficiency.models import Exclusion, Halt, Loop, Reference, Round, RoundDocument, Standard
from proficiency.presentation.circulation import halt_cause
from proficiency.route import Route
from proficiency.services import custody, stability, standards
from ui.api.serializers import PrintedSerializer, RecordSerializer, TableSerializer
from ui.api.views import PrintedActions, RecordViewSet, WritableViewSet
from ui.forms import given_table


class _OfOneRound(RecordSerializer):
    def validate_round(self, round: Round) -> Round:
        if self.instance and self.instance.round != round:
            raise serializers.ValidationError(_("This belongs to another round."))
        return round


class TravellingStandardSerializer(_OfOneRound):
    criteria = serializers.SerializerMethodField()

    class Meta:
        model = Standard
        read_only_fields = ["accepted_on"]
        fields = ["round", *StandardForm.Meta.fields, "accepted_on", "criteria"]

    def get_criteria(self, standard: Standard) -> list[dict[str, Any]]:
        return list(map(asdict, standards.criteria(standard)))


class ReferenceSerializer(RecordSerializer, TableSerializer):
    class Meta:
        model = Reference
        read_only_fields = ["round"]
        fields = ["round", *ReferenceForm.Meta.fields, "file", "text"]


class LoopSerializer(RecordSerializer):
    changes = serializers.SerializerMethodField(help_text="Of the reference value over the loop, by point, in °C.")

    class Meta:
        model = Loop
        fields = ["round", "number", "standard", "changes", "decision", "grounds"]

    def get_changes(self, loop: Loop) -> dict[str, str]:
        return {point: f"{change:f}" for point, change in stability.stability(Route(loop.round), loop).changes.items()}


class HaltSerializer(RecordSerializer):
    cause = serializers.SerializerMethodField()

    class Meta:
        model = Halt
        fields = ["round", "handover", "cause", "decision", "grounds"]

    def get_cause(self, halt: Halt) -> str:
        return halt_cause(halt)


class ExclusionSerializer(_OfOneRound):
    class Meta:
        model = Exclusion
        fields = ["round", *ExclusionForm.Meta.fields]


class RoundDocumentSerializer(PrintedSerializer):
    class Meta:
        model = RoundDocument
        fields = portal_fields = ["round", "kind", "number", "revision", "language", "participant", "pdf", "pdf_ready"]


class StandardViewSet(WritableViewSet):
    """Travelling standards, and candidates."""

    model = Standard
    serializer_class = TravellingStandardSerializer
    related = ("round", "instrument")
    save = staticmethod(standards.save_standard)
    steps = (standards.accept, standards.replace)
    filterset_fields = ["round"]


class ReferenceViewSet(WritableViewSet):
    """Give one of our own `certificate`s, or another laboratory's figures as `results`, a `file` or `text`."""

    model = Reference
    serializer_class = ReferenceSerializer
    related = ("standard__instrument",)
    save = staticmethod(standards.save_reference)
    filterset_fields = ["round"]

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        return {"table": given_table(given, required=False)} | given


class LoopViewSet(RecordViewSet):
    """Loops. `judge/` takes a `decision`: accepted, repeated or void."""

    model = Loop
    serializer_class = LoopSerializer
    steps = (stability.judge,)
    filterset_fields = ["round"]
    related = ("round", "standard")

    def get_queryset(self) -> QuerySet[Loop]:
        return super().get_queryset().prefetch_related("round__handovers", "visits", "standard__references")


class HaltViewSet(RecordViewSet):
    """Halts of the circulation. `decide/` takes a `decision`: continue or recall."""

    model = Halt
    serializer_class = HaltSerializer
    steps = (custody.decide_halt,)
    filterset_fields = ["round"]


class ExclusionViewSet(WritableViewSet):
    """Results that are left out of the statistics."""

    model = Exclusion
    serializer_class = ExclusionSerializer
    filterset_fields = ["round"]


class RoundDocumentViewSet(PrintedActions, RecordViewSet):
    """Protocols, instructions and reports."""

    model = RoundDocument
    serializer_class = RoundDocumentSerializer
    filterset_fields = ["round", "kind"]

    def get_queryset(self) -> QuerySet[RoundDocument]:
        return super().get_queryset().defer("content_data")
