"""The mathematics and the table reader. Run with `python -m benchmarks.thermometry`."""

import datetime as dt
import random
import resource
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import numpy as np

from benchmarks.measuring import machine, report, seconds
from metrology.budget import Measurement
from metrology.comparison import inputs
from metrology.comparison.evaluation import evaluate, further_steps
from metrology.conformity import Rule
from metrology.curves import IEC_60751, CurveData
from metrology.fixed_points import FIXED_POINTS
from metrology.monte_carlo import simulate
from metrology.quantities import Distribution, Quantity, normal, within
from metrology.sensors import AnySensor
from metrology.sensors.glass import Glass
from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Method
from metrology.sensors.simulator import Simulator
from metrology.sensors.sprt import Sprt
from metrology.sensors.thermistor import Thermistor
from metrology.sensors.thermocouple import Thermocouple
from metrology.sensors.transmitter import Transmitter
from metrology.sources import Calibrator, Setting
from metrology.tolerances import class_tolerance
from tabular.logs import read_log
from tabular.table import read_table

CURVE = CurveData("cvd", {"R0": 100.0, **IEC_60751})
ENDS = Decimal(-80), Decimal(300)


def comparison(seed: int) -> inputs.Comparison:
    """A Pt100 against two references at ten points, with ten readings each, a class and a fit."""
    noise, curve = random.Random(seed), CURVE.curve()
    nominals = [Decimal(t) for t in (-60, -30, 0, 25, 50, 100, 150, 200, 225, 250)]

    def ratios(nominal: Decimal) -> tuple[str, ...]:
        return tuple(f"{curve.ohms(float(nominal) + noise.gauss(0, 0.001)) / 100:.7f}" for _reading in range(10))

    steps = [*((inputs.Step.POINT, t) for t in nominals), (inputs.Step.ZERO_FINAL, Decimal(0))]
    uncertainties = (inputs.UncertaintyRange(*ENDS, 0.01, 2),)
    bath = inputs.Bath("bath", (inputs.MediumRange(*ENDS, 0.003, 0.01),))
    bridge = inputs.ReadoutRange(Decimal(0), Decimal(4), inputs.Unit.RATIO, 2e-6, 0, Distribution.NORMAL, 2, 1e-7)
    return inputs.Comparison(
        item=inputs.Item("item", inputs.Unit.RATIO, CURVE),
        points=tuple(inputs.Point(t, bath) for t in nominals),
        series=tuple(inputs.Series(step, t, ratios(t), (ratios(t), ratios(t))) for step, t in steps),
        references=tuple(inputs.Reference(code, CURVE, uncertainties, 0.002, 0.003) for code in "AB"),
        readout=inputs.Readout("bridge", (bridge,)),
        resistor=inputs.Resistor("resistor", 100, 1e-6, 2, 1e-6, 100),
        conformity=inputs.Conformity(class_tolerance("B"), Rule.FOUR_OUTCOMES),
        fits=("cvd",),
    )


def of_another_kind(seed: int, item: inputs.Item, fit: str = "") -> inputs.Comparison:
    """The same job for that item. Where its method has no references, it has its own points and series."""
    base, noise, sensor = comparison(seed), random.Random(seed), item.sensor
    meter = tuple(
        inputs.ReadoutRange(Decimal("-1e5"), Decimal("1e8"), unit, 1e-4, 1e-5, Distribution.NORMAL, 2, 1e-5)
        for unit in inputs.Unit
    )
    points, series = base.points, base.series
    if item.method is Method.FIXED_POINTS:  # there are only nine, and each takes three series
        cells = {
            t: inputs.FixedPoint(name, name, float(t), 0.001, 2) for name, t in FIXED_POINTS.items() if name != "ice"
        }
        points = tuple(inputs.Point(t, fixed_point=cell) for t, cell in cells.items())
        series = tuple(
            inputs.Series(step, t, ()) for t in cells for step in (inputs.Step.POINT, *further_steps(sensor, t))
        )
    elif item.method is not Method.COMPARISON:
        source = {"calibrator": Calibrator("source", meter)} if item.fed else {"setting": Setting()}
        points = tuple(inputs.Point(point.nominal, **source) for point in points)

    def readings(one: inputs.Series) -> tuple[str, ...]:
        celsius = 0.01 if one.step is inputs.Step.WATER else float(one.nominal)
        return tuple(f"{sensor.signal(celsius + noise.gauss(0, 0.001)):.7f}" for _reading in range(10))

    own = tuple(replace(one, item=readings(one)) for one in series)
    return replace(
        base, item=item, points=points, series=own, item_readout=inputs.Readout("meter", meter), fits=(fit,) * bool(fit)
    )


