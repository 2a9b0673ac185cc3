"""What the laboratory's settings and the customer's wishes change on a certificate."""

import pytest
from django.core.exceptions import ValidationError

from calibration.documents import certificate_html
from laboratory.models import Laboratory, today
from laboratory.services.laboratory import save_laboratory
from records.services.printing import stored_pdf
from tests.calibration.test_certificates import ROW_150, text_of
from tests.reading import form_values, pdf_pages, pdf_text


def change_settings(lab, **values):
    return save_laboratory(lab.admin, Laboratory.current(), values)


def test_numbers_follow_the_pattern_and_never_repeat(lab):
    numbers = []
    for at, pattern in enumerate(["T/{yy}/{number:3}", "T/{yy}/{number:3}", f"T/{today():%y}/{{number:3}}"]):
        change_settings(lab, number_pattern=pattern)
        certificate = lab.issue(lab.direct_job(code=f"DT-{at}"))
        numbers.append(certificate.number)
    assert numbers == [f"T/{today():%y}/00{count}" for count in (1, 2, 3)]
    assert "/" not in lab.browser("customer").get(certificate.url("dcc"))["Content-Disposition"]
    with pytest.raises(ValidationError, match="once"):
        change_settings(lab, number_pattern="T-{year}")


def test_a_suspension_takes_the_mark_and_the_claim_away(lab):
    change_settings(lab, suspended_from=today())
    html = certificate_html(lab.issue(lab.direct_job()).content)
    assert 'class="mark"' not in html
    assert "000/LC00.000" not in html
    assert "not covered by an accreditation" in html


def test_a_bilingual_certificate_has_each_figure_once_and_a_cover_of_one_page(lab, settings):
    settings.LIMS_URL = "https://lims.example.org"
    change_settings(lab, wording=[{"statement": "general", "en": "Our own words.", "es": "Palabras propias."}])
    pages = pdf_pages(stored_pdf(lab.issue(lab.measured_job(language="both"), pdf=True)))
    for wanted in (
        "Calibration certificate Certificado de calibración",
        "Our own words.",
        "Palabras propias.",
        "/verify/",
    ):
        assert wanted in pages[0]
    assert "relate only to the item" not in pages[0]
    assert " ".join(pages).count(ROW_150) == 1


def test_the_budget_and_a_recalibration_date_are_printed_when_agreed(lab):
    text = text_of(lab, lab.measured_job(with_budget=True, recalibration_months=6))
    assert "Recalibration date 1 March 2027 (as agreed with the customer)" in text
    assert text.count("Medium's uniformity 0.0100 K Rectangular √3 −1.00 5.774") >= 4  # 0.01/√3


def test_the_preview_shows_the_form_as_it_stands_and_saves_nothing(lab):
    client, laboratory = lab.browser("admin"), Laboratory.current()
    typed = form_values(client.get(laboratory.url("edit"))) | {"name": "New Name", "number_pattern": "N{number:2}"}
    text = pdf_text(client.post(laboratory.url("preview"), typed).content)
    for wanted in ("New Name", "N00", "DRAFT", "asterisk"):
        assert wanted in text
    assert Laboratory.current().version == laboratory.version


def test_labels_say_what_the_thing_is_and_how_it_stands(lab):
    client, certificate = lab.browser("technician"), lab.issue(lab.measured_job())
    (equipment,) = pdf_pages(client.get(lab.equipment["PRT-01"].url("label")).content)
    assert "PRT-01" in equipment
    assert "Due: " in equipment
    (item,) = pdf_pages(client.get(certificate.url("label")).content)
    assert f"{certificate} Calibrated: 1 Sep 2026" in item
    assert "Due" not in item
