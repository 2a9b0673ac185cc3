"""A certificate's frozen content as a DCC, with the digits that the PDF prints."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from lxml import etree
from lxml.builder import ElementMaker

from calibration.content import Content, Party, Thing
from calibration.dcc import CELSIUS, CURVE_UNCERTAINTY, DCC, KELVIN, OHM, SI
from calibration.presentation.fits import FitView
from calibration.presentation.results import ResultView
from calibration.presentation.stated import deviation_texts, result_view
from calibration.presentation.wording import statements
from instruments.models import Kind
from metrology.conformity import Verdict, acceptance_limit
from metrology.rounding import round_significant, round_uncertainty

_NAMESPACES = {"dcc": DCC, "si": SI}
_D, _S = (ElementMaker(namespace=namespace, nsmap=_NAMESPACES) for namespace in (DCC, SI))
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ZERO = Decimal("273.15")
_CONFORMITY = dict(zip(Verdict, ("pass", "conditionalPass", "conditionalFail", "fail"), strict=True))
_COEFFICIENT_UNITS = {
    "R0": OHM,
    "Rtpw": OHM,
    "A": r"\kelvin\tothe{-1}",
    "B": r"\kelvin\tothe{-2}",
    "C": r"\kelvin\tothe{-4}",
}


def _dcc(tag: str, *parts: Any, **attributes: str) -> Any:
    """Blank parts are left out, and so is an element that would be empty."""
    kept = [_NOT_XML.sub(" ", part).strip() if isinstance(part, str) else part for part in parts if part is not None]
    kept = [part for part in kept if not isinstance(part, str) or part]
    return _D(tag, *kept, **attributes) if kept else None


def _plain(tag: str, text: str) -> Any:
    """Text that is the same in every language."""
    return _dcc(tag, _dcc("content", text))


def _joined(values: Iterable[Decimal]) -> str:
    return " ".join(f"{value:f}" for value in values)


def _values(values: Iterable[Decimal], unit: str, *more: Any) -> Any:
    return _S.realListXMLList(_S.valueXMLList(_joined(values)), _S.unitXMLList(unit), *more)


def _temperatures(celsius: Sequence[Decimal]) -> Any:
    return _S.hybrid(_values((t + _ZERO for t in celsius), KELVIN), _values(celsius, CELSIUS))


def _real(value: Decimal | str, unit: str, label: str = "") -> Any:
    return _S.real(*([_S.label(label)] if label else []), _S.value(f"{Decimal(value):f}"), _S.unit(unit))


def _expanded(sizes: Sequence[Decimal], factors: Sequence[Decimal]) -> Any:
    parts = _S.valueExpandedMUXMLList(_joined(sizes)), _S.coverageFactorXMLList(_joined(factors))
    return _S.measurementUncertaintyUnivariateXMLList(
        _S.expandedMUXMLList(*parts, _S.coverageProbabilityXMLList("0.95"))
    )


def _contact(tag: str, party: Party, *location: Any) -> Any:
    address = _plain("further", "\n".join(filter(None, [party.address, party.contact])))
    return _dcc(
        tag,
        _plain("name", party.name),
        _dcc("eMail", party.email),
        _dcc("phone", party.phone),
        _dcc("location", *location, address),
    )


class _Writer:
    def __init__(self, content: Content) -> None:
        assert content.approval
        self.content, self.approval, self.view = content, content.approval, result_view(content)

    def words(self, tag: str, say: Callable[[], Any]) -> Any:
        """`say` runs in each of the certificate's languages."""
        contents = []
        for language in self.content.languages:
            with translation.override(language):
                contents.append(_dcc("content", str(say()), lang=language))
        return _dcc(tag, *contents)

    def name(self, say: Callable[[], Any]) -> Any:
        return self.words("name", say)

    def statement(self, name: str) -> Any:
        return self.words("declaration", lambda: statements(self.content, translation.get_language() or "")[name])

    def identification(self, issuer: str, value: str, say: Callable[[], Any]) -> Any:
        return (
            _dcc("identification", _dcc("issuer", issuer), _dcc("value", value), self.name(say))
            if value.strip()
            else None
        )

    def identity(self, thing: Thing, issuer: str) -> list[Any]:
        return [
            _dcc("manufacturer", _plain("name", thing.manufacturer)),
            _dcc("model", thing.model),
            _dcc(
                "identifications",
                self.identification("manufacturer", thing.serial_number, lambda: _("Serial number")),
                self.identification(issuer, thing.code, lambda: _("Identification")),
            ),
        ]

    def core(self) -> Any:
        c, replaced = self.content, self.content.replaces
        return _dcc(
            "coreData",
            _dcc("countryCodeISO3166_1", c.laboratory.country_code),
            *(_dcc("usedLangCodeISO639_1", language) for language in c.languages),
            _dcc("mandatoryLangCodeISO639_1", c.language),
            _dcc("uniqueIdentifier", self.approval.number),
            _dcc(
                "identifications",
                self.identification("calibrationLaboratory", c.job_number, lambda: _("Job")),
                self.identification("customer", c.customer_reference, lambda: _("Customer's reference")),
            ),
            _dcc("receiptDate", str(c.received_on)),
            _dcc("beginPerformanceDate", str(c.performed_on)),
            _dcc("endPerformanceDate", str(c.finished_on)),
            _dcc("performanceLocation", "other" if c.place else "laboratory"),
            _dcc("issueDate", str(self.approval.issued_on)),
            _dcc(
                "reportAmendedSubstituted",
                _dcc("typeOfChange", "substituted"),
                _dcc("replacedUniqueIdentifier", replaced.number),
            )
            if replaced
            else None,
        )

    def remark(self, say: Callable[[], Any], text: str) -> Any:
        return _dcc("statement", self.name(say), _plain("declaration", text)) if text.strip() else None

    def deviation(self, number: int) -> Any:
        declaration = self.words("declaration", lambda: deviation_texts(self.content)[number])
        return _dcc("statement", self.name(lambda: _("Deviations from the method")), declaration)

    def statements(self) -> Any:
        c, view = self.content, self.view
        temperatures = [point.reported.reference_celsius for point in c.result.points]
        ends = (("Min", min(temperatures)), ("Max", max(temperatures)))
        found = [
            _dcc("statement", _dcc("norm", "ISO/IEC 17025:2017"), self.statement("general")),
            _dcc("statement", self.statement("accredited" if c.is_accredited else "not_accredited")),
            _dcc("statement", _dcc("traceable", "true"), self.statement("traceability")),
            _dcc(
                "statement",
                _dcc(
                    "data",
                    *(
                        _dcc("quantity", _real(t + _ZERO, KELVIN), refType=f"basic_validityRange{end}")
                        for end, t in ends
                    ),
                ),
                refType="basic_validityRange",
            ),
            self.remark(lambda: _("Place of calibration"), c.place),
            self.remark(lambda: _("Condition on receipt"), c.item.condition),
            *map(self.deviation, range(len(deviation_texts(c)))),
            self.remark(lambda: _("Adjustment or repair"), c.adjustment),
            self.remark(lambda: _("Remarks"), c.remarks),
            self.remark(lambda: _("Reason"), c.replaces.reason if c.replaces else ""),
        ]
        if c.is_demo:
            found.append(
                _dcc(
                    "statement",
                    self.words("declaration", lambda: _("Demonstration with fictional data. It certifies nothing.")),
                )
            )
        if c.result.verdict:
            rule = self.words("declaration", lambda: f"{view.specification_text} {view.rule_text}")
            found.append(
                _dcc("statement", rule, _dcc("conformity", _CONFORMITY[c.result.verdict]), refType="basic_conformity")
            )
        if c.recalibration_on:
            agreed = self.words("declaration", lambda: _("Recalibration date"))
            found.append(
                _dcc(
                    "statement",
                    agreed,
                    _dcc("date", str(c.recalibration_on)),
                    _contact("respAuthority", c.customer),
                    refType="basic_recalibration",
                )
            )
        return _dcc("statements", *found)

    def administration(self) -> Any:
        c = self.content
        signer = [
            _dcc("person", _plain("name", self.approval.name)),
            _dcc("role", self.approval.job_title),
            _dcc("mainSigner", "true"),
        ]
        return _dcc(
            "administrativeData",
            _dcc(
                "dccSoftware",
                _dcc("software", _plain("name", "Kelvin LIMS"), _dcc("release", f"v{c.software_version}")),
            ),
            self.core(),
            _dcc(
                "items",
                _dcc(
                    "item",
                    self.name(lambda: Kind(c.item.kind).label),
                    _plain("description", c.item.description),
                    *self.identity(c.item, "customer"),
                ),
            ),
            _dcc(
                "calibrationLaboratory",
                _dcc("calibrationLaboratoryCode", c.laboratory.accreditation_number if c.is_accredited else ""),
                _contact("contact", c.laboratory, _dcc("countryCode", c.laboratory.country_code)),
            ),
            _dcc(
                "respPersons",
                _dcc("respPerson", *signer),
                _dcc("respPerson", _dcc("person", _plain("name", c.operator))),
            ),
            _contact("customer", c.customer),
            self.statements(),
        )

    def conformity(self, view: ResultView) -> Any:
        """A list cannot have a hole, so if a point has no verdict, the others are named by their temperatures."""
        judged, rule = [point for point in view.result.points if point.verdict], view.inputs.conformity
        if not (rule and judged):
            return None
        tolerances = [point.reported.tolerance or Decimal(0) for point in judged]
        limits = {
            "tolerance": tolerances,
            "acceptance": [
                acceptance_limit(p.reported.U, t, rule.rule, rule.guard_factor)
                for p, t in zip(judged, tolerances, strict=True)
            ],
        }
        quantities = [
            _dcc("quantity", _values((sign * limit for limit in own), KELVIN), refType=f"basic_{kind}Limit{end}")
            for kind, own in limits.items()
            for end, sign in (("Lower", -1), ("Upper", 1))
        ]
        if len(judged) < len(view.result.points):
            quantities.insert(
                0,
                _dcc("quantity", _temperatures([point.nominal for point in judged]), refType="basic_calibrationValue"),
            )
        verdicts = _dcc("conformityXMLList", " ".join(_CONFORMITY[point.verdict] for point in judged if point.verdict))
        return _dcc("metaData", verdicts, _dcc("data", *quantities), refType="basic_conformity")

    def scope(self, view: ResultView) -> Any:
        if not (self.content.is_accredited and view.has_points_outside_scope):
            return None
        flags = " ".join("false" if point.cmc is None else "true" for point in view.result.points)
        return _dcc(
            "metaData",
            self.words("declaration", lambda: _("In the accredited scope")),
            _dcc("validXMLList", flags),
            refType="basic_isInCMC",
        )

    def table(self, view: ResultView) -> Any:
        points = view.result.points
        shown, factors = [point.reported for point in points], [point.reported.k for point in points]
        nominals = _dcc(
            "metaData",
            _dcc("data", _dcc("quantity", _temperatures([p.nominal for p in points]))),
            refType="basic_calibrationValue",
        )
        if curve := view.inputs.item.curve:
            slopes = [curve.curve().ohms_per_kelvin(point.item_celsius) for point in points]
            in_ohms = [round_uncertainty(float(one.U) * slope) for one, slope in zip(shown, slopes, strict=True)]
            measured = (
                self.name(lambda: _("Resistance")),
                _values((one.item_ohms or Decimal(0) for one in shown), OHM, _expanded(in_ohms, factors)),
            )
        else:
            measured = self.name(lambda: _("Indication")), _temperatures([one.item_celsius for one in shown])
        return _dcc(
            "list",
            _dcc(
                "quantity",
                self.name(lambda: _("Reference temperature")),
                _temperatures([one.reference_celsius for one in shown]),
                _dcc("measurementMetaData", nominals),
                refType="basic_referenceValue",
            ),
            _dcc("quantity", *measured, refType="basic_measuredValue"),
            _dcc(
                "quantity",
                self.name(lambda: _("Deviation") + f" ({view.edition.title})" if curve else _("Error")),
                _values((one.error for one in shown), KELVIN, _expanded([one.U for one in shown], factors)),
                _dcc("measurementMetaData", self.conformity(view), self.scope(view)),
                refType="basic_measurementError",
            ),
            refType="gp_table1",
        )

    def coefficients(self, fit: FitView) -> Any:
        own: Any = fit.coefficients
        quantities = [
            _dcc(
                "quantity",
                _real(
                    round_significant(one["value"], one["digits"]),
                    _COEFFICIENT_UNITS.get(one["name"], r"\one"),
                    one["name"],
                ),
            )
            for one in own
        ]
        at = [(celsius, expanded) for celsius, _residual, expanded in fit.rows if expanded]
        along = _values((t for t, _U in at), CELSIUS, _expanded([U for _t, U in at], [Decimal(2)]))
        return _dcc(
            "result",
            self.name(lambda: _("Coefficients") + f": {fit.title}"),
            self.words("description", lambda: fit.equation),
            _dcc(
                "data",
                _dcc("list", *quantities, refType="gp_table2"),
                _dcc("quantity", _plain("name", "U(t)"), along, refType=CURVE_UNCERTAINTY) if at else None,
            ),
            refType="gp_coefficients",
        )

    def conditions(self) -> Any:
        room, found = self.content.conditions, []

        def add(say: Callable[[], Any], kind: str, *quantities: Any) -> None:
            found.append(_dcc("influenceCondition", self.name(say), _dcc("data", *quantities), refType=kind))

        def span(kind: str, middle: Decimal, swing: Decimal, unit: str) -> list[Any]:
            ends = (("Min", middle - swing), ("Max", middle + swing))
            return [_dcc("quantity", _real(value, unit), refType=kind + end) for end, value in ends]

        add(
            lambda: _("Ambient temperature"),
            "basic_temperature",
            *span(
                "basic_temperature", Decimal(room.ambient_celsius) + _ZERO, Decimal(room.ambient_variation or 0), KELVIN
            ),
        )
        damp = [Decimal(text or 0).scaleb(-2) for text in (room.humidity_percent, room.humidity_variation)]
        add(
            lambda: _("Relative humidity"),
            "basic_humidityRelative",
            *span("basic_humidityRelative", damp[0], damp[1], r"\one"),
        )
        add(
            lambda: _("Immersion depth"),
            "gp_immersionDepth",
            _dcc("quantity", _real(Decimal(room.immersion_mm).scaleb(-3), r"\metre")),
        )
        if room.current_mA:
            add(
                lambda: _("Measuring current"),
                "gp_current",
                _dcc("quantity", _real(Decimal(room.current_mA).scaleb(-3), r"\ampere")),
            )
        if before := self.view.before:
            parts = (
                self.name(lambda: _("Results as found, before the adjustment")),
                _dcc("status", "beforeAdjustment"),
                _dcc("data", self.table(before)),
            )
            found.append(_dcc("influenceCondition", *parts, refType="basic_adjustment"))
        return _dcc("influenceConditions", *found)

    def methods(self) -> Any:
        c, view = self.content, self.view

        def method() -> Any:
            return c.method_in(translation.get_language() or "")

        def uncertainty() -> str:
            return " ".join([*view.coverage_texts, statements(c, translation.get_language() or "")["uncertainty"]])

        return _dcc(
            "usedMethods",
            _dcc(
                "usedMethod",
                self.name(lambda: _("Uncertainty")),
                self.words("description", uncertainty),
                _dcc("norm", "JCGM 100"),
                refType="basic_uncertainty",
            ),
            _dcc(
                "usedMethod",
                self.name(lambda: method().title or method().code),
                self.words("description", lambda: method().description),
                _dcc("reference", f"{c.method.code} rev. {c.method.revision}"),
                refType="gp_temperatureSensor" if view.is_direct_reading else "gp_resistanceThermometer",
            ),
        )

    def standard(self, one: Any) -> Any:
        paper = (
            _dcc("referralID", one.certificate_number or str(one.calibrated_on)),
            _dcc("procedure", "analogue"),
            _dcc("value", "analogue"),
        )
        certificate = _dcc("certificate", _plain("referral", f"{one.issuer}, {one.calibrated_on}"), *paper)
        parts = self.name(lambda: Kind(one.kind).label), certificate, *self.identity(one, "calibrationLaboratory")
        return _dcc("measuringEquipment", *parts, refType="basic_normalUsed")

    def document(self) -> Any:
        main = _dcc(
            "result",
            self.name(lambda: _("Results")),
            _dcc("data", self.table(self.view)),
            refType="gp_measuringResult1",
        )
        result = _dcc(
            "measurementResult",
            self.name(lambda: _("Results")),
            self.methods(),
            _dcc("measuringEquipments", *map(self.standard, self.content.standards)),
            self.conditions(),
            _dcc("results", main, *map(self.coefficients, self.view.fits)),
        )
        return _dcc(
            "digitalCalibrationCertificate",
            self.administration(),
            _dcc("measurementResults", result),
            schemaVersion="3.3.0",
        )


def dcc_xml(content: Content) -> bytes:
    return bytes(etree.tostring(_Writer(content).document(), encoding="UTF-8", xml_declaration=True, pretty_print=True))
