"""What goes into an evaluation and what comes out. Reports store these, so fields are only ever added."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from metrology.messages import Message
from metrology.proficiency.consensus import Consistency
from metrology.rounding import round_significant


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


def is_95_percent(k: Decimal) -> bool:
    """Whether k can be a 95 % factor: from a rectangular distribution's 1.65 to Student's for one degree of freedom.

    A whole number from 3 to 12 is a multiple of σ, which no table of Student's t gives.
    """
    return Decimal("1.64") <= k <= 14 and not (3 <= k <= 12 and k == int(k))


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

    @property
    def U_at_k2(self) -> Decimal | None:
        """None if U can stand as it is, for about 95 %."""
        return 2 * self.U / self.k if self.U and not is_95_percent(self.k) else None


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
    U_at_k2: Decimal | None = None  # what En took in place of the reported U

    @property
    def U(self) -> float:
        """The laboratory's, as En took it."""
        return float(self.U_at_k2 or self.result.U or 0)

    @property
    def printed_U_at_k2(self) -> Decimal | None:
        """Exact, unless the division does not end."""
        U = self.U_at_k2
        return round_significant(U, 3) if U and len(U.as_tuple().digits) > 6 else U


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
