"""The demo's other kinds of item: their equipment, scope and procedures, and an issued job of each."""

import datetime as dt
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.resources import files

from calibration.models import Job, Procedure
from calibration.services import procedures
from calibration.services.bench import Bench
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.readings import Slot, save_readings, slots
from instruments.kinds.kind import Particulars
from instruments.models import Instrument, Kind
from instruments.services.instruments import save_instrument
from laboratory.models import ScopeEntry
from lims.demo import equipment, jobs
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from metrology.comparison.forecast import expected_humidity
from metrology.comparison.inputs import Comparison, Step, Unit
from metrology.comparison.observations import signal_per_unit
from metrology.moist_air import IS_ICE, SATURATOR_HPA
from metrology.sensors.sensor import Method, Sensor
from records.services.editing import Values, save_record

THERMOCOUPLE_DAY = dt.date(2026, 10, 5)
Standards = Mapping[str, tuple[Values, Values]]  # by code: the instrument, and its calibration's figures


def _ranges(*rows: tuple[str, str, str, str, str, str]) -> Values:
    names = ("unit", "lower", "upper", "U", "U_relative", "resolution")
    return {"readout_ranges": [dict(zip(names, row, strict=True)) for row in rows]}


def _cell(point: str, name: str, expanded: str) -> tuple[Values, Values]:
    instrument = {"kind": Kind.FIXED_POINT_CELL, "description": name, "fixed_point": point}
    return instrument, {"uncertainty_celsius": expanded, "details": {"depth_mm": "170", "gas_pascal": "101300"}}


# The thermocouple, the furnace and the voltmeter's first range are those of the worked case.
EQUIPMENT: dict[str, tuple[Values, Values]] = {
    "TC-S-01": (
        {"kind": Kind.THERMOCOUPLE, "description": "Type S standard", "details": {"letter": "S"}},
        {
            "details": {"deviation_a1": "-4e-3", "deviation_a2": "1e-6"},
            "uncertainties": [{"lower": "300", "upper": "1100", "U": "0.5"}],
            "drift_celsius": "0.2",
            "table_signals": [{"celsius": "1000", "signal": "9584.1"}],
        },
    ),
    "FURN-01": (
        {"kind": Kind.FURNACE, "description": "Three-zone furnace", "lower_celsius": "400", "upper_celsius": "1100"},
        {"medium_ranges": [{"lower": "400", "upper": "1100", "stability": "0.1", "uniformity": "0.4"}]},
    ),
    "DVM-01": (
        {"kind": Kind.READOUT, "description": "Multimeter with a scanner", "supports_cmc": False},
        _ranges(
            ("microvolt", "-20000", "100000", "1.0", "30e-6", "0.1"),
            ("milliamp", "0", "25", "0.0005", "50e-6", "0.0001"),
            ("volt", "0", "12", "0.00005", "20e-6", "0.00001"),
            ("ohm", "500", "500000", "0.05", "30e-6", "0.01"),
        ),
    ),
    "CAL-01": (
        {"kind": Kind.CALIBRATOR, "description": "Calibrator of voltage and resistance"},
        _ranges(
            ("microvolt", "-20000", "100000", "2.0", "50e-6", "0.1"), ("ohm", "10", "4000", "0.005", "40e-6", "0.001")
        ),
    ),
    "SN-01": _cell("Sn", "Tin cell", "0.0010"),
    "ZN-01": _cell("Zn", "Zinc cell", "0.0015"),
}

_SCOPE = (
    ("thermocouple", "400", "1100", "1.0"),
    ("thermistor", "-30", "100", "0.030"),
    ("glass", "-30", "250", "0.050"),
    ("transmitter", "-30", "250", "0.050"),
    ("indicator:tc", "-100", "1300", "0.30"),
    ("simulator:tc", "-100", "1300", "0.20"),
    ("sprt", "TPW", "", "0.003"),
    ("sprt", "Sn", "", "0.007"),
    ("sprt", "Zn", "", "0.010"),
)


@dataclass(frozen=True)
class Example:
    """An item and its job. Its error is offset + slope · t, and its readings scatter by `noise`, in kelvin."""

    code: str
    item: Values
    points: Mapping[str, str]  # the source's code, by nominal
    offset: float
    slope: float
    noise: float
    standards: Mapping[str, str] = field(default_factory=dict)  # codes, by the job's field
    job: Values = field(default_factory=dict)
    series: Mapping[str, Values] = field(default_factory=dict)  # details, by nominal
    positions: Sequence[tuple[str, ...]] = ()  # each a name, its probe's code and its place


_BRIDGE = {"reference_1": "PRT-01", "reference_2": "PRT-02", "readout": "BR-01", "resistor": "RS-01"}
_IN_ICE = {"junction_celsius": "0", "junction_limit": "0.05", "parasitic_microvolts": "1.0"}
_DATA_SHEET = {
    "specification": "by_range",
    "specification_name": "Manufacturer's data sheet",
    "decision_rule": "guard_band",
}

