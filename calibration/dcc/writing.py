"""A certificate's frozen content as a DCC, with the digits that the PDF prints."""

from collections.abc import Callable
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _
from lxml import etree

from calibration.content import Content, Party, Standard, Thing
from calibration.dcc import KELVIN
from calibration.dcc.elements import CONFORMITY, ZERO, dcc, plain, real
from calibration.dcc.quantities import Element
from calibration.dcc.results import ResultsWriter
from calibration.presentation.remarks import item_facts, kinds_remarks
from calibration.presentation.stated import deviation_texts
from calibration.presentation.wording import statements
from instruments.kinds import kind_of
from instruments.models import Kind
from metrology.sensors.sensor import Method
from metrology.signals import Unit


def _contact(tag: str, party: Party, *location: Element) -> Element:
    address = plain("further", "\n".join(filter(None, [party.address, party.contact])))
    return dcc(
        tag,
        plain("name", party.name),
        dcc("eMail", party.email),
        dcc("phone", party.phone),
        dcc("location", *location, address),
    )


def _where(content: Content) -> str:
    is_at_the_customers = content.place and kind_of(content.inputs.item).is_usually_on_site
    return "customer" if is_at_the_customers else "other" if content.place else "laboratory"


class _Writer(ResultsWriter):
    def statement(self, name: str) -> Element:
        return self.words("declaration", lambda: statements(self.content, translation.get_language() or "")[name])

    def identification(self, issuer: str, value: str, say: Callable[[], object]) -> Element:
        return (
            dcc("identification", dcc("issuer", issuer), dcc("value", value), self.name(say)) if value.strip() else None
        )

    def identity(self, thing: Thing, issuer: str) -> list[Element]:
        return [
            dcc("manufacturer", plain("name", thing.manufacturer)),
            dcc("model", thing.model),
            dcc(
                "identifications",
                self.identification("manufacturer", thing.serial_number, lambda: _("Serial number")),
                self.identification(issuer, thing.code, lambda: _("Identification")),
            ),
        ]

    def core(self) -> Element:
        c, replaced = self.content, self.content.replaces
        return dcc(
            "coreData",
            dcc("countryCodeISO3166_1", c.laboratory.country_code),
            *(dcc("usedLangCodeISO639_1", language) for language in c.languages),
            dcc("mandatoryLangCodeISO639_1", c.language),
            dcc("uniqueIdentifier", self.approval.number),
            dcc(
                "identifications",
                self.identification("calibrationLaboratory", c.job_number, lambda: _("Job")),
                self.identification("customer", c.customer_reference, lambda: _("Customer's reference")),
            ),
            dcc("receiptDate", str(c.received_on)),
            dcc("beginPerformanceDate", str(c.performed_on)),
            dcc("endPerformanceDate", str(c.finished_on)),
            dcc("performanceLocation", _where(c)),
            dcc("issueDate", str(self.approval.issued_on)),
            dcc(
                "reportAmendedSubstituted",
                dcc("typeOfChange", "substituted"),
                dcc("replacedUniqueIdentifier", replaced.number),
            )
            if replaced
            else None,
        )

    def remark(self, say: Callable[[], object], text: str) -> Element:
        return dcc("statement", self.name(say), plain("declaration", text)) if text.strip() else None

    def deviation(self, number: int) -> Element:
        declaration = self.words("declaration", lambda: deviation_texts(self.content)[number])
        return dcc("statement", self.name(lambda: _("Deviations from the method")), declaration)

    def said_of_the_kind(self) -> list[str]:
        """In the active language. The two first kinds have nothing to add to their tables."""
        content, scale = self.content, self.content.inputs.scale
        found = (
            [f"{what}: {value}" for what, value in item_facts(content)]
            if content.inputs.item.kind or content.channels
            else []
        )
        found += (
            [*(part.legend for part in self.view.parts), *kinds_remarks(content)] if content.inputs.item.kind else []
        )
        for table in self.view.further_tables:
            rows = ("; ".join(cells) for cells in (table.headings, *table.rows))
            found.append("\n".join([table.title, *rows, *table.notes]))
        if not scale.is_own:
            text = _("The PDF gives the results in %(unit)s, and any verdicts follow from its figures.")
            found.append(text % {"unit": scale.symbol})
        return found

    def of_the_kind(self, number: int) -> Element:
        return dcc("statement", self.words("declaration", lambda: self.said_of_the_kind()[number]))

    def statements(self) -> Element:
        c, view = self.content, self.view
        measurand, reached = (
            c.inputs.measurand,
            [point.reported.reference_celsius for point in c.result.of_its_points().points],
        )
        ends = (("Min", min(reached)), ("Max", max(reached)))
        found = [
            dcc("statement", dcc("norm", "ISO/IEC 17025:2017"), self.statement("general")),
            dcc("statement", self.statement("accredited" if c.is_accredited else "not_accredited")),
            dcc("statement", dcc("traceable", "true"), self.statement("traceability")),
            dcc(
                "statement",
                dcc(
                    "data",
                    *(
                        dcc(
                            "quantity",
                            real(measurand.in_dcc_base(t), measurand.dcc_base_unit),
                            refType=f"basic_validityRange{end}",
                        )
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
                dcc(
                    "statement",
                    self.words("declaration", lambda: _("Demonstration with fictional data. It certifies nothing.")),
                )
            )
        if c.result.verdict:
            rule = self.words("declaration", lambda: f"{view.specification_text} {view.rule_text}")
            found.append(
                dcc("statement", rule, dcc("conformity", CONFORMITY[c.result.verdict]), refType="basic_conformity")
            )
        if c.recalibration_on:
            agreed = self.words("declaration", lambda: _("Recalibration date"))
            found.append(
                dcc(
                    "statement",
                    agreed,
                    dcc("date", str(c.recalibration_on)),
                    _contact("respAuthority", c.customer),
                    refType="basic_recalibration",
                )
            )
        return dcc("statements", *found)

    def administration(self) -> Element:
        c = self.content
        signer = [
            dcc("person", plain("name", self.approval.name)),
            dcc("role", self.approval.job_title),
            dcc("mainSigner", "true"),
        ]
        return dcc(
            "administrativeData",
            dcc(
                "dccSoftware",
                dcc("software", plain("name", "Kelvin LIMS"), dcc("release", f"v{c.software_version}")),
            ),
            self.core(),
            dcc(
                "items",
                dcc(
                    "item",
                    self.name(lambda: Kind(c.item.kind).label),
                    plain("description", c.item.description),
                    *self.identity(c.item, "customer"),
                ),
            ),
            dcc(
                "calibrationLaboratory",
                dcc("calibrationLaboratoryCode", c.laboratory.accreditation_number if c.is_accredited else ""),
                _contact("contact", c.laboratory, dcc("countryCode", c.laboratory.country_code)),
            ),
            dcc(
                "respPersons",
                dcc("respPerson", *signer),
                dcc("respPerson", dcc("person", plain("name", c.operator))),
            ),
            _contact("customer", c.customer),
            self.statements(),
        )

    def conditions(self) -> Element:
        room, found = self.content.conditions, []

        def add(say: Callable[[], object], kind: str, *quantities: Element) -> None:
            found.append(dcc("influenceCondition", self.name(say), dcc("data", *quantities), refType=kind))

        def span(kind: str, middle: Decimal, swing: Decimal, unit: str) -> list[Element]:
            ends = (("Min", middle - swing), ("Max", middle + swing))
            return [dcc("quantity", real(value, unit), refType=kind + end) for end, value in ends]

        add(
            lambda: _("Ambient temperature"),
            "basic_temperature",
            *span(
                "basic_temperature", Decimal(room.ambient_celsius) + ZERO, Decimal(room.ambient_variation or 0), KELVIN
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
                dcc("quantity", real(Decimal(room.immersion_mm).scaleb(-3), r"\metre")),
            )
        if room.current_mA:
            add(
                lambda: _("Measuring current"),
                "gp_current",
                dcc("quantity", real(Decimal(room.current_mA).scaleb(-3), r"\ampere")),
            )
        for name, data in self.tables(lambda: _("Results as found, before the adjustment"), before=True):
            parts = name, dcc("status", "beforeAdjustment"), data
            found.append(dcc("influenceCondition", *parts, refType="basic_adjustment"))
        return dcc("influenceConditions", *found)

    def methods(self) -> Element:
        c, view = self.content, self.view
        is_resistance = c.inputs.item.sensor.unit is Unit.OHM and c.inputs.item.method is not Method.SETTING

        def method() -> Element:
            return c.method_in(translation.get_language() or "")

        def uncertainty() -> str:
            return " ".join([*view.coverage_texts, statements(c, translation.get_language() or "")["uncertainty"]])

        return dcc(
            "usedMethods",
            dcc(
                "usedMethod",
                self.name(lambda: _("Uncertainty")),
                self.words("description", uncertainty),
                dcc("norm", "JCGM 100"),
                refType="basic_uncertainty",
            ),
            dcc(
                "usedMethod",
                self.name(lambda: method().title or method().code),
                self.words("description", lambda: method().description),
                dcc("reference", f"{c.method.code} rev. {c.method.revision}"),
                refType="gp_resistanceThermometer" if is_resistance else c.inputs.measurand.dcc_method,
            ),
        )

    def standard(self, one: Standard) -> Element:
        paper = (
            dcc("referralID", one.certificate_number or str(one.calibrated_on)),
            dcc("procedure", "analogue"),
            dcc("value", "analogue"),
        )
        certificate = dcc("certificate", plain("referral", f"{one.issuer}, {one.calibrated_on}"), *paper)
        parts = self.name(lambda: Kind(one.kind).label), certificate, *self.identity(one, "calibrationLaboratory")
        return dcc("measuringEquipment", *parts, refType="basic_normalUsed")

    def document(self) -> Element:
        main = (
            dcc("result", *parts, refType=f"gp_measuringResult{number}")
            for number, parts in enumerate(self.tables(lambda: _("Results")), 1)
        )
        result = dcc(
            "measurementResult",
            self.name(lambda: _("Results")),
            self.methods(),
            dcc("measuringEquipments", *map(self.standard, self.content.standards)),
            self.conditions(),
            dcc("results", *main, *map(self.coefficients, self.view.fits)),
        )
        return dcc(
            "digitalCalibrationCertificate",
            self.administration(),
            dcc("measurementResults", result),
            schemaVersion="3.3.0",
        )


def dcc_xml(content: Content) -> bytes:
    return bytes(etree.tostring(_Writer(content).document(), encoding="UTF-8", xml_declaration=True, pretty_print=True))
