"""What a round's documents hold. Published ones store these, so a field is only ever added, and with a default."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from calibration.content import Approval, Issuer, Party, Thing
from metrology.measurands import HUMIDITY, TEMPERATURE, Measurand
from metrology.messages import Message
from metrology.proficiency.results import Score, Scores, Summary
from metrology.proficiency.scoring import as_printed
from metrology.rounding import last_place, round_like, round_significant, round_to_place


@dataclass(frozen=True)
class NamedStandard(Thing):
    details: dict[str, str] = field(default_factory=dict)  # such as a thermocouple's type


@dataclass(frozen=True)
class Design:
    number: str
    title: str
    coordinator: str
    coordinator_email: str
    points: tuple[str, ...]
    quantity: str
    method: str
    consensus_reason: str
    sigma_pt: str
    fewest_participants: int
    resolution_limit: str
    repeatability_limit: str
    ice_limit: str
    stability_limit: str
    starts_on: dt.date
    stay_days: int
    reference_days: int
    loop_size: int
    report_days: int
    comment_days: int
    plan: dict[str, str]  # by topic
    brings_to_k2: bool = False  # a U that is not for 95 %
    air_celsius: str = ""  # if a hygrometer travels

    @property
    def measurand(self) -> Measurand:
        return HUMIDITY if self.air_celsius else TEMPERATURE


@dataclass(frozen=True)
class Line:
    """A result as everyone sees it. Its value, date and assigned value are left out: they tell the travel order."""

    lab: str
    point: str
    difference: Decimal
    U: Decimal
    k: Decimal
    En: Decimal | None
    zeta: Decimal | None
    z: Decimal | None
    is_z_prime: bool
    satisfactory: bool | None
    is_excluded: bool
    U_at_k2: Decimal | None = None  # what En took in place of U

    @property
    def U_for_En(self) -> Decimal:
        return self.U_at_k2 or self.U


@dataclass(frozen=True)
class AtPoint:
    """The assigned values at one point, on one standard: the least and the most."""

    summary: Summary
    assigned: tuple[Decimal, Decimal]
    assigned_U: tuple[Decimal, Decimal]


@dataclass(frozen=True)
class ReferenceData:
    standard: str
    laboratory: str
    certificate_number: str
    measured_on: dt.date
    is_ours: bool
    figures: dict[str, tuple[Decimal, Decimal]]  # value and U, by point
    factors: dict[str, Decimal] = field(default_factory=dict)  # k, by point


@dataclass(frozen=True)
class LoopData:
    number: int
    standard: str
    changes: dict[str, Decimal]  # by point
    decision: str
    grounds: str


@dataclass(frozen=True)
class Group:
    method: str
    laboratories: int
    results: int
    satisfactory: int
    median_U: Decimal


@dataclass(frozen=True)
class Note:
    lab: str
    point: str  # blank for all
    kind: str  # excluded, unscored, changed, late; void or missing, which the common report calls absent
    text: str = ""


@dataclass(frozen=True)
class Caveat:
    """A hint that bears on the scores, with the coordinator's answer."""

    text: Message
    answer: str = ""


@dataclass(frozen=True)
class Amendment:
    replaces: str
    reason: str
    impact: str
    changed: tuple[tuple[Line | None, Line | None], ...]


@dataclass(frozen=True)
class Report:
    lines: tuple[Line, ...]
    notes: tuple[Note, ...]
    participants: int
    points: tuple[AtPoint, ...] = ()
    references: tuple[ReferenceData, ...] = ()
    loops: tuple[LoopData, ...] = ()
    groups: tuple[Group, ...] = ()
    warnings: tuple[Message, ...] = ()
    comments: str = ""
    recommendations: str = ""
    comments_until: dt.date | None = None
    amendment: Amendment | None = None
    caveats: tuple[Caveat, ...] = ()
    circulation: tuple[dt.date, dt.date] | None = None  # its first and last hand-over


@dataclass(frozen=True)
class Own:
    code: str
    common_report: str
    scores: tuple[Score, ...]


@dataclass(frozen=True)
class Reissue:
    """Of an approved plan, only to name its travelling standard."""

    approved_revision: int
    day: dt.date


@dataclass(frozen=True)
class Content:
    kind: str
    language: str
    is_demo: bool
    software_version: str
    laboratory: Issuer
    customer: Party  # the participant, in its own report; otherwise the laboratory
    design: Design
    approval: Approval | None  # None in a preview
    standards: tuple[NamedStandard, ...] = ()
    report: Report | None = None
    own: Own | None = None
    reissue: Reissue | None = None


def line_of(row: Score) -> Line:
    """The difference has no more places than the laboratory gave: further ones would be the assigned value's."""
    result = row.result
    assert result.U
    scores = (row.En, row.zeta, row.z_prime if row.needs_z_prime else row.z)
    En, zeta, z = (None if one is None else as_printed(one) for one in scores)
    difference = round_to_place(row.difference, min(last_place(result.value), last_place(result.U)))
    return Line(
        result.lab,
        result.point,
        difference,
        result.U,
        result.k,
        En,
        zeta,
        z,
        row.needs_z_prime,
        row.satisfactory,
        result.is_excluded,
        row.printed_U_at_k2,
    )


def assigned_of(row: Score) -> tuple[Decimal, Decimal]:
    """With a digit more than a certificate has, so that a reader can work En out again."""
    U = round_significant(row.assigned_U, 3)
    return round_like(row.assigned, U) if U else round_significant(row.assigned, 4), U


def at_points(scores: Scores) -> tuple[AtPoint, ...]:
    assigned = defaultdict(list)
    for row in scores.rows:
        assigned[row.result.standard, row.result.point].append(assigned_of(row))
    found = []
    for summary in sorted(scores.summaries, key=lambda one: (one.standard, Decimal(one.point))):
        values, sizes = zip(*assigned[summary.standard, summary.point], strict=True)
        found.append(AtPoint(summary, (min(values), max(values)), (min(sizes), max(sizes))))
    return tuple(found)
