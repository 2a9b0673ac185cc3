"""Correlations between input quantities (GUM 5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from metrology.messages import InputError
from metrology.messages import message as _
from metrology.regression import Vector


@dataclass(frozen=True)
class Correlation:
    first: str
    second: str
    r: float


def correlated_groups(names: Sequence[str], correlations: Sequence[Correlation]) -> list[tuple[list[int], Vector]]:
    """The inputs in groups that are independent of one another, each with its correlation matrix."""
    matrix, seen = np.eye(len(names)), set()
    group_of = {index: {index} for index in range(len(names))}
    for given in correlations:
        pair = {"first": given.first, "second": given.second}
        if given.first == given.second or not {given.first, given.second} <= set(names):
            raise InputError(
                _("A correlation needs two different inputs, which “%(first)s” and “%(second)s” are not.", **pair)
            )
        i, j = sorted(map(names.index, pair.values()))
        if not -1 <= given.r <= 1 or (i, j) in seen:
            raise InputError(_("Give the correlation of “%(first)s” and “%(second)s” once, from −1 to 1.", **pair))
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = given.r
        if given.r:
            joined = group_of[i] | group_of[j]
            group_of.update(dict.fromkeys(joined, joined))
    groups = [sorted(group) for index, group in group_of.items() if index == min(group)]
    found = [(members, matrix[np.ix_(members, members)]) for members in groups]
    for members, own in found:
        if len(members) > 2 and np.linalg.eigvalsh(own)[0] < -1e-9:
            listed = ", ".join(names[index] for index in members)
            raise InputError(_("The correlations of %(names)s are impossible together.", names=listed))
    return found
