"""Reads a thermometer's DCC, by itself or inside a PDF. What it does not take, it names."""

import datetime as dt
import io
import re
from dataclasses import dataclass, field
from decimal import Decimal

from lxml import etree

from calibration.dcc import CURVE_UNCERTAINTY, DCC
from calibration.dcc.quantities import NAMESPACES, Element, Values, name_of, read_quantity, ref_types, text_of
from calibration.dcc.signatures import pdf_signature_notes, xml_signature_notes
from metrology.curves import ITS90_CURVES, coefficient_names
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import last_place
from tabular.cells import MOST_BYTES

_VERSIONS = re.compile(r"3\.(1\.[12]|2\.\d|3\.0)")
_COEFFICIENT_UNITS = {"R0": "Ω", "Rtpw": "Ω", "A": "K-1", "B": "K-2", "C": "K-4"}
_STATUS = "ancestor-or-self::*/dcc:status | ancestor-or-self::*/dcc:influenceConditions/*[not(.//dcc:list)]/dcc:status"


@dataclass(frozen=True)
class Point:
    celsius: Decimal  # the reference's
    indication: Decimal | None
    ohms: Decimal | None
    error: Decimal | None  # indication − reference
    U: Decimal
    U_is_in_ohms: bool
    k: Decimal


@dataclass
class Dcc:
    number: str
    issuer: str
    calibrated_on: dt.date
    due_on: dt.date | None
    identifications: list[str]
    points: list[Point] = field(default_factory=list)  # as left
    as_found: list[Point] = field(default_factory=list)
    curves: dict[str, dict[str, Decimal]] = field(default_factory=dict)
    U_of_curves: dict[Decimal, Decimal] = field(default_factory=dict)  # by temperature, at k = 2
    notes: list[Message] = field(default_factory=list)


def _from_pdf(content: bytes) -> bytes:
    from pypdf import PdfReader

    try:
        files = [one for own in PdfReader(io.BytesIO(content)).attachments.values() for one in own]
    except Exception:  # a damaged PDF can fail in any way
        raise InputError(_("The PDF cannot be read. It may be damaged or encrypted.")) from None
    found = {one for one in files if b"digitalCalibrationCertificate" in one[:20_000].replace(b"\0", b"")}
    if len(found) != 1:
        raise InputError(_("The PDF holds several DCCs.") if found else _("The PDF has no DCC inside it."))
    return bytes(found.pop())


def _root(content: bytes) -> Element:
    if len(content) > MOST_BYTES:
        raise InputError(_("The file is larger than %(most)s MB.", most=MOST_BYTES >> 20))
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(
            _("The file is neither a PDF nor sound XML: %(problem)s", problem=str(error.msg)[:200])
        ) from None
    if root.getroottree().docinfo.doctype:
        raise InputError(_("The file has a document type declaration. A DCC has none, and it is not read."))
    if root.tag != f"{{{DCC}}}digitalCalibrationCertificate":
        raise InputError(_("The file is XML, but no digital calibration certificate."))
    return root


def _find(element: Element, path: str) -> list[Element]:
    return list(element.xpath(path, namespaces=NAMESPACES))


def _date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text[:10])
    except ValueError:
        raise InputError(_("“%(text)s” is not a date.", text=text[:40])) from None


def _role(quantity: Element) -> str:
    kinds = ref_types(quantity)
    roles = {"basic_referenceValue": "reference", "basic_measuredValue": "measured", "basic_measurementError": "error"}
    is_correction = any(kind.endswith(("_correction", "Correction")) for kind in kinds)
    return next((role for kind, role in roles.items() if kind in kinds), "correction" if is_correction else "")


def _errors(columns: dict[str, Values], indications: list[Decimal] | None) -> list[Decimal] | None:
    """Some issuers put corrections where errors belong, so each is held against its two temperatures."""
    references = columns["reference"].celsius
    stated = [columns["error"].values] if "error" in columns else []
    stated += [[0 - value for value in columns["correction"].values]] if "correction" in columns else []
    if indications is None:
        return stated[0] if stated else None
    for errors in stated:
        for reference, indication, error in zip(references, indications, errors, strict=True):
            rounding = sum(Decimal(1).scaleb(last_place(x)) for x in (reference, indication, error)) / 2
            if abs(indication - reference - error) > rounding:
                raise InputError(
                    _(
                        "At %(celsius)s °C the error is given as %(error)s K, but indication − reference is "
                        "%(other)s K. Ask the issuer which is right.",
                        celsius=reference,
                        error=error,
                        other=indication - reference,
                    )
                )
    return stated[0] if stated else [one - other for one, other in zip(indications, references, strict=True)]


