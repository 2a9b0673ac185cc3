"""Rooms, their logs, and the conditions that jobs take from them."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.forms.rooms import UTC_OFFSET, ExcursionEvaluationForm, PeriodForm, RoomForm
from calibration.models import ExcursionEvaluation, Job, Room
from calibration.models.rooms import FEEDERS
from calibration.services.rooms import feeding
from calibration.services.rooms.conditions import Conditions
from calibration.services.rooms.days import QUANTITIES, Span
from calibration.services.rooms.excursions import save_evaluation, with_jobs
from calibration.services.rooms.files import FIGURES
from calibration.services.rooms.logs import Excursion, RoomLog, last_reading, local
from calibration.services.rooms.taking import logged_conditions, take_conditions
from laboratory.models import today
from tabular.times import ORDERS
from ui.api.serializers import (
    DecimalTextField,
    FigureField,
    RecordSerializer,
    StrictSerializer,
    TableSerializer,
    sentences_field,
)
from ui.api.views import WritableViewSet
from ui.forms import given_table
from ui.pages import actor

_PERIOD = [OpenApiParameter(name, dt.date) for name in ("first", "last")]


class RoomSerializer(RecordSerializer):
    applies_from = serializers.DateField(
        required=False,
        write_only=True,
        help_text="The first day of the log that takes these limits and loggers. By default, today.",
    )

    class Meta:
        model = Room
        fields = [*RoomForm.Meta.fields, "applies_from"]


class ExcursionEvaluationSerializer(RecordSerializer):
    class Meta:
        model = ExcursionEvaluation
        fields = [*ExcursionEvaluationForm.Meta.fields, "evaluated_by"]


class MomentField(serializers.DateTimeField):
    def enforce_timezone(self, value: dt.datetime) -> dt.datetime:
        """No zone is assumed: the service refuses a time that has none."""
        return value


class RoomReadingSerializer(StrictSerializer):
    at = MomentField(help_text="With its offset from UTC. Fractions of a second are dropped.")
    celsius = FigureField(FIGURES["celsius"], help_text="As the logger showed it, uncorrected.")
    percent = FigureField(FIGURES["percent"], help_text="The relative humidity, likewise.")


class RoomFeedSerializer(StrictSerializer):
    readings = RoomReadingSerializer(many=True, max_length=feeding.MOST_FED)  # type: ignore[call-arg]


class CorrectedReadingSerializer(RoomReadingSerializer):
    corrected_celsius = DecimalTextField(allow_null=True)
    corrected_percent = DecimalTextField(allow_null=True)


class RoomFileSerializer(TableSerializer):
    dates = serializers.ChoiceField(ORDERS, default="")
    utc_offset = FigureField(UTC_OFFSET)
    celsius_column = serializers.CharField(required=False, max_length=200)
    percent_column = serializers.CharField(required=False, max_length=200)


class RoomReceiptSerializer(serializers.Serializer[feeding.Received]):
    added = serializers.IntegerField()
    known = serializers.IntegerField(help_text="Those that the log already had.")
    notes = sentences_field()


class StrikeOutSerializer(StrictSerializer):
    since = serializers.DateTimeField(write_only=True)
    until = serializers.DateTimeField(write_only=True)
    reason = serializers.CharField(write_only=True, max_length=2000)
    struck = serializers.IntegerField(read_only=True)


class RoomSpanSerializer(serializers.Serializer[object]):
    since = MomentField()
    until = MomentField()


class ExcursionSerializer(RoomSpanSerializer):
    extreme = DecimalTextField()
    limit = DecimalTextField()
    unit = serializers.CharField()
    jobs = serializers.ListField(child=serializers.IntegerField())
    evaluation = serializers.IntegerField(allow_null=True)


class LoggedQuantitySerializer(serializers.Serializer[object]):
    unit = serializers.CharField()
    lowest = DecimalTextField(allow_null=True)
    highest = DecimalTextField(allow_null=True)
    gaps = RoomSpanSerializer(many=True)


class RoomLogSerializer(serializers.Serializer[object]):
    room = serializers.IntegerField()
    periods = RoomSpanSerializer(many=True)
    quantities = LoggedQuantitySerializer(many=True, help_text="Corrected.")
    excursions = ExcursionSerializer(many=True)
    corrections = sentences_field()
    logger_faults = sentences_field()
    last_reading = MomentField(allow_null=True, help_text="Of the whole log. A program can go on from here.")


class TakeConditionsSerializer(StrictSerializer):
    version = serializers.IntegerField(required=False)


def _described(
    log: RoomLog, hours: list[Span], excursions: list[Excursion], of_a_job: Conditions | None = None
) -> Response:
    def span(start: int, end: int) -> dict[str, object]:
        return {"since": local(start, log.zone), "until": local(end, log.zone)}

    quantities = []
    for one in log.quantities:
        ends = (
            list(log.values(one, hours).values())
            if of_a_job
            else [end for ends in log.extremes(one).values() for end in ends]
        )
        found = {"lowest": min(ends, default=None), "highest": max(ends, default=None)}
        quantities.append({"unit": one.symbol, "gaps": [span(*gap) for gap in log.gaps(one, hours)], **found})
    described = {
        "room": log.room.pk,
        "periods": [span(*one) for one in hours],
        "quantities": quantities,
        "excursions": [
            span(one.whole.began, one.whole.ended)
            | {"extreme": one.whole.extreme, "limit": one.whole.limit, "unit": one.quantity.symbol}
            | {"jobs": [job.pk for job in jobs], "evaluation": one.evaluation and one.evaluation.pk}
            for one, jobs in with_jobs(log.room, excursions)
        ],
        "corrections": list(log.corrections()),
        "logger_faults": log.logger_faults(),
        "last_reading": local(at) if (at := last_reading(log.room)) else None,
    }
    return Response(RoomLogSerializer(described).data)


class RoomViewSet(WritableViewSet):
    """Rooms, with their limits and the log of their conditions."""

    model = Room
    serializer_class = RoomSerializer
    save = staticmethod(feeding.save_room)

    def _log(self, request: Request, first: str = "first", last: str = "last") -> RoomLog:
        room, asked = self.get_object(), request.query_params
        days = {"first": asked.get(first), "last": asked.get(last)}
        if first == last and not days["first"]:
            days = dict.fromkeys(days, today().isoformat())
        if not (form := PeriodForm(days, latest=today())).is_valid():
            raise ValidationError(
                {{"first": first, "last": last}[name]: own for name, own in form.errors.as_data().items()}
            )
        return RoomLog(room, *form.days())

    @extend_schema(parameters=_PERIOD, responses=RoomLogSerializer, filters=False)
    @action(["get"], detail=True)
    def log(self, request: Request, pk: str) -> Response:
        """Extremes, gaps and excursions on these days: by default the last seven, and at most a year."""
        log = self._log(request)
        return _described(log, [log.span], log.excursions)

    @extend_schema(
        parameters=[OpenApiParameter("on", dt.date)], responses=CorrectedReadingSerializer(many=True), filters=False
    )
    @action(["get"], detail=True, pagination_class=None)
    def readings(self, request: Request, pk: str) -> Response:
        """Those of one day, by default today."""
        rows = [
            {
                "at": at,
                **reading._asdict(),
                **{f"corrected_{key}": one for key, one in zip(QUANTITIES, corrected, strict=True)},
            }
            for at, reading, corrected in self._log(request, "on", "on").rows()
        ]
        return Response(CorrectedReadingSerializer(rows, many=True).data)

    @extend_schema(request=RoomFeedSerializer, responses=RoomReceiptSerializer)
    @readings.mapping.post
    def add_readings(self, request: Request, pk: str) -> Response:
        """In any order. To send them again changes nothing; another value for the same second refuses them all."""
        room, given = self.given(RoomFeedSerializer, FEEDERS)
        return Response(RoomReceiptSerializer(feeding.add_readings(actor(request), room, given["readings"])).data)

    @extend_schema(request=RoomFileSerializer, responses=RoomReceiptSerializer)
    @action(
        ["post"],
        detail=True,
        url_path="import",
        url_name="import",
        parser_classes=[parsers.MultiPartParser, parsers.JSONParser],
    )
    def import_file(self, request: Request, pk: str) -> Response:
        """A logger's own export."""
        room, given = self.given(RoomFileSerializer, FEEDERS)
        table = given_table(given)
        assert table
        return Response(RoomReceiptSerializer(feeding.import_log(actor(request), room, table, **given)).data)

    @extend_schema(request=StrikeOutSerializer, responses=StrikeOutSerializer)
    @action(["post"], detail=True, url_path="strike-out", url_name="strike-out")
    def strike_out(self, request: Request, pk: str) -> Response:
        """Readings that are not this room's become a gap."""
        room, given = self.given(StrikeOutSerializer, Room.writers)
        return Response({"struck": feeding.strike_out(actor(request), room, **given)})


class ExcursionEvaluationViewSet(WritableViewSet):
    """What was made of a room's excursions."""

    model = ExcursionEvaluation
    serializer_class = ExcursionEvaluationSerializer
    save = staticmethod(save_evaluation)
    related = ("room",)
    filterset_fields = {"room": ["exact"]}


class ConditionsActions:
    """For the collection of jobs."""

    get_object: Callable[[], Job]
    given: Callable[..., tuple[Job, dict[str, Any]]]

    @extend_schema(responses=RoomLogSerializer)
    @action(["get"], detail=True)
    def conditions(self, request: Request, pk: str) -> Response:
        """What its room's log shows of its hours. 409 if it has no such log."""
        found = logged_conditions(self.get_object())
        return _described(found.log, found.hours.spans, found.excursions, found)

    @extend_schema(request=TakeConditionsSerializer, responses=RoomLogSerializer)
    @conditions.mapping.post
    def take_conditions(self, request: Request, pk: str) -> Response:
        """Sets its ambient conditions from the log. 409 if the log has a gap in its hours."""
        job, given = self.given(TakeConditionsSerializer, Job.writers)
        take_conditions(actor(request), job, **given)
        return self.conditions(request, pk)
