"""Each registered kind through the whole product. A new kind fails here until it has an example."""

import datetime as dt
from dataclasses import replace
from decimal import Decimal

import pytest

from audits.models import VerticalAudit
from audits.services import vertical
from calibration.documents import certificate_html
from calibration.models import Request
from calibration.services.bench import Bench
from calibration.services.item_history import history_by_channel
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from calibration.services.recomputation import compare
from calibration.services.requests import handling, offers
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.terms import save_request
from complaints.models import Impact, Nonconformity
from complaints.services.cases import save_case
from complaints.services.impact import affected_by, save_impact
from instruments.kinds import ITEM_KINDS
from instruments.models import Kind
from instruments.services.drift import RELATIVE_KINDS
from laboratory.models import today
from lims.demo import humidity, kinds, sources
from tests.calibration.test_dcc import valid
from tests.complaints.stories import inquiry, issue, settle
from tests.reading import page_text

PT100 = kinds.Example(
    "PT-1",
    {"kind": Kind.PRT, "nominal_ohms": "100", "wires": 4},
    {"0": "ICE-01", "50": "BATH-01", "150": "BATH-02"},
    0.03,
    0.0005,
    0.002,
    kinds.EXAMPLES[1].standards,
    {"current_mA": "1.0", "specification": "A", "decision_rule": "simple"},
)
EXAMPLES = [PT100, kinds.WORKED_THERMOCOUPLE, *kinds.EXAMPLES, *sources.EXAMPLES]
EXAMPLES += [humidity.WORKED_HYGROMETER, *humidity.EXAMPLES]
TERMS = ("specification", "specification_name", "tolerance_celsius", "tolerance_rows", "decision_rule", "fits")
TERMS += ("temperature_tolerance",)


def test_every_kind_has_an_example():
    assert {example.item["kind"] for example in EXAMPLES} == set(ITEM_KINDS)


def received(lab, example, item):
    """From the customer's request, with the review's own choice of equipment."""
    terms = {name: example.job[name] for name in TERMS if name in example.job}
    terms = terms if "specification" in terms else terms | SOME_TOLERANCE
    wanted = {"item": item, "points": [{"nominal": t} for t in example.points], **terms}
    request = save_request(lab.customer3, Request(), {"items": [wanted]})
    (reviewed,) = review_request(request)
    assert not reviewed.gaps
    offers.offer_at(lab.signatory, request, {}, comment="C")
    offers.accept(lab.customer3, request)
    (job,) = handling.receive(lab.technician, request, [handling.Receipt(request.items.get(), "sound")])
    return job, reviewed


SOME_TOLERANCE = {
    "specification": "custom",
    "specification_name": "Data sheet",
    "tolerance_celsius": "1",
    "decision_rule": "simple",
}


def a_slip_is_queried(lab, job):
    stored = job.series.exclude(step__in=["zero-initial", "water", "self-heating"]).last()
    given = {"step": stored.step, "nominal": stored.nominal, "details": stored.details}
    given |= {name: getattr(stored, name) for name in stored.COLUMNS}
    given["channels"] = {one.name: stored.channels[str(one.pk)] for one in job.item_channels()[1:]}
    given["channels"] |= {one.name: stored.channels[f"p{one.number}"] for one in job.listed_positions()[1:]}
    sensor, reading = Bench(job).inputs.item.sensor, Decimal(stored.item[3])
    kelvin = (
        1
        if sensor.is_displayed
        else float(reading) / sensor.signal(float(stored.nominal)) * sensor.slope(float(stored.nominal))
    )
    slipped = [
        *stored.item[:3],
        str((reading + Decimal(4 * kelvin * sensor.measurand.coarseness**2)).quantize(reading)),
        *stored.item[4:],
    ]
    save_readings(lab.technician, job, [given | {"item": slipped}], reason="Trial")
    found = [str(query.message) for query in QUERIES.of(job) if query.check == "outlier"]
    save_readings(lab.technician, job, [given], reason="Back")
    return len(found) == 1 and "row 4" in found[0]


