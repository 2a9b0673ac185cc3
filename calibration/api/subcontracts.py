from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.prices import FILE_RESPONSE
from calibration.models import Subcontract
from calibration.services.requests import subcontracting
from calibration.views.subcontracts import SubcontractForm, certificate_download, origin_of
from records.services.files import Upload
from ui.api.serializers import RecordSerializer, StrictSerializer
from ui.api.views import FILE_RENDERERS, WritableViewSet
from ui.pages import actor


class SubcontractSerializer(RecordSerializer):
    origin = serializers.SerializerMethodField(help_text="Whose certificate it is, in words.")
    download = serializers.SerializerMethodField()

    class Meta:
        model = Subcontract
        portal_fields = [
            "request_item",
            "state",
            "issuer",
            "accreditation",
            "certificate_number",
            "calibrated_on",
            "released_on",
            "origin",
            "download",
        ]
        fields = [*portal_fields, *SubcontractForm.Meta.fields, "consent_offer", "order"]

    def get_origin(self, subcontract: Subcontract) -> str:
        return origin_of(subcontract)

    @extend_schema_field(serializers.URLField(allow_null=True))
    def get_download(self, subcontract: Subcontract) -> str | None:
        return self.link("subcontract-file", subcontract.pk) if subcontract.file_id else None


class OutsideCertificateSerializer(StrictSerializer):
    file = serializers.FileField(help_text="A PDF.")
    certificate_number = serializers.CharField(max_length=100)
    calibrated_on = serializers.DateField()
    returned_on = serializers.DateField(required=False)
    version = serializers.IntegerField(required=False)


class SubcontractViewSet(WritableViewSet):
    """Items that another laboratory calibrates. A customer's token reaches its own, once they are released."""

    model = Subcontract
    serializer_class = SubcontractSerializer
    related = ("request_item__request",)
    save = staticmethod(subcontracting.save_subcontract)
    steps = subcontracting.STEPS
    queries = subcontracting.QUERIES
    filterset_fields = ["request_item", "state"]

    @extend_schema(request=OutsideCertificateSerializer, responses=SubcontractSerializer)
    @action(["post"], detail=True, parser_classes=[parsers.MultiPartParser])
    def certificate(self, request: Request, pk: str) -> Response:
        """Enters the subcontractor's certificate, or replaces it before its release."""
        record, given = self.given(OutsideCertificateSerializer, Subcontract.writers)
        file = given.pop("file")
        subcontracting.enter_certificate(actor(request), record, Upload(file.name, file.read()), **given)
        return self.respond(record)

    @extend_schema(responses=FILE_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The subcontractor's certificate, as it came."""
        return certificate_download(self.get_object())