WORKED_THERMOCOUPLE = Example(
    "TC-K-01",
    {"kind": Kind.THERMOCOUPLE, "model": "MK-3", "details": {"letter": "K", "letter_class": "1"}, "length_mm": "600"},
    dict.fromkeys(("400", "600", "800", "1000"), "FURN-01"),
    0.1,
    0.001,
    0.012,
    {"reference_1": "TC-S-01", "readout": "DVM-01"},
    {
        "details": {
            **_IN_ICE,
            "inhomogeneity_percent": "0.1",
            "reference_junction_limit": "0.05",
            "reference_parasitic_microvolts": "1.0",
        },
        "specification": "tc1",
        "decision_rule": "four_outcomes",
        "fits": ["deviation-2"],
        "table_step": "10",
        "with_budget": True,
        "immersion_mm": "400",
    },
)
EXAMPLES = (
    Example(
        "NTC-10",
        {"kind": Kind.THERMISTOR, "model": "NB-10", "details": {"ohms_at_25": "10000", "beta": "3950"}},
        dict.fromkeys(("5", "20", "40", "60", "80"), "BATH-01"),
        0.04,
        -0.001,
        0.001,
        _BRIDGE | {"item_readout": "DVM-01"},
        {"item_unit": "ohm", "current_mA": "0.01", "fits": ["steinhart-hart"], "table_step": "5"},
    ),
    Example(
        "LIG-212",
        {
            "kind": Kind.GLASS,
            "model": "G-212",
            "resolution": "0.05",
            "details": {"display_unit": "fahrenheit", "liquid": "mercury", "immersion": "total"},
        },
        {"0": "ICE-01", "50": "BATH-01", "90": "BATH-01"},
        0.06,
        0.0005,
        0.01,
        _BRIDGE,
        series={"90": {"emergent_degrees": "54", "stem_celsius": "35"}},
    ),
    Example(
        "SPRT-7",
        {"kind": Kind.SPRT, "model": "Q-25", "nominal_ohms": "25.5"},
        {"0.01": "TPW-01", "231.928": "SN-01", "419.527": "ZN-01"},
        0.0,
        -0.0002,
        0.0005,
        {"readout": "BR-01", "resistor": "RS-01"},
        {"current_mA": "1.0", "fits": ["its90:TPW-Zn"], "immersion_mm": "450"},
    ),
    Example(
        "TX-200",
        {
            "kind": Kind.TRANSMITTER,
            "model": "TX-4",
            "details": {"input": "own", "output": "4-20mA", "span_lower": "0", "span_upper": "200"},
        },
        {"0": "ICE-01", "50": "BATH-01", "100": "BATH-02", "150": "BATH-02", "200": "BATH-02"},
        0.05,
        0.0008,
        0.003,
        _BRIDGE | {"item_readout": "DVM-01"},
        _DATA_SHEET | {"tolerance_rows": [{"constant": "0.15", "of_span": "0.1"}]},
    ),
    Example(
        "IND-31",
        {"kind": Kind.INDICATOR, "model": "PI-31", "resolution": "0.1", "details": {"input": "K"}},
        dict.fromkeys(("-50", "200", "600", "1200"), "CAL-01"),
        0.2,
        0.0004,
        0.04,
        job=_DATA_SHEET
        | {
            "details": {"compensation": "on", "junction_celsius": "23.1", "junction_limit": "0.1"},
            "tolerance_rows": [
                {"upper": "0", "constant": "1.0"},
                {"lower": "0", "constant": "0.7", "of_reading": "0.05"},
            ],
        },
    ),
    Example(
        "SIM-12",
        {"kind": Kind.SIMULATOR, "model": "TS-12", "details": {"input": "K"}},
        dict.fromkeys(("100", "500", "1000"), ""),
        -0.05,
        0.0002,
        0.005,
        {"readout": "DVM-01"},
        {"details": {"compensation": "off"}},
    ),
    Example(
        "LOG-8",
        {
            "kind": Kind.DIRECT_READING,
            "description": "Logger with eight probes",
            "model": "L-8",
            "resolution": "0.01",
            "channels": [{"name": f"CH{n}", "serial_number": f"P{n:03}"} for n in range(1, 9)],
        },
        dict.fromkeys(("-20", "5", "40"), "BATH-01"),
        0.02,
        0.0005,
        0.006,
        _BRIDGE,
        _DATA_SHEET | {"tolerance_rows": [{"constant": "0.2"}]},
    ),
)
CHANNEL_STEP_K = 0.012  # by which each further channel reads higher
_FALLING_K, _HEATING_K, _APART_K = 0.02, 0.002, 0.05


