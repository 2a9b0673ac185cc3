"""The DCC that goes out."""

import io
from decimal import Decimal
from functools import cache

import pytest
from dcclib.validation import SchematronValidator, SchemaVersion, XsdValidator
from lxml import etree
from pypdf import PdfReader

from calibration.dcc.quantities import NAMESPACES
from calibration.services.dcc_import import proposed
from calibration.services.jobs import save_job
from calibration.services.readings import save_readings
from laboratory.models import ScopeEntry
from lims.demo import jobs
from records.services.editing import save_record
from records.services.files import read_file
from records.services.printing import stored_pdf
from tests.calibration.test_amendments import replaced
from tests.calibration.test_certificates import ice_point_job
from tests.calibration.test_dcc_import import readout


@cache
def validators():
    return XsdValidator.from_version(SchemaVersion.v3_3_0), SchematronValidator.for_dcc()


def valid(certificate):
    """By PTB's schema and by its Schematron rules."""
    root, (schema, rules) = etree.fromstring(read_file(certificate.dcc)), validators()
    assert schema.xsd_schema.validate(root), schema.xsd_schema.error_log
    assert [fault.text for fault in rules.validate_tree(root).failed_assertions] == []
    return lambda path: root.xpath(path + "/text()", namespaces=NAMESPACES)


def adjusted(lab):
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.1")
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01"})
    save_readings(lab.technician, job, [{"nominal": "0", "item": ["0.8"] * 10}])
    job = save_job(lab.technician, job, {"adjustment": "Offset"})
    return lab.issue(save_readings(lab.technician, job, [{"nominal": "0", "item": ["0.1"] * 10}]))


def partly_in_scope(lab):
    save_record(lab.quality, ScopeEntry.objects.get(fixed_point=""), {"upper_celsius": "150"}, reason="Trial")
    special = {"specification": "W0.6", "class_lower": "-50", "class_upper": "150"}
    return lab.issue(lab.measured_job(**special))


def own_equipment(lab):
    return lab.issue(
        jobs.measure(lab.cast, jobs.open_job(lab.cast, lab.equipment, readout(lab), {"50": "BATH-01"}), 0, 0)
    )


def not_accredited(lab):
    for entry in ScopeEntry.objects.all():
        save_record(lab.quality, entry, {"item_kind": "prt"}, reason="Trial")
    return lab.issue(lab.direct_job())


KINDS = {
    "direct reading": lambda lab: lab.issue(lab.direct_job()),
    "its own equipment": own_equipment,
    "coefficients and annexes": lambda lab: lab.issue(lab.measured_job(fits=["cvd"], table_step="1", with_budget=True)),
    "Spanish, on site": lambda lab: lab.issue(lab.direct_job(language="es", place="Nave 2", recalibration_months=12)),
    "both languages": lambda lab: lab.issue(lab.measured_job(language="both")),
    "one point and odd text": lambda lab: lab.issue(
        ice_point_job(lab, "0.3", departures="<b>", remarks="<a> & \x0b ]]>")
    ),
    "adjusted": adjusted,
    "partly in scope": partly_in_scope,
    "not accredited": not_accredited,
    "replacement": lambda lab: replaced(lab)[1],
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_certificate_has_a_valid_dcc(lab, kind):
    certificate = KINDS[kind](lab)
    assert valid(certificate)("//dcc:uniqueIdentifier") == [certificate.number]


def test_the_pdf_is_archival_and_holds_the_worked_cases_figures(lab):
    certificate = lab.issue(lab.measured_job(), pdf=True)
    pdf = PdfReader(io.BytesIO(stored_pdf(certificate)))
    assert pdf.attachments["dcc.xml"] == [read_file(certificate.dcc)]
    assert pdf.root_object["/AF"][0]["/AFRelationship"] == "/Alternative"
    assert (pdf.xmp_metadata.pdfaid_part, pdf.xmp_metadata.pdfaid_conformance) == ("3", "B")

    texts = valid(certificate)

    def last_two(column, tag="si:valueXMLList"):
        return texts(f"//dcc:quantity[@refType='basic_{column}']//{tag}")[0].split()[-2:]

    assert last_two("referenceValue") == ["423.127", "473.137"]  # 149.977 °C and 199.987 °C
    assert last_two("measuredValue") == ["158.0961", "176.9174"]
    assert last_two("measurementError") == ["2.088", "2.900"]
    assert last_two("measurementError", "si:valueExpandedMUXMLList") == ["0.020", "0.020"]
    assert last_two("measurementError", "dcc:conformityXMLList") == ["conditionalPass", "fail"]
    api = lab.api("customer")
    link = api.get(f"/api/v1/certificates/{certificate.pk}/").json()["dcc"]
    assert api.get(link).content == read_file(certificate.dcc)


def test_our_own_pdf_comes_back_with_the_same_figures(lab):
    certificate = lab.issue(ice_point_job(lab, *["0.3"] * 10), pdf=True)
    values, _notes = proposed(readout(lab), stored_pdf(certificate))
    assert values["corrections"] == [{"indication": "0.3", "correction": "-0.300", "U": "0.058", "k": "2"}]
    assert (values["certificate_number"], values["issuer"]) == (certificate.number, "Example Thermometry Laboratory")


def test_our_own_coefficients_come_back_and_give_the_measured_resistance(lab):
    values, _notes = proposed(lab.equipment["PRT-01"], read_file(lab.issue(lab.measured_job(fits=["cvd"])).dcc))
    r0, a, b = (Decimal(values[name]) for name in ("r0", "a", "b"))
    t = Decimal("149.977")
    assert abs(r0 * (1 + a * t + b * t * t) - Decimal("158.0961")) < Decimal("0.001")
    assert values["uncertainties"] == [{"lower": "-25", "upper": "200", "U": "0.020", "k": "2"}]


def test_results_as_left_come_back_and_those_as_found_are_named(lab):
    values, notes = proposed(readout(lab), read_file(adjusted(lab).dcc))
    assert [row["correction"] for row in values["corrections"]] == ["-0.100"]
    assert "largest error was 0.800 K" in " ".join(map(str, notes))
