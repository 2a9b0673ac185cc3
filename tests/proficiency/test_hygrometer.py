"""A round that circulates a hygrometer."""

import re

import pytest
from django.core.exceptions import ValidationError

from instruments.models import Instrument, Kind
from instruments.services.instruments import save_instrument
from lims.demo.running import add_thermometer
from proficiency.documents import document_pdf
from proficiency.models import Round, RoundDocument, Standard
from proficiency.services.standards import save_standard
from tests.proficiency import small
from tests.reading import form_values, page_text, pdf_text, send


def hygrometer(cast, code):
    values = {"kind": Kind.HYGROMETER, "resolution": "0.1", "lower_celsius": "5", "upper_celsius": "95"}
    return save_instrument(cast.people["technician"], Instrument(), {"code": code, **values})


@pytest.fixture
def humid(lab, monkeypatch):
    monkeypatch.setattr(small, "POINTS", ["20", "80"])
    monkeypatch.setattr(small, "add_thermometer", hygrometer)
    return small.Small(lab, air_celsius="23")


def test_its_pages_and_reports_are_in_per_cent(lab, humid):
    humid.published()
    texts = [pdf_text(document_pdf(one.content)) for one in RoundDocument.objects.all()]
    texts += [page_text(lab.browser("coordinator").get(humid.round.url(tab))) for tab in ("standard", "scores")]
    texts.append(page_text(lab.browser("participant").get(humid.a.get_absolute_url())))
    for text in texts:
        assert "%rh" in text and set(re.findall(r"(\S*)\s?°C", text)) <= {"23", "1"}
        assert not re.search(r"thermometer|ice point|ice bath|applied temperature", text, re.IGNORECASE)
    assert "Satisfactory results: 2 of 2" in texts[-1]


def test_a_thermometer_cannot_travel_in_it(lab, humid):
    with pytest.raises(ValidationError, match="Choose a hygrometer"):
        save_standard(
            lab.coordinator, Standard(), {"round": humid.round, "instrument": add_thermometer(lab.cast, "T-1")}
        )


def test_it_is_offered_once_the_laboratory_has_a_hygrometer(lab):
    client = lab.browser("coordinator")
    assert "air_celsius" not in form_values(client.get("/rounds/new/"))
    assert "with a hygrometer" not in page_text(client.get("/rounds/"))
    hygrometer(lab.cast, "H-1")
    assert "with a hygrometer" in page_text(client.get("/rounds/"))
    send(client, "/rounds/new/?humidity", title="RH", starts_on="2030-01-01", points__nominal=["20", "80"])
    round = Round.objects.get()
    assert (round.air_celsius, round.stability_limit, round.plan) == ("23", "0.5", [])
