from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from calibration.documents import certificate_html
from calibration.models import Job, Request, Run
from calibration.presentation.stated import result_view
from calibration.services.amendments import amend, changes_so_far
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.importing import import_readings
from calibration.services.importing.columns import template_rows
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings, slots
from calibration.services.requests.contract_review import review_request
from calibration.services.requests.terms import save_request
from complaints.services.intake import save_complaint
from complaints.services.investigation import is_outdated, latest_investigation
from instruments.services.instruments import save_instrument
from lims.demo import cases, jobs, kinds
from lims.schema import migrate
from records.changes import change
from records.fields import celsius_field
from records.services.editing import save_record
from tests.complaints.stories import complain, issue, settle
from tests.kinds.test_thermocouples import opened
from tests.reading import one_line, page_text, send

NTC, GLASS, SPRT, TRANSMITTER, INDICATOR, SIMULATOR, LOGGER = kinds.EXAMPLES
ICE = {"0": "ICE-01"}


def result_of(job):
    settle()
    now = standing(Bench(Job.objects.get(pk=job.pk)))
    assert now.result, now.obstacles
    return now.result


def three_channels(lab, **values):
    channels = [{"name": "A"}, {"name": "B", "serial_number": "P-2"}, {"name": "C", "resolution": "0.1"}]
    example = replace(LOGGER, item=LOGGER.item | {"channels": channels}, points=ICE)
    item = kinds.add_item(lab.cast, example, "services")
    return kinds.open_job(lab.cast, example, item, **values)


TABLE = ("nominal,C,P-2,A\n" + "0,0.3,-0.11,0.02\n0,0.3,-0.13,0.04\n" * 5).encode()


def test_one_table_fills_every_channel_and_each_has_its_own_tolerance(lab):
    rows = [{"constant": "0.2"}, {"constant": "0.5", "channel": "C"}, {"constant": "0.1", "channel": "B"}]
    job = import_readings(lab.technician, three_channels(lab, tolerance_rows=rows), "a.csv", TABLE)
    found = [(p.channel, round(p.error, 6), p.tolerance, p.verdict) for p in result_of(job).points]
    assert found == [("A", 0.03, 0.2, "pass"), ("B", -0.12, 0.1, "fail"), ("C", 0.3, 0.5, "pass")]
    text = one_line(certificate_html(issue(lab, job, waved_through=True).content))
    assert "A: ±0.2 °C. B: ±0.1 °C. C: ±0.5 °C." in text and "A, B (P-2), C (0.1 °C)" in text


def test_a_missing_channel_is_named_and_can_be_left_out(lab):
    job, table = three_channels(lab), TABLE.replace(b"P-2", b"X")
    with pytest.raises(ValidationError, match="No column was recognised for: B"):
        import_readings(lab.technician, job, "a.csv", table)
    job = save_job(lab.technician, job, {"channels": job.channels[::2]})
    assert [point.channel for point in result_of(import_readings(lab.technician, job, "a.csv", table)).points] == [
        "A",
        "C",
    ]
    with pytest.raises(ValidationError, match="first channel has readings"):
        save_job(lab.technician, job, {"channels": job.channels[1:]})


def test_readings_stay_with_their_channel_when_the_record_changes(lab):
    job = import_readings(lab.technician, three_channels(lab), "a.csv", TABLE)
    save_instrument(lab.technician, job.item, {"channels": [{"name": "C"}, {"name": "Beta"}, {"name": "A"}]})
    assert {p.channel: round(p.error, 6) for p in result_of(save_job(lab.technician, job, {})).points} == {
        "A": 0.03,
        "Beta": -0.12,
        "C": 0.3,
    }
    save_instrument(lab.technician, job.item, {"channels": [{"name": "C"}, {"name": "A"}]})
    assert "channels have changed" in Bench(Job.objects.get(pk=job.pk)).blockers[0].text


def test_a_slip_is_marked_in_its_own_channel(lab):
    job = import_readings(lab.technician, three_channels(lab), "a.csv", TABLE + b"0,0.3,-1.2,0.03\n")
    (query,) = (one for one in QUERIES.of(job) if one.check == "outlier")
    assert "row 11 of LOG-8 · B reads -1.2" in str(query.message)
    client = lab.browser("technician")
    assert client.get(query.url).content.decode().count('class="queried"') == 1
    assert send(client, query.url).status_code == 302  # saved as it stands, which needs no reason


def test_a_complaint_is_investigated_for_its_channel(lab):
    certificate = issue(lab, import_readings(lab.technician, three_channels(lab), "a.csv", TABLE), waved_through=True)
    theirs = [{"nominal": "0", "error": "-0.12", "U": "0.02"}]
    complaint = cases.take_up(lab.cast, complain(lab, certificate, own_results=theirs))
    found = latest_investigation(complaint).content
    assert (found.channel, found.witnesses, is_outdated(complaint)) == ("C", (), False)
    assert is_outdated(save_complaint(lab.quality, complaint, {"channel": "C"}))
    with pytest.raises(ValidationError, match="channels are: A, B, C"):
        save_complaint(lab.quality, complaint, {"channel": "D"})


