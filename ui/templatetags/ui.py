import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from django import template
from django.db.models import Model
from django.forms import BaseForm, BoundField
from django.utils import dateformat
from django.utils.html import format_html
from django.utils.translation import gettext

from metrology.rounding import round_significant, round_to_place
from records import localisation
from records.access import Actor, Roles, holds
from ui import display
from ui.forms import Section, sections_of

register = template.Library()

register.filter("text", display.text)
register.filter("sentence", localisation.sentence)
register.simple_tag(display.badge, name="badge")
register.simple_tag(display.field_html, name="field_html")


@register.filter
def figure(value: str | Decimal | int | None) -> str:
    return "" if value is None else localisation.figure(value)


@register.filter
def long_date(day: dt.date | None) -> str:
    # Translators: a date with its month in full, in the letters of Django's date format.
    return dateformat.format(day, gettext("j F Y")) if day else ""


@register.filter
def signed(value: Decimal) -> str:
    return ("+" if value > 0 else "") + figure(value)


def _with_power(rounded: Decimal) -> str:
    power = rounded.adjusted()
    return format_html("{}\u00a0×\u00a010<sup>{}</sup>", figure(rounded.scaleb(-power)), figure(power))


@register.filter
def any_size(value: Decimal) -> str:
    return _with_power(value) if value and not -5 < value.adjusted() < 16 else figure(value)


@register.filter
def significant(value: float | None, digits: int) -> str:
    return "" if value is None else any_size(round_significant(value, digits))


@register.filter
def scientific(value: float, digits: int) -> str:
    """As coefficients are written: with a power of ten, unless they are 1 or more."""
    rounded = round_significant(value, digits)
    return _with_power(rounded) if rounded and rounded.adjusted() < 0 else figure(rounded)


@register.filter
def places(value: float | None, count: int) -> str:
    return "" if value is None else figure(round_to_place(value, -count))


@register.inclusion_tag("ui/parts/facts.html")
def facts(record: Model, names: Sequence[str]) -> dict[str, object]:
    return {"facts": display.facts(record, tuple(display.field_names(names)))}


@register.filter
def sections(form: BaseForm) -> list[tuple[Section, list[BoundField]]]:
    return list(sections_of(form))


@register.filter
def in_use(fields: list[BoundField]) -> bool:
    return any(field.errors or field.value() for field in fields)


@register.filter(name="holds")
def holds_or_is_nobody(user: Actor, roles: Roles) -> bool:
    return not getattr(user, "is_authenticated", False) or holds(user, roles)
