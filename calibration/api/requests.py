"""Requests, their items and offers. A customer's token reaches its own."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request as Call
from rest_framework.response import Response

from calibration.api.prices import FILE_RESPONSE, AmountsSerializer
from calibration.api.serializers import JobSerializer
from calibration.forms.requests import HEAD
from calibration.models import Certificate, Exchange, Job, Offer, Request, RequestItem
from calibration.presentation.progress import PROGRESS, progress_of
from calibration.services.requests import handling, offers
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.terms import NEW_ITEM_FIELDS, save_request, save_request_item
from calibration.services.requests.walk_in import walk_in_items
from calibration.views.requests import certificates_download
from instruments.models import Instrument
from laboratory.models import Organisation
from records.access import STAFF, require
from records.services.files import Upload
from ui.api.serializers import (
    DecimalTextField,
    PartSerializer,
    PrintedSerializer,
    RecordSerializer,
    StrictSerializer,
    VisibleRecordField,
    sentences_field,
)
from ui.api.views import FILE_RENDERERS, PrintedActions, RecordViewSet, WritableViewSet
from ui.pages import actor

_WHERE = ["received_on", "inspection", "condition", "dispatched_on", "carrier"]


class NewItemSerializer(PartSerializer):
    """An item of this code that the customer already has is used as it is. A serial number will do for a code."""

    class Meta:
        model = Instrument
        fields = portal_fields = list(NEW_ITEM_FIELDS)
        extra_kwargs = {"kind": {"required": False}, "code": {"required": False}}


class RequestItemSerializer(RecordSerializer):
    new_item = NewItemSerializer(required=False, write_only=True, help_text="In place of `item`.")
    progress = serializers.SerializerMethodField()
    job = serializers.IntegerField(source="job.pk", read_only=True, allow_null=True)
    certificate = serializers.SerializerMethodField()

    class Meta:
        model = RequestItem
        portal_fields = [
            "request",
            "item",
            "new_item",
            "item_code",
            *RequestItem.WANTED,
            *_WHERE,
            "progress",
            "certificate",
        ]
        fields = [*portal_fields, *RequestItem.PROPOSED, "job"]
        read_only_fields = _WHERE

    @extend_schema_field(serializers.ChoiceField(list(PROGRESS)))
    def get_progress(self, wanted: RequestItem) -> str:
        return progress_of(wanted)

    @extend_schema_field(serializers.URLField(allow_null=True))
    def get_certificate(self, wanted: RequestItem) -> str | None:
        certificate = wanted.job and next(iter(wanted.job.certificates.all()), None)
        return (
            self.link("certificate-detail", certificate.pk) if certificate and not certificate.is_misaddressed else None
        )


class WantedSerializer(RequestItemSerializer):
    """Without `points`, the item is done as it was last time."""

    class Meta(RequestItemSerializer.Meta):
        portal_fields = RequestItemSerializer.Meta.portal_fields[1:]
        fields = RequestItemSerializer.Meta.fields[1:]

    def to_internal_value(self, data: object) -> Any:
        return {
            name: value for name, value in super().to_internal_value(data).items() if name not in ("version", "reason")
        }


class ExchangeSerializer(serializers.Serializer[Exchange]):
    at = serializers.DateTimeField(source="created_at")
    by = serializers.CharField(source="author.name")
    text = serializers.CharField()


class RequestSerializer(RecordSerializer):
    items = WantedSerializer(many=True, help_text="Those sent are added. To change one, see `requested-items`.")
    offer = serializers.SerializerMethodField()
    messages = ExchangeSerializer(source="exchanges", many=True, read_only=True)

    class Meta:
        model = Request
        portal_fields = ["number", "state", "requested_on", *HEAD, "promised_on", "items", "offer", "messages"]
        fields = ["customer", "origin", *portal_fields]

    @extend_schema_field(serializers.URLField(allow_null=True))
    def get_offer(self, request: Request) -> str | None:
        return next((self.link("offer-detail", one.pk) for one in request.offers.all() if not one.is_superseded), None)


def _figure(source: str | None = None) -> DecimalTextField:
    return DecimalTextField(source=source, allow_null=True)


class OfferedPointSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField()
    required_U = _figure()
    offered_U = _figure()
    is_accredited = serializers.BooleanField()


class ReviewedPointSerializer(serializers.Serializer[object]):
    nominal = DecimalTextField(source="offered.nominal")
    required_U = _figure("offered.required_U")
    offered_U = _figure("offered.offered_U")
    medium = serializers.CharField()
    cmc = _figure()
    expected_U = _figure()
    earlier_U = _figure()
    tolerance = _figure()


class ReviewedItemSerializer(serializers.Serializer[object]):
    request_item = serializers.IntegerField()
    code = serializers.CharField()
    procedure = serializers.CharField()
    standards = serializers.ListField(child=serializers.CharField())
    operators = serializers.ListField(child=serializers.CharField())
    signatories = serializers.ListField(child=serializers.CharField())
    points = ReviewedPointSerializer(many=True)
    gaps = sentences_field(help_text="Why it cannot be offered.")
    flags = sentences_field(help_text="The offer prints these.")
    concerns = sentences_field(help_text="For the laboratory only.")
    item_terms = sentences_field(help_text="What the item itself is expected to add to U, and on what grounds.")


class OfferedItemSerializer(serializers.Serializer[object]):
    request_item = serializers.IntegerField()
    code = serializers.CharField(source="item.code")
    points = OfferedPointSerializer(many=True)
    subcontractor = serializers.CharField(help_text="Blank unless another laboratory calibrates it.")
    flags = sentences_field()
    price = _figure()


class OfferSerializer(PrintedSerializer):
    items = OfferedItemSerializer(source="content.items", many=True)
    discount_percent = _figure("content.discount_percent")
    vat_percent = _figure("content.vat_percent")
    amounts = AmountsSerializer(source="content.amounts", allow_null=True, help_text="If every item has a price.")
    total = _figure("content.total")
    currency = serializers.CharField(source="content.currency")
    lead_days = serializers.IntegerField(source="content.lead_days")
    remarks = serializers.CharField(source="content.remarks")
    review = ReviewedItemSerializer(many=True)

    class Meta:
        model = Offer
        portal_fields = [
            "number", "request", "made_on", "valid_until", "accepted_on", "accepted_by", "is_superseded",
            "items", "total", "currency", "lead_days", "remarks", "pdf", "pdf_ready",
            "discount_percent", "vat_percent", "amounts",
        ]  # fmt: skip
        fields = [*portal_fields, "review", "review_comment"]


class ConditionSerializer(StrictSerializer):
    inspection = serializers.ChoiceField(Job.Inspection.choices)
    condition = serializers.CharField(max_length=300, allow_blank=True, required=False)


class ReceiptSerializer(ConditionSerializer):
    received_on = serializers.DateField(required=False)
    photographs = serializers.ListField(child=serializers.FileField(), required=False)


class ExceptionSerializer(StrictSerializer):
    request_item = VisibleRecordField(queryset=RequestItem.objects.all())
    inspection = serializers.ChoiceField(
        Job.Inspection.choices, allow_blank=True, help_text="Blank if it has not arrived."
    )
    condition = serializers.CharField(max_length=300, allow_blank=True, required=False)


class ReceiptOfAllSerializer(ConditionSerializer):
    received_on = serializers.DateField(required=False)
    exceptions = ExceptionSerializer(many=True, required=False)
    version = serializers.IntegerField(required=False)


class NewCustomerSerializer(PartSerializer):
    class Meta:
        model = Organisation
        fields = ["name", "address", "tax_number", "contact_name", "email", "phone", "language"]


class WalkInSerializer(ConditionSerializer):
    wanted = WantedSerializer()
    others = WantedSerializer(many=True, required=False, help_text="Further items that came with it.")
    customer = VisibleRecordField(queryset=Organisation.objects.all(), required=False, help_text="For a new item.")
    new_customer = NewCustomerSerializer(required=False)
    customer_reference = serializers.CharField(max_length=100, allow_blank=True, required=False)
    contact = serializers.CharField(
        max_length=200, required=False, help_text="Who agreed. By default, the customer's usual contact."
    )
    comment = serializers.CharField(
        max_length=2000, allow_blank=True, required=False, help_text="Needed if the review flags anything."
    )


class RequestViewSet(WritableViewSet):
    """Requests for calibration: review, offer, acceptance and dispatch."""

    model = Request
    serializer_class = RequestSerializer
    save = staticmethod(save_request)
    steps = offers.STEPS
    filterset_fields = ["number", "state", "customer"]

    def get_queryset(self) -> QuerySet[Any]:
        certificates = Prefetch("items__jobs__certificates", Certificate.objects.defer("content_data"))
        made: Any = Prefetch("offers", Offer.objects.defer("content_data", "review_data"))
        return super().get_queryset().prefetch_related(certificates, made, "exchanges__author", "items__subcontracts")

    @extend_schema(responses=ReviewedItemSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def review(self, request: Call, pk: str) -> Response:
        """What the records say about it today. Each offer keeps the review that it was made from."""
        record = self.get_object()
        require(actor(request), STAFF)
        return Response(ReviewedItemSerializer(review_request(record), many=True).data)

    @extend_schema(request=ReceiptOfAllSerializer, responses=RequestSerializer)
    @action(["post"], detail=True)
    def receive(self, request: Call, pk: str) -> Response:
        """Records the arrival of every awaited item, and opens their jobs."""
        record, given = self.given(ReceiptOfAllSerializer, Job.writers)
        exceptions = [
            handling.Receipt(one["request_item"], one["inspection"], one.get("condition", ""))
            for one in given.get("exceptions", ())
        ]
        receipts = handling.receipts_for_all(record, given["inspection"], given.get("condition", ""), exceptions)
        handling.receive(actor(request), record, receipts, given.get("received_on"), version=given.get("version"))
        return self.respond(record)

    @extend_schema(responses=FILE_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def certificates(self, request: Call, pk: str) -> HttpResponse:
        """A ZIP of the valid certificates' PDFs. 409 while there is none, or one is not ready."""
        return certificates_download(actor(request), self.get_object())

    @extend_schema(request=WalkInSerializer, responses={201: JobSerializer})
    @action(["post"], detail=False, url_path="walk-in", url_name="walk-in")
    def at_the_counter(self, request: Call) -> Response:
        """Request, review, offer, acceptance and receipt at once. Gives the job of `wanted`."""
        require(actor(request), Job.writers)
        given = WalkInSerializer(data=request.data, context={"request": request})
        given.is_valid(raise_exception=True)
        values = dict(given.validated_data)
        job = walk_in_items(actor(request), [values.pop("wanted"), *values.pop("others", ())], **values)[0]
        return Response(JobSerializer(job, context={"request": request}).data, status=201)