def thermocouple_readings() -> bytes:
    return files("lims.demo").joinpath("thermocouple_readings.csv").read_bytes()


def _line(kind: str, lower: str, upper: str, cmc: str) -> Values:
    where = {"lower_celsius": lower, "upper_celsius": upper} if upper else {"fixed_point": lower}
    return {"item_kind": kind, "cmc": cmc, **where}


def install(cast: Cast, scope: Sequence[Values] = (), own: Standards = EQUIPMENT, first: int = 21) -> None:
    for line in scope or [_line(*row) for row in _SCOPE]:
        save_record(cast.people["admin"], ScopeEntry(), line)
    for number, (code, (values, _figures)) in enumerate(own.items(), first):
        identity = {"code": code, "manufacturer": "Example Instruments", "serial_number": f"E{number:04}"}
        keeping = {"interval_months": 12, "location": "Thermometry room"}
        save_instrument(cast.people["technician"], Instrument(), {**identity, **keeping, **values})


def calibrate(cast: Cast, day: dt.date, own: Standards = EQUIPMENT, first: int = 21) -> None:
    for number, (code, (_values, figures)) in enumerate(own.items(), first):
        certificate = {"issuer": "Fictional Metrology Institute", "certificate_number": f"DEMO-{day.year}-{number:03}"}
        instrument = Instrument.objects.get(owner=None, code=code)
        equipment.add_calibration(cast, {"instrument": instrument, "calibrated_on": day, **certificate, **figures})


def add_item(cast: Cast, example: Example, owner: str = "works") -> Instrument:
    """The draft of a procedure that comes with it is approved."""
    identity = {"owner": cast.organisations[owner], "code": example.code, "serial_number": f"S{example.code}"}
    values = {**identity, "manufacturer": "Specimen Sensors", **example.item}
    item = save_instrument(cast.people["technician"], Instrument(), values)
    if procedures.only_procedure(item.kind) is None:
        draft = next(one for one in Procedure.objects.filter(state=Procedure.State.DRAFT) if one.covers(item.kind))
        procedures.approve(cast.people["quality"], draft, password=PASSWORD)
    return item


def set_up(example: Example) -> Values:
    """Its job's values."""
    installed = {one.code: one for one in Instrument.objects.filter(owner=None)}
    return {
        **jobs.ROOM,
        "inspection": "sound",
        "item_condition": "No visible damage",
        **{name: installed[code] for name, code in example.standards.items()},
        "points": [{"nominal": t, "medium": installed.get(code)} for t, code in example.points.items()],
        "positions": [
            {"name": name, "probe": installed[code], "across": x, "back": y, "up": z}
            for name, code, x, y, z in example.positions
        ],
        **example.job,
    }


def open_job(cast: Cast, example: Example, item: Instrument, **values: object) -> Job:
    return save_job(cast.people["technician"], Job(), {"item": item, **set_up(example), **values})


def _reading(inputs: Comparison, sensor: Sensor, unit: Unit, celsius: float, digit: float, is_item: bool) -> str:
    if sensor.is_displayed:
        shown = sensor.measurand.scale(unit).shown(sensor.signal(celsius))
        return f"{round(shown / digit) * digit:.{len(str(digit).partition('.')[2])}f}"
    reading = (sensor.signal(celsius) - sensor.offset) / signal_per_unit(inputs, unit, sensor.unit, is_item)
    places = {Unit.RATIO: 6, Unit.MICROVOLT: 1, Unit.OHM: 2}.get(unit, 4)
    return f"{reading:.{places}f}"


def _in_moist_air(example: Example, inputs: Comparison, slot: Slot, chance: random.Random) -> dict[str, object]:
    """One series. Its temperature's error is the example's offset."""
    assert inputs.moisture
    details, item = dict(example.series.get(slot.point.nominal, {})), inputs.item
    nominal, air = float(slot.point.nominal), float(details.get("air_setting") or item.details["air_celsius"])
    is_source, is_air = item.method is Method.AS_A_SOURCE, slot.step is Step.AIR
    nominal, air = (50.0, nominal) if is_air else (nominal, air)
    error = example.offset + example.slope * nominal + _FALLING_K * (slot.step is Step.HYSTERESIS)
    true, warmth = (nominal - error, air - example.offset) if is_source else (nominal + 0.2, air + 0.03)
    reading, conditions = expected_humidity(inputs, true, warmth)
    details |= {"condensate": "ice"} if conditions[IS_ICE] else {}
    details |= {SATURATOR_HPA: f"{conditions[SATURATOR_HPA]:.2f}"} if conditions[SATURATOR_HPA] else {}

    def rows(sensor: Sensor, unit: Unit, value: float, noise: float, digit: float, is_item: bool = False) -> list[str]:
        return [_reading(inputs, sensor, unit, value + chance.gauss(0, noise), digit, is_item) for _row in range(10)]

    reference, thermometer, noise = inputs.moisture.reference, inputs.references[0], example.noise * (not is_source)
    channels = {
        one.name: rows(one.probe.sensor, Unit.CELSIUS, warmth + _APART_K / 2 * (-1) ** at * at, 0.01, 0.01)
        for at, one in enumerate(inputs.positions[1:], 1)
    }
    for one in (channel.item for channel in inputs.channels):
        channels[one.channel] = rows(one.sensor, one.unit, warmth + example.offset, noise, one.resolution, True)
    own = reference.sensor
    return {
        "details": details,
        "item": rows(item.sensor, item.unit, true + error, noise, item.resolution, True),
        "humidity_reference": rows(own, own.unit, own.value(reading), 0.006, reference.resolution),
        "reference_1": rows(thermometer.sensor, inputs.reference_unit, warmth, 0.008, thermometer.resolution),
        "channels": channels,
    }


