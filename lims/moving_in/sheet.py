"""A spreadsheet's cells as the values of fields, with each fault by its row and column."""

import datetime as dt
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext

from instruments.models import Instrument
from laboratory.models import Organisation
from metrology.measurands import HUMIDITY, TEMPERATURE, Measurand
from records.fields import DecimalText, cell_error
from records.localisation import in_every_language, validating
from records.measured import for_humidity
from records.model_fields import ModelField
from records.models import Record
from tabular.lists import Listing
from tabular.table import Column, plain
from tabular.times import is_moment, read_times
from tabular.units import known_unit, without_coverage

EITHER_UNIT = f"({TEMPERATURE.symbol}, {HUMIDITY.symbol})"
_OTHER_CHOICES = {"english": "en", "ingles": "en", "spanish": "es", "castellano": "es", "rtd": "prt", "pt100": "prt"}


def stated_unit(column: Column) -> str:
    """Nothing for a heading that, as in the templates, allows either."""
    is_either = re.search(r"°\s*C", column.heading) and re.search(r"%\s*(rh|hr)", column.heading, re.IGNORECASE)
    return "" if is_either else known_unit(without_coverage(column.unit))


@dataclass
class Candidate:
    """The record that a row, or a group of rows, would add or amend."""

    row: int
    label: str
    record: Record | None = None
    values: dict[str, Any] = field(default_factory=dict)  # a blank cell leaves a stored value alone
    key: Hashable = None  # two rows with the same one are the same record
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _value(column: ModelField, text: str) -> object:
    if isinstance(column, DecimalText):  # a file does not say whose decimal mark it has
        column.parse(text, ",")
        return column.parse(text, ".")
    if column.choices:
        meanings = {
            plain(word): value
            for value, label in column.flatchoices
            for word in [str(value), *in_every_language(label)]
        }
        if (meaning := meanings.get(_OTHER_CHOICES.get(plain(text), plain(text)))) is None:
            names = "; ".join(str(label) for _value, label in column.flatchoices)
            raise ValidationError(gettext("“%(text)s” is none of: %(names)s.") % {"text": text[:40], "names": names})
        return meaning
    return text if column.is_relation else column.to_python(text)


