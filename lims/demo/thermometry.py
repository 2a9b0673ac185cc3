"""More of the demo: other kinds of reference, a block's study, an adjusted item and a test report."""

import random

from calibration.models import ItemTest, ItemTestReport, Job
from calibration.services import item_tests
from calibration.services.jobs import save_job
from calibration.services.monte_carlo import check_point
from calibration.services.readings import save_readings
from instruments.models import Instrument, Kind, Study
from instruments.services import studies
from instruments.services.instruments import save_instrument
from laboratory.models import today
from lims.demo import jobs
from lims.demo.equipment import add_calibration
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record
from records.services.files import Upload


def _other_references(cast: Cast) -> None:
    user = cast.people["technician"]
    certificate = {"calibrated_on": today(), "issuer": "Fictional Metrology Institute"}
    sprt = {"kind": Kind.PRT, "code": "SPRT-01", "description": "25 Ω SPRT", "nominal_ohms": "25.5", "wires": 4}
    its90 = {
        "curve": "its90:TPW-Zn", "rtpw": "25.51234", "its90_a": "-2.1e-4", "its90_b": "-1.7e-5",
        "curve_below": "its90:Ar-TPW", "below_a": "-1.9e-4", "below_b": "1.2e-5",
        "uncertainties": [{"lower": "-189", "upper": "420", "U": "0.003"}], "drift_celsius": "0.001",
    }  # fmt: skip
    readout = {
        "kind": Kind.DIRECT_READING,
        "code": "DT-REF",
        "description": "Reference readout with its probe",
        "resolution": "0.001",
    }
    rows = [("-30", "0.004"), ("0", "-0.002"), ("100", "-0.011"), ("250", "-0.019")]
    table = {
        "corrections": [{"indication": t, "correction": c, "U": "0.012"} for t, c in rows],
        "drift_celsius": "0.005",
    }
    for values, figures in ((sprt, its90), (readout, table)):
        instrument = save_record(user, Instrument(), {"interval_months": 12, **values})
        add_calibration(cast, {"instrument": instrument, **certificate, **figures})


def block_readings() -> bytes:
    """Three wells and two depths at three temperatures. The differences grow with the temperature."""
    noise, lines = random.Random(1), ["nominal,survey,Well 1,Well 2,Well 3,Bottom,Raised 40 mm"]
    for nominal in (35, 200, 400):
        gradient = nominal / 8000
        for survey, offsets in (("radial", (0, 0.4, -0.3, None, None)), ("axial", (None, None, None, 0, -1))):
            for _reading in range(10):
                cells = ["" if x is None else f"{nominal + x * gradient + noise.gauss(0, 0.004):.3f}" for x in offsets]
                lines.append(",".join([str(nominal), survey, *cells]))
    return "\n".join(lines).encode()


def _study(cast: Cast, block: Instrument) -> None:
    values = {
        "instrument": block,
        "studied_on": today(),
        "thermometers": "SPRT-01 and BR-01",
        "positions": "Wells 1 to 3, clockwise from the mark. Depths in well 1.",
        "table": Upload("block.csv", block_readings()),
    }
    study = studies.save_study(cast.people["technician"], Study(), values)
    if study.studied_on != block.calibrations.latest("calibrated_on").calibrated_on:
        studies.approve(cast.people["quality"], study, password=PASSWORD)


def _adjusted_item(cast: Cast, equipment: jobs.Equipment) -> None:
    user = cast.people["technician"]
    limits = {"specification": "custom", "specification_name": "Manufacturer's data sheet", "tolerance_celsius": "0.05"}
    job = jobs.direct_reading_job(cast, equipment, "works", "DT-0816", "0.001", decision_rule="simple", **limits)
    job = save_job(user, job, {"adjustment": "Offset and span were adjusted in the thermometer's menu."})
    steps = [("zero-initial", "0", 0.001), ("point", "50", -0.002), ("point", "100", 0.003), ("point", "200", 0.004)]
    jobs.issue(
        cast, save_readings(user, job, [jobs.simulated_series(job, *step, seed) for seed, step in enumerate(steps, 10)])
    )


def _test_report(cast: Cast) -> None:
    user = cast.people["technician"]
    identity = {
        "owner": cast.organisations["works"],
        "kind": Kind.PRT,
        "code": "TT-4800",
        "manufacturer": "Specimen Sensors",
    }
    item = save_instrument(user, Instrument(), identity | {"marking": "1 × Pt100 / A-W / 4 / -50 / +400"})
    values = {
        "item": item,
        "tolerance_class": "A",
        "tested_on": today(),
        "equipment": "ICE-01, BR-01, RS-01 and an insulation tester",
    }
    report = item_tests.save_report(user, ItemTestReport(), values)
    for result in (
        {"test": "acceptance", "celsius": "0.000", "ohms": "100.0215", "U": "0.010"},
        {"test": "insulation", "value": "2500", "volts": "100"},
        {"test": "sheath", "satisfactory": True, "notes": "Water quench from 300 °C"},
        {"test": "response", "value": "6.4", "notes": "T0.5, in water at 0.3 m/s"},
        {"test": "cycling", "cycles": "10", "ohms_before": "100.0215", "ohms": "100.0262"},
    ):
        item_tests.save_test(user, ItemTest(), {"report": report, **result})
    item_tests.approve(cast.people["signatory"], report, password=PASSWORD)


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    timeline.add(
        timeline.ago(40), lambda: _other_references(cast), lambda: _study(cast, equipment["BLOCK-01"]), every=20
    )
    timeline.add(timeline.ago(5), lambda: _adjusted_item(cast, equipment), lambda: _test_report(cast), every=4)
    timeline.add(
        timeline.today, lambda: check_point(cast.people["signatory"], Job.objects.get(item__code="TT-4711"), "200")
    )
