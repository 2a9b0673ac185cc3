"""The statements around the results, and the slips in a kind's own conditions."""

from dataclasses import replace
from decimal import Decimal

import pytest

from calibration.documents import certificate_html
from calibration.models import Request
from calibration.presentation.stated import result_view
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.terms import save_request
from complaints.models import Impact, Nonconformity
from complaints.services.cases import save_case
from complaints.services.impact import affected_by, save_impact
from laboratory.models import today
from lims.demo import kinds
from metrology.sensors.glass import Glass
from metrology.sensors.sprt import Sprt
from records.services.editing import save_record
from tests.calibration.test_dcc import valid
from tests.complaints.stories import issue, settle
from tests.kinds.test_thermocouples import CASE, opened
from tests.reading import one_line

NTC, GLASS, SPRT, TRANSMITTER, INDICATOR, SIMULATOR, LOGGER = kinds.EXAMPLES


def measured(lab, example, **values):
    job = kinds.measure(lab.cast, example, opened(lab, example, **values))
    settle()
    return job


def said(job):
    return [str(query.message) for query in QUERIES.of(job)]


def test_each_emf_is_printed_with_the_junction_that_it_is_for(lab):
    example = replace(INDICATOR, series={"200": {"junction_celsius": "0"}, "600": {"junction_celsius": "28"}})
    certificate = issue(lab, measured(lab, example))
    own = [point.printed.own for point in certificate.content.result.points]
    assert [str(one["junction"]) for one in own] == ["23.1", "0.0", "28.0", "23.1"]
    assert own[1]["applied"] == 8138  # type K at 200 °C (NIST)
    assert "junction at 23" not in certificate_html(certificate.content)
    offered = lab.browser("technician").get(f"/jobs/new/?item={certificate.item_id}").context["form"]
    assert not offered["junction_celsius"].value() and offered["compensation"].value() == "on"


def test_a_tolerance_in_per_cent_stays_in_the_unit_of_its_reading(lab):
    save_record(lab.quality, lab.cast.organisations["works"], {"temperature_unit": "fahrenheit"})
    text = result_view(issue(lab, measured(lab, INDICATOR)).content).specification_text.replace("\xa0", " ")
    assert "±1.8 °F, up to 32 °F; ±(0.7 °C + 0.05 % of the reading in °C), from 32 °F up" in text


def test_a_signal_has_the_same_digits_in_every_scale(lab):
    save_record(lab.quality, lab.cast.organisations["works"], {"temperature_unit": "fahrenheit"})
    for point in issue(lab, measured(lab, CASE)).content.result.points:
        assert [point.printed.own[key] for key in ("emf", "emf_U")] == [
            point.reported.own[key] for key in ("emf", "emf_U")
        ]


@pytest.mark.parametrize("example", [CASE, SPRT], ids=["thermocouple", "SPRT"])
def test_a_curve_is_never_better_than_its_points(lab, example):
    view = result_view(issue(lab, measured(lab, example)).content)
    for (_t, _residual, along), point in zip(view.fits[0].rows, view.result.points, strict=True):
        assert along >= point.reported.U


def test_each_way_of_a_transmitter_has_its_own_verdict_in_the_dcc(lab):
    details = {"input": "Pt100", "output": "4-20mA", "span_lower": "-50", "span_upper": "150"}
    item, points = {"kind": "transmitter", "details": details}, dict.fromkeys(("100", "150"), "CAL-01")
    job = opened(lab, replace(TRANSMITTER, item=item, points=points, standards={"readout": "DVM-01"}))
    own = (("point", "100", "16.0040"), ("hysteresis", "100", "16.0400"), ("point", "150", "20.0000"))
    job = save_readings(lab.technician, job, [{"step": step, "nominal": t, "item": [mA] * 10} for step, t, mA in own])
    found = valid(issue(lab, job, waved_through=True))
    assert found("//dcc:conformityXMLList") == ["pass pass", "fail"] and found("//dcc:conformity") == ["fail"]


def test_an_error_in_degrees_of_the_items_readout_is_not_called_harmless(lab):
    certificate = issue(lab, measured(lab, SIMULATOR))
    meter = certificate.standards.get().calibration.instrument
    case = save_case(lab.quality, Nonconformity(), {"title": "T", "description": "D", "instrument": meter})
    values = {
        "since": today(),
        "until": today(),
        "course": "step",
        "errors_found": [{"error": "0.5"}],
        "error_U": "0.1",
    }
    (one,) = affected_by(save_impact(lab.quality, Impact(), {"nonconformity": case, "instrument": meter, **values}))
    assert "needed as a relative one" in str(one.problems[0])


@pytest.mark.parametrize(
    ("sensor", "celsius", "words"),
    [
        (Sprt(25.5, 0.0002, 0.00002), 420, None),
        (Sprt(25.5, -0.002, 0.00002), 420, "lower at the higher current"),
        (Sprt(25.5, 0.01, 0.00002), 420, "self-heating of 11"),  # it has some 0.089 Ω/K there
        (Glass(0.1, 0.00016, emergent_degrees=60, stem_celsius=35), 90, None),
        (Glass(0.1, 0.00016, emergent_degrees=20, stem_celsius=18), -30, None),
        (Glass(0.1, 0.00016, emergent_degrees=20, stem_celsius=25), 0, None),
        (Glass(0.1, 0.00016, emergent_degrees=250, stem_celsius=30), 50, "not in millimetres"),
        (Glass(0.1, 0.00016, emergent_degrees=30, stem_celsius=77), 90, "Is it in °F?"),
        (Glass(0.1, 0.00016, True, 30), 90, "was not measured"),
    ],
)
def test_unlikely_conditions_of_a_series(sensor, celsius, words):
    found = sensor.oddity(celsius)
    assert words in str(found) if words else found is None


def test_a_thermistors_current_a_gap_in_the_tolerance_and_a_stem_are_queried(lab):
    assert said(measured(lab, NTC, current_mA="1")) == ["A current of 1 mA is unusual for this thermometer."]
    rows = [{"upper": "0", "constant": "1"}, {"lower": "300", "constant": "2"}]
    job = measured(lab, INDICATOR, tolerance_rows=rows)
    assert said(job) == ["No row of the tolerance holds at 200 °C, so it gets no verdict."]
    assert "as no tolerance is given" in one_line(certificate_html(issue(lab, job, waved_through=True).content))
    (text,) = said(measured(lab, replace(GLASS, series={"90": {"emergent_degrees": "54", "stem_celsius": "77"}})))
    assert text.startswith("At 90 °C: An emergent column at 77")


def test_contract_review_takes_the_narrowest_channel_and_knows_a_span(lab):
    def review(example, nominal, rows):
        wanted = {"item": kinds.add_item(lab.cast, example, "services"), "points": [{"nominal": nominal}]}
        terms = {name: example.job[name] for name in ("specification", "specification_name", "decision_rule")}
        items = [wanted | terms | {"tolerance_rows": rows}]
        return review_request(save_request(lab.customer3, Request(), {"items": items}))[0]

    found = review(LOGGER, "5", [{"constant": "0.1"}, {"constant": "0.01", "channel": "CH2"}])
    assert found.points[0].tolerance == Decimal("0.01") and "no result can pass" in str(found.flags[0])
    assert str(review(TRANSMITTER, "250", [{"constant": "1"}]).gaps[0]) == "The item is not made for 250 °C."
