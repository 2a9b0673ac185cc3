"""A result as JSON. Plain numbers are unrounded; `reported` holds the certificate's figures as text."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from metrology.budget import Contribution
from metrology.conformity import Verdict
from records.localisation import sentence
from ui.api.serializers import WorkSerializer


class DecimalTextField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return f"{Decimal(value):f}"


def _verdict() -> serializers.ChoiceField:
    return serializers.ChoiceField([verdict.value for verdict in Verdict], allow_null=True)


class ContributionSerializer(serializers.Serializer[Contribution]):
    name = serializers.CharField(source="quantity.name")
    unit = serializers.CharField(source="quantity.unit")
    distribution = serializers.CharField(source="quantity.spread.distribution")
    size = serializers.FloatField(source="quantity.spread.size")
    divisor = serializers.FloatField(source="quantity.spread.divisor")
    u = serializers.FloatField(source="quantity.spread.u")
    sensitivity = serializers.FloatField(help_text="Of the error, in kelvin per unit.")
    contribution = serializers.FloatField(source="size", help_text="In kelvin.")
    share = serializers.FloatField(help_text="Of the variance, from 0 to 1.")
    dof = serializers.FloatField(source="quantity.spread.dof", allow_null=True, help_text="null is infinite.")


class ReportedSerializer(serializers.Serializer[Any]):
    reference_celsius = DecimalTextField()
    item_ohms = DecimalTextField(allow_null=True)
    item_celsius = DecimalTextField()
    error = DecimalTextField(help_text="Indication − reference: the deviation of a resistance thermometer.")
    correction = DecimalTextField(help_text="Reference − indication.")
    U = DecimalTextField(help_text="Never below the CMC.")
    k = DecimalTextField()
    tolerance = DecimalTextField(allow_null=True)


class CertifiedPointSerializer(serializers.Serializer[Any]):
    nominal = DecimalTextField()
    reported = ReportedSerializer()
    verdict = _verdict()
    conformance_probability = serializers.FloatField(allow_null=True)
    in_scope = serializers.SerializerMethodField()

    def get_in_scope(self, point: Any) -> bool:
        return point.cmc is not None


class PointSerializer(CertifiedPointSerializer):
    reference_celsius = serializers.FloatField()
    item_ohms = serializers.FloatField(allow_null=True)
    item_celsius = serializers.FloatField()
    error = serializers.FloatField(help_text="Indication − reference: the deviation of a resistance thermometer.")
    tolerance = serializers.FloatField(allow_null=True)
    u = serializers.FloatField(source="budget.u")
    dof = serializers.FloatField(source="budget.dof", allow_null=True, help_text="null is infinite.")
    k = serializers.FloatField(source="budget.k")
    coverage = serializers.CharField(source="budget.coverage")
    U_computed = serializers.FloatField(source="budget.U")
    cmc = DecimalTextField(allow_null=True)
    budget = ContributionSerializer(source="budget.contributions", many=True)


class ResultSerializer(serializers.Serializer[Any]):
    verdict = _verdict()
    item_stability_K = serializers.FloatField(allow_null=True)
    item_self_heating_K = serializers.FloatField(allow_null=True)
    points = PointSerializer(many=True)
    warnings = serializers.SerializerMethodField()

    def get_warnings(self, result: Any) -> list[str]:
        return [sentence(warning) for warning in result.warnings]


class JobResultSerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField(
        ["ready", "pending", "blocked", "not_calculated"],
        help_text="`pending`: ask again. `blocked`: see `obstacles`. `not_calculated`: post to `calculate/`.",
    )
    obstacles = serializers.ListField(child=serializers.CharField())
    work = WorkSerializer(allow_null=True)
    result = ResultSerializer(allow_null=True)
