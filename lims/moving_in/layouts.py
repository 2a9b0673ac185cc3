"""The columns of each kind of spreadsheet, and the records that its rows stand for."""

import datetime as dt
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Instrument, PastResult
from instruments.models.past_result import POINT_COLUMNS
from laboratory.models import Laboratory, Organisation
from records.fields import DecimalText, cell_error, details_field
from records.localisation import in_every_language, validating
from records.model_fields import ModelField, field_of
from records.models import Record
from tabular.lists import Listing, read_list
from tabular.table import NOMINAL_HEADINGS, plain
from tabular.times import is_moment, read_times
from tabular.units import check_unit
from ui.display import heading

_OTHER_HEADINGS = {
    "name": ["customer", "company", "cliente", "empresa", "razón social"],
    "tax_number": ["VAT", "VAT number", "NIF", "CIF"],
    "phone": ["tel", "phone number"],
    "email": ["correo", "mail"],
    "language": ["idioma"],
    "owner": ["propietario"],
    "code": ["id", "tag", "identification", "identificación", "instrument", "instrumento", "item"],
    "kind": ["type", "tipo"],
    "manufacturer": ["maker", "make", "marca"],
    "serial_number": ["serial", "S/N", "serial no", "n.º de serie", "nº serie", "serie"],
    "nominal_ohms": ["R0"],
    "declared_class": ["class", "clase"],
    "interval_months": ["interval", "intervalo"],
    "calibrated_on": ["date", "fecha", "date of calibration", "fecha de calibración"],
    "certificate_number": ["certificate", "certificado"],
    "nominal": [*NOMINAL_HEADINGS, "temperature", "temperatura"],
    "error": ["deviation", "desviación"],
    "U": ["uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida"],
}
_OTHER_CHOICES = {"english": "en", "ingles": "en", "spanish": "es", "castellano": "es", "rtd": "prt", "pt100": "prt"}
_DETAILS = details_field(Instrument).columns
_CORRECTION = DecimalText(_("correction"), least="-100", most="100", unit="°C")


@dataclass
class Candidate:
    """The record that a row, or a group of rows, would add or amend."""

    row: int
    label: str
    record: Record | None = None
    values: dict[str, Any] = field(default_factory=dict)  # a blank cell leaves a stored value alone
    key: Hashable = None  # two rows with the same one are the same record
    problems: list[str] = field(default_factory=list)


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
    return text if column.is_relation or isinstance(column, models.DateField) else column.to_python(text)


@dataclass
class Sheet:
    listing: Listing
    fields: dict[str, ModelField]
    dates: str

    def cells(self, candidate: Candidate, texts: dict[str, str], row: int = 0) -> dict[str, Any]:
        values: dict[str, object] = {}
        for key, text in texts.items():
            try:
                values |= {key: _value(self.fields[key], text)} if text else {}
            except ValidationError as error:
                self.fault(candidate, key, error.messages[0], row)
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


def _customers(sheet: Sheet) -> Iterator[Candidate]:
    language = Laboratory.current().language
    for row, texts in sheet.listing.rows:
        name, number = plain(texts["name"]), plain(texts.get("tax_number", ""))
        one = Candidate(row, texts["name"])
        one.values = sheet.cells(one, texts)
        # The same name with another tax number is another company.
        named = [c for c in sheet.customers.get(name, []) if not number or plain(c.tax_number) in ("", number)]
        found = sheet.customers.get(number) or named
        if len(found) > 1:
            sheet.fault(one, "name", gettext("Several customers have this name. Give the tax number."))
        one.record = found[0] if found else Organisation(language=language)
        one.key = one.record.pk or number or name
        yield one


def _instruments(sheet: Sheet) -> Iterator[Candidate]:
    for row, texts in sheet.listing.rows:
        one = Candidate(row, " · ".join(filter(None, [texts["code"], texts.get("owner")])))
        one.values = sheet.cells(one, texts)
        if details := {name: one.values.pop(name) for name in _DETAILS if name in one.values}:
            one.values["details"] = details
        owner = sheet.owner(one, one.values.pop("owner", ""))
        one.record = Instrument.objects.filter(owner=owner).named("code", texts["code"]).first() or Instrument(
            owner=owner
        )
        one.key = (owner, texts["code"].casefold())
        yield one


def _point(sheet: Sheet, one: Candidate, row: int, texts: dict[str, str]) -> dict[str, str]:
    given = sheet.cells(one, {key: texts.get(key, "") for key in (*POINT_COLUMNS, "correction")}, row)
    if correction := given.pop("correction", ""):
        turned = f"{0 - Decimal(correction):f}"
        if Decimal(given.setdefault("error", turned)) != Decimal(turned):
            sheet.fault(one, "correction", gettext("A correction is the error with its sign changed."), row)
    for key in POINT_COLUMNS:
        if not texts.get(key) and not (key == "error" and texts.get("correction")):
            sheet.fault(one, key, gettext("This field is required."), row)
    return given


