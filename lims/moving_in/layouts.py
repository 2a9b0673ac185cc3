"""The columns of each kind of spreadsheet, and the records that its rows stand for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models import Instrument, PastResult
from instruments.models.past_result import POINT_COLUMNS
from instruments.services.confirmation import save_calibration
from laboratory.models import Laboratory, Organisation
from lims.moving_in import calibrations
from lims.moving_in.sheet import EITHER_UNIT, stated_unit
from lims.moving_in.sheet import Candidate as Candidate
from lims.moving_in.sheet import Sheet as Sheet
from metrology.measurands import Measurand
from records.fields import DecimalText, details_field
from records.localisation import in_every_language, validating
from records.model_fields import ModelField, field_of
from records.models import Record
from records.services.editing import SaveService, save_record
from tabular.lists import read_list
from tabular.table import NOMINAL_HEADINGS, plain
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
    **dict.fromkeys(
        ["next_due", "due_on"],
        ("due", "due date", "next calibration", "valid until", "vencimiento", "próxima calibración"),
    ),
    "display_unit": ["unit that it shows", "unidad en que indica"],
    "issuer": ["laboratory", "laboratorio"],
    "drift_celsius": ["drift", "deriva"],
    "calibrated_on": ["date", "fecha", "date of calibration", "fecha de calibración"],
    "certificate_number": ["certificate", "certificado"],
    "nominal": [*NOMINAL_HEADINGS, "temperature", "temperatura"],
    "error": ["deviation", "desviación"],
    "U": ["uncertainty", "expanded uncertainty", "incertidumbre", "incertidumbre expandida"],
}
_OF_A_POINT = (*POINT_COLUMNS, "correction")
_DETAILS = details_field(Instrument).columns
_CORRECTION = DecimalText(_("correction"), least="-100", most="100", unit="°C")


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
        owner = sheet.owner(one, texts.get("owner", ""))
        known = Instrument.objects.filter(owner=owner).named("code", texts["code"]).first()
        one.record, one.key = known or Instrument(owner=owner), (owner, texts["code"].casefold())
        one.values = sheet.cells(one, {"kind": texts.get("kind", "")})
        measurand = Instrument(kind=one.values.get("kind", one.record.kind)).measurand
        rest = {key: text for key, text in texts.items() if key not in ("owner", "kind")}
        one.values |= sheet.cells(one, rest, measurand=measurand)
        if details := {name: one.values.pop(name) for name in _DETAILS if name in one.values}:
            one.values["details"] = details
        if not texts.get("owner") and one.values.pop("next_due", None):
            one.notes.append(gettext("The due date is not used. For your own equipment, import its calibration."))
        yield one


def _point(sheet: Sheet, one: Candidate, row: int, texts: dict[str, str], measurand: Measurand) -> dict[str, str]:
    given = sheet.cells(one, {key: texts.get(key, "") for key in _OF_A_POINT}, row, measurand)
    if correction := given.pop("correction", ""):
        turned = f"{0 - Decimal(correction):f}"
        if Decimal(given.setdefault("error", turned)) != Decimal(turned):
            sheet.fault(one, "correction", gettext("A correction is the error with its sign changed."), row)
    for key in POINT_COLUMNS:
        if not texts.get(key) and not (key == "error" and texts.get("correction")):
            sheet.fault(one, key, gettext("This field is required."), row)
    return given


def _results(sheet: Sheet) -> Iterator[Candidate]:
    """A row for each point."""
    for one, head, rows in sheet.by_calibration():
        if found := sheet.calibrated(one, head, Instrument.objects.all()):
            same, measurand = {"instrument": found[0], "calibrated_on": found[1]}, found[0].measurand
            one.record = PastResult.objects.filter(**same, is_void=False).first() or PastResult(**same)
            one.values = sheet.once_each(one, rows, ("certificate_number", "issuer"), measurand)
            one.values["points"] = [_point(sheet, one, row, texts, measurand) for row, texts in rows]
        yield one


def _fields(model: type[Record], names: Sequence[str]) -> dict[str, ModelField]:
    return {name: field_of(model, name) for name in names}


@dataclass(frozen=True)
class Layout:
    fields: dict[str, ModelField]
    required: tuple[str, ...]
    candidates: Callable[[Sheet], Iterator[Candidate]]
    measured: tuple[str, ...] = ()  # the keys whose figures are in the instrument's own unit
    without_a_unit: tuple[str, ...] = ()
    save: SaveService[Any] = save_record

    def label(self, key: str) -> str:
        column = self.fields[key]
        if key not in self.measured:
            return heading(column)
        return str(capfirst(column.verbose_name)) + f" {EITHER_UNIT}" * (key not in self.without_a_unit)

    def template(self) -> list[str]:
        return [self.label(key) for key in self.fields]

    def headings(self) -> dict[str, list[str]]:
        """A spelling belongs to the first field that has it as its own name. Loose spellings come after all names."""
        found, taken = {key: list[str]() for key in self.fields}, set[str]()

        def claim(key: str, words: Iterable[str]) -> None:
            found[key] += [word for word in words if plain(word) not in taken]
            taken.update(map(plain, found[key]))

        for key, column in self.fields.items():
            names = [str(capfirst(column.verbose_name)), *in_every_language(column.verbose_name)]
            unit = EITHER_UNIT if key in self.measured else f"({getattr(column, 'unit', '')})"
            claim(key, [*names, *(f"{name} {unit}" for name in names), key])
        for key in self.fields:
            claim(key, _OTHER_HEADINGS.get(key, ()))
        return found

    def read(self, content: bytes, dates: str, field: str = "file", columns: Mapping[str, str] | None = None) -> Sheet:
        """`columns` are keys by the file's own headings."""
        with validating(field):
            return self.sheet(content, dates, columns or {})

    def sheet(self, content: bytes, dates: str, columns: Mapping[str, str]) -> Sheet:
        headings = self.headings()
        listing = read_list(content, headings, self.required, columns)
        for key, column in listing.columns.items():
            unit, stated = getattr(self.fields[key], "unit", ""), stated_unit(column)
            if key in self.measured:
                check_unit(column.name, "" if stated == "%" else stated, "°C")
            elif unit and plain(column.heading) not in map(plain, headings[key]):
                check_unit(column.name, column.unit, unit)
        return Sheet(listing, self.fields, dates, self.measured)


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
        | _fields(Instrument, ("next_due",))
        | _DETAILS,
        ("code",),
        _instruments,
        ("resolution", "lower_celsius", "upper_celsius"),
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
        _OF_A_POINT,
    ),
    "calibrations": Layout(
        calibrations.FIELDS,
        ("code", "calibrated_on"),
        calibrations.candidates,
        calibrations.MEASURED,
        calibrations.WITHOUT_A_UNIT,
        save_calibration,
    ),
}
