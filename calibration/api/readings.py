"""Readings as JSON, and the tables that they are imported from."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.forms.readings import BAND, MINUTES
from calibration.models import Series
from calibration.models.readings import PHASES, READING, STEPS, channel_role, position_role
from records.fields import details_field
from tabular.times import ORDERS
from ui.api.serializers import (
    DecimalTextField,
    FigureField,
    StrictSerializer,
    TableSerializer,
    details_serializer,
    figure_of,
    sentences_field,
)


def _readings(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=FigureField(READING), **kwargs)


def _texts(longest: int, **kwargs: Any) -> serializers.ListField:
    child = serializers.CharField(allow_null=True, allow_blank=True, max_length=longest)
    return serializers.ListField(child=child, required=False, **kwargs)


def _phase() -> serializers.ChoiceField:
    return serializers.ChoiceField(
        list(PHASES.items()), required=False, help_text="By default, as left if the job has an `adjustment`."
    )


class ChannelReadings(serializers.DictField):
    child = _readings()

    def get_attribute(self, series: Series) -> dict[str, list[str | None]]:
        further = series.job.item_channels()[1:] if series.channels else []
        positions = series.job.listed_positions()[1:] if series.channels else []
        roles = {one.name: channel_role(one.pk) for one in further} | {
            one.name: position_role(one.number) for one in positions
        }
        return {name: series.column(role) for name, role in roles.items()}


class SeriesSerializer(StrictSerializer):
    """Equal positions in the lists were read together; null is a reading not taken."""

    phase = _phase()
    step = serializers.ChoiceField(list(STEPS.items()), default="point")
    nominal = figure_of(Series, "nominal")
    current_mA = figure_of(Series, "current_mA")
    times = _texts(60)
    reference_1 = _readings(required=False)
    reference_2 = _readings(required=False)
    humidity_reference = _readings(required=False)
    item = _readings(required=False)
    channels = ChannelReadings(
        required=False,
        help_text="By name: an item's channels after `item`, or a chamber's positions after `reference_1`.",
    )
    details = details_serializer(details_field(Series))(required=False)
    excluded = _texts(200, help_text="A reason at the position of each row that does not count.")
    entered_by = serializers.IntegerField(source="entered_by_id", read_only=True, allow_null=True)
    others = serializers.DictField(
        child=_readings(), required=False, write_only=True, help_text="The run's other items, by job number."
    )


class ChangeSerializer(StrictSerializer):
    version = serializers.IntegerField(required=False, help_text="The job's.")
    reason = serializers.CharField(
        required=False, allow_blank=True, write_only=True, max_length=2000, help_text="Needed to replace readings."
    )


class ReadingsSerializer(ChangeSerializer):
    series = SeriesSerializer(many=True, allow_empty=False)


class ImportedSerializer(ReadingsSerializer):
    warnings = sentences_field(help_text="What was assumed about the file, or left out of it.")


class PlateauSerializer(StrictSerializer):
    first_row = serializers.IntegerField()
    last_row = serializers.IntegerField()
    nominal = figure_of(Series, "nominal")
    step = serializers.ChoiceField(list(STEPS.items()), default="point")
    indication = FigureField(READING, required=False, help_text="What a chamber's display showed, if the log lacks it.")
    temperature_indication = FigureField(READING, required=False, help_text="Likewise, of a climatic chamber.")
    air_setting = FigureField(READING, required=False, help_text="Its set temperature, if not the job's.")


class ProposalSerializer(serializers.Serializer[object]):
    first_row = serializers.IntegerField()
    last_row = serializers.IntegerField()
    nominal = DecimalTextField(allow_null=True)
    step = serializers.ChoiceField(list(STEPS.items()), allow_null=True)
    celsius = serializers.FloatField()
    spread_K = serializers.FloatField()
    warnings = sentences_field()


class Embedded(serializers.Field[Any, Any, Any, Any]):
    """JSON, which beside a file in a multipart request comes as text."""

    default_error_messages = serializers.JSONField.default_error_messages
    inner: Any

    def to_internal_value(self, data: object) -> Any:
        try:
            return self.inner.run_validation(json.loads(data, parse_float=str) if isinstance(data, str) else data)
        except (ValueError, RecursionError):
            self.fail("invalid")


@extend_schema_field(serializers.DictField(child=serializers.CharField()))
class ColumnsField(Embedded):
    inner = serializers.DictField(child=serializers.CharField())


@extend_schema_field(PlateauSerializer(many=True))
class PlateausField(Embedded):
    inner = PlateauSerializer(many=True)


class MappedTableSerializer(TableSerializer):
    columns = ColumnsField(
        required=False,
        help_text="If the headings are not recognised: a column's name for each of item, reference_1, reference_2, "
        "humidity_reference, nominal, step, phase, current_mA, a series' details, "
        "channel_ID for the item's further channels, and the number of each other job in the run.",
    )
    dates = serializers.ChoiceField(
        ORDERS, default="", help_text="If the file does not show whether the day, the month or the year is first."
    )


class ImportSerializer(MappedTableSerializer, ChangeSerializer):
    phase = _phase()
    plateaus = PlateausField(required=False, help_text="For a continuous log: the stretches to take.")


class PlateauSearchSerializer(MappedTableSerializer):
    band = FigureField(BAND)
    minutes = FigureField(MINUTES)
