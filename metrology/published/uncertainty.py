"""The worked examples of the GUM, its supplements, EA-4/02 and COOMET R/T/33."""

import math
from collections.abc import Iterator

from metrology.budget import Measurement
from metrology.conformity import conformance_probability
from metrology.correlation import Correlation
from metrology.coverage import CoverageRule, student_factor, whole_dof
from metrology.fitting import simplified_uncertainty
from metrology.monte_carlo import simulate
from metrology.published.checks import Check, check
from metrology.quantities import (
    HALF_WIDTH_DIVISORS,
    Distribution,
    Quantity,
    Spread,
    across,
    mean,
    normal,
    type_a,
    within,
)
from metrology.regression import straight_line
from metrology.rounding import round_uncertainty


def _given(
    name: str, value: float, size: float, kind: Distribution = Distribution.NORMAL, dof: float | None = None
) -> Quantity:
    return Quantity(name, value, Spread(kind, size, HALF_WIDTH_DIVISORS.get(kind, 1.0), dof))


def _observed(name: str, readings: list[float]) -> Quantity:
    return Quantity(name, mean(readings), type_a(readings) or normal(0))


GUM_H1 = Measurement(
    (
        _given("ls", 50000623, 25.0, dof=18),
        _given("d0", 215, 5.8, dof=24),
        _given("d1", 0, 3.9, dof=5),
        _given("d2", 0, 6.7, dof=8),
        _given("al", 1.15e-05, 2e-06, Distribution.RECTANGULAR),
        _given("da", 0, 1e-06, Distribution.RECTANGULAR, dof=50),
        _given("dth", 0, 0.05, Distribution.RECTANGULAR, dof=2),
        _given("th", -0.1, 0.2),
        _given("De", 0, 0.5, Distribution.ARCSINE),
    ),
    formula="ls+d0+d1+d2-ls*(da*(th+De)+al*dth)",
)
EA_S2 = Measurement(
    (
        _given("mS", 5, 22.5),
        _given("dD", 0, 15, Distribution.RECTANGULAR),
        _given("dm", 20, 14.433757),
        _given("dC", 0, 10, Distribution.RECTANGULAR),
        _given("dB", 0, 10, Distribution.RECTANGULAR),
    ),
    formula="mS+dD+dm+dC+dB",
)
EA_S3 = Measurement(
    (
        _given("RS", 10000053, 2.5),
        _given("dD", 20, 10, Distribution.RECTANGULAR),
        _given("dTS", 0, 2.75, Distribution.RECTANGULAR),
        _given("rC", 1, 1e-06, Distribution.TRIANGULAR),
        _observed("r", [1.0000104, 1.0000107, 1.0000106, 1.0000103, 1.0000105]),
        _given("dTX", 0, 5.5, Distribution.RECTANGULAR),
    ),
    formula="(RS+dD+dTS)*rC*r-dTX",
)
EA_S5 = Measurement(
    (
        _given("tS", 1000.5, 0.1),
        _given("V1", 0, 1.0),
        _given("V2", 0, 0.5, Distribution.RECTANGULAR),
        _given("VR", 0, 2, Distribution.RECTANGULAR),
        _given("t0", 0, 0.1, Distribution.RECTANGULAR),
        _given("dS", 0, 0.15),
        _given("dD", 0, 0.3, Distribution.RECTANGULAR),
        _given("dF", 0, 1, Distribution.RECTANGULAR),
    ),
    formula="tS+0.077*(V1+V2+VR)-0.077/0.189*t0+dS+dD+dF",
)
EA_S9 = Measurement(
    (
        _given("VS", 100, 0.001),
        _given("dVi", 0, 0.05, Distribution.RECTANGULAR),
        _given("dVS", 0, 0.011, Distribution.RECTANGULAR),
    ),
    formula="100.1-VS+dVi-dVS",
)
EA_S10 = Measurement(
    (
        _given("lS", 150000, 0.8, Distribution.RECTANGULAR),
        _given("dt", 0, 2, Distribution.RECTANGULAR),
        _given("di", 0, 25, Distribution.RECTANGULAR),
        _given("dM", 0, 50, Distribution.RECTANGULAR),
    ),
    formula="150100-lS+150000*11.5e-6*dt+di+dM",
)
EA_S12 = Measurement(
    (
        _observed("e", [0.0003, 0.0005, 0.0022]),
        _given("de", 0, 0.00068084439),
    ),
    formula="e+de",
)
JCGM101_9_2_3 = Measurement(
    (
        _given("X1", 0, 1.7320508075688772, Distribution.RECTANGULAR),
        _given("X2", 0, 1.7320508075688772, Distribution.RECTANGULAR),
        _given("X3", 0, 1.7320508075688772, Distribution.RECTANGULAR),
        _given("X4", 0, 1.7320508075688772, Distribution.RECTANGULAR),
    ),
    formula="X1+X2+X3+X4",
)
JCGM101_9_3 = Measurement(
    (
        _given("m", 100000.0, 0.05),
        _given("dm", 1.234, 0.02),
        _given("ra", 1.2, 0.1, Distribution.RECTANGULAR),
        _given("rW", 8000.0, 1000.0, Distribution.RECTANGULAR),
        _given("rR", 8000.0, 50, Distribution.RECTANGULAR),
    ),
    formula="(m+dm)*(1+(ra-1.2)*(1/rW-1/rR))-100000",
)
_COOMET_TERMS = [
    (normal(0.0042, 2), -1.0), (within(0.002), -1.0), (normal(0.0003), -1.0), (normal(0.00012), 1 / 0.380),
    (within(0.0008), 1 / 0.380), (across(0.0003), 1 / 0.380), (across(0.002), 1 / 0.391), (within(0.007), -1.0),
    (within(0.0061), -1.0),
]  # fmt: skip
COOMET = Measurement(
    tuple(Quantity(f"x{n}", 0.0, spread) for n, (spread, _c) in enumerate(_COOMET_TERMS)),
    tuple(c for _spread, c in _COOMET_TERMS),
    coverage=CoverageRule.K2,
)

