"""First-order propagation of uncertainty (GUM 5) with Welch–Satterthwaite degrees of freedom (G.4)."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from metrology.correlation import Correlation, correlated_groups
from metrology.coverage import CoverageCase, CoverageRule, choose_coverage
from metrology.formula import parse_formula
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.quantities import Quantity

# Plain arithmetic over the named inputs, so that it runs on floats, uncertain numbers and arrays alike.
Model = Callable[[Mapping[str, Any]], Any]

_gtc_lock = threading.Lock()  # GTC numbers its inputs from one global counter


@dataclass(frozen=True)
class Contribution:
    quantity: Quantity
    sensitivity: float
    share: float  # of the variance. They add up to 1; correlation can make one negative.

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


@dataclass(frozen=True)
class Measurement:
    """A model with its inputs, in a form that can be stored: a formula, or offset + Σ sensitivity · input."""

    quantities: tuple[Quantity, ...]
    sensitivities: tuple[float, ...] = ()
    offset: float = 0.0
    formula: str = ""
    correlations: tuple[Correlation, ...] = ()
    coverage: CoverageRule = CoverageRule.AUTO

    def model(self) -> Model:
        names = [quantity.name for quantity in self.quantities]
        if self.formula:
            return parse_formula(self.formula, names)[0]
        terms = list(zip(names, self.sensitivities, strict=True))
        return lambda inputs: self.offset + sum(inputs[name] if c == 1 else c * inputs[name] for name, c in terms)

    def budget(self) -> Budget:
        if self.formula:
            return propagate(self.model(), self.quantities, self.coverage, self.correlations)
        value = self.model()({quantity.name: quantity.value for quantity in self.quantities})
        return _combine(value, self.sensitivities, self.quantities, self.coverage, self.correlations)


def _undefined() -> InputError:
    return InputError(_("The model has no finite value or slope at the inputs' values. Is there a division by zero?"))


def _linearise(model: Model, quantities: Sequence[Quantity]) -> tuple[float, list[float]]:
    import GTC

    try:
        with _gtc_lock, np.errstate(all="ignore"):
            # Unit uncertainties: GTC makes an input with u = 0 a constant, and its sensitivity would be lost.
            inputs = {quantity.name: GTC.ureal(quantity.value, 1.0) for quantity in quantities}
            result = model(inputs)
            if isinstance(result, float):
                return float(result), [0.0] * len(inputs)
            return float(GTC.value(result)), [float(GTC.rp.sensitivity(result, x)) for x in inputs.values()]
    except (ArithmeticError, ValueError, TypeError):  # TypeError: the value has become complex
        raise _undefined() from None


def _combine(
    value: float,
    sensitivities: Sequence[float],
    quantities: Sequence[Quantity],
    rule: CoverageRule,
    correlations: Sequence[Correlation],
) -> Budget:
    """Not left to GTC, which refuses correlated inputs that have finite degrees of freedom."""
    sizes = [c * quantity.spread.u for c, quantity in zip(sensitivities, quantities, strict=True)]
    if not all(abs(number) < 1e100 for number in (value, *sizes)):
        raise _undefined()
    parts = [size * size for size in sizes]
    groups = [[index] for index in range(len(sizes))]
    if correlations:
        groups = []
        for members, matrix in correlated_groups([quantity.name for quantity in quantities], correlations):
            groups.append(members)
            own = np.array([sizes[index] for index in members])
            for index, part in zip(members, own * (matrix @ own), strict=True):
                parts[index] = float(part)
    variance = max(math.fsum(parts), 0.0)
    shares = [part / variance if variance else 0.0 for part in parts]

    # Correlated inputs count as one term, with the fewest degrees of freedom among them.
    inverse_dof = 0.0
    for members in groups:
        if dofs := [dof for index in members if (dof := quantities[index].spread.dof)]:
            inverse_dof += sum(shares[index] for index in members) ** 2 / min(dofs)
    dof = 1 / inverse_dof if inverse_dof > 1e-15 else None

    terms = [(size, quantity.spread) for size, quantity in zip(sizes, quantities, strict=True)]
    coverage = choose_coverage(rule, terms, dof, independent=len(groups) == len(sizes))
    u = math.sqrt(variance)
    contributions = tuple(map(Contribution, quantities, sensitivities, shares))
    return Budget(value, u, dof, coverage.k, coverage.case, coverage.k * u, contributions)


def propagate(
    model: Model,
    quantities: Sequence[Quantity],
    rule: CoverageRule = CoverageRule.AUTO,
    correlations: Sequence[Correlation] = (),
) -> Budget:
    return _combine(*_linearise(model, quantities), quantities, rule, correlations)