def _results(sheet: Sheet) -> Iterator[Candidate]:
    """A row for each point. A row that names no instrument and no date continues the one above."""
    rows, own = sheet.listing.rows, ("owner", "code", "calibrated_on", "certificate_number", "issuer")
    dated = [(row, texts["calibrated_on"]) for row, texts in rows if is_moment(texts["calibrated_on"])]
    with validating("dates"):
        moments = read_times(
            [text for _row, text in dated],
            [row for row, _text in dated],
            sheet.listing.columns["calibrated_on"].heading,
            sheet.dates or None,
        )
    days = {
        text: moment.date()
        for (_row, text), moment in zip(dated, moments, strict=True)
        if isinstance(moment, dt.datetime)
    }
    found: dict[Hashable, Candidate] = {}
    head = dict.fromkeys(own, "")
    for row, texts in rows:
        if texts["code"] or texts["calibrated_on"]:
            head = {key: texts.get(key, "") for key in own} | (
                {} if texts["code"] else {key: head[key] for key in own[:2]}
            )
        day = days.get(head["calibrated_on"])
        key = (plain(head["owner"]), head["code"].casefold(), day or head["calibrated_on"])
        if key not in found:
            one = found[key] = Candidate(row, f"{head['code']} · {day or head['calibrated_on']}")
            one.values = sheet.cells(one, {key: head[key] for key in own[3:]}) | {"points": []}
            instruments = Instrument.objects.filter(code__iexact=head["code"])
            if "owner" in sheet.listing.columns:
                instruments = instruments.filter(owner=sheet.owner(one, head["owner"]))
            if day is None:
                sheet.fault(one, "calibrated_on", gettext("Enter a valid date."))
            if len(instruments) != 1 and not one.problems:
                several = gettext("Several instruments have this code. Add a column for the customer.")
                sheet.fault(
                    one,
                    "code",
                    several if instruments else gettext("There is no such instrument. Import the instruments first."),
                )
            if not one.problems:
                same = {"instrument": instruments[0], "calibrated_on": day}
                one.record = PastResult.objects.filter(**same, is_void=False).first() or PastResult(**same)
                one.key = (instruments[0].pk, day)
        found[key].values["points"].append(_point(sheet, found[key], row, texts))
    yield from found.values()


def _fields(model: type[Record], names: Sequence[str]) -> dict[str, ModelField]:
    return {name: field_of(model, name) for name in names}


@dataclass(frozen=True)
class Layout:
    fields: dict[str, ModelField]
    required: tuple[str, ...]
    candidates: Callable[[Sheet], Iterator[Candidate]]

    def template(self) -> list[str]:
        return [heading(column) for column in self.fields.values()]

    def read(self, content: bytes, dates: str, field: str = "file") -> Sheet:
        headings = {
            key: [
                str(capfirst(column.verbose_name)),
                key,
                *in_every_language(column.verbose_name),
                *_OTHER_HEADINGS.get(key, ()),
            ]
            for key, column in self.fields.items()
        }
        with validating(field):
            listing = read_list(content, headings, self.required)
            for key, column in listing.columns.items():
                if (unit := getattr(self.fields[key], "unit", "")) and plain(column.heading) not in map(
                    plain, headings[key]
                ):
                    check_unit(
                        column.name, "" if key == "U" and column.unit.replace(" ", "") == "k=2" else column.unit, unit
                    )
        return Sheet(listing, self.fields, dates)


LAYOUTS = {
    "customers": Layout(
        _fields(Organisation, ("name", "address", "tax_number", "contact_name", "email", "phone", "language")),
        ("name",),
        _customers,
    ),
    "instruments": Layout(
        _fields(
            Instrument,
            (
                "owner",
                "code",
                "kind",
                "description",
                "manufacturer",
                "model",
                "serial_number",
                "nominal_ohms",
                "wires",
                "element",
                "declared_class",
                "resolution",
                "lower_celsius",
                "upper_celsius",
                "fixed_point",
                "location",
                "software_version",
                "interval_months",
                "notes",
            ),
        )
        | _DETAILS,
        ("code",),
        _instruments,
    ),
    "results": Layout(
        _fields(Instrument, ("owner", "code"))
        | _fields(PastResult, ("calibrated_on", "certificate_number", "issuer"))
        | {
            "nominal": POINT_COLUMNS["nominal"],
            "error": POINT_COLUMNS["error"],
            "correction": _CORRECTION,
            "U": POINT_COLUMNS["U"],
        },
        ("code", "calibrated_on", "nominal", "U"),
        _results,
    ),
}