_H3_READINGS = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.01, 26.511]
_H3_CORRECTIONS = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.16]
_ONE_SIGMA, _THREE_SIGMA = (math.erf(sigmas / math.sqrt(2)) for sigmas in (1, 3))
_TABLE_G2 = [
    (1, _ONE_SIGMA, "1.84"), (1, 0.95, "12.71"), (1, _THREE_SIGMA, "235.80"), (2, _THREE_SIGMA, "19.21"),
    (5, _THREE_SIGMA, "5.51"), (10, 0.9, "1.81"), (11, 0.99, "3.11"), (16, 0.99, "2.92"), (20, 0.9, "1.72"),
    (20, 0.95, "2.09"),
]  # fmt: skip
_TABLE_E1 = {
    1: "13.97", 2: "4.53", 3: "3.31", 4: "2.87", 5: "2.65", 6: "2.52", 7: "2.43", 8: "2.37", 9: "2.32",
    10: "2.28", 12: "2.23", 13: "2.21", 14: "2.20", 15: "2.18", 16: "2.17", 17: "2.16", 18: "2.15",
    19: "2.14", 20: "2.13", 25: "2.11", 30: "2.09", 35: "2.07", 40: "2.06", 45: "2.06", 50: "2.05",
}  # fmt: skip


def _gum() -> Iterator[Check]:
    source, budget = "JCGM 100, H.1", GUM_H1.budget()
    k = student_factor(budget.dof or 1, 0.99)
    yield check(source, "u / nm", "32", budget.u)
    # The example carries on with its rounded u, which moves these two by under a unit.
    yield check(source, "ν", "16.7", budget.dof or 0, "0.1")
    yield check(source, "k (99 %)", "2.92", k)
    yield check(source, "U (99 %) / nm", "93", k * budget.u, "1")

    source, line = "JCGM 100, H.3", straight_line([t - 20 for t in _H3_READINGS], _H3_CORRECTIONS)
    assert line.covariance is not None
    (y1, y2), ((v1, both), (_both, v2)) = line.coefficients, line.covariance
    yield check(source, "y1 / °C", "-0.1712", y1)
    yield check(source, "u(y1) / °C", "0.0029", math.sqrt(v1))
    yield check(source, "y2", "0.00218", y2)
    yield check(source, "u(y2)", "0.00067", math.sqrt(v2))
    yield check(source, "r(y1, y2)", "-0.93", r := both / math.sqrt(v1 * v2))
    inputs = (_given("y1", y1, math.sqrt(v1), dof=line.dof), _given("y2", y2, math.sqrt(v2), dof=line.dof))
    at_30 = Measurement(inputs, formula="y1+y2*(30-20)", correlations=(Correlation("y1", "y2", r),)).budget()
    yield check(source, "b(30 °C) / °C", "-0.1494", at_30.value)
    yield check(source, "u(b) / °C", "0.0041", at_30.u)
    yield check(source, "ν", "9", at_30.dof or 0)

    for dof, probability, published in _TABLE_G2:
        yield check(
            "JCGM 100, G.2", f"t (ν = {dof}; {100 * probability:.4g} %)", published, student_factor(dof, probability)
        )


