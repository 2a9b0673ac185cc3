"""Fields that were declared for a temperature, on a record about a relative humidity.

Such a record names them in `MEASURED`, and has a `measurand`.
"""

from copy import copy

from django.utils import translation
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from metrology.measurands import HUMIDITY, TEMPERATURE, Measurand
from metrology.rewording import REWORDED
from records.model_fields import ModelField


def measurand_of(record: object) -> Measurand:
    """Temperature, for a model and for a record that cannot tell yet."""
    found = None if isinstance(record, type) else getattr(record, "measurand", None)
    return found or TEMPERATURE


def _reworded(label: StrOrPromise) -> StrOrPromise:
    with translation.override("en"):
        other = REWORDED.get(str(label))
    return gettext_lazy(other) if other else label


def said_of(measurand: Measurand, words: StrOrPromise) -> str:
    """Lazily translated words that were written for a temperature."""
    return measurand.worded(_reworded(words) if measurand is HUMIDITY else words)


def for_humidity(field: ModelField) -> ModelField:
    own = copy(field)
    own.verbose_name, own.help_text = _reworded(field.verbose_name), _reworded(field.help_text)
    if getattr(field, "unit", "") == TEMPERATURE.symbol:
        vars(own).update(unit=HUMIDITY.symbol, converts="")
    if field.choices:
        own.choices = [(value, _reworded(label)) for value, label in field.flatchoices]
    if columns := getattr(field, "columns", None):
        vars(own).update(columns={name: for_humidity(column) for name, column in columns.items()})
    return own


def as_measured(record: object, field: ModelField) -> ModelField:
    is_measured = field.name in getattr(record, "MEASURED", ())
    return for_humidity(field) if is_measured and measurand_of(record) is HUMIDITY else field
