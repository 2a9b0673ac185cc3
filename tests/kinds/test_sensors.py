"""The sensors against published tables and independent calculations."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metrology.fixed_points import hydrostatic_head, pressure_shift
from metrology.messages import InputError
from metrology.published import contact
from metrology.sensors.glass import Glass
from metrology.sensors.sensor import Measured
from metrology.sensors.sprt import Sprt, at_zero_current
from metrology.sensors.thermistor import Thermistor
from metrology.sensors.thermocouple import LETTERS, Thermocouple, class_tolerance
from metrology.sensors.transmitter import Transmitter
from metrology.sources import applied

CASES = json.loads((Path(__file__).parents[1] / "data" / "contact_cases.json").read_text())


def each(kind):
    return pytest.mark.parametrize(
        ("case", "expected"), [(c["inputs"], c["expected"]) for c in CASES if c["kind"] == kind]
    )


def test_every_published_figure_is_reproduced():
    checks = list(contact.checks())
    assert len(checks) == 41 and [check for check in checks if not check.agrees] == []


@given(st.sampled_from(LETTERS), st.floats(0, 1), st.floats(-10, 50))
def test_an_emf_gives_back_its_temperature(letter, share, junction):
    sensor = Thermocouple(letter, junction_celsius=junction)
    celsius = sensor.span[0] + 10 + share * (sensor.span[1] - sensor.span[0] - 10)
    assert sensor.value(sensor.signal(celsius)) == pytest.approx(celsius, abs=1e-4)


@each("reference_junction")
def test_emfs_add_and_temperatures_do_not(case, expected):
    sensor = Thermocouple(case["type"], junction_celsius=case["junction_C"])
    assert sensor.value(1000 * case["measured_mV"] + sensor.offset) == pytest.approx(expected["t_C"], abs=1e-4)


@each("electrical_simulation")
def test_what_a_calibrator_applies(case, expected):
    fed = Thermocouple(case["type"], junction_celsius=case["junction_C"], junction_limit=0.1)
    assert applied(fed, case["simulated_C"]) / 1000 == pytest.approx(expected["apply_mV"], abs=1e-6)
    junction = next(fed.terms(case["simulated_C"]))
    assert junction.kelvin_per_unit == pytest.approx(expected["junction_sensitivity_magnitude"], abs=1e-4)


@each("thermocouple_deviation")
def test_a_deviation_function(case, expected):
    sensor = Thermocouple(case["type"])
    points = [Measured(t, t, emf) for t, emf in zip(case["t_C"], case["measured_uV"], strict=True)]
    curve = f"deviation-{max(case['powers_of_t'])}" + "-offset" * (0 in case["powers_of_t"])
    own = sensor.with_curve(sensor.fit(curve, points, None).curve)
    assert own.signal(case["at_C"]) - sensor.signal(case["at_C"]) == pytest.approx(expected["deviation_uV"], abs=1e-4)


@each("thermocouple_class")
def test_the_classes_of_thermocouples(case, expected):
    try:
        tolerance = class_tolerance(case["type"], case["class"])
    except InputError:
        tolerance = None
    found = tolerance.at(case["t_C"]) if tolerance and tolerance.applies_at(case["t_C"]) else None
    assert found == pytest.approx(expected["tolerance_K"])


def test_steinhart_and_harts_coefficients_from_three_points():
    points = [Measured(t, t, r) for t, r in ((-40, 336103.2), (0, 32650.9), (25, 10000))]
    fit = Thermistor.unfitted().fit("steinhart-hart", points, None)
    assert fit.curve.coefficients == pytest.approx({"A": 0.001129148302, "B": 0.0002341245522, "C": 8.767421393e-08})


def test_a_transmitters_error():
    assert Transmitter("4-20mA", -50, 150).value(16.013) - 100.02 == pytest.approx(0.1425)
    assert Transmitter("0-10V", 0, 600).value(2.5) == 150


@pytest.mark.parametrize(
    ("glass", "reading", "correction"),
    [
        (Glass(0.1, 0.00016, emergent_degrees=180, stem_celsius=45), 250, 6.07907743),
        (Glass(0.1, 0.001, emergent_degrees=40, stem_celsius=5), -60, -2.708333333),
        (Glass(0.1, 0.00016, True, 44, emergent_degrees=120, stem_celsius=30), 150, 0.2688),
        (Glass(0.1, 0.00016, True, emergent_degrees=120, stem_celsius=30), 150, 0),
    ],
)
def test_the_stem_correction(glass, reading, correction):
    assert glass.value(reading) - reading == pytest.approx(correction, abs=1e-6)


@each("fixed_point")
def test_the_temperature_at_the_sensor_in_a_cell(case, expected):
    gas = pressure_shift(case["point"], case["gas_Pa"]) if case["gas_Pa"] else 0
    found = hydrostatic_head(case["point"], 1000 * case["depth_m"]) + gas
    assert 1000 * found == pytest.approx(expected["sensor_minus_defined_mK"], abs=1e-6)


@each("zero_current")
def test_the_resistance_at_zero_current(case, expected):
    (first, second), (low, high) = case["mA"], case["ohm"]
    assert at_zero_current(first, low, second, high) == pytest.approx(expected["ohm_at_zero"], abs=5e-8)


def test_a_signal_is_a_plain_float_whatever_was_asked_before():
    """A result with a numpy scalar in it cannot be stored."""
    Sprt(25.5).signal(np.float64(123.25))
    assert type(Sprt(25.5).signal(123.25)) is float