def measure(cast: Cast, example: Example, job: Job) -> Job:
    """Ten readings in each series that the job needs, and in those on the way down if they are results."""
    bench, chance, series = Bench(job), random.Random(job.pk), []
    inputs, item = bench.inputs, job.item.particulars
    points, wander = {point.nominal: point for point in inputs.points}, min(example.noise, 0.01)
    is_both_ways, is_source = (
        inputs.item.sensor.is_read_both_ways or inputs.item.sensor.is_averaged,
        job.method is Method.AS_A_SOURCE,
    )
    for slot in (one for one in slots(bench) if one.is_required or (is_both_ways and one.step is Step.HYSTERESIS)):
        if inputs.moisture:
            series.append(
                {"step": slot.step.value, "nominal": slot.point.nominal, **_in_moist_air(example, inputs, slot, chance)}
            )
            continue
        point, details = points[(slot.water or slot.point).celsius], example.series.get(slot.point.nominal, {})
        assert point.source
        middle = point.source.value(point.nominal) + 3 * wander * point.source.needs_references
        truth = [middle + chance.gauss(0, wander / 2) * point.source.needs_references for _reading in range(10)]
        error = example.offset + example.slope * middle + _FALLING_K * (slot.step is Step.HYSTERESIS)
        error += _HEATING_K * inputs.item.sensor.is_ratioed * (1 + (slot.step is Step.SELF_HEATING))
        truth = [t - (error + 3 * wander) * is_source for t in truth]  # a source shows its setting
        columns = {}
        for number, one in enumerate(channel.item for channel in inputs.by_channel()):
            sensor = one.sensor.during(job.kind.conditions(item, Particulars(details)))
            values = (t + error + number * CHANNEL_STEP_K + chance.gauss(0, example.noise) for t in truth)
            shown = [float(point.nominal)] * len(truth) if is_source else values
            columns[one.channel] = [_reading(inputs, sensor, one.unit, t, one.resolution, True) for t in shown]
        own: dict[str, object] = {"channels": columns} if inputs.channels else {"item": columns[inputs.item.channel]}
        for number, reference in enumerate(inputs.references if point.needs_references else (), 1):
            values = (t + chance.gauss(0, wander / 2) for t in truth)
            own[f"reference_{number}"] = [
                _reading(inputs, reference.sensor, inputs.reference_unit, t, reference.resolution, False)
                for t in values
            ]
        if inputs.positions:
            own["channels"] = {
                one.name: [f"{t + _APART_K * (-1) ** at * at + chance.gauss(0, example.noise):.2f}" for t in truth]
                for at, one in enumerate(inputs.positions[1:], 1)
            }
        series.append({"step": slot.step.value, "nominal": slot.point.nominal, "details": details, **own})
    return save_readings(cast.people["technician"], job, series)


def issue(cast: Cast, example: Example) -> None:
    jobs.issue(cast, measure(cast, example, open_job(cast, example, add_item(cast, example))))


def tell(timeline: Timeline, cast: Cast, installed: jobs.Equipment) -> None:
    def worked_case() -> None:
        job = open_job(cast, WORKED_THERMOCOUPLE, add_item(cast, WORKED_THERMOCOUPLE), performed_on=THERMOCOUPLE_DAY)
        jobs.issue(cast, import_readings(cast.people["technician"], job, "readings.csv", thermocouple_readings()))

    timeline.add(equipment.WORKED_CASE_CALIBRATED, partial(install, cast))
    for day in equipment.calibration_days(equipment.WORKED_CASE_CALIBRATED.year):
        timeline.add(day, partial(calibrate, cast, day))
    timeline.add(THERMOCOUPLE_DAY, worked_case, *(partial(issue, cast, example) for example in EXAMPLES), every=1)
