"""Serializers only read and write JSON. The rules are in the services."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.reverse import reverse

from metrology.messages import Message
from records.access import STAFF, holds
from records.fields import ChoicesField, DecimalText, DetailsField, LinksField, RowsField
from records.history import Difference
from records.localisation import sentence
from records.model_fields import ModelField
from records.models import Attachment, Printed, Record, Work
from records.services.editing import is_assignable


class FigureField(serializers.CharField):
    """Decimal text. A JSON number is taken with all its digits; null or "" is no figure."""

    def __init__(self, model_field: DecimalText, **kwargs: Any) -> None:
        self.model_field = model_field
        words = [model_field.verbose_name, model_field.unit and f"({model_field.unit})"]
        defaults: dict[str, Any] = {
            "required": not (model_field.blank or model_field.has_default()),
            "allow_blank": model_field.blank,
            "allow_null": model_field.blank,
            "help_text": " ".join(map(str, words)).strip(),
        }
        super().__init__(**(defaults | kwargs))

    def run_validation(self, data: object = serializers.empty) -> Any:
        return super().run_validation(data) or ""

    def to_internal_value(self, data: Any) -> str:
        try:
            return self.model_field.parse(super().to_internal_value(data), ".")
        except ValidationError as error:
            raise serializers.ValidationError(error.messages) from None

    def to_representation(self, value: object) -> Any:
        return value or None


def figure_of(model: type[models.Model], name: str) -> FigureField:
    field: Any = model._meta.get_field(name)
    return FigureField(field)


class StepInput(serializers.CharField):
    """It goes to the step as text, and the step checks it. `described` is its type in the schema."""

    def __init__(self, described: dict[str, object], **kwargs: Any) -> None:
        self.described = described
        super().__init__(**kwargs)


class StrictSerializer(serializers.Serializer[Any]):
    # A misspelt name is an error, not a figure silently left out.

    def to_internal_value(self, data: object) -> Any:
        if isinstance(data, Mapping) and (unknown := set(data) - set(self.fields)):
            raise serializers.ValidationError({name: [_("There is no such field.")] for name in sorted(unknown)})
        if self.parent and isinstance(data, Mapping):
            # A row is given whole, also in a PATCH.
            missing = [name for name, field in self.fields.items() if field.required and name not in data]
            if missing:
                raise serializers.ValidationError({name: [_("This field is required.")] for name in missing})
        return super().to_internal_value(data)


def _column(column: ModelField) -> "serializers.Field[Any, Any, Any, Any]":
    if isinstance(column, DecimalText):
        return FigureField(column)
    required = not (column.blank or column.has_default())
    if isinstance(column, models.DateField):
        return serializers.DateField(required=required)
    if column.choices:
        return serializers.ChoiceField(list(column.flatchoices), required=required, allow_blank=column.blank)
    return serializers.CharField(required=required, allow_blank=column.blank)


@cache
def _row_serializer(field: RowsField) -> type:
    name = f"{field.model.__name__}{field.name.title().replace('_', '')}Row"
    return type(name, (StrictSerializer,), {key: _column(column) for key, column in field.columns.items()})


class _Details(StrictSerializer):
    # Those of the record's kind. Only those that are named change, and null clears one.

    def to_representation(self, instance: Mapping[str, str]) -> dict[str, str]:
        return dict(instance)


@cache
def details_serializer(field: DetailsField) -> type:
    columns = {key: _column(column) for key, column in field.columns.items()}
    return type(f"{field.model.__name__}Details", (_Details,), columns)


class PartSerializer(StrictSerializer, serializers.ModelSerializer[Any]):
    # Some of a model's fields, and nothing else.

    def get_field_names(self, declared_fields: object, info: object) -> list[str]:
        """Someone from outside the laboratory reads and writes only those in `Meta.portal_fields`."""
        request, view = self.context.get("request"), self.context.get("view")
        is_outsider = request and not getattr(view, "swagger_fake_view", False) and not holds(request.user, STAFF)
        return list(getattr(self.Meta, "portal_fields", ()) if is_outsider else self.Meta.fields)

    def get_validators(self) -> list[Any]:
        return []

    def build_standard_field(self, field_name: str, model_field: ModelField) -> Any:
        if isinstance(model_field, DecimalText):
            own = {} if model_field.editable else {"read_only": True, "required": False}
            return lambda **kwargs: FigureField(model_field, **kwargs), own
        if isinstance(model_field, ChoicesField):
            is_link = isinstance(model_field, LinksField)
            child = serializers.IntegerField() if is_link else serializers.ChoiceField(list(model_field.labels.items()))
            return serializers.ListField, {"child": child, "required": not model_field.blank}
        if isinstance(model_field, RowsField):
            return _row_serializer(model_field), {"many": True, "required": False}
        if isinstance(model_field, DetailsField):
            return details_serializer(model_field), {"required": False}
        kind, kwargs = super().build_standard_field(field_name, model_field)
        kwargs.pop("validators", None)
        if not is_assignable(model_field):
            kwargs.update(read_only=True, required=False)
        return kind, kwargs

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        kwargs = super().build_relational_field(field_name, relation_info)[1]
        return VisibleRecordField, kwargs


class RecordSerializer(PartSerializer):
    # Subclasses list their own fields; `id`, `url`, `label`, `version` and `reason` come with them.

    url = serializers.SerializerMethodField()
    label = serializers.CharField(source="__str__", read_only=True)  # type: ignore[assignment]
    version = serializers.IntegerField(
        required=False, help_text="Send the version that you read. If the record has changed since, the answer is 409."
    )
    reason = serializers.CharField(
        write_only=True, required=False, allow_blank=True, max_length=2000, help_text="Why it is being changed."
    )

    def get_url(self, record: Record) -> str:
        return self.link(f"{record._meta.model_name}-detail", record.pk)

    def link(self, route: str, *args: Any) -> str:
        return reverse(f"api:{route}", args=args, request=self.context.get("request"))

    def get_field_names(self, declared_fields: object, info: object) -> list[str]:
        return [
            "id",
            "url",
            "label",
            "version",
            *super().get_field_names(declared_fields, info),
            "created_at",
            "reason",
        ]


class PrintedSerializer(RecordSerializer):
    pdf = serializers.SerializerMethodField()
    pdf_ready = serializers.SerializerMethodField()

    def get_pdf(self, record: Printed) -> str:
        return self.link(f"{record._meta.model_name}-pdf", record.pk)

    def get_pdf_ready(self, record: Printed) -> bool:
        return record.pdf_id is not None


class DecimalTextField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return f"{Decimal(value):f}"


class SentenceField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return value if isinstance(value, str) else sentence(value)


def word_field(words: Iterable[object], **kwargs: Any) -> serializers.ChoiceField:
    """One of a fixed set, which the schema then lists."""
    return serializers.ChoiceField([str(word) for word in words], **kwargs)


def sentences_field(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=SentenceField(), read_only=True, **kwargs)


def plain_data(content: object) -> Any:
    """Frozen content as JSON, with its sentences in the active language and its figures as text."""
    if isinstance(content, Message):
        return sentence(content)
    if is_dataclass(content):
        return {field.name: plain_data(getattr(content, field.name)) for field in fields(content)}
    if isinstance(content, tuple | list):
        return list(map(plain_data, content))
    return f"{content:f}" if isinstance(content, Decimal) else content


class TableSerializer(StrictSerializer):
    file = serializers.FileField(required=False, write_only=True)
    text = serializers.CharField(
        required=False, write_only=True, trim_whitespace=False, help_text="The table itself, in place of a file."
    )
    sheet = serializers.CharField(
        required=False, write_only=True, max_length=255, help_text="Of a workbook. By default, its only visible table."
    )


class VisibleRecordField(serializers.PrimaryKeyRelatedField[Any]):
    def get_queryset(self) -> Any:
        assert self.queryset is not None
        return self.queryset.model.visible_to(self.context["request"].user)


@extend_schema_field({})
class AnyValue(serializers.ReadOnlyField):
    pass


class DifferenceSerializer(serializers.Serializer[Difference]):
    field = serializers.CharField(source="field.name")
    old = AnyValue()
    new = AnyValue()


class EventSerializer(serializers.Serializer[object]):
    sequence = serializers.IntegerField()
    at = serializers.DateTimeField()
    by = serializers.CharField()
    action = serializers.ChoiceField(["created", "changed", "removed", "stood"])
    record_type = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    reason = serializers.CharField()
    differences = DifferenceSerializer(many=True)


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    file = serializers.FileField(write_only=True)
    download = serializers.HyperlinkedIdentityField("api:attachment-download")

    class Meta:
        model = Attachment
        fields = ["id", "name", "description", "size", "sha256", "created_at", "download", "file"]
        read_only_fields = ["name"]


class WorkSerializer(serializers.ModelSerializer[Work]):
    class Meta:
        model = Work
        fields = ["id", "status", "progress"]
