"""A certificate's frozen content as a DCC, with the digits that the PDF prints."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from lxml import etree
from lxml.builder import ElementMaker

from calibration.content import Content, Party, Standard, Thing
from calibration.dcc import CELSIUS, CURVE_UNCERTAINTY, DCC, KELVIN, OHM, SI
from calibration.dcc.quantities import Element
from calibration.presentation.fits import FitView
from calibration.presentation.remarks import item_facts, kinds_remarks
from calibration.presentation.results import ResultView
from calibration.presentation.stated import deviation_texts, result_view
from calibration.presentation.wording import statements
from instruments.kinds import kind_of
from instruments.kinds.kind import Column
from instruments.models import Kind
from metrology.comparison.reporting import verdict_one_way
from metrology.comparison.results import PointResult
from metrology.conformity import Verdict, acceptance_limit
from metrology.rounding import round_significant, round_uncertainty
from metrology.sensors.sensor import Method
from metrology.signals import Unit

_NAMESPACES = {"dcc": DCC, "si": SI}
_D, _S = (ElementMaker(namespace=namespace, nsmap=_NAMESPACES) for namespace in (DCC, SI))
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ZERO = Decimal("273.15")
_CONFORMITY = dict(zip(Verdict, ("pass", "conditionalPass", "conditionalFail", "fail"), strict=True))
_IN_EVERY_TABLE = ("item_celsius", "error", "correction", "U")
_UNITS = {
    "": r"\one",
    "%": r"\percent",
    "Ω": OHM,
    "µV": r"\micro\volt",
    "V": r"\volt",
    "mA": r"\milli\ampere",
    "K⁻¹": r"\kelvin\tothe{-1}",
    "°C⁻¹": r"\kelvin\tothe{-1}",
    "°C⁻²": r"\kelvin\tothe{-2}",
    "°C⁻⁴": r"\kelvin\tothe{-4}",
    "µV/°C": r"\micro\volt\kelvin\tothe{-1}",
    "µV/°C²": r"\micro\volt\kelvin\tothe{-2}",
    "µV/°C³": r"\micro\volt\kelvin\tothe{-3}",
}


def _dcc(tag: str, *parts: Element | str | None, **attributes: str) -> Element | None:
    """Blank parts are left out, and so is an element that would be empty."""
    kept = [_NOT_XML.sub(" ", part).strip() if isinstance(part, str) else part for part in parts if part is not None]
    kept = [part for part in kept if not isinstance(part, str) or part]
    return _D(tag, *kept, **attributes) if kept else None


def _plain(tag: str, text: str) -> Element:
    """Text that is the same in every language."""
    return _dcc(tag, _dcc("content", text))


def _joined(values: Iterable[Decimal]) -> str:
    return " ".join(f"{value:f}" for value in values)


def _values(values: Iterable[Decimal], unit: str, *more: Element) -> Element:
    return _S.realListXMLList(_S.valueXMLList(_joined(values)), _S.unitXMLList(unit), *more)


def _temperatures(celsius: Sequence[Decimal]) -> Element:
    return _S.hybrid(_values((t + _ZERO for t in celsius), KELVIN), _values(celsius, CELSIUS))


def _real(value: Decimal | str, unit: str, label: str = "") -> Element:
    return _S.real(*([_S.label(label)] if label else []), _S.value(f"{Decimal(value):f}"), _S.unit(unit))


def _expanded(sizes: Sequence[Decimal], factors: Sequence[Decimal]) -> Element:
    parts = _S.valueExpandedMUXMLList(_joined(sizes)), _S.coverageFactorXMLList(_joined(factors))
    return _S.measurementUncertaintyUnivariateXMLList(
        _S.expandedMUXMLList(*parts, _S.coverageProbabilityXMLList("0.95"))
    )


def _of_the_channel(say: Callable[[], str], channel: str) -> str:
    return " · ".join(filter(None, [say(), channel]))


def _contact(tag: str, party: Party, *location: Element) -> Element:
    address = _plain("further", "\n".join(filter(None, [party.address, party.contact])))
    return _dcc(
        tag,
        _plain("name", party.name),
        _dcc("eMail", party.email),
        _dcc("phone", party.phone),
        _dcc("location", *location, address),
    )


def _where(content: Content) -> str:
    is_at_the_customers = content.place and kind_of(content.inputs.item).is_usually_on_site
    return "customer" if is_at_the_customers else "other" if content.place else "laboratory"


class _Writer:
    def __init__(self, content: Content) -> None:
        assert content.approval
        self.content, self.approval, self.view = content, content.approval, result_view(content)

    def words(self, tag: str, say: Callable[[], object]) -> Element:
        """`say` runs in each of the certificate's languages."""
        contents = []
        for language in self.content.languages:
            with translation.override(language):
                contents.append(_dcc("content", str(say()), lang=language))
        return _dcc(tag, *contents)

    def name(self, say: Callable[[], object]) -> Element:
        return self.words("name", say)

    def statement(self, name: str) -> Element:
        return self.words("declaration", lambda: statements(self.content, translation.get_language() or "")[name])

    def identification(self, issuer: str, value: str, say: Callable[[], object]) -> Element:
        return (
            _dcc("identification", _dcc("issuer", issuer), _dcc("value", value), self.name(say))
            if value.strip()
            else None
        )

    def identity(self, thing: Thing, issuer: str) -> list[Element]:
        return [
            _dcc("manufacturer", _plain("name", thing.manufacturer)),
            _dcc("model", thing.model),
            _dcc(
                "identifications",
                self.identification("manufacturer", thing.serial_number, lambda: _("Serial number")),
                self.identification(issuer, thing.code, lambda: _("Identification")),
            ),
        ]

    def core(self) -> Element:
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
            _dcc("performanceLocation", _where(c)),
            _dcc("issueDate", str(self.approval.issued_on)),
            _dcc(
                "reportAmendedSubstituted",
                _dcc("typeOfChange", "substituted"),
                _dcc("replacedUniqueIdentifier", replaced.number),
            )
            if replaced
            else None,
        )

    def remark(self, say: Callable[[], object], text: str) -> Element:
        return _dcc("statement", self.name(say), _plain("declaration", text)) if text.strip() else None

    def deviation(self, number: int) -> Element:
        declaration = self.words("declaration", lambda: deviation_texts(self.content)[number])
        return _dcc("statement", self.name(lambda: _("Deviations from the method")), declaration)

    def said_of_the_kind(self) -> list[str]:
        """In the active language. The two first kinds have nothing to add to their tables."""
        content, scale = self.content, self.content.inputs.scale
        found = (
            [f"{what}: {value}" for what, value in item_facts(content)]
            if content.inputs.item.kind or content.channels
            else []
        )
        found += [self.view.legend, *kinds_remarks(content)] if content.inputs.item.kind else []
        for table in self.view.further_tables:
            rows = ("; ".join(cells) for cells in (table.headings, *table.rows))
            found.append("\n".join([table.title, *rows, *table.notes]))
        if not scale.is_own:
            text = _("The PDF gives the results in %(unit)s, and any verdicts follow from its figures.")
            found.append(text % {"unit": scale.symbol})
        return found

    def of_the_kind(self, number: int) -> Element:
        return _dcc("statement", self.words("declaration", lambda: self.said_of_the_kind()[number]))

    def statements(self) -> Element:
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
            *map(self.of_the_kind, range(len(self.said_of_the_kind()))),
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

    def administration(self) -> Element:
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

    def conformity(self, view: ResultView, points: Sequence[PointResult], is_falling: bool = False) -> Element:
        """A list cannot have a hole, so if a point has no verdict, the others are named by their temperatures."""
        judged, rule = [point for point in points if point.verdict], view.inputs.conformity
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
            if min(own) > 0  # a guard band may leave no interval
            for end, sign in (("Lower", -1), ("Upper", 1))
        ]
        if len(judged) < len(points):
            quantities.insert(
                0,
                _dcc("quantity", _temperatures([point.nominal for point in judged]), refType="basic_calibrationValue"),
            )
        own = (verdict_one_way(point, rule, is_falling) for point in judged)
        verdicts = _dcc("conformityXMLList", " ".join(_CONFORMITY[one] for one in own if one))
        return _dcc("metaData", verdicts, _dcc("data", *quantities), refType="basic_conformity")

    def scope(self, view: ResultView) -> Element:
        if not (self.content.is_accredited and view.has_points_outside_scope):
            return None
        flags = " ".join("false" if point.cmc is None else "true" for point in view.result.points)
        return _dcc(
            "metaData",
            self.words("declaration", lambda: _("In the accredited scope")),
            _dcc("validXMLList", flags),
            refType="basic_isInCMC",
        )

    def table(self, view: ResultView) -> Element:
        points = view.result.points
        shown, factors = [point.reported for point in points], [point.reported.k for point in points]
        nominals = _dcc(
            "metaData",
            _dcc("data", _dcc("quantity", _temperatures([p.nominal for p in points]))),
            refType="basic_calibrationValue",
        )
        (reference, first, *others), item = view.kind.columns(view.inputs.item), view.inputs.item
        if first.unit is None:
            measured = _temperatures([one.item_celsius for one in shown])
        else:
            slopes = [abs(item.sensor.slope(point.item_celsius)) for point in points]
            sizes = [round_uncertainty(float(one.U) * slope) for one, slope in zip(shown, slopes, strict=True)]
            signals = (one.own.get(first.key, one.item_ohms or Decimal(0)) for one in shown)
            measured = _values(signals, _UNITS[first.unit], _expanded(sizes, factors))
        return _dcc(
            "list",
            _dcc(
                "quantity",
                self.name(lambda: reference.label),
                _temperatures([one.reference_celsius for one in shown]),
                _dcc("measurementMetaData", nominals),
                refType="basic_referenceValue",
            ),
            _dcc("quantity", self.name(lambda: first.label), measured, refType="basic_measuredValue"),
            _dcc(
                "quantity",
                self.name(lambda: _("Deviation") + f" ({view.edition.title})" if item.curve else _("Error")),
                _values((one.error for one in shown), KELVIN, _expanded([one.U for one in shown], factors)),
                _dcc("measurementMetaData", self.conformity(view, points), self.scope(view)),
                refType="basic_measurementError",
            ),
            *(self.further(view, column) for column in others if column.key not in _IN_EVERY_TABLE),
            refType="gp_table1",
        )

    def further(self, view: ResultView, column: Column) -> Element:
        """A list cannot have a hole, so one that some points lack names the temperatures of the others."""
        points = view.result.points
        every = ((p.nominal, p.reported.own.get(column.key, getattr(p.reported, column.key, None))) for p in points)
        if not (given := {nominal: value for nominal, value in every if value is not None}):
            return None
        unit = _UNITS[column.unit] if column.unit is not None else KELVIN if column.is_signed else CELSIUS
        where = _dcc(
            "metaData", _dcc("data", _dcc("quantity", _temperatures(list(given)))), refType="basic_calibrationValue"
        )
        where, name = where if len(given) < len(points) else None, self.name(lambda: column.label)
        if column.key != "error_falling":
            return _dcc("quantity", name, _values(given.values(), unit), _dcc("measurementMetaData", where))
        own = [point for point in points if point.nominal in given]
        expanded = _expanded([point.reported.U for point in own], [point.reported.k for point in own])
        about = _dcc("measurementMetaData", where, self.conformity(view, own, is_falling=True))
        return _dcc("quantity", name, _values(given.values(), unit, expanded), about, refType="basic_measurementError")

    def tables(self, say: Callable[[], str], before: bool = False) -> list[tuple[Element, Element]]:
        """The name and the table of each channel."""
        views = ((name, result_view(self.content.of_channel(name))) for name in self.content.channels or [""])
        chosen = ((name, view.before if before else view) for name, view in views)
        return [
            (self.name(partial(_of_the_channel, say, name)), _dcc("data", self.table(view)))
            for name, view in chosen
            if view
        ]

    def coefficients(self, fit: FitView) -> Element:
        own: Any = fit.coefficients
        quantities = [
            _dcc(
                "quantity",
                _real(
                    round_significant(one["value"], one["digits"]),
                    _UNITS[one["unit"]],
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

    def conditions(self) -> Element:
        room, found = self.content.conditions, []

        def add(say: Callable[[], object], kind: str, *quantities: Element) -> None:
            found.append(_dcc("influenceCondition", self.name(say), _dcc("data", *quantities), refType=kind))

        def span(kind: str, middle: Decimal, swing: Decimal, unit: str) -> list[Element]:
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
        if room.immersion_mm:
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
        for name, data in self.tables(lambda: _("Results as found, before the adjustment"), before=True):
            parts = name, _dcc("status", "beforeAdjustment"), data
            found.append(_dcc("influenceCondition", *parts, refType="basic_adjustment"))
        return _dcc("influenceConditions", *found)

    def methods(self) -> Element:
        c, view = self.content, self.view
        is_resistance = c.inputs.item.sensor.unit is Unit.OHM and c.inputs.item.method is not Method.SETTING

        def method() -> Element:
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
                refType="gp_resistanceThermometer" if is_resistance else "gp_temperatureSensor",
            ),
        )

    def standard(self, one: Standard) -> Element:
        paper = (
            _dcc("referralID", one.certificate_number or str(one.calibrated_on)),
            _dcc("procedure", "analogue"),
            _dcc("value", "analogue"),
        )
        certificate = _dcc("certificate", _plain("referral", f"{one.issuer}, {one.calibrated_on}"), *paper)
        parts = self.name(lambda: Kind(one.kind).label), certificate, *self.identity(one, "calibrationLaboratory")
        return _dcc("measuringEquipment", *parts, refType="basic_normalUsed")

    def document(self) -> Element:
        main = (
            _dcc("result", *parts, refType=f"gp_measuringResult{number}")
            for number, parts in enumerate(self.tables(lambda: _("Results")), 1)
        )
        result = _dcc(
            "measurementResult",
            self.name(lambda: _("Results")),
            self.methods(),
            _dcc("measuringEquipments", *map(self.standard, self.content.standards)),
            self.conditions(),
            _dcc("results", *main, *map(self.coefficients, self.view.fits)),
        )
        return _dcc(
            "digitalCalibrationCertificate",
            self.administration(),
            _dcc("measurementResults", result),
            schemaVersion="3.3.0",
        )


def dcc_xml(content: Content) -> bytes:
    return bytes(etree.tostring(_Writer(content).document(), encoding="UTF-8", xml_declaration=True, pretty_print=True))
