"""Types for a form's fields, and for what its constructor passes on to `RecordForm`."""

from collections.abc import Mapping
from typing import Required, TypedDict, TypeVar

from django import forms

from records.access import Actor
from records.models import Record

Posted = Mapping[str, object] | None  # the data, or the files


class FormOptions(TypedDict, total=False):
    user: Required[Actor]
    data: Posted
    files: Posted
    instance: Record
    initial: Mapping[str, object]
    prefix: str


F = TypeVar("F", bound=forms.Field)


def field_as(form: forms.BaseForm, name: str, kind: type[F]) -> F:
    """A field that the form got from its model, whose class a checker cannot know."""
    field = form.fields[name]
    assert isinstance(field, kind), f"{name} is a {type(field).__name__}"
    return field
