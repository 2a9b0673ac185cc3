import io
import re

from pypdf import PdfReader

from calibration.documents import certificate_html
from calibration.models import Certificate, Procedure
from calibration.services import procedures
from calibration.services.certificates import draft_pdf
from calibration.services.readings import save_readings
from laboratory.models import Laboratory, ScopeEntry
from laboratory.services.laboratory import save_laboratory
from lims.demo import jobs
from lims.demo.people import PASSWORD
from records.services.editing import save_record
from records.services.printing import stored_pdf
from tests.reading import page_text, pdf_pages, pdf_text

# The worked case's expected figures, rounded by hand to the last place of U.
ROW_150 = "150 149.977 158.0961 152.065 +2.088 0.020 ±2.100"
ROW_200 = "200 199.987 176.9174 202.888 +2.900 0.020 ±2.600 < 0.1 Fail"


def text_of(lab, job):
    return pdf_text(stored_pdf(lab.issue(job, pdf=True)))


def ice_point_job(lab, *readings, resolution="0.1", **values):
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution=resolution)
    job = jobs.open_job(lab.cast, lab.equipment, item, {"0": "ICE-01"}, **values)
    return save_readings(lab.technician, job, [{"nominal": "0", "item": list(readings)}])


def test_the_certificate_has_what_iso_17025_asks_for(lab):
    text = text_of(lab, lab.measured_job())
    for clause, wanted in {
        "7.8.2.1 a": "Calibration certificate",
        "7.8.2.1 b": "Example Thermometry Laboratory 1 Example Street",
        "7.8.2.1 c": "Place of calibration The laboratory",
        "7.8.2.1 d": "End of the certificate",
        "7.8.2.1 e": "Example Process Works Ltd 2 Specimen Road 00002 Sampleton works@example.com",
        "7.8.2.1 f": "Procedure PC-01, revision 1",
        "7.8.2.1 g": "Condition on receipt No visible damage",
        "7.8.2.1 h": "Date of receipt 28 August 2026",
        "7.8.2.1 i": "Date of calibration 1 September 2026",
        "7.8.2.1 j": "Date of issue",
        "7.8.2.1 l": "relate only to the item",
        "7.8.2.1 m": ROW_200,
        "7.8.2.1 n": "no deviations from the method",
        "7.8.2.1 o": "Authorised by Demo Signatory",
        "7.8.2.2": "Supplied by the customer",
        "7.8.4.1 a": "coverage factor k = 2",
        "7.8.4.1 b": "Ambient temperature 23.0 °C ± 1.0 °C",
        "7.8.4.1 c": "traceable to the International System of Units",
        "7.8.6.2 a": "Conditional pass 150 °C Fail 200 °C",
        "7.8.6.2 b": "class W 0.6 for platinum resistors",
        "7.8.6.2 c": "Non-binary statement with a guard band w = U",
    }.items():
        assert wanted in text, clause
    assert "DRAFT" not in text
    assert "Demonstration with fictional data" in text
    assert "2027" not in text.replace(str(Certificate.objects.get().issued_on.year), "")  # 7.8.4.3: no due date


def test_page_pdf_and_api_show_the_same_digits(lab):
    certificate = lab.issue(lab.measured_job(), pdf=True)
    client = lab.browser("quality")
    for text in (
        page_text(client.get(certificate.get_absolute_url())),
        page_text(client.get(certificate.job.get_absolute_url())),
        pdf_text(stored_pdf(certificate)),
    ):
        assert ROW_150 in text
        assert "0.01 0.0100 100.1017 0.2602 +0.2502 0.0066" in text
    reported = lab.api("quality").get(f"/api/v1/certificates/{certificate.pk}/").json()["points"][5]["reported"]
    assert list(reported.values()) == ["149.977", "158.0961", "152.065", "2.088", "-2.088", "0.020", "2", "2.100"]


def test_a_certificate_is_in_the_customers_language_whatever_the_operators(lab):
    save_record(lab.admin, lab.cast.organisations["works"], {"language": "es"})
    text = text_of(lab, lab.measured_job())
    assert ROW_150.replace(".", ",") in text
    assert "1 de septiembre de 2026" in text
    assert "Calibración de termómetros por comparación" in text
    assert not re.search(r"\b(the|and|of)\b", text.replace("Head of laboratory", ""))


def test_a_draft_is_watermarked_on_every_page_and_has_no_number(lab):
    pages = pdf_pages(draft_pdf(lab.measured_job()))
    assert all("DRAFT" in page for page in pages)
    assert "C-20" not in " ".join(pages)