def other_kinds() -> dict[str, tuple[inputs.Item, str]]:
    def item(sensor: AnySensor, fed: AnySensor | None = None) -> inputs.Item:
        return inputs.Item("item", sensor.unit, own=sensor, fed=fed)

    type_k = Thermocouple("K", junction_limit=0.1, parasitic_microvolts=2)
    return {
        "thermocouple": (item(type_k), "deviation-2"),
        "thermistor": (item(Thermistor.of_beta(1e4, 3950)), "steinhart-hart"),
        "liquid in glass": (item(Glass(0.01, 0.00016)), ""),
        "SPRT": (item(Sprt(25.5)), "its90:TPW-Al"),
        "transmitter": (item(Transmitter("4-20mA", -60, 250)), ""),
        "indicator": (item(Indication(0.01), type_k), ""),
        "simulator": (item(Simulator(type_k)), ""),
    }


def twelve_inputs() -> Measurement:
    spreads = [normal(0.002 * n, 2) for n in range(1, 7)] + [within(0.002 * n) for n in range(1, 7)]
    quantities = tuple(Quantity(f"x{n}", 1.0, spread, "K") for n, spread in enumerate(spreads))
    return Measurement(quantities, tuple(0.5 + n / 10 for n in range(12)))


def plain_numpy(measurement: Measurement, trials: int) -> object:
    generator, total = np.random.default_rng(1), np.zeros(trials)
    for quantity, sensitivity in zip(measurement.quantities, measurement.sensitivities, strict=True):
        value, spread = quantity.value, quantity.spread
        if spread.distribution is Distribution.NORMAL:
            total += sensitivity * generator.normal(value, spread.u, trials)
        else:
            total += sensitivity * generator.uniform(value - spread.size, value + spread.size, trials)
    return total.mean(), total.std(ddof=1), np.quantile(total, [0.025, 0.975])


def log(rows: int, stamp: str, separator: str, mark: str) -> bytes:
    noise, start = random.Random(1), dt.datetime(2026, 3, 13, tzinfo=dt.UTC)
    lines = [separator.join(["Time", "PRT-01 (ohm)", "PRT-02 (ohm)", "Item (ohm)"])]
    for row in range(rows):
        readings = (f"{noise.gauss(119.4, 0.001):.5f}".replace(".", mark) for _channel in range(3))
        lines.append(separator.join([(start + dt.timedelta(seconds=row)).strftime(stamp), *readings]))
    return "\r\n".join(lines).encode()


def main() -> None:
    if sys.argv[1:] == ["memory"]:  # in a process of its own, since the peak cannot be reset
        simulate(twelve_inputs(), 10**7)
        report("Monte Carlo, 10^7 trials: peak of the process", resource.getrusage(0).ru_maxrss / 1000, "MB", 300)
        return
    print(machine(), flush=True)
    subprocess.run([sys.executable, "-m", "benchmarks.thermometry", "memory"], check=True)

    measurement = twelve_inputs()
    ours, plain = seconds(lambda: simulate(measurement, 10**6), lambda: plain_numpy(measurement, 10**6))
    report("Monte Carlo, 10^6 trials of 12 inputs", ours * 1000, "ms")
    report("  over plain one-thread numpy with np.quantile", ours / plain, "x", 0.6)

    items = [comparison(seed) for seed in range(10)]
    report("10 items x 10 points", seconds(lambda: [evaluate(item) for item in items])[0] * 1000, "ms", 100)
    for kind, (item, fit) in other_kinds().items():
        own = [of_another_kind(seed, item, fit) for seed in range(10)]
        report(f"  {kind}", seconds(lambda own=own: [evaluate(one) for one in own])[0] * 1000, "ms", 100)

    for name, *layout in (("ISO dates", "%Y-%m-%d %H:%M:%S", ",", "."), ("Spanish", "%d/%m/%Y %H:%M:%S", ";", ",")):
        files = [log(rows, *layout) for rows in (50_000, 200_000)]
        short, long = seconds(*(lambda file=file: read_log(read_table(file)) for file in files), repeats=3)
        report(f"A log of 200,000 rows, {name}", long, "s", 2)
        report("  time for each row, over that at 50,000 rows", long / short / 4, "x", 1.3)


if __name__ == "__main__":
    main()