@dataclass
class Sheet:
    listing: Listing
    fields: dict[str, ModelField]
    dates: str
    measured: tuple[str, ...] = ()  # the keys whose figures are in the instrument's own unit

    def cells(
        self,
        candidate: Candidate,
        texts: dict[str, str],
        row: int = 0,
        measurand: Measurand = TEMPERATURE,
        fields: dict[str, ModelField] | None = None,
    ) -> dict[str, Any]:
        """`fields` take the place of the sheet's, for a column that serves several."""
        values: dict[str, object] = {}
        for key, text in texts.items():
            try:
                values |= {key: self._cell(key, text, measurand, (fields or self.fields)[key])} if text else {}
            except ValidationError as error:
                self.fault(candidate, key, error.messages[0], row)
        return values

    def _cell(self, key: str, text: str, measurand: Measurand, column: ModelField) -> object:
        if isinstance(column, models.DateField):
            if not (day := self.days(key).get(text)):
                raise ValidationError(gettext("Enter a valid date."))
            return day
        if key in self.measured and (stated := stated_unit(self.listing.columns[key])):
            if not getattr(column, "unit", ""):
                raise ValidationError(gettext("For this instrument, take the unit out of the heading."))
            if (stated == "%") != (measurand is HUMIDITY):
                problem = gettext("This instrument's figures are in %(unit)s, and the heading has another unit.")
                raise ValidationError(problem % {"unit": measurand.symbol})
        return _value(for_humidity(column) if key in self.measured and measurand is HUMIDITY else column, text)

    @cached_property
    def _days(self) -> dict[str, dict[str, dt.date]]:
        found = {}
        for key, column in self.listing.columns.items():
            if isinstance(self.fields[key], models.DateField):
                dated = {texts[key]: row for row, texts in reversed(self.listing.rows) if is_moment(texts[key])}
                with validating("dates"):
                    moments = read_times(list(dated), list(dated.values()), column.heading, self.dates or None)
                found[key] = {t: m.date() for t, m in zip(dated, moments, strict=True) if isinstance(m, dt.datetime)}
        return found

    def days(self, key: str) -> dict[str, dt.date]:
        """A column's dates, by their text."""
        return self._days[key]

    def by_calibration(self) -> Iterator[tuple[Candidate, dict[str, str], list[tuple[int, dict[str, str]]]]]:
        """The rows of each instrument and date, with what names them. A row that names neither continues the last."""
        found: dict[Hashable, tuple[Candidate, dict[str, str], list[tuple[int, dict[str, str]]]]] = {}
        head = dict.fromkeys(("owner", "code", "calibrated_on"), "")
        for row, texts in self.listing.rows:
            if texts["code"]:
                head = {key: texts.get(key, "") for key in head}
            elif texts["calibrated_on"]:
                head = head | {"calibrated_on": texts["calibrated_on"]}
            day = self.days("calibrated_on").get(head["calibrated_on"]) or head["calibrated_on"]
            first = Candidate(row, f"{head['code']} · {day}"), head, list[tuple[int, dict[str, str]]]()
            found.setdefault((plain(head["owner"]), head["code"].casefold(), day), first)[2].append((row, texts))
        yield from found.values()

    def calibrated(
        self, one: Candidate, head: dict[str, str], among: models.QuerySet[Instrument]
    ) -> tuple[Instrument, dt.date] | None:
        instruments = among.filter(code__iexact=head["code"])
        if "owner" in self.listing.columns:
            instruments = instruments.filter(owner=self.owner(one, head["owner"]))
        if (day := self.days("calibrated_on").get(head["calibrated_on"])) is None:
            self.fault(one, "calibrated_on", gettext("Enter a valid date."))
        if len(instruments) > 1 and not one.problems:
            self.fault(one, "code", gettext("Several instruments have this code. Add a column for the customer."))
        elif not (instruments or one.problems):
            self.fault(one, "code", gettext("There is no such instrument. Import the instruments first."))
        if one.problems or day is None:
            return None
        one.key = (instruments[0].pk, day)
        return instruments[0], day

    def once_each(
        self, one: Candidate, rows: list[tuple[int, dict[str, str]]], keys: Sequence[str], measurand: Measurand
    ) -> dict[str, Any]:
        """Values that a record has one of. Any of its rows may give them, and all that do must agree."""
        values: dict[str, object] = {}
        for row, texts in rows:
            for key, value in self.cells(one, {key: texts.get(key, "") for key in keys}, row, measurand).items():
                if values.setdefault(key, value) != value:
                    self.fault(one, key, gettext("An earlier row of this calibration has another value."), row)
        return values

    def fault(self, candidate: Candidate, key: str, problem: str, row: int = 0) -> None:
        column = self.listing.columns.get(key)
        name = column.heading if column else capfirst(self.fields[key].verbose_name)
        candidate.problems.append(cell_error(row or candidate.row, name, problem))

    @cached_property
    def customers(self) -> dict[str, list[Organisation]]:
        """By name and by tax number."""
        found: dict[str, list[Organisation]] = {}
        for customer in Organisation.objects.all():
            for key in {plain(customer.name), plain(customer.tax_number)} - {""}:
                found.setdefault(key, []).append(customer)
        return found

    def owner(self, candidate: Candidate, text: str) -> Organisation | None:
        found = self.customers.get(plain(text), [])
        if text and not found:
            self.fault(candidate, "owner", gettext("There is no such customer. Import the customers first."))
        elif len(found) > 1:
            self.fault(candidate, "owner", gettext("Several customers have this name. Give the tax number."))
        return found[0] if found else None