class RequestItemViewSet(WritableViewSet):
    """The items of requests. A change to what was offered sends the request back to review."""

    model = RequestItem
    serializer_class = RequestItemSerializer
    related = ("request",)
    save = staticmethod(save_request_item)
    filterset_fields = ["request", "item"]

    def get_queryset(self) -> QuerySet[Any]:
        certificates = Prefetch("jobs__certificates", Certificate.objects.defer("content_data"))
        return super().get_queryset().prefetch_related(certificates, "subcontracts")

    @extend_schema(request=ReceiptSerializer, responses=RequestItemSerializer)
    @action(["post"], detail=True)
    def receive(self, request: Call, pk: str) -> Response:
        """Records its arrival, and opens its job with the agreed terms."""
        wanted, given = self.given(ReceiptSerializer, Job.writers)
        photographs = [Upload(file.name, file.read(), "photographs") for file in given.get("photographs", ())]
        receipt = handling.Receipt(wanted, given["inspection"], given.get("condition", ""), photographs)
        handling.receive(actor(request), wanted.request, [receipt], given.get("received_on"))
        return self.respond(wanted)


class OfferViewSet(PrintedActions, RecordViewSet):
    """Offers. A request's `offer/` makes one, and its `accept/` accepts it."""

    model = Offer
    serializer_class = OfferSerializer
    steps = (offers.PRINTER.again,)
    filterset_fields = ["request"]