@pytest.mark.parametrize(
    ("text", "celsius"), [("212 °F", "100"), ("100F", "37.77778"), ("273,16 K", "0.01"), ("5 °C", "5")]
)
def test_a_temperature_can_be_typed_in_another_unit(text, celsius):
    assert celsius_field("t").parse(text) == celsius


def test_an_item_in_fahrenheit_is_read_judged_and_certified_in_it(lab):
    item = {"kind": "direct_reading", "resolution": "0.1", "details": {"display_unit": "fahrenheit"}}
    tolerance = LOGGER.job | {"tolerance_rows": [{"constant": "0.18 °F", "of_reading": "1"}], "decision_rule": "simple"}
    job = opened(lab, kinds.Example("F", item, ICE, 0, 0, 0, job=tolerance))
    assert str(slots(Bench(job))[0]).startswith("32 °F = 0 °C")
    headings, row, *_rest = template_rows(job)
    assert (headings[1:], row[1]) == (["Nominal temperature (°F)", "F (°F)"], "32")
    table = "nominal (°F),F (°F)\n" + "32,32.4\n" * 10
    certificate = issue(lab, import_readings(lab.technician, job, "a.csv", table.encode()))
    (point,) = certificate.content.result.points
    # 0.18 °F + 1 % of 32 °F. The resolution gives U = 2 × 0.1/√12 = 0.0577 °F, and the ice point 0.0072 °F.
    printed = point.printed
    assert [str(x) for x in (printed.item_celsius, printed.correction, printed.U, printed.tolerance)] == [
        "32.4",
        "-0.400",
        "0.059",
        "0.500",
    ]
    assert point.error == pytest.approx(0.4 / 1.8) and point.verdict == "pass"
    assert result_view(certificate.content).specification_text.endswith("±(0.18\xa0°F + 1 % of the reading in °F).")


def test_celsius_typed_for_an_item_in_fahrenheit_is_noticed(lab):
    item = {"kind": "direct_reading", "resolution": "0.1", "details": {"display_unit": "fahrenheit"}}
    job = save_readings(
        lab.technician, opened(lab, kinds.Example("F", item, ICE, 0, 0, 0)), [{"nominal": "0", "item": ["0.1"] * 10}]
    )
    assert "It would be right in °C." in str(QUERIES.of(job)[0].message)


def test_a_customer_can_have_its_certificates_in_kelvin(lab):
    save_record(lab.quality, lab.cast.organisations["works"], {"temperature_unit": "kelvin"})
    certificate = lab.issue(lab.measured_job())
    assert "423.15 423.127 158.0961 425.215 +2.088 0.020" in page_text(
        lab.browser("customer").get(certificate.get_absolute_url())
    )
    assert certificate.content.result.points[-2].reported.reference_celsius == Decimal("149.977")


def test_a_tolerance_by_range_takes_the_narrower_where_two_meet(lab):
    job = opened(lab, INDICATOR)
    assert [job.tolerance().at(t) for t in (-50, 0, 600)] == pytest.approx([1.0, 0.7, 1.0])
    for rows, said in (
        ([{"constant": "1"}, {"lower": "0", "constant": "2"}], "overlap"),
        ([{"lower": "0"}], "sets no limit"),
        ([{"of_span": "0.1"}], "needs the item's span"),
        ([{"constant": "1", "channel": "A"}], "no channel"),
    ):
        with pytest.raises(ValidationError, match=said):
            save_job(lab.technician, job, {"tolerance_rows": rows})


def test_a_transmitter_without_its_sensor_up_and_down_as_found_and_as_left(lab):
    details = {"input": "Pt100", "output": "4-20mA", "span_lower": "-50", "span_upper": "150"}
    example = replace(
        TRANSMITTER,
        item={"kind": "transmitter", "details": details},
        points=dict.fromkeys(("100", "150"), "CAL-01"),
        standards={"readout": "DVM-01"},
    )
    job = opened(lab, example, adjustment="Zero and span", decision_rule="simple")

    def series(phase, up, down, top):
        own = (("point", "100", up), ("hysteresis", "100", down), ("point", "150", top))
        return [{"phase": phase, "step": step, "nominal": t, "item": [mA] * 10} for step, t, mA in own]

    given = series("as-found", "16.0160", "16.0400", "20.0200") + series("as-left", "16.0008", "16.0040", "20.0000")
    certificate = issue(lab, save_readings(lab.technician, job, given))
    result = certificate.content.result
    found, left = result.before_adjustment.points[0], result.points[0]
    # 0.08 mA a kelvin, and a tolerance of 0.15 K + 0.1 % of 200 K.
    assert (found.reported.error, found.reported.error_falling, found.verdict) == (
        Decimal("0.2"),
        Decimal("0.5"),
        "fail",
    )
    assert (found.reported.own["percent"], found.reported.own["percent_falling"]) == (Decimal("0.1"), Decimal("0.25"))
    assert (left.tolerance, left.verdict) == (pytest.approx(0.35), "pass")
    assert "No sensor was calibrated." in certificate_html(certificate.content)
    assert [one.code for one in certificate.content.standards] == ["DVM-01", "CAL-01"]


