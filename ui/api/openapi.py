"""What drf-spectacular cannot see for itself: who gets which fields, the refusals, and what a step takes."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.utils import Direction

from records.access import OUTSIDERS
from ui.api.serializers import PartSerializer, RecordSerializer, StepInput

Schema = dict[str, Any]

_JSON, _MULTIPART = "application/json", "multipart/form-data"
_TEXT: Schema = {"type": "string"}
_FAULTS: dict[str, Schema] = {
    "BadValues": {
        "type": "object",
        "description": "Messages by field, nested as the body is. `non_field_errors` or `detail` has the others.",
        "additionalProperties": {},
    },
    "Problem": {"type": "object", "properties": {"detail": _TEXT}, "required": ["detail"]},
    "Refusal": {
        "type": "object",
        "properties": {
            "detail": _TEXT,
            "code": {"type": "string", "enum": ["stale", "refused"]},
            "obstacles": {"type": "array", "items": _TEXT},
        },
        "required": ["detail", "code", "obstacles"],
    },
}
_ANSWERS = {
    "400": ("BadValues", "Bad values, by field."),
    "401": ("Problem", "The token is missing, or no longer holds."),
    "403": ("Problem", "Your roles do not allow it."),
    "404": ("Problem", "There is no such record or page, or it is not yours to see."),
    "409": ("Refusal", "The record has changed since you read it, or something stands in the way."),
    "415": ("Problem", "The body is not of a type that this takes."),
    "429": ("Problem", "Too many requests. Wait for `Retry-After` seconds."),
    "503": ("Problem", "The database does not answer."),
    "507": ("Problem", "The server's disk is full."),
}


def add_faults(result: Schema, **kwargs: object) -> Schema:
    """A postprocessing hook. It adds what the operations' refusals refer to."""
    result["components"]["schemas"] |= _FAULTS
    result["components"]["responses"] = {
        f"Status{status}": {
            "description": text,
            "content": {_JSON: {"schema": {"$ref": f"#/components/schemas/{body}"}}},
        }
        for status, (body, text) in _ANSWERS.items()
    }
    return result


def _is_file(schema: Schema) -> bool:
    return bool(schema.get("items", schema).get("format") == "binary")


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Schema | None:
        if not (operation := super().get_operation(*args, **kwargs)):
            return None
        parameters, writes = operation.get("parameters", []), self.method != "GET"
        for parameter in parameters:
            if (parameter["in"], parameter["name"]) == ("path", "id"):
                parameter["schema"] = {"type": "integer", "minimum": 0}  # as the records give it
        applies = {
            "400": writes or any(one["in"] == "query" for one in parameters),
            "404": any(one["in"] == "path" or one["name"] == "page" for one in parameters),
            "409": writes or any(one["in"] == "path" for one in parameters),
            "415": "requestBody" in operation,
            "507": writes,
        }
        for status in _ANSWERS:
            if applies.get(status, True):
                operation["responses"].setdefault(status, {"$ref": f"#/components/responses/Status{status}"})
        return operation

    def _get_request_body(self, *args: object, **kwargs: object) -> Schema | None:
        """JSON, and a form only where it has a file. A generated client cannot choose among bodies that look alike."""
        body: Schema | None = super()._get_request_body(*args, **kwargs)
        if not body or _JSON not in (content := body["content"]):
            return body
        whole = content[_JSON]["schema"]
        if "$ref" in whole:
            whole = self.registry[whole["$ref"].rpartition("/")[2], "schemas"].schema
        fields = whole.get("properties", {})
        files = {name for name, one in fields.items() if _is_file(one)}
        body["content"] = {_JSON: content[_JSON]}
        if files and _MULTIPART in content:
            rest = whole | {"properties": {name: one for name, one in fields.items() if name not in files}}
            can_do_without = files.isdisjoint(whole.get("required", ()))
            body["content"] = ({_JSON: {"schema": rest}} if can_do_without else {}) | {_MULTIPART: content[_MULTIPART]}
            if can_do_without:  # openapi-python-client writes code that fails for a choice of bodies that is required
                body.pop("required", None)
        return body

    def _map_basic_serializer(self, serializer: object, direction: Direction) -> Schema:
        """A record is given with all its fields. Only those that everyone gets, or must send, are required."""
        schema: Schema = super()._map_basic_serializer(serializer, direction)
        serializer = serializer() if isinstance(serializer, type) else serializer
        if not isinstance(serializer, PartSerializer):
            return schema
        meta: Any = serializer.Meta
        is_answer = direction == "response"
        required = set(schema.pop("required", ()))
        if is_answer and isinstance(serializer, RecordSerializer):
            required = set(schema.get("properties", ()))
        if hasattr(meta, "portal_fields") and (is_answer or meta.model.writers & OUTSIDERS):
            required -= set(meta.fields) - set(meta.portal_fields)
        return schema | ({"required": sorted(required)} if required else {})

    def _map_serializer_field(
        self, field: object, direction: Direction, bypass_extensions: bool = False
    ) -> Schema | None:
        schema: Schema | None = super()._map_serializer_field(field, direction, bypass_extensions)
        if not schema:
            return schema
        if isinstance(field, StepInput):
            return schema | field.described
        if "enum" in schema and schema.get("default") not in schema["enum"]:
            schema.pop("default", None)  # it stands for no choice, and may not be sent
        if "enum" in schema and direction == "response" and "" not in schema["enum"] and _may_be_blank(field):
            schema["enum"] = [*schema["enum"], ""]
        return schema

    def _insert_field_validators(self, field: object, schema: Schema) -> None:
        if not (isinstance(field, StepInput) and field.described):
            super()._insert_field_validators(field, schema)
        if "oneOf" in schema and {"type": "string", "maxLength": 0} in schema["oneOf"]:
            schema["anyOf"] = schema.pop("oneOf")  # a blank fits both, for a reader that does not check formats


def _may_be_blank(field: Any) -> bool:
    """A read-only field does not take over its model's `blank`."""
    model = getattr(getattr(field.parent, "Meta", None), "model", None)
    own = [one for one in model._meta.fields if one.name == field.source] if model else []
    return any(one.blank and not one.null for one in own)
