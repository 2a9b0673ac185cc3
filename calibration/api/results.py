"""A result as JSON. Plain numbers are unrounded; `reported` holds the certificate's figures as text."""

from typing import Any

from rest_framework import serializers

from metrology.budget import Contribution
from metrology.conformity import Verdict
from metrology.coverage import CoverageCase
from metrology.measurands import MEASURANDS
from metrology.monte_carlo import Agreement
from metrology.quantities import Distribution
from ui.api.serializers import DecimalTextField, WorkSerializer, sentences_field, word_field


def _verdict() -> serializers.ChoiceField:
    return serializers.ChoiceField([verdict.value for verdict in Verdict], allow_null=True)


class ContributionSerializer(serializers.Serializer[Contribution]):
    name = serializers.CharField(source="quantity.name")
    unit = serializers.CharField(source="quantity.unit")
    distribution = word_field(Distribution, source="quantity.spread.distribution")
    size = serializers.FloatField(source="quantity.spread.size")
    divisor = serializers.FloatField(source="quantity.spread.divisor")
    u = serializers.FloatField(source="quantity.spread.u")
    sensitivity = serializers.FloatField(help_text="Of the error, in kelvin per unit.")
    contribution = serializers.FloatField(source="size", help_text="In kelvin.")
    share = serializers.FloatField(help_text="Of the variance, from 0 to 1.")
    dof = serializers.FloatField(source="quantity.spread.dof", allow_null=True, help_text="null is infinite.")


class ReportedSerializer(serializers.Serializer[object]):
    reference_celsius = DecimalTextField()
    item_ohms = DecimalTextField(allow_null=True)
    item_celsius = DecimalTextField()
    error = DecimalTextField(help_text="Indication − reference: the deviation of a resistance thermometer.")
    correction = DecimalTextField(help_text="Reference − indication.")
    U = DecimalTextField(help_text="Never below the CMC.")
    k = DecimalTextField()
    tolerance = DecimalTextField(allow_null=True)


class PrintedSerializer(ReportedSerializer):
    error_falling = DecimalTextField(allow_null=True, help_text="On the way down, if that is a result of its own.")
    own = serializers.DictField(child=DecimalTextField(), help_text="What the item's kind states too, such as `emf`.")


class CertifiedPointSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField()
    channel = serializers.CharField(help_text="Empty if the item has a single one.")
    quantity = word_field(MEASURANDS, help_text="With `humidity`, what is named °C or kelvin is in %rh.")
    reported = ReportedSerializer()
    printed = PrintedSerializer(help_text="All that the certificate prints, in its own unit, which may be °F or K.")
    verdict = _verdict()
    conformance_probability = serializers.FloatField(allow_null=True)
    in_scope = serializers.SerializerMethodField()

    def get_in_scope(self, point: Any) -> bool:
        return point.cmc is not None


class AtPositionSerializer(serializers.Serializer[object]):
    name = serializers.CharField()
    mean = serializers.FloatField()
    lowest = serializers.FloatField()
    highest = serializers.FloatField()
    mean_kinetic = serializers.FloatField()


def _of_a_chamber(name: str) -> serializers.FloatField:
    return serializers.FloatField(source=f"field.{name}", allow_null=True, help_text="Of a chamber, in kelvin.")


class PointSerializer(CertifiedPointSerializer):
    reference_celsius = serializers.FloatField()
    item_ohms = serializers.FloatField(allow_null=True)
    item_signal = serializers.FloatField(allow_null=True, help_text="In Ω, µV, mA, V or °C, by its kind.")
    item_celsius = serializers.FloatField()
    error = serializers.FloatField(help_text="Indication − reference: the deviation of a resistance thermometer.")
    tolerance = serializers.FloatField(allow_null=True)
    u = serializers.FloatField(source="budget.u")
    dof = serializers.FloatField(source="budget.dof", allow_null=True, help_text="null is infinite.")
    k = serializers.FloatField(source="budget.k")
    coverage = word_field(CoverageCase, source="budget.coverage")
    U_computed = serializers.FloatField(source="budget.U")
    cmc = DecimalTextField(allow_null=True)
    budget = ContributionSerializer(source="budget.contributions", many=True)
    inhomogeneity = _of_a_chamber("inhomogeneity")
    instability = _of_a_chamber("instability")
    gradient = _of_a_chamber("gradient")
    fluctuation = _of_a_chamber("fluctuation")
    positions = AtPositionSerializer(source="field.positions", many=True, allow_null=True)


class FittedPointSerializer(serializers.Serializer[object]):
    celsius = serializers.FloatField()
    ohms = serializers.FloatField(allow_null=True)
    fitted_ohms = serializers.FloatField(allow_null=True)
    signals = serializers.ListField(child=serializers.FloatField(), help_text="Measured and fitted, in Ω or µV.")
    residual_K = serializers.FloatField(help_text="Measured − fitted.")


def _matrix(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.ListField(child=serializers.FloatField()), help_text=help_text)


class FitSerializer(serializers.Serializer[object]):
    curve = serializers.CharField(source="curve.name")
    channel = serializers.CharField()
    coefficients = serializers.DictField(source="curve.coefficients", child=serializers.FloatField())
    held = serializers.ListField(child=serializers.CharField())
    covariance = _matrix("In the order of the curve's equation, such as R0, A, B, C; or Rtpw, a, b, c, d.")
    points = FittedPointSerializer(many=True)
    U_by_celsius = _matrix("Pairs of a temperature and the propagated U there, before the CMC is applied.")
    U_simplified = serializers.FloatField()


class TableRowSerializer(serializers.Serializer[object]):
    curve = serializers.CharField()
    celsius = DecimalTextField()
    ohms = DecimalTextField(allow_null=True)
    signal = DecimalTextField(help_text="In Ω or µV.")


class SimulationSerializer(serializers.Serializer[object]):
    value = serializers.FloatField()
    u = serializers.FloatField()
    low = serializers.FloatField(help_text="Of the symmetric 95 % interval.")
    high = serializers.FloatField()
    shortest = serializers.ListField(child=serializers.FloatField())
    first_order = serializers.ListField(child=serializers.FloatField())
    agreement = serializers.ChoiceField([agreement.value for agreement in Agreement])
    edges = serializers.ListField(child=serializers.FloatField())
    counts = serializers.ListField(child=serializers.IntegerField())


class PhaseResultSerializer(serializers.Serializer[object]):
    verdict = _verdict()
    item_stability_K = serializers.FloatField(allow_null=True)
    item_self_heating_K = serializers.FloatField(allow_null=True)
    item_hysteresis_K = serializers.FloatField(allow_null=True)
    best_class = serializers.CharField(allow_null=True, help_text="Empty if it meets none.")
    points = PointSerializer(many=True)
    warnings = sentences_field()
    departures = sentences_field(
        help_text="Where the procedure's limits were missed. The job's `queries/` has these and the rest."
    )


class ResultSerializer(PhaseResultSerializer):
    fits = FitSerializer(many=True)
    before_adjustment = PhaseResultSerializer(allow_null=True, help_text="As found, if the rest is as left.")


class JobResultSerializer(serializers.Serializer[object]):
    status = serializers.ChoiceField(
        ["ready", "pending", "blocked", "not_calculated"],
        help_text="`pending`: ask again. `blocked`: see `obstacles`. `not_calculated`: post to `calculate/`.",
    )
    obstacles = serializers.ListField(child=serializers.CharField())
    cautions = serializers.ListField(child=serializers.CharField(), help_text="They do not stop the job.")
    work = WorkSerializer(allow_null=True)
    result = ResultSerializer(allow_null=True)