def test_nothing_changed_later_reaches_an_issued_certificate(lab):
    certificate = lab.issue(lab.measured_job())
    before = certificate_html(certificate.content)
    save_record(lab.admin, lab.cast.organisations["works"], {"name": "Renamed", "language": "es"})
    save_record(lab.admin, certificate.item, {"serial_number": "Other"})
    save_record(lab.admin, lab.equipment["PRT-01"].calibrations.last(), {"r0": "100.2"}, reason="Trial")
    save_record(lab.admin, ScopeEntry.objects.first(), {"cmc": "0.5"}, reason="Trial")
    save_laboratory(lab.admin, Laboratory.current(), {"name": "Moved", "logo": False})
    assert certificate_html(Certificate.objects.get().content) == before
    assert ROW_200 in page_text(lab.browser("quality").get(certificate.job.get_absolute_url()))


def test_a_direct_reading_thermometer_gets_corrections(lab):
    # u² = 0.1²/12 + 0.002², so U = 0.0579.
    text = text_of(lab, ice_point_job(lab, *["0.3"] * 10))
    assert "0 0.000 0.3 −0.300 0.058" in text
    assert "Correction = reference temperature − indication" in text
    assert "Statement of conformity" not in text
    assert "PRT-01" not in text  # chosen, but not used in an ice point


def test_the_certificate_states_the_coverage_case_that_applied(lab):
    procedure = save_record(
        lab.quality, Procedure(), {"code": "PC-02", "title": "T", "method": "M", "coverage": "auto"}
    )
    procedures.approve(lab.quality, procedure, password=PASSWORD)
    text = text_of(lab, ice_point_job(lab, *["0.3"] * 10, procedure=procedure))
    assert "−0.300 0.048 1.65" in text  # 1.645 × 0.02894
    assert "One rectangular contribution dominates" in text
    assert "k = 2" not in text


def test_results_outside_the_scope_are_flagged_and_keep_their_own_uncertainty(lab):
    save_record(lab.quality, ScopeEntry.objects.get(fixed_point=""), {"upper_celsius": "150"}, reason="Trial")
    text = text_of(lab, lab.measured_job())
    assert "* 200 199.987 176.9174 202.888 +2.900 0.018" in text
    assert text.count("asterisk are not covered by the accreditation") == 2


def test_the_mark_is_left_off_when_nothing_is_accredited(lab):
    def pictures(certificate):
        return len(PdfReader(io.BytesIO(stored_pdf(certificate))).pages[0].images)

    assert pictures(lab.issue(lab.direct_job(), pdf=True)) == 2
    for entry in ScopeEntry.objects.all():
        save_record(lab.quality, entry, {"item_kind": "prt"}, reason="Trial")
    certificate = lab.issue(lab.direct_job(code="DT-2"), pdf=True)
    text = pdf_text(stored_pdf(certificate))
    assert pictures(certificate) == 1
    assert "not covered by an accreditation" in text
    assert "000/LC00.000" not in text


def test_every_page_of_a_long_table_has_its_heading_the_number_and_the_page_count(lab):
    nominals = [f"{n / 2:.1f}" for n in range(1, 121)]
    item = jobs.add_item(lab.cast, "works", "DT", kind="direct_reading", resolution="0.1")
    job = jobs.open_job(lab.cast, lab.equipment, item, dict.fromkeys(nominals, "BATH-01"), reference_2=None)
    ratios = {t: f"{1.00012 + 0.00391 * float(t) - 5.8e-7 * float(t) ** 2:.6f}" for t in nominals}
    series = [{"nominal": t, "item": [t] * 10, "reference_1": [ratios[t]] * 10} for t in nominals]
    certificate = lab.issue(save_readings(lab.technician, job, series), pdf=True)
    pages = pdf_pages(stored_pdf(certificate))
    for number, page in enumerate(pages, 1):
        assert certificate.number in page
        assert f"Page {number} of {len(pages)}" in page
    with_rows = [page for page in pages if re.search(r"\d\.\d [+−]?0\.\d{3} 0\.06", page)]
    assert len(with_rows) >= 3
    assert all("Indication °C Correction °C" in page for page in with_rows)


def test_every_glyph_renders_and_markup_stays_text(lab):
    remarks = "Šťastný Ñ Ω µ Δ ⁻¹ ≤ °C <img src=x> & <b>"
    text = text_of(lab, ice_point_job(lab, *["0.3"] * 10, remarks=remarks))
    assert remarks.replace(" ", "") in text.replace(" ", "")
