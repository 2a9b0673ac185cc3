"""First-order propagation of uncertainty (GUM 5.1) with Welch–Satterthwaite degrees of freedom (G.4)."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from metrology.coverage import CoverageCase, CoverageRule, choose_coverage
from metrology.quantities import Quantity

# Plain arithmetic over the named inputs, so that it runs on floats, uncertain numbers and arrays alike.
Model = Callable[[Mapping[str, Any]], Any]

_gtc_lock = threading.Lock()  # GTC numbers its inputs from one global counter


@dataclass(frozen=True)
class Contribution:
    quantity: Quantity
    sensitivity: float
    share: float  # of the variance, from 0 to 1

    @property
    def size(self) -> float:
        return abs(self.sensitivity * self.quantity.spread.u)


@dataclass(frozen=True)
class Budget:
    value: float
    u: float
    dof: float | None  # None is infinite
    k: float
    coverage: CoverageCase
    U: float
    contributions: tuple[Contribution, ...]


def _linearise(model: Model, quantities: Sequence[Quantity]) -> tuple[float, list[float]]:
    import GTC

    with _gtc_lock:
        # Unit uncertainties: GTC makes an input with u = 0 a constant, and its sensitivity would be lost.
        inputs = {quantity.name: GTC.ureal(quantity.value, 1.0) for quantity in quantities}
        result = model(inputs)
        return float(GTC.value(result)), [float(GTC.rp.sensitivity(result, x)) for x in inputs.values()]


def propagate(model: Model, quantities: Sequence[Quantity], rule: CoverageRule = CoverageRule.AUTO) -> Budget:
    value, sensitivities = _linearise(model, quantities)
    terms = [(c * q.spread.u, q.spread) for c, q in zip(sensitivities, quantities, strict=True)]
    u = math.hypot(*(size for size, _spread in terms))
    shares = [(size / u) ** 2 if u else 0.0 for size, _spread in terms]
    inverse_dof = math.fsum(s**2 / q.spread.dof for s, q in zip(shares, quantities, strict=True) if q.spread.dof)
    dof = 1 / inverse_dof if inverse_dof > 1e-15 else None
    coverage = choose_coverage(rule, terms, dof)
    contributions = tuple(map(Contribution, quantities, sensitivities, shares))
    return Budget(value, u, dof, coverage.k, coverage.case, coverage.k * u, contributions)
