"""What letters, investigations and impact analyses hold. They are stored, so fields are only ever added."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from calibration.content import FORMAT, Issuer, Party
from metrology.comparison.discrepancy import Gap
from metrology.comparison.growth import Growth
from metrology.comparison.impact import Move
from metrology.measurands import MEASURANDS, TEMPERATURE, Measurand
from metrology.messages import Message
from records.evidence import Evidence


@dataclass(frozen=True)
class Affected:
    """A certificate, computed again without a standard's error."""

    certificate: int
    number: str
    item: str
    customer: int | None
    performed_on: dt.date
    share: float | None  # of the standard's error that applied to it. None: it did not use the standard itself.
    through: tuple[int, ...]  # the certificates of working standards that passed the error on
    moves: tuple[Move, ...]
    prints_corrections: bool  # and not errors
    problems: tuple[Message, ...] = ()  # why it could not be computed

    @property
    def is_significant(self) -> bool:
        return bool(self.problems) or any(move.is_beyond_U or move.flips for move in self.moves)

    @property
    def is_changed(self) -> bool:
        return self.is_significant or any(move.changes_digits for move in self.moves)


@dataclass(frozen=True)
class LetterContent:
    language: str
    is_demo: bool
    laboratory: Issuer
    customer: Party
    number: str
    written_on: dt.date
    subject: Message
    opening: tuple[Message, ...]
    text: str  # the writer's own
    closing: tuple[Message, ...]
    signed_by: str
    job_title: str
    affected: tuple[Affected, ...] = ()
    format: int = FORMAT


@dataclass(frozen=True)
class ComparedPoint:
    nominal: Decimal
    U: Decimal
    cmc: Decimal | None
    offered: Decimal | None
    required: Decimal | None
    earlier: tuple[Decimal | None, ...]  # in the order of `Inquiry.earlier`
    is_exceeded: bool
    growth: tuple[Growth, ...]


@dataclass(frozen=True)
class Change:
    what: Message
    before: Message | None
    now: Message | None


@dataclass(frozen=True)
class Proposal:
    text: Message
    opens: str = ""  # the model's name, if it is a new record: nonconformity, action or risk
    url: str = ""
    instrument: int | None = None


@dataclass(frozen=True)
class Witness:
    """Another result of the item, beside ours."""

    kind: str  # complainant, earlier or later
    number: str
    day: dt.date | None
    gaps: tuple[Gap, ...]
    url: str = ""


@dataclass(frozen=True)
class Size:
    nominal: Decimal
    size: Decimal


@dataclass(frozen=True)
class Estimate:
    """A standard's error, as an impact analysis takes it."""

    course: str
    since: dt.date
    until: dt.date
    errors: tuple[tuple[Decimal, Decimal], ...] = ()  # temperature and error
    relative: Decimal | None = None


@dataclass(frozen=True)
class Cause:
    key: str
    title: Message
    share: float | None  # of the growth in variance, as the mean over the points whose U is too large
    finding: str  # what the complaint would be, were this the cause
    root_cause: Message  # for a person to confirm
    evidence: tuple[Evidence, ...]
    proposals: tuple[Proposal, ...]
    equipment: str = ""  # its code
    size: Decimal | None = None  # the largest of `sizes`
    unit: str = "°C"
    sizes: tuple[Size, ...] = ()  # by which it raised the certificate's errors
    is_bound: bool = False  # the sign is unknown, and the sizes are the most that it can have done
    explains: float | None = None  # the share of the disagreement. None: there is none, or the cause has no size.
    to_confirm: Message | None = None  # what would make it certain
    estimate: Estimate | None = None


class Outcome(StrEnum):
    FOUND = "found"
    RULED_OUT = "ruled_out"
    NOT_EXAMINED = "not_examined"


@dataclass(frozen=True)
class Hypothesis:
    key: str
    title: Message
    outcome: Outcome
    equipment: str = ""
    evidence: tuple[Evidence, ...] = ()  # of one that is found, it is with its cause
    settle: Message | None = None  # what would settle it


@dataclass(frozen=True)
class RuledOut:
    key: str
    title: Message
    why: Message


@dataclass(frozen=True)
class Inquiry:
    certificate: str
    earlier: tuple[str, ...]  # the numbers of the item's earlier certificates, oldest first
    baseline: str  # the one whose budget it is compared with, if any
    points: tuple[ComparedPoint, ...]
    changes: tuple[Change, ...]
    records: tuple[Evidence, ...]
    causes: tuple[Cause, ...]  # the likeliest first
    ruled_out: tuple[RuledOut, ...]  # for all of the equipment
    format: int = FORMAT
    witnesses: tuple[Witness, ...] = ()
    not_compared: tuple[Decimal, ...] = ()  # the complainant's points that lie beyond ours
    hypotheses: tuple[Hypothesis, ...] = ()  # empty if only U was examined
    explained: float | None = None  # the share of the disagreement, by all of the causes together
    channel: str = ""  # the one that was examined, if the item has several
    quantity: str = TEMPERATURE.name

    @property
    def measurand(self) -> Measurand:
        return MEASURANDS[self.quantity]

    @property
    def not_examined(self) -> list[Hypothesis]:
        return [one for one in self.hypotheses if one.outcome is Outcome.NOT_EXAMINED]

    @property
    def is_exceeded(self) -> bool:
        return any(point.is_exceeded for point in self.points)
