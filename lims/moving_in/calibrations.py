"""Calibrations of the laboratory's own equipment. Each takes a row for each of its ranges or corrections."""

from collections.abc import Iterator
from copy import copy

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.models import Calibration, Instrument
from instruments.models.calibration import COEFFICIENTS, coefficient_fields
from lims.moving_in.sheet import Candidate, Sheet
from records.fields import RowsField, details_field
from records.model_fields import ModelField, field_of

_TABLES = {
    field.name: field.columns
    for field in Calibration._meta.fields
    if isinstance(field, RowsField) and field.name in Calibration.all_figures()
}
_DETAILS = details_field(Calibration).columns
_CERTIFICATE = ("due_on", "issuer", "certificate_number")
_AS_IN_A_ROW = {"U": "uncertainty_celsius", "k": "k"}  # a fixed point has no rows, and shares their columns


def _named(field: ModelField, label: StrOrPromise) -> ModelField:
    own = copy(field)
    own.verbose_name = label
    return own


_IN_ROWS = {key: column for columns in reversed(_TABLES.values()) for key, column in columns.items()} | {
    "lower": _TABLES["medium_ranges"]["lower"],
    "upper": _TABLES["medium_ranges"]["upper"],
    "U": _TABLES["uncertainties"]["U"],
}
_SINGLE = {
    name: field_of(Calibration, name)
    for name in Calibration.all_figures()
    if name not in (*_TABLES, *_AS_IN_A_ROW.values(), "details")
}
_RENAMED = {f"its90_{x}": format_lazy("{} {}", _("ITS-90"), x) for x in "abcd"} | {
    f"steinhart_{x.lower()}": f"Steinhart–Hart {x}" for x in "ABC"
}
FIELDS = {
    key: _named(field, _RENAMED[key]) if key in _RENAMED else field
    for key, field in (
        {"code": field_of(Instrument, "code")}
        | {name: field_of(Calibration, name) for name in ("calibrated_on", *_CERTIFICATE)}
        | {key: _IN_ROWS[key] for key in ("lower", "upper", "U", "k")}
        | _SINGLE
        | _IN_ROWS
        | _DETAILS
        | {"notes": field_of(Calibration, "notes")}
    ).items()
}
MEASURED = ("lower", "upper", "U", "resolution", "indication", "correction", "drift_celsius")
WITHOUT_A_UNIT = ("lower", "upper", "U", "resolution")  # a readout's are in the row's own


def _values(sheet: Sheet, one: Candidate, rows: list[tuple[int, dict[str, str]]], instrument: Instrument) -> None:
    figures, details = Calibration.figures_of(instrument.kind), Calibration.DETAILS.get(instrument.kind, ())
    table = next((name for name in figures if name in _TABLES), "")
    columns = _TABLES.get(table, {})
    single = [name for name in _SINGLE if name in figures]
    shared = {key: name for key, name in _AS_IN_A_ROW.items() if name in figures}
    values = sheet.once_each(one, rows, [*_CERTIFICATE, "notes", *single, *shared, *details], instrument.measurand)
    usable = {"code", "calibrated_on", *values, *columns}
    if "curve" in figures:
        curve = values.get("curve") or ("cvd" if "rtpw" not in values else "")
        if not curve:
            return sheet.fault(one, "curve", gettext("Name the sub-range that Rtpw belongs to."))
        usable -= set(COEFFICIENTS) - {*coefficient_fields(curve), *["below_a", "below_b"] * ("curve_below" in values)}
    for row, texts in rows if not one.problems else ():
        for key in (key for key, text in texts.items() if text and key not in usable):
            sheet.fault(one, key, gettext("A calibration of this kind or curve has no such figure."), row)
    one.values = {shared.get(key, key): value for key, value in values.items() if key not in details}
    if own := {key: values[key] for key in details if key in values}:
        one.values["details"] = own
    for row, texts in rows:
        given = {key: texts.get(key, "") for key in columns}
        if any(given.values()):
            for key, column in columns.items():
                if not (given[key] or column.blank or column.has_default()):
                    sheet.fault(one, key, gettext("This field is required."), row)
            one.values.setdefault(table, []).append(sheet.cells(one, given, row, instrument.measurand, columns))
    return None


def candidates(sheet: Sheet) -> Iterator[Candidate]:
    for one, head, rows in sheet.by_calibration():
        if found := sheet.calibrated(one, head, Instrument.objects.filter(owner=None)):
            instrument, day = found
            same = {"instrument": instrument, "calibrated_on": day}
            one.record = Calibration.objects.filter(**same, is_void=False).first() or Calibration(**same)
            if instrument.kind in Calibration.FIGURES:
                _values(sheet, one, rows, instrument)
        yield one