def _ea() -> Iterator[Check]:
    for dof, published in _TABLE_E1.items():
        yield check("EA-4/02, E.1", f"k (ν = {dof})", published, student_factor(dof))
    examples = {
        "S2": (EA_S2, "mg", {"value": "25", "u": "29.3", "U": "59"}),
        "S3": (EA_S3, "mΩ", {"value": "10000178", "u": "8.33", "U": "17"}),
        "S5": (EA_S5, "°C", {"value": "1000.5", "u": "0.641", "U": "1.3"}),
        "S9": (EA_S9, "V", {"value": "0.10", "u": "0.030", "k": "1.65", "U": "0.05"}),
        "S10": (EA_S10, "µm", {"value": "100", "u": "32", "k": "1.83", "U": "6E+1"}),
        "S12": (EA_S12, "1", {"value": "0.001", "u": "0.00091", "k": "2.28", "U": "0.002"}),
    }
    for name, (measurement, unit, figures) in examples.items():
        budget = measurement.budget()
        for figure, published in figures.items():
            quantity = "k" if figure == "k" else f"{figure.replace('value', 'y')} / {unit}"
            yield check(f"EA-4/02, {name}", quantity, published, getattr(budget, figure))
    yield check("EA-4/02, S12", "ν", "10", whole_dof(EA_S12.budget().dof or 1))


def _supplements() -> Iterator[Check]:
    """The published trials are random too, so they are allowed the examples' own numerical tolerance."""
    source, found = "JCGM 101, 9.2.3", simulate(JCGM101_9_2_3)
    yield check(source, "u", "2.00", found.u)
    yield check(source, "y + U (95 %)", "3.92", found.first_order[1])
    yield check(source, "Monte Carlo, 2.5 %", "-3.88", found.low, "0.05")
    yield check(source, "Monte Carlo, 97.5 %", "3.88", found.high, "0.05")

    source, budget, found = "JCGM 101, 9.3", JCGM101_9_3.budget(), simulate(JCGM101_9_3)
    yield check(source, "y / mg", "1.2340", budget.value)
    yield check(source, "u / mg", "0.0539", budget.u)
    yield check(source, "Monte Carlo, y / mg", "1.2341", found.value, "0.0005")
    yield check(source, "Monte Carlo, u / mg", "0.0754", found.u, "0.0005")
    yield check(source, "Monte Carlo, min / mg", "1.0834", found.shortest[0], "0.005")
    yield check(source, "Monte Carlo, max / mg", "1.3825", found.shortest[1], "0.005")

    yield check("JCGM 106, 7.3.3", "pc", "0.92", conformance_probability(-5.47, 0.05, None, -5.4))
    yield check("JCGM 106, 7.4", "pc", "0.66", conformance_probability(13.6, 1.8, 12.5, 16.3))


def checks() -> Iterator[Check]:
    yield from _gum()
    yield from _ea()
    yield from _supplements()
    source, budget = "COOMET R/T/33, 8", COOMET.budget()
    yield check(source, "u / K", "0.0062", budget.u)
    yield check(source, "U / K", "0.013", round_uncertainty(budget.U))
    yield check(source, "U(t) / K", "0.027", round_uncertainty(simplified_uncertainty(0.026, 0.003)))
