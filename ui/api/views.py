"""One declaration gives a kind of record its API collection, history, attachments and steps."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins, parsers, renderers, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from records.access import STAFF, Roles, require
from records.history import as_of, entries_of, events
from records.models import Attachment, Record
from records.queries import Queries
from records.services.editing import R, SaveService, save_record
from records.services.files import attach
from records.services.steps import Step
from ui.api.batches import BatchOutcomeSerializer, SeenSerializer, outcome_response
from ui.api.queries import query_actions
from ui.api.serializers import AttachmentSerializer, EventSerializer, StepInput, StrictSerializer
from ui.forms import DayForm
from ui.requests import actor
from ui.views.files import attachment_download, printed_download
from ui.views.selections import MOST_SELECTED


class FileRenderer(renderers.JSONRenderer):
    """Lets a client ask for a file by any media type. Only errors pass through it."""

    media_type = "*/*"
    format = "file"


FILE_RENDERERS = [renderers.JSONRenderer, FileRenderer]
PDF_RESPONSE = {(200, "application/pdf"): OpenApiTypes.BINARY}


def _step_input(field: forms.Field) -> serializers.BooleanField | StepInput:
    if isinstance(field, forms.BooleanField):
        return serializers.BooleanField(required=field.required)
    choices: Iterable[tuple[object, object]] = (
        () if isinstance(field, forms.ModelChoiceField) else getattr(field, "choices", ())
    )
    described: dict[str, object] = {"enum": [str(value) for value, _label in choices if value]} if choices else {}
    if isinstance(field, forms.DateField):
        described = {"format": "date"}
    elif isinstance(field, forms.ModelChoiceField) or type(field) is forms.IntegerField:
        described = {"type": "integer"}
    return StepInput(described, required=field.required, allow_blank=not field.required, trim_whitespace=False)


def _step_action(step: Step[R], result: Any) -> Callable[..., Response]:
    inputs: dict[str, object] = {name: _step_input(field) for name, field in step.inputs.items()}
    inputs["version"] = serializers.IntegerField(required=False)
    title = result.Meta.model.__name__ + step.name.title().replace("-", "")
    body = type(title, (StrictSerializer,), inputs)

    def take(self: "RecordViewSet", request: Request, pk: str) -> Response:
        record, given = self.given(body, step.roles)
        step(actor(request), record, **given)
        return self.respond(record)

    take.__name__ = f"step_{step.name.replace('-', '_')}"
    routed = action(["post"], detail=True, url_path=step.name, url_name=step.name)(take)
    return extend_schema(summary=step.label, description=step.explanation, request=body, responses=result)(routed)


def _step_on_many(step: Step[R], model: type[Record]) -> Callable[..., Response]:
    inputs: dict[str, object] = {name: _step_input(field) for name, field in step.inputs.items()}
    inputs["records"] = SeenSerializer(many=True, allow_empty=False, max_length=MOST_SELECTED)  # type: ignore[call-arg]
    body = type(f"{model.__name__}Selected{step.name.title()}", (StrictSerializer,), inputs)

    def take(self: "RecordViewSet", request: Request) -> Response:
        require(actor(request), step.roles)
        (given := body(data=request.data)).is_valid(raise_exception=True)
        values = dict(given.validated_data)
        seen = {
            get_object_or_404(self.get_queryset(), pk=one["id"]): one.get("version") for one in values.pop("records")
        }
        return outcome_response(step.for_each(actor(request), seen, **values))

    take.__name__ = f"selected_{step.name}"
    routed = action(["post"], detail=False, url_path=f"selected/{step.name}", url_name=f"selected-{step.name}")(take)
    text = "On each of these records. One that is blocked is left out and named, and the rest go on."
    return extend_schema(summary=step.label, description=text, request=body, responses=BatchOutcomeSerializer)(routed)


@extend_schema_view(list=extend_schema(parameters=[OpenApiParameter("search", str)]))
class RecordViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    model: ClassVar[type[Record]]
    related: ClassVar[tuple[str, ...]] = ()
    steps: ClassVar[Sequence[Step[Any]]] = ()
    steps_on_many: ClassVar[Sequence[Step[Any]]] = ()
    queries: ClassVar[Queries[Any] | None] = None
    lookup_value_regex = "[0-9]{1,18}"

    def __init_subclass__(cls) -> None:
        for step in cls.__dict__.get("steps", ()):
            take = _step_action(step, cls.serializer_class)
            setattr(cls, take.__name__, take)
        for step in cls.__dict__.get("steps_on_many", ()):
            take = _step_on_many(step, cls.model)
            setattr(cls, take.__name__, take)
        if queries := cls.__dict__.get("queries"):
            for view in query_actions(queries):
                setattr(cls, view.__name__, view)

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        records: Any = self.model.visible_to(actor(self.request))
        if self.action == "list":
            require(actor(self.request), self.model.readers)
            records = records.search(self.request.query_params.get("search", ""))
        return records.select_related(*self.related) if self.related else records

    def given(self, serializer: type[serializers.BaseSerializer[Any]], roles: Roles) -> tuple[Any, dict[str, Any]]:
        """For an action on one record: the record, and what the request says."""
        record = self.get_object()
        require(actor(self.request), roles)
        given = serializer(data=self.request.data, context=self.get_serializer_context())
        given.is_valid(raise_exception=True)
        return record, dict(given.validated_data)

    def respond(self, record: Record, status: int = 200) -> Response:
        stored = self.get_queryset().get(pk=record.pk)
        return Response(self.get_serializer(stored).data, status=status)

    @extend_schema(parameters=[OpenApiParameter("on", dt.date)], responses=EventSerializer(many=True), filters=False)
    @action(["get"], detail=True)
    def history(self, request: Request, pk: str) -> Response:
        """Who changed what, when and why; newest first. With `on`, the record and its parts at the end of that day."""
        record = self.get_object()
        require(actor(request), STAFF)
        if not (asked := DayForm(request.query_params)).is_valid():
            raise ValidationError(asked.errors.as_data())
        day = asked.cleaned_data["on"]
        page: Any = (
            self.paginate_queryset(as_of(record, day, actor(request)) if day else entries_of(record, actor(request)))
            or []
        )
        return self.get_paginated_response(EventSerializer(page if day else events(page), many=True).data)

    @extend_schema(responses=AttachmentSerializer(many=True), filters=False)
    @action(["get"], detail=True, parser_classes=[parsers.MultiPartParser])
    def attachments(self, request: Request, pk: str) -> Response:
        record = self.get_object()
        require(actor(request), STAFF)
        page = self.paginate_queryset(Attachment.of(record))
        return self.get_paginated_response(AttachmentSerializer(page, many=True, context={"request": request}).data)

    @extend_schema(request=AttachmentSerializer, responses={201: AttachmentSerializer})
    @attachments.mapping.post
    def add_attachment(self, request: Request, pk: str) -> Response:
        record = self.get_object()
        require(actor(request), record.writers & STAFF)
        given = AttachmentSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        upload, description = given.validated_data["file"], given.validated_data.get("description", "")
        added = attach(actor(request), record, upload.name, upload.read(), description)
        return Response(AttachmentSerializer(added, context={"request": request}).data, status=201)


class AmendableViewSet(RecordViewSet):
    """Records are amended and never deleted, so there is no DELETE."""

    save: SaveService[Any] = staticmethod(save_record)

    def values(self, given: dict[str, Any]) -> dict[str, object]:
        """What the service takes, from what the serializer read."""
        return given

    def write(self, request: Request, record: Record | None) -> Response:
        require(actor(request), self.model.writers)
        given = self.get_serializer(record, data=request.data, partial=record is not None)
        given.is_valid(raise_exception=True)
        values = dict(given.validated_data)
        version, reason = values.pop("version", None), values.pop("reason", "")
        version = version if record else None  # a new record may be a copy of another, with its version
        saved = self.save(actor(request), record or self.model(), self.values(values), version=version, reason=reason)
        return self.respond(saved, 200 if record else 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.write(request, self.get_object())


class WritableViewSet(AmendableViewSet):
    def create(self, request: Request) -> Response:
        return self.write(request, None)


class PrintedActions:
    """For the collection of a record that has a PDF."""

    get_object: Any

    @extend_schema(responses=PDF_RESPONSE)
    @action(["get"], detail=True, renderer_classes=FILE_RENDERERS)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """409 until `pdf_ready`."""
        return printed_download(self.get_object())


class AttachmentDownload(APIView):
    renderer_classes = FILE_RENDERERS

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        return attachment_download(actor(request), pk)