def impact_on(lab, certificate):
    """Of an error in one of its standards: 0.3 K, or 500 ppm."""
    uses = certificate.standards  # a bridge's error cancels in an SPRT's ratios
    standard = (uses.last() if certificate.item.kind == Kind.SPRT else uses.first()).calibration.instrument
    case = save_case(lab.quality, Nonconformity(), {"title": "T", "description": "D", "instrument": standard})
    error = {"relative": "0.0005"} if standard.kind in RELATIVE_KINDS else {"errors_found": [{"error": "0.3"}]}
    period = {"since": today() - dt.timedelta(1), "until": today(), "course": "step"}
    impact = save_impact(lab.quality, Impact(), {"nonconformity": case, "instrument": standard, **period, **error})
    return next(one for one in affected_by(impact) if one.certificate == certificate.pk)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.code)
def test_from_the_request_to_the_audit(lab, example):
    item = kinds.add_item(lab.cast, example, "services")
    job, reviewed = received(lab, example, item)
    assert job.procedure.covers(item.kind)
    assert all(point.cmc and point.cmc <= point.expected_U for point in reviewed.points)
    set_up = dict.fromkeys(job.EQUIPMENT_KINDS) | {"item_unit": "", "reference_unit": "ratio"} | kinds.set_up(example)
    job = kinds.measure(lab.cast, example, save_job(lab.technician, job, set_up))
    settle()
    assert [str(query.message) for query in QUERIES.of(job)] == []
    assert a_slip_is_queried(lab, job)

    certificate = issue(lab, job)
    content = certificate.content
    assert content.is_accredited and content.result.verdict == "pass"
    for number, result in enumerate(content.result.by_channel()):
        if result.points[0].measurand is not item.measurand:
            assert [point.error for point in result.points] == pytest.approx(
                [example.offset] * len(result.points), abs=0.06
            )
            continue
        for point, offered in zip(result.points, reviewed.points, strict=True):
            planted = example.offset + example.slope * float(point.nominal) + number * kinds.CHANNEL_STEP_K
            assert point.error == pytest.approx(planted, abs=float(point.reported.U) / 3)
            assert offered.cmc <= point.reported.U <= offered.offered.offered_U
    count, differing = compare(content)
    assert count > 30 and not differing
    assert valid(certificate)("//dcc:uniqueIdentifier") == [certificate.number]
    english, spanish = (certificate_html(replace(content, language=language)) for language in ("en", "es"))
    assert str(item.item_kind.label) in english and "Certificado de calibración" in spanish
    assert len(history_by_channel(item)) == max(len(content.channels), 1)

    shown = page_text(lab.browser("customer3").get(certificate.get_absolute_url()))
    assert f"{content.result.points[-1].printed.U:f}" in shown
    answer = lab.api("customer3").get(f"/api/v1/certificates/{certificate.pk}/").json()
    assert [point["reported"]["error"] for point in answer["points"]] == [
        f"{p.reported.error:f}" for p in content.result.points
    ]
    for url in (item.get_absolute_url(), job.get_absolute_url(), job.url("history"), item.url("history")):
        assert lab.browser("technician", "es").get(url).status_code == 200

    audit = vertical.save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": certificate})
    assert [
        str(one.text) for step in audit.content.stations for one in step.evidence if one.standing == "finding"
    ] == []

    first = content.result.points[0]
    theirs = [{"nominal": f"{first.nominal:f}", "error": f"{first.reported.error:f}", "U": f"{first.reported.U:f}"}]
    found = inquiry(lab, certificate, own_results=theirs, channel=first.channel)
    assert [cause.key for cause in found.causes] == [] and found.witnesses[0].gaps

    moved = impact_on(lab, certificate)
    assert not moved.problems and max(abs(move.shift) for move in moved.moves) > 0.005


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.code)
def test_a_program_opens_a_job_like_another_and_sends_its_readings(lab, example):
    item = kinds.add_item(lab.cast, example)
    first = kinds.measure(lab.cast, example, kinds.open_job(lab.cast, example, item))
    settle()
    api = lab.api("technician")
    second = api.post("/api/v1/jobs/", api.get(f"/api/v1/jobs/{first.pk}/").json()).json()
    assert "url" in second, second
    readings = api.get(f"/api/v1/jobs/{first.pk}/readings/").json()["series"]
    sent = api.post(f"{second['url']}readings/", {"series": readings})
    assert sent.status_code == 200, sent.json()
    settle()
    one, other = (api.get(f"/api/v1/jobs/{pk}/result/").json()["result"] for pk in (first.pk, second["id"]))
    assert one["points"] == other["points"] and one["points"][0]["quantity"] == item.measurand.name
