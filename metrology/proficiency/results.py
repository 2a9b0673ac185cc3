"""What goes into an evaluation and what comes out. Reports store these, so fields are only ever added."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from metrology.messages import Message
from metrology.proficiency.consensus import Consistency


class Method(StrEnum):
    INTERPOLATED = "interpolated"
    LOOP_MEAN = "loop-mean"
    WEIGHTED_MEAN = "weighted-mean"
    LARGEST_SUBSET = "largest-subset"
    ALGORITHM_A = "algorithm-a"
    DERSIMONIAN_LAIRD = "dersimonian-laird"
    MANDEL_PAULE = "mandel-paule"


FROM_REFERENCE = (Method.INTERPOLATED, Method.LOOP_MEAN)
FROM_CONSENSUS = tuple(method for method in Method if method not in FROM_REFERENCE)


def point_name(nominal: str | Decimal) -> str:
    """One spelling for each temperature, so that 20 and 20.0 are the same point."""
    return f"{Decimal(nominal).normalize() + 0:f}"


@dataclass(frozen=True)
class Measured:
    """One laboratory's figure at one point: a participant's, or the reference laboratory's."""

    lab: str
    point: str
    value: Decimal
    U: Decimal | None
    k: Decimal = Decimal(2)
    day: dt.date | None = None
    standard: str = ""  # results on different travelling standards have nothing in common
    is_excluded: bool = False  # from every statistic. It is still scored.

    @property
    def u(self) -> float:
        return float(self.U or 0) / float(self.k)


@dataclass(frozen=True)
class Score:
    result: Measured
    assigned: float
    assigned_U: float
    difference: float
    En: float | None
    zeta: float | None
    z: float | None
    z_prime: float | None
    needs_z_prime: bool  # the assigned value's uncertainty is not negligible beside σ_pt
    satisfactory: bool | None


@dataclass(frozen=True)
class Summary:
    """The differences from the assigned value at one point, without those excluded."""

    point: str
    standard: str
    count: int
    robust_mean: float | None = None
    robust_sd: float | None = None
    weighted_mean: float | None = None
    consistency: Consistency | None = None
    tau: float | None = None
    left_out: tuple[tuple[str, ...], ...] = ()  # by each largest consistent subset, the chosen one first


@dataclass(frozen=True)
class Scores:
    rows: tuple[Score, ...]
    summaries: tuple[Summary, ...]
    warnings: tuple[Message, ...] = ()
