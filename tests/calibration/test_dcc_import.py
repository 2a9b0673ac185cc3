"""DCCs that come in. The figures are those of PTB's good-practice examples for temperature."""

import datetime as dt

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.dcc.reading import read_dcc
from calibration.services.dcc_import import proposed
from instruments.models import Instrument
from instruments.services.instruments import save_instrument
from metrology.messages import InputError
from records.models import Attachment
from tests.reading import page_text, send
from ui.pdf import render_pdf

OHM = r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}"
REFERENCES = "306.248 373.121 448.253 523.319 593.154"
INDICATIONS = "306.32 373.21 448.36 523.31 593.07"
ERRORS = "0.072 0.089 0.107 -0.009 -0.084"
CORRECTIONS = ["-0.072", "-0.089", "-0.107", "0.009", "0.084"]
OLD_U = (
    "<si:expandedUncXMLList><si:uncertaintyXMLList>{}</si:uncertaintyXMLList>"
    "<si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList>"
)


def column(kind, values, unit=r"\kelvin", U=""):
    return (
        f'<quantity refType="temperature_ITS-90 basic_{kind}"><si:realListXMLList>'
        f"<si:valueXMLList>{values}</si:valueXMLList><si:unitXMLList>{unit}</si:unitXMLList>"
        f"{U and OLD_U.format(U)}</si:realListXMLList></quantity>"
    )


def table(indications=INDICATIONS, errors=ERRORS):
    columns = column("referenceValue", REFERENCES), column("measuredValue", indications)
    return f"<data><list>{''.join(columns)}{column('measurementError', errors, U='0.061')}</list></data>"


def dcc(*results, conditions=""):
    return f"""<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si"
      schemaVersion="3.1.1"><administrativeData>
      <coreData><uniqueIdentifier>X-17</uniqueIdentifier><endPerformanceDate>2026-03-04</endPerformanceDate></coreData>
      <items><item><identifications><identification><value>RD-1</value></identification></identifications></item></items>
      <calibrationLaboratory><contact><name><content>Fictional Institute</content></name></contact>
      </calibrationLaboratory>
      <statements><statement refType="basic_recalibration"><date>2027-03-04</date></statement></statements>
    </administrativeData><measurementResults><measurementResult>
      <influenceConditions>{conditions}</influenceConditions>
      <results>{"".join(f"<result>{one}</result>" for one in results or [table()])}</results>
    </measurementResult></measurementResults></digitalCalibrationCertificate>""".encode()


def readout(lab):
    values = {"code": "RD-1", "kind": "direct_reading", "resolution": "0.01"}
    return save_instrument(lab.technician, Instrument(), values)


def test_a_person_confirms_what_was_read_and_the_file_stays_with_the_calibration(lab):
    instrument, client = readout(lab), lab.browser("technician")
    form = send(client, instrument.url("dcc"), file=SimpleUploadedFile("x.xml", dcc())).url
    assert not instrument.calibrations.exists()
    answer = send(client, form, drift_celsius="0.01")
    assert answer.status_code == 302, page_text(answer)
    calibration = instrument.calibrations.get()
    assert [row["correction"] for row in calibration.corrections] == CORRECTIONS
    assert calibration.corrections[0] == {"indication": "33.17", "correction": "-0.072", "U": "0.061", "k": "2"}
    assert (calibration.calibrated_on, calibration.due_on) == (dt.date(2026, 3, 4), dt.date(2027, 3, 4))
    assert (calibration.issuer, calibration.certificate_number) == ("Fictional Institute", "X-17")
    assert Attachment.of(calibration).get().name == "x.xml"


def test_the_apis_proposal_can_be_posted_as_a_calibration(lab):
    instrument, api = readout(lab), lab.api("technician")
    file = {"file": SimpleUploadedFile("x.xml", dcc())}
    read = api.post(f"/api/v1/instruments/{instrument.pk}/dcc/", file, format="multipart").json()
    assert read["notes"] == []
    saved = api.post("/api/v1/calibrations/", read["calibration"] | {"drift_celsius": "0.01"}).json()
    assert [row["correction"] for row in saved["corrections"]] == CORRECTIONS


def test_results_as_found_are_not_taken_for_those_as_left(lab):
    before = table("306.42 373.31 448.46 523.41 593.17", "0.172 0.189 0.207 0.091 0.016")
    condition = f"<influenceCondition><status>beforeAdjustment</status>{before}</influenceCondition>"
    values, notes = proposed(readout(lab), dcc(conditions=condition))
    assert [row["correction"] for row in values["corrections"]] == CORRECTIONS
    assert "largest error was 0.207 K" in str(notes[-1])


def test_a_resistance_thermometer_gets_its_coefficients_and_its_uncertainty_in_kelvin(lab):
    # R0 (1 + A t + B t²) at 0 °C and 60 °C, where the slope is 0.384 Ω/K: 0.0048 Ω is 0.0125 K.
    points = column("referenceValue", "0 60", r"\degreecelsius") + column(
        "measuredValue", "100.0225 123.2878", OHM, "0.0048"
    )
    coefficients = "".join(
        f"<quantity><si:real><si:label>{name}</si:label><si:value>{value}</si:value><si:unit>{unit}</si:unit>"
        "</si:real></quantity>"
        for name, value, unit in (
            ("R0", "100.0225", OHM),
            ("A", "0.0039155", r"\kelvin\tothe{-1}"),
            ("B", "-6.469E-07", r"\kelvin\tothe{-2}"),
            ("Insulation", "5", OHM),
        )
    )
    results = (f"<data><list>{one}</list></data>" for one in (points, coefficients))
    values, notes = proposed(lab.equipment["PRT-01"], dcc(*results))
    assert [float(values[name]) for name in ("r0", "a", "b")] == [100.0225, 0.0039155, -6.469e-7]
    assert values["uncertainties"] == [{"lower": "0", "upper": "60", "U": "0.013", "k": "2"}]
    assert "neither this instrument's code nor its serial number" in str(notes[0])
    assert [str(note) for note in notes[1:]] == ["These results are not understood, and are left out: Insulation."]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'<!DOCTYPE a [<!ENTITY e "X-18">]>' + dcc().replace(b"X-17", b"&e;"), "document type declaration"),
        (dcc().replace(rb"\kelvin", rb"\banana", 1), r"“\banana” is not understood"),
        (dcc(table(errors="0.072 0.089")), "not of the same length"),
        (dcc(table(errors=" ".join(CORRECTIONS))), "Ask the issuer which is right"),
        (dcc().replace(b">0.061<", b">0.061 0.05<"), "5 values, but 2"),
        (dcc().replace(OLD_U.format("0.061").encode(), b""), "no result with an uncertainty"),
        (dcc().replace(b"306.32", b"306,32"), "“306,32” is not a number"),
        (dcc(table(), table()), "several tables"),
        (dcc()[:900], "nor sound XML"),
        (b"<a/>", "no digital calibration certificate"),
        (b"%PDF-1.7 and no more", "cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_understood_is_named(content, cause):
    with pytest.raises(InputError) as refusal:
        read_dcc(content)
    assert cause in str(refusal.value)


def test_a_pdf_without_a_dcc_is_refused_beside_its_field(lab):
    instrument, file = readout(lab), SimpleUploadedFile("x.pdf", render_pdf("<p>Paper</p>"))
    assert "no DCC inside it" in page_text(send(lab.browser("technician"), instrument.url("dcc"), file=file))
    assert not Attachment.of(instrument).exists()
