"""A model's own fields, by name."""

from typing import Any, TypeAlias

from django.db import models

ModelField: TypeAlias = "models.Field[Any, Any]"  # what it takes and gives depends on its class


def field_of(model: type[models.Model] | models.Model, name: str) -> ModelField:
    """Django's `get_field` may also give the far end of a link, which has no label and no value."""
    field = model._meta.get_field(name)
    assert isinstance(field, models.Field), f"{name} is not a field of {model._meta.label}"
    return field
