"""What these records freeze. It is stored, so fields are only ever added."""

from dataclasses import dataclass
from decimal import Decimal

from metrology.comparison.best_budget import BestBudget
from metrology.messages import Message
from records.evidence import Evidence


@dataclass(frozen=True)
class Judged:
    """A criterion of a method, against what its jobs and rounds gave."""

    requirement: Message
    is_met: bool | None  # None: nothing shows it
    found: Evidence


@dataclass(frozen=True)
class Relied:
    """An instrument in a best budget."""

    instrument: int
    code: str
    calibration: int
    certificate_number: str
    figures_checksum: str


@dataclass(frozen=True)
class BestBudgets:
    points: tuple[BestBudget, ...]
    equipment: tuple[Relied, ...]
    claim_checksum: str
    rules_checksum: str  # of the procedure's part in a budget
    device: tuple[tuple[Decimal, float], ...] = ()  # what the best existing device adds: point and u

    @property
    def worst(self) -> BestBudget:
        return max(self.points, key=lambda one: (not one.supports, one.share))
