"""What several of the collections read or give."""

from typing import Any

from rest_framework import serializers

from proficiency.forms import HandoverForm, ParticipantForm
from proficiency.models import Handover, Participant
from proficiency.services.names import EVALUATING, covered
from records.services.files import Upload
from ui.api.serializers import DecimalTextField, PartSerializer, RecordSerializer


class ScoreSerializer(serializers.Serializer[object]):
    lab = serializers.CharField(source="result.lab")
    point = serializers.CharField(source="result.point")
    value = DecimalTextField(source="result.value", help_text="In the round's sign convention.")
    U = DecimalTextField(source="result.U")
    k = DecimalTextField(source="result.k")
    U_for_En = serializers.FloatField(source="U", help_text="U, or 2·U/k if k is not a factor for 95 %.")
    is_excluded = serializers.BooleanField(source="result.is_excluded")
    assigned = serializers.FloatField()
    assigned_U = serializers.FloatField()
    En = serializers.FloatField(allow_null=True)
    zeta = serializers.FloatField(allow_null=True)
    z = serializers.FloatField(allow_null=True)
    z_prime = serializers.FloatField(allow_null=True)
    satisfactory = serializers.BooleanField(allow_null=True)


class ParticipantSerializer(RecordSerializer):
    name = serializers.CharField(read_only=True)

    class Meta:
        model = Participant
        read_only_fields = ["round", "organisation", "staff_member", "terms", "undertaking", "undertaken_on"]
        portal_fields = ["round", "name", "code", "state", "terms", *ParticipantForm.Meta.fields[:-1]]
        portal_fields += ["undertaking", "undertaken_on"]
        fields = [*portal_fields, "organisation", "staff_member", "place"]

    def to_representation(self, participant: Participant) -> dict[str, object]:
        """While its round is scored under codes, whoever evaluates gets nothing that says who it is."""
        found: dict[str, object] = super().to_representation(participant)
        if participant.round.is_in(*EVALUATING) and covered(self.context["request"].user).filter(pk=participant.pk):
            found |= {"name": "", "shipping_address": "", "undertaking": "", "organisation": None, "staff_member": None}
        return found


class HandoverSerializer(RecordSerializer):
    class Meta:
        model = Handover
        read_only_fields = ["direction", "condition"]
        fields = portal_fields = ["round", "participant", *HandoverForm.Meta.fields]


class NewHandoverSerializer(PartSerializer):
    photographs = serializers.ListField(child=serializers.FileField(), required=False)

    class Meta:
        model = Handover
        fields = portal_fields = [*HandoverForm.Meta.fields, "photographs"]

    def validate(self, given: dict[str, Any]) -> dict[str, object]:
        files = given.get("photographs", ())
        return given | {"photographs": [Upload(file.name, file.read(), "photographs") for file in files]}
