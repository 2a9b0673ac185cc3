"""Linear least squares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Solution:
    coefficients: Vector
    covariance: Vector | None  # from the scatter about the fit; None if there are no more points than terms
    dof: int


def least_squares(design: ArrayLike, observed: ArrayLike, weights: ArrayLike = 1.0) -> Solution:
    """`weights` multiply the rows: give the reciprocal of each standard uncertainty."""
    row_weights = np.broadcast_to(np.asarray(weights, float), np.shape(observed))
    matrix = np.asarray(design, float) * row_weights[:, None]
    target = np.asarray(observed, float) * row_weights
    # Columns of equal length: 1, t² and t⁴ differ by ten orders of magnitude.
    lengths = np.linalg.norm(matrix, axis=0)
    lengths[lengths == 0] = 1.0
    inverse = np.linalg.pinv(matrix / lengths) / lengths[:, None]
    coefficients = inverse @ target
    dof = len(target) - len(coefficients)
    scatter = float(np.sum((target - matrix @ coefficients) ** 2))
    return Solution(coefficients, inverse @ inverse.T * scatter / dof if dof > 0 else None, dof)


def straight_line(x: Sequence[float], y: Sequence[float]) -> Solution:
    """The coefficients are the intercept and the slope (GUM H.3)."""
    return least_squares(np.column_stack([np.ones(len(x)), x]), y)