def _points(table: Element, used: set[Element]) -> list[Point]:
    columns: dict[str, Values] = {}
    for quantity in _find(table, "dcc:quantity"):
        if role := _role(quantity):
            if role in columns:
                raise InputError(_("“%(name)s” has two columns of the same kind.", name=name_of(table)))
            columns[role] = values = read_quantity(quantity)
            if values.unit not in ("K", "°C", *["Ω"] * (role == "measured")):
                raise InputError(
                    _("In “%(name)s”, the unit “%(unit)s” is not understood.", name=name_of(quantity), unit=values.unit)
                )
            used.add(quantity)
    if len({len(one.values) for one in columns.values()}) > 1:
        raise InputError(_("The columns of “%(name)s” are not of the same length.", name=name_of(table)))
    measured = columns.get("measured")
    ohms = measured.values if measured and measured.unit == "Ω" else None
    indications = measured.celsius if measured and not ohms else None
    errors = _errors(columns, indications)
    uncertain = next(
        (one for role in ("error", "correction", "measured") if (one := columns.get(role)) and one.U), None
    )
    if not (uncertain and uncertain.U and uncertain.k):
        raise InputError(_("“%(name)s” gives no result with an uncertainty.", name=name_of(table)))
    blank = [None] * len(uncertain.U)
    rows = zip(
        columns["reference"].celsius,
        indications or blank,
        ohms or blank,
        errors or blank,
        uncertain.U,
        uncertain.k,
        strict=True,
    )
    points = [Point(t, indication, r, error, U, uncertain.unit == "Ω", k) for t, indication, r, error, U, k in rows]
    if outside := [point.celsius for point in points if not -273 < point.celsius < 2000]:
        raise InputError(_("%(celsius)s °C is no temperature of a thermometer's calibration.", celsius=outside[0]))
    return points


def _check_measurand(root: Element) -> None:
    """Before any other fault, which would only mislead."""
    aside = "ancestor::dcc:metaData or ancestor::dcc:influenceCondition"
    quantities = _find(root, f"dcc:measurementResults//dcc:results//dcc:quantity[not({aside})]")
    own = [one for one in quantities if _role(one)] or quantities
    tags = [tag for one in own for tag in _find(one, "si:*//si:unit | si:*//si:unitXMLList")]
    units = [word for tag in tags for word in (tag.text or "").split()]
    if units and not any(re.search("kelvin|celsius|fahrenheit", unit, re.IGNORECASE) for unit in units):
        raise InputError(
            _("This certificate is not of temperature: its results are in “%(unit)s”.", unit=units[0][:80])
        )


def _tables(root: Element, found: Dcc, used: set[Element]) -> None:
    """A table may also be spelt as one list for each point."""
    groups: dict[bool, list[list[Point]]] = {True: [], False: []}
    for table in _find(
        root, "dcc:measurementResults//*[self::dcc:list or self::dcc:data][not(ancestor::dcc:metaData)]"
    ):
        if any(_role(quantity) == "reference" for quantity in _find(table, "dcc:quantity")):
            statuses = {status.text.strip()[:5] for status in _find(table, _STATUS) if status.text}
            if statuses or _find(table, "ancestor::dcc:results"):
                groups[statuses == {"befor"}].append(_points(table, used))
    if len(groups[False]) > 1 and any(len(points) > 1 for points in groups[False]):
        raise InputError(_("The DCC has several tables of results, and which is this instrument's cannot be told."))
    found.points, found.as_found = (
        [point for points in groups[before] for point in points] for before in (False, True)
    )
    if found.as_found and not found.points:
        raise InputError(_("The DCC has results only from before an adjustment or repair."))


