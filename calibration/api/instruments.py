"""What this app adds to an instrument's routes: traceability, its results, its label and reading a DCC."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.labels import instrument_label
from calibration.services.dcc_import import proposed
from calibration.services.item_history import Earlier, item_history
from calibration.services.traceability import Link, dependants
from instruments.models import Instrument
from records.access import STAFF, require
from records.fields import check_period
from ui.api.serializers import DecimalTextField, StrictSerializer, sentences_field
from ui.api.views import FILE_RENDERERS, PDF_RESPONSE
from ui.labels import labels_pdf
from ui.pages import actor
from ui.views.files import own_pdf


class LinkSerializer(serializers.Serializer[object]):
    code = serializers.CharField(source="standard.code")
    calibration = serializers.IntegerField(source="calibration.pk")
    calibrated_on = serializers.DateField(source="standard.calibrated_on")
    issuer = serializers.CharField(source="standard.issuer")
    certificate_number = serializers.CharField(source="standard.certificate_number")
    is_outside = serializers.BooleanField()
    above = serializers.SerializerMethodField(help_text="The links of our own certificate for this standard.")

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_above(self, link: Link) -> Any:
        return LinkSerializer(link.above, many=True).data


class PeriodSerializer(serializers.Serializer[object]):
    since = serializers.DateField(default=None)
    until = serializers.DateField(default=None)


class DependantSerializer(serializers.Serializer[object]):
    certificate = serializers.IntegerField(source="certificate.pk")
    number = serializers.CharField(source="certificate.number")
    performed_on = serializers.DateField(source="certificate.job.performed_on")
    through = serializers.ListField(child=serializers.CharField(), help_text="Working standards' certificates.")


class EarlierPointSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField()
    error = DecimalTextField(help_text="Indication − reference.")
    U = DecimalTextField()


class EarlierSerializer(serializers.Serializer[Earlier]):
    day = serializers.DateField()
    number = serializers.CharField()
    points = serializers.SerializerMethodField()

    @extend_schema_field(EarlierPointSerializer(many=True))
    def get_points(self, earlier: Earlier) -> Any:
        rows = [{"nominal": t, "error": error, "U": expanded} for t, (error, expanded) in earlier.points.items()]
        return EarlierPointSerializer(rows, many=True).data


class _OfInstrument(generics.GenericAPIView[Any]):
    filter_backends = []

    def instrument(self, pk: int) -> Instrument:
        return get_object_or_404(Instrument.visible_to(actor(self.request)), pk=pk)

    def listed(self, found: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(found), many=True).data)


class Dependants(_OfInstrument):
    serializer_class = DependantSerializer

    @extend_schema(parameters=[PeriodSerializer], responses=DependantSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """The certificates that leaned on a standard between two dates, also through working standards."""
        standard, period = self.instrument(pk), PeriodSerializer(data=request.query_params)
        require(actor(request), STAFF)
        period.is_valid(raise_exception=True)
        check_period(period.validated_data["since"], period.validated_data["until"], "until")
        return self.listed(dependants(standard, **period.validated_data))


class Results(_OfInstrument):
    serializer_class = EarlierSerializer

    @extend_schema(responses=EarlierSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """An item's results over the years, oldest first."""
        return self.listed(item_history(self.instrument(pk), actor(request)))


class InstrumentLabel(_OfInstrument):
    renderer_classes = FILE_RENDERERS

    @extend_schema(responses=PDF_RESPONSE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        instrument = self.instrument(pk)
        require(actor(request), STAFF)
        return own_pdf(f"{instrument.code}.pdf", labels_pdf([instrument_label(instrument)]))


class DccProposalSerializer(StrictSerializer):
    file = serializers.FileField(write_only=True, help_text="A DCC in XML, or a PDF with one inside.")
    calibration = serializers.DictField(
        read_only=True, help_text="Check it, complete it and post it to `calibrations/`."
    )
    notes = sentences_field()


class ReadDcc(_OfInstrument):
    serializer_class = DccProposalSerializer

    def post(self, request: Request, pk: int) -> Response:
        """Proposes a calibration from a DCC, and stores nothing."""
        instrument, given = self.instrument(pk), DccProposalSerializer(data=request.data)
        require(actor(request), Instrument.writers)
        given.is_valid(raise_exception=True)
        values, notes = proposed(instrument, given.validated_data["file"].read())
        calibration = {"instrument": pk} | {name: value for name, value in values.items() if value is not None}
        return Response(DccProposalSerializer({"calibration": calibration, "notes": notes}).data)


urlpatterns = [
    path("instruments/<int:pk>/label/", InstrumentLabel.as_view(), name="instrument-label"),
    path("instruments/<int:pk>/dcc/", ReadDcc.as_view(), name="instrument-dcc"),
    path("instruments/<int:pk>/dependants/", Dependants.as_view(), name="instrument-dependants"),
    path("instruments/<int:pk>/results/", Results.as_view(), name="instrument-results"),
]
