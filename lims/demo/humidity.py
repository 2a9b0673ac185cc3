"""The demo's humidity laboratory: its standards, and an issued job of each kind."""

import datetime as dt
from functools import partial
from importlib.resources import files

from calibration.models import Job
from calibration.services.importing import import_readings
from instruments.models import Instrument, Kind
from lims.demo import equipment, jobs, kinds, sources
from lims.demo.kinds import Example
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from records.services.editing import Values

WORKED_DAY = dt.date(2026, 10, 6)


def _standard(kind: Kind, name: str, ends: tuple[str, str], expanded: str, drift: str) -> tuple[Values, Values]:
    instrument, figures = sources.thermometer(name, "0.001", ends, expanded, drift)
    return {**instrument, "kind": kind}, figures


EQUIPMENT: dict[str, tuple[Values, Values]] = {
    "DPM-01": _standard(Kind.DEW_POINT_METER, "Chilled mirror", ("-40", "60"), "0.10", "0.05"),
    "AIR-01": _standard(Kind.DIRECT_READING, "Air thermometer", ("-20", "70"), "0.05", "0.02"),
    "HC-01": (
        {"kind": Kind.HUMIDITY_CHAMBER, "description": "Climatic chamber", "supports_cmc": False},
        {"medium_ranges": [{"lower": "-10", "upper": "60", "stability": "0.05", "uniformity": "0.15"}]},
    ),
}
_IN_A_ROOM = {"air_lower": "10", "air_upper": "40"}
SCOPE: tuple[Values, ...] = (
    {"item_kind": "hygrometer", "lower_celsius": "10", "upper_celsius": "90", "cmc": "0.50", **_IN_A_ROOM},
    {"item_kind": "air_thermometer", "lower_celsius": "10", "upper_celsius": "40", "cmc": "0.15"},
    {"item_kind": "dew_point_meter", "lower_celsius": "-30", "upper_celsius": "30", "cmc": "0.12"},
    {"item_kind": "climatic_chamber", "lower_celsius": "20", "upper_celsius": "90", "cmc": "1.5", "site": "customer"},
)
_STANDARDS = {"humidity_reference": "DPM-01", "reference_1": "AIR-01"}
_SET_UP = {"inside": "whole", "settling_minutes": "80", "air_speed": "1.0"}
_PROBE = {"details": {**_SET_UP, "inside": "probe"}}

WORKED_HYGROMETER = Example(
    "TH-01",
    {
        "kind": Kind.THERMO_HYGROMETER,
        "model": "TH-2",
        "resolution": "0.1",
        "details": {"temperature_resolution": "0.1"},
    },
    dict.fromkeys(("15", "50", "80"), "HC-01"),
    0.1,
    0.004,
    0.05,
    _STANDARDS,
    {**sources.tolerance("2.0"), "temperature_tolerance": "0.5", "details": _SET_UP},
)
EXAMPLES = (
    Example(
        "HY-20",
        {"kind": Kind.HYGROMETER, "model": "H-20", "resolution": "0.1"},
        dict.fromkeys(("20", "50", "75"), "HC-01"),
        -0.6,
        0.01,
        0.05,
        _STANDARDS,
        {**sources.tolerance("3"), **_PROBE},
    ),
    Example(
        "DP-5",
        {"kind": Kind.DEW_POINT_METER, "model": "D-5", "resolution": "0.01"},
        dict.fromkeys(("-20", "1", "15"), "HC-01"),
        0.1,
        0.004,
        0.01,
        _STANDARDS,
        {"details": {**_PROBE["details"], "below_zero": "ice"}},
    ),
    Example(
        "HT-100",
        {
            "kind": Kind.HUMIDITY_TRANSMITTER,
            "model": "HT-4",
            "details": {"output": "4-20mA", "humidity_lower": "0", "humidity_upper": "100"},
        },
        dict.fromkeys(("20", "50", "80"), "HC-01"),
        0.3,
        0.005,
        0.02,
        _STANDARDS | {"readout": "DVM-01"},
        {**sources.tolerance("3"), **_PROBE},
    ),
    Example(
        "CC-60",
        {
            "kind": Kind.CLIMATIC_CHAMBER,
            "model": "S-60",
            "resolution": "0.1",
            "details": {"temperature_resolution": "0.1"},
        },
        dict.fromkeys(("60", "75"), ""),
        0.4,
        0.002,
        0.03,
        {"humidity_reference": "DPM-01"},
        {
            **sources.tolerance("8"),
            "temperature_tolerance": "2",
            "place": "The customer's stability room, 2 Specimen Road",
            "details": {"air_celsius": "25", "load": "empty", "radiation_celsius": "0.1"},
        },
        {"75": {"air_setting": "40"}},
        sources.WORKED_CHAMBER.positions,
    ),
)


def install(cast: Cast) -> None:
    kinds.install(cast, SCOPE, EQUIPMENT, 61)


def calibrate(cast: Cast, day: dt.date) -> None:
    kinds.calibrate(cast, day, EQUIPMENT, 61)


def worked_readings() -> bytes:
    return files("lims.demo").joinpath("hygrometer_readings.csv").read_bytes()


def worked_job(cast: Cast, item: Instrument) -> Job:
    job = kinds.open_job(cast, WORKED_HYGROMETER, item, performed_on=WORKED_DAY)
    return import_readings(cast.people["technician"], job, "readings.csv", worked_readings())


def tell(timeline: Timeline, cast: Cast, installed: jobs.Equipment) -> None:
    def worked_case() -> None:
        jobs.issue(cast, worked_job(cast, kinds.add_item(cast, WORKED_HYGROMETER)))

    timeline.add(equipment.WORKED_CASE_CALIBRATED, partial(install, cast))
    for day in equipment.calibration_days(equipment.WORKED_CASE_CALIBRATED.year):
        timeline.add(day, partial(calibrate, cast, day))
    timeline.add(WORKED_DAY, worked_case, *(partial(kinds.issue, cast, example) for example in EXAMPLES), every=1)