def _curves(root: Element, found: Dcc, used: set[Element]) -> None:
    for result in _find(root, "dcc:measurementResults//dcc:result"):
        if {status.text.strip()[:5] for status in _find(result, _STATUS) if status.text} == {"befor"}:
            continue
        labelled = {
            re.sub(r"[\W_]", "", text_of(one, "si:real/si:label")): one
            for one in _find(result, ".//dcc:quantity[si:real/si:label][not(ancestor::dcc:metaData)]")
        }
        words = text_of(result, "dcc:name") + " " + text_of(result, "dcc:description")
        sub_range = next((name for name in ITS90_CURVES if name.removeprefix("its90:") in words), "")
        curve = "cvd" if "R0" in labelled else sub_range if "Rtpw" in labelled else ""
        if not curve or set(coefficient_names(curve)) - {"C"} - labelled.keys():
            continue
        if curve in found.curves:
            raise InputError(_("The DCC has several sets of coefficients for the same curve."))
        found.curves[curve] = {}
        for name in (name for name in coefficient_names(curve) if name in labelled):
            values = read_quantity(labelled[name])
            if values.unit != _COEFFICIENT_UNITS.get(name, "1"):
                raise InputError(
                    _("In “%(name)s”, the unit “%(unit)s” is not understood.", name=name, unit=values.unit)
                )
            found.curves[curve][name] = values.values[0]
            used.add(labelled[name])
        for quantity in (one for one in _find(result, ".//dcc:quantity") if CURVE_UNCERTAINTY in ref_types(one)):
            along = read_quantity(quantity)
            for celsius, expanded in zip(along.celsius, along.U or (), strict=False):
                found.U_of_curves[celsius] = max(expanded, found.U_of_curves.get(celsius, expanded))
            used.add(quantity)


def read_dcc(content: bytes) -> Dcc:
    is_pdf = b"%PDF-" in content[:1024]
    root = _root(xml := _from_pdf(content) if is_pdf else content)
    signed = xml_signature_notes(xml) + (pdf_signature_notes(content) if is_pdf else [])
    _check_measurand(root)
    if len(_find(root, "dcc:administrativeData/dcc:items/dcc:item")) > 2:  # a readout and its probe are two
        raise InputError(_("The DCC is for several items."))
    core, statements = (
        "dcc:administrativeData/dcc:coreData/dcc:",
        _find(root, "dcc:administrativeData/dcc:statements/*"),
    )
    due = [text_of(one, "dcc:date") for one in statements if "basic_recalibration" in ref_types(one)]
    found = Dcc(
        number=text_of(root, core + "uniqueIdentifier"),
        issuer=text_of(root, "dcc:administrativeData/dcc:calibrationLaboratory/dcc:contact/dcc:name/dcc:content"),
        calibrated_on=_date(text_of(root, core + "endPerformanceDate")),
        due_on=_date(due[0]) if any(due[:1]) else None,
        identifications=[
            text_of(one, "dcc:value") for one in _find(root, "dcc:administrativeData/dcc:items//dcc:identification")
        ],
    )
    found.notes += signed
    used: set[Element] = set()
    _tables(root, found, used)
    if not found.points:
        raise InputError(_("The DCC has no table with reference temperatures (basic_referenceValue)."))
    _curves(root, found, used)

    if not _VERSIONS.fullmatch(version := root.get("schemaVersion", "")):
        found.notes.append(
            _("Version “%(version)s” of the format is not known. Check every figure.", version=version[:20])
        )
    if replaced := text_of(root, core + "reportAmendedSubstituted/dcc:replacedUniqueIdentifier"):
        found.notes.append(_("It amends or replaces certificate %(number)s.", number=replaced[:100]))
    others = (
        "dcc:measurementResults//dcc:results//*[parent::dcc:data or parent::dcc:list]"
        "[not(ancestor::dcc:metaData or ancestor::dcc:influenceCondition)]"
    )
    kinds = {f"{{{DCC}}}{tag}" for tag in ("quantity", "text", "formula", "byteData", "xml")}
    if left := [name_of(one) for one in _find(root, others) if one.tag in kinds and one not in used]:
        found.notes.append(
            _(
                "These results are not understood, and are left out: %(names)s.",
                names="; ".join(list(dict.fromkeys(left))[:30]),
            )
        )
    if conditions := [name_of(one) for one in _find(root, ".//dcc:influenceCondition[not(dcc:status)]")]:
        found.notes.append(
            _("These conditions are not taken over: %(names)s.", names="; ".join(list(dict.fromkeys(conditions))[:30]))
        )
    if _find(root, ".//dcc:conformity | .//dcc:conformityXMLList"):
        found.notes.append(_("Its statement of conformity is not taken over: your own criteria apply."))
    return found
