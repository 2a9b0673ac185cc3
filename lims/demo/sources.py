"""The demo's items that are themselves sources: a block calibrator, a bath and a chamber."""

import datetime as dt
from functools import partial
from importlib.resources import files

from calibration.models import Job
from calibration.services.importing import import_readings
from instruments.models import Instrument, Kind
from lims.demo import equipment, jobs, kinds
from lims.demo.kinds import Example
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from records.services.editing import Values


def thermometer(name: str, resolution: str, ends: tuple[str, str], expanded: str, drift: str) -> tuple[Values, Values]:
    instrument = {"kind": Kind.DIRECT_READING, "description": name, "resolution": resolution, "supports_cmc": False}
    return instrument, {
        "corrections": [{"indication": t, "correction": "0", "U": expanded} for t in ends],
        "table_readings": [{"celsius": ends[1], "indication": ends[1]}],
        "drift_celsius": drift,
    }


EQUIPMENT = {
    "DT-02": thermometer("Standard for blocks", "0.001", ("20", "320"), "0.030", "0.02"),
    **{f"AP-{n:02}": thermometer("Air probe", "0.01", ("-30", "80"), "0.10", "0.05") for n in range(1, 10)},
}
SCOPE: tuple[Values, ...] = (
    {"item_kind": "block_calibrator", "lower_celsius": "30", "upper_celsius": "310", "cmc": "0.15"},
    {"item_kind": "calibration_bath", "lower_celsius": "30", "upper_celsius": "200", "cmc": "0.05"},
    {"item_kind": "chamber", "lower_celsius": "-20", "upper_celsius": "70", "cmc": "0.40", "site": "customer"},
)


def tolerance(size: str) -> Values:
    source = {"specification": "custom", "specification_name": "Manufacturer's data sheet"}
    return source | {"tolerance_celsius": size, "decision_rule": "four_outcomes"}


def _characteristics(*rows: tuple[str, str, str, str, str]) -> list[dict[str, str]]:
    return [dict(zip(("celsius", "axial", "borings", "loading", "stability"), row, strict=True)) for row in rows]


WORKED_BLOCK = Example(
    "DB-01",
    {"kind": Kind.BLOCK_CALIBRATOR, "model": "B-350", "resolution": "0.1"},
    dict.fromkeys(("50", "150", "300"), ""),
    0.05,
    -0.0005,
    0.005,
    {"reference_1": "DT-02"},
    {
        **tolerance("0.5"),
        "characteristics": _characteristics(
            ("50", "0.04", "0.02", "0.01", "0.015"), ("300", "0.30", "0.08", "0.06", "0.03")
        ),
        "details": {"insert": "insert A, central boring of 6.5 mm"},
        "immersion_mm": "150",
    },
)
BATH = Example(
    "CB-7",
    {"kind": Kind.CALIBRATION_BATH, "model": "W-7", "resolution": "0.01"},
    dict.fromkeys(("40", "80"), ""),
    0.04,
    0.0005,
    0.003,
    {"reference_1": "DT-02"},
    {
        "characteristics": _characteristics(
            ("40", "0.004", "0.006", "0.002", "0.005"), ("80", "0.008", "0.010", "0.003", "0.008")
        ),
        "details": {"bath_liquid": "water, from 100 mm to 140 mm deep"},
        "immersion_mm": "140",
    },
)
_CORNERS = [(x, y, z) for z in ("10", "90") for y in ("10", "90") for x in ("10", "90")]
WORKED_CHAMBER = Example(
    "CH-01",
    {
        "kind": Kind.CHAMBER,
        "model": "C-400",
        "resolution": "0.1",
        "details": {"width_mm": "800", "depth_inside_mm": "600", "height_mm": "850"},
    },
    dict.fromkeys(("5", "40"), ""),
    0.3,
    0.005,
    0.03,
    job={
        **tolerance("2.0"),
        "place": "The customer's test room, 2 Specimen Road",
        "details": {"load": "empty", "settings": "Fan at full speed; two shelves", "radiation_celsius": "0.3"},
    },
    positions=[
        (f"P{n}", f"AP-{n:02}", *at)
        for n, at in zip((5, 1, 2, 3, 4, 6, 7, 8, 9), [("50",) * 3, *_CORNERS], strict=True)
    ],
)
EXAMPLES = (WORKED_BLOCK, BATH, WORKED_CHAMBER)
WORKED = {
    "DB-01": (dt.date(2026, 10, 7), "block_readings.csv"),
    "CH-01": (dt.date(2026, 10, 8), "chamber_readings.csv"),
}


def install(cast: Cast) -> None:
    kinds.install(cast, SCOPE, EQUIPMENT, 41)


def calibrate(cast: Cast, day: dt.date) -> None:
    kinds.calibrate(cast, day, EQUIPMENT, 41)


def worked_job(cast: Cast, example: Example, item: Instrument) -> Job:
    day, name = WORKED[example.code]
    job = kinds.open_job(cast, example, item, performed_on=day)
    return import_readings(
        cast.people["technician"], job, "readings.csv", files("lims.demo").joinpath(name).read_bytes()
    )


def tell(timeline: Timeline, cast: Cast, installed: jobs.Equipment) -> None:
    def issued(example: Example) -> None:
        item = kinds.add_item(cast, example)
        is_worked = example.code in WORKED
        jobs.issue(
            cast,
            worked_job(cast, example, item)
            if is_worked
            else kinds.measure(cast, example, kinds.open_job(cast, example, item)),
        )

    timeline.add(equipment.WORKED_CASE_CALIBRATED, partial(install, cast))
    for day in equipment.calibration_days(equipment.WORKED_CASE_CALIBRATED.year):
        timeline.add(day, partial(calibrate, cast, day))
    for example in EXAMPLES:
        timeline.add(WORKED.get(example.code, WORKED["CH-01"])[0], partial(issued, example))
