"""Whether a model is too far from linear for first-order propagation (GUM 5.1.2, note)."""

import numpy as np

from metrology.budget import Budget, Measurement
from metrology.messages import Message
from metrology.messages import message as _

_MATTERS = 0.1  # of the variance, which is 5 % of u


def _higher_variances(measurement: Measurement, found: Budget) -> dict[str, float]:
    """Roughly what the higher orders add for each input, by differences over one u, as if the inputs were normal."""
    model, quantities, count = measurement.model(), measurement.quantities, len(measurement.quantities)

    def change(steps: np.ndarray) -> np.ndarray:
        inputs = {q.name: q.value + q.spread.u * own for q, own in zip(quantities, steps.T, strict=True)}
        return np.zeros(len(steps)) + model(inputs) - found.value

    single, (first, second) = np.eye(count, dtype=np.int8), np.triu_indices(count, 1)
    with np.errstate(all="ignore"):
        up, down = change(single), change(-single)
        linear = np.array([c.sensitivity * c.quantity.spread.u for c in found.contributions])
        variances = (up + down) ** 2 / 2 + 15 * ((up - down) / 2 - linear) ** 2
        crossed = (change(single[first] + single[second]) - up[first] - up[second]) ** 2
    for members in (first, second):
        np.add.at(variances, members, np.nan_to_num(crossed) / 2)
    return {q.name: float(variance) for q, variance in zip(quantities, np.nan_to_num(variances), strict=True)}


def nonlinearity_warnings(measurement: Measurement, found: Budget) -> list[Message]:
    if not measurement.formula:
        return []
    higher = _higher_variances(measurement, found)
    total, noise = (
        sum(higher.values()),
        (1e-14 * found.value) ** 2 + 1e-24 * sum(c.size**2 for c in found.contributions),
    )
    if total <= _MATTERS * found.u**2 + noise:
        return []
    culprits = [c for c in found.contributions if higher[c.quantity.name] > total / 20] or found.contributions
    if flat := [c.quantity.name for c in culprits if not c.sensitivity]:
        text = _(
            "The sensitivity to %(names)s is zero at these values, so the first-order U does not hold. "
            "Check it by Monte Carlo.",
            names=", ".join(flat),
        )
    else:
        text = _(
            "The model is far from linear in %(names)s, so the first-order U does not hold. Check it by Monte Carlo.",
            names=", ".join(c.quantity.name for c in culprits),
        )
    return [text]
