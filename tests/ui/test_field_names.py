"""A misspelt name would leave a field out of its section, show it always, or fail only on a rare page."""

import inspect
import re
from collections import defaultdict

import pytest
from django import forms
from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.urls import get_resolver

from audits.clauses import CLAUSES
from records.fields import details_field
from tests.lims.matrix import STAFF, allowed
from ui.display import field_names
from ui.forms import Section
from ui.pages import Pages


def subclasses(base):
    """The product's own, once its routes have imported them."""
    assert get_resolver().url_patterns
    below = {kind for one in base.__subclasses__() for kind in (one, *subclasses(one))}
    return {kind for kind in below if not kind.__module__.startswith("tests.")}


def unknown_in_form(kind, seen):
    """What a form declares, it or one of its heirs must have. `seen` are each form's fields on a page."""
    named = {name for section in vars(kind).get("sections", ()) for name in field_names(section.names)}
    for name, (controller, _values) in vars(kind).get("shown_when", {}).items():
        named |= {name, controller}
    for one in (kind, *subclasses(kind)):
        added_at_times = re.findall(
            r'self\.fields\["(\w+)"\] = ', inspect.getsource(one) + inspect.getsource(one.__init__)
        )
        model = getattr(getattr(one, "_meta", None), "model", None)
        details = details_field(model).columns if hasattr(model, "details") else ()
        named -= {*one.base_fields, *seen.get(one, ()), *added_at_times, *details}
    return named


def unknown_in_pages(kind, user):
    columns = [column for column in kind.columns if isinstance(column, str)]
    sorts = [column.sort for column in kind.columns if not isinstance(column, str) and column.sort]
    sorts = [sort for sort in sorts if sort not in kind().records(user).query.annotations]
    for path in (*field_names(kind.facts), *columns, *sorts, *kind.filters, *kind.related):
        model = kind.model
        try:
            for name in path.split("__"):
                model = model._meta.get_field(name).related_model
        except FieldDoesNotExist:
            yield path


@pytest.mark.sweep
def test_sections_and_conditions_name_fields_of_their_form(furnished):
    lab, urls = furnished
    seen = defaultdict(set)
    for name, url in urls.items():
        if name.endswith(("-add", "-edit", "walk-in")) and (writers := STAFF & allowed(name)[1] - {"assessor"}):
            form = (lab.browser(min(writers)).get(url).context or {}).get("form")
            seen[type(form)].update(getattr(form, "fields", ()))
    kinds = [kind for kind in subclasses(forms.BaseForm) if hasattr(kind, "sections") or hasattr(kind, "shown_when")]
    assert len(kinds) > 40
    assert {kind.__name__: unknown for kind in kinds if (unknown := unknown_in_form(kind, seen))} == {}


def test_facts_columns_and_filters_name_fields_of_their_model(lab):
    kinds = [kind for kind in subclasses(Pages) if hasattr(kind, "model")]
    assert len(kinds) > 40
    assert {kind.__name__: unknown for kind in kinds if (unknown := list(unknown_in_pages(kind, lab.admin)))} == {}


def test_clauses_name_kinds_of_record():
    assert all(apps.get_model(label) for clause in CLAUSES.values() for label in clause.records.split())


@pytest.mark.parametrize("names", [("name", "nmae"), "name nmae"])
def test_a_misspelt_name_is_found(names):
    class Form(forms.Form):
        name = forms.CharField()
        sections = (Section("", names),)
        shown_when = {"name": ("knid", ("a",))}

    class Misspelt(Pages):
        model = apps.get_model("laboratory.user")
        facts, columns, filters = names, ("emial",), {"organisation__nmae": ["exact"], "organisation__name": ["exact"]}

    assert unknown_in_form(Form, {}) == {"nmae", "knid"}
    assert list(unknown_in_pages(Misspelt, None)) == ["nmae", "emial", "organisation__nmae"]
