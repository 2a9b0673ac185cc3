"""The calculators' API routes. Each answers as its command does with --json."""

from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from lims.calculators.commands import CALCULATORS, CONSENSUS_METHODS, calculator
from lims.calculators.views import with_reference
from metrology.coverage import CoverageRule
from metrology.humidity import Phase
from metrology.sensors import CURVES_FROM_A_TABLE, GIVEN_CURVES
from records.access import STAFF, require
from records.localisation import sentences, validating
from tabular.times import ORDERS
from ui.api.serializers import StrictSerializer, TableSerializer
from ui.forms import given_table
from ui.pages import actor

MOST_TRIALS_AT_ONCE = 4_000_000


class ReadSerializer(TableSerializer):
    dates = serializers.ChoiceField(ORDERS, required=False)


class ConvertSerializer(TableSerializer):
    curve = serializers.ChoiceField(GIVEN_CURVES)
    coefficients = serializers.CharField(required=False, max_length=500, help_text="Such as R0=100,A=3.9e-3")
    junction = serializers.CharField(required=False, max_length=40, help_text="A thermocouple's, in °C. By default, 0.")


class CurveFitSerializer(TableSerializer):
    curve = serializers.ChoiceField(CURVES_FROM_A_TABLE)


class HumiditySerializer(TableSerializer):
    over = serializers.ChoiceField([phase.value for phase in Phase], required=False, help_text="By default, water.")


class BudgetSerializer(TableSerializer):
    model = serializers.CharField(required=False)
    correlation = serializers.ListField(child=serializers.CharField(help_text="A,B,0.5"), required=False)
    coverage = serializers.ChoiceField([rule.value for rule in CoverageRule], required=False)
    trials = serializers.IntegerField(required=False, max_value=MOST_TRIALS_AT_ONCE)
    seed = serializers.IntegerField(required=False)
    lower = serializers.CharField(required=False)
    upper = serializers.CharField(required=False)


class ScoreTablesSerializer(ReadSerializer):
    reference = serializers.FileField(required=False)
    reference_text = serializers.CharField(required=False, trim_whitespace=False, help_text="In place of that file.")
    reference_sheet = serializers.CharField(required=False, max_length=255, help_text="As `sheet`, for that file.")
    assigned = serializers.ChoiceField(CONSENSUS_METHODS, required=False)
    sigma_pt = serializers.CharField(required=False)

    def validate(self, given: dict[str, Any]) -> dict[str, object]:
        return with_reference(given)


def _route(name: str, serializer: type[StrictSerializer]) -> URLPattern:
    class CalculatorView(APIView):
        @extend_schema(
            operation_id=f"calculators_{name}",
            description=CALCULATORS[name][1],
            request=serializer,
            responses=OpenApiTypes.OBJECT,
        )
        def post(self, request: Request) -> Response:
            require(actor(request), STAFF)
            given = serializer(data=request.data)
            given.is_valid(raise_exception=True)
            options = dict(given.validated_data)
            table = given_table(options)
            assert table
            with validating():
                answer = calculator(name)(table.content, **options)
            return Response({**answer.data, "warnings": sentences(answer.warnings)})

    return path(f"calculators/{name}/", CalculatorView.as_view(), name=f"calculator-{name}")


urlpatterns = [
    _route("read", ReadSerializer),
    _route("convert", ConvertSerializer),
    _route("fit", CurveFitSerializer),
    _route("humidity", HumiditySerializer),
    _route("budget", BudgetSerializer),
    _route("score", ScoreTablesSerializer),
]