def test_an_indicators_compensation_is_asked_for_and_a_change_of_it_is_a_change(lab):
    job = opened(lab, INDICATOR, details={})
    assert "compensation was on or off" in Bench(job).blockers[0].text
    job = save_job(lab.technician, job, {"details": {"compensation": "on", "junction_celsius": "23"}})
    certificate = issue(lab, kinds.measure(lab.cast, INDICATOR, job))
    # Type K gives 24 905.5 µV at 600 °C, and 919.3 µV at 23 °C (NIST).
    assert certificate.content.result.points[2].reported.own["applied"] == pytest.approx(Decimal("23986"), abs=1)
    amend(lab.signatory, certificate, reason="It was off", measure_again=False)
    again = save_job(
        lab.technician, certificate.amendments.get(), {"details": {"compensation": "off", "junction_celsius": ""}}
    )
    settle()
    assert any("was off, and was not calibrated" in one.new for one in changes_so_far(Bench(again)))


def test_an_sprts_ratio_is_at_zero_current_against_the_following_water_point(lab):
    job = opened(lab, replace(SPRT, points={"0.01": "TPW-01", "231.928": "SN-01"}), fits=[], item_unit="ohm")
    ohms = {
        ("zero-initial", "0.01"): "25.544261",
        ("self-heating", "0.01"): "25.544392",
        ("point", "231.928"): "48.345300",
        ("self-heating", "231.928"): "48.345500",
    }
    series = [{"step": step, "nominal": t, "item": [own] * 10} for (step, t), own in ohms.items()]
    job = save_readings(lab.technician, job, series)
    settle()
    assert standing(Bench(job)).obstacles == ["There are no readings at the water point after 231.928 °C."]
    job = save_readings(lab.technician, job, [{"step": "water", "nominal": "231.928", "item": ["25.544281"] * 10}])
    water, tin = result_of(job).points
    assert (water.item_ohms, tin.item_ohms) == pytest.approx((25.544130, 48.345100), abs=1e-7)
    assert float(tin.reported.own["W"]) == pytest.approx(48.345100 / 25.544150, abs=1e-6)
    # 170 mm of tin at 2.2 mK/m, and 25 Pa below the standard pressure at 3.3e-8 K/Pa (ITS-90, table 2).
    assert tin.reference_celsius == pytest.approx(231.928 + 0.000374 - 25 * 3.3e-8, abs=1e-9)
    with pytest.raises(ValidationError, match="BATH-01 cannot hold this item"):
        save_job(lab.technician, job, {"points": [{"nominal": "50", "medium": lab.equipment["BATH-01"]}]})


def test_half_of_a_stem_correction_is_refused(lab):
    series = {"nominal": "0", "item": ["32.05"], "details": {"emergent_degrees": "20"}}
    with pytest.raises(ValidationError, match="both its length and its temperature"):
        save_readings(lab.technician, opened(lab, GLASS), [series])


def test_an_item_that_a_request_names_without_its_details_waits_for_them(lab):
    wanted = {"new_item": {"code": "T", "kind": "thermocouple"}, "points": [{"nominal": "600"}], "specification": "tc2"}
    request = save_request(lab.customer3, Request(), {"items": [wanted | {"decision_rule": "simple"}]})
    assert [str(gap) for gap in review_request(request)[0].gaps] == ["Complete the record of T: thermocouple type."]
    for user in ("customer3", "technician"):
        for record in (request, request.items.get(), request.items.get().item):
            assert lab.browser(user).get(record.get_absolute_url()).status_code == 200
    answer = lab.api("technician").patch(
        f"/api/v1/instruments/{request.items.get().item_id}/", {"details": {"letter": "N"}}
    )
    assert answer.json()["details"] == {"letter": "N"}
    assert review_request(request)[0].points[0].tolerance == Decimal("4.5")


def test_a_run_is_a_record_once_it_has_two_jobs(lab):
    first = lab.direct_job()
    assert not Run.objects.exists()
    second = lab.direct_job(code="DT-2", run=first)
    third = lab.direct_job(code="DT-3", run=second)
    (run,) = lab.api("auditor").get("/api/v1/runs/").json()["results"]
    assert run["jobs"] == [first.pk, second.pk, third.pk] and third.run == first
    assert save_job(lab.technician, second, {"run": None}).shared_run is None
    assert [job.pk for job in third.run_mates()] == [first.pk]


def test_an_upgrade_gives_earlier_runs_their_record_through_the_trail(lab):
    first, second = lab.direct_job(), jobs.open_job(lab.cast, lab.equipment, lab.direct_job(code="DT-2").item, ICE)
    with change(lab.technician):
        second.run = first
        second.save()
    migrate()
    migrate()
    assert list(Run.objects.get().jobs.order_by("pk")) == [first, second]
    last = second.history.latest("history_id")
    assert (last.history_user, last.history_change_reason) == (None, "Upgrade: each run has a record of its own.")
