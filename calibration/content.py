"""What a certificate or a test report holds: copies of all that it prints and all that its figures depend on.

Issued certificates store these, so a field is only ever added, and with a default.
"""

import datetime as dt
from dataclasses import dataclass, field, replace

from metrology.comparison.inputs import Comparison
from metrology.comparison.results import Result
from metrology.messages import Message
from metrology.strengths import Strength
from metrology.tolerances import Tolerance
from metrology.type_tests import Finding, Outcome

FORMAT = 1
CERTIFICATE_FORMAT = 2  # from 2 it holds its queries, and states no best class


@dataclass(frozen=True)
class Party:
    name: str
    address: str
    contact: str
    email: str
    phone: str


@dataclass(frozen=True)
class Issuer(Party):
    accreditation_body: str
    accreditation_number: str
    logo: str  # SHA-256 of a stored picture
    accreditation_mark: str
    country_code: str = "ZZ"


@dataclass(frozen=True)
class Thing:
    code: str
    kind: str
    description: str
    manufacturer: str
    model: str
    serial_number: str


@dataclass(frozen=True)
class Item(Thing):
    nominal_ohms: str
    wires: int | None
    element: str
    declared_class: str
    resolution: str
    length_mm: str
    marking: str
    condition: str
    inspection: str


@dataclass(frozen=True)
class Standard(Thing):
    calibrated_on: dt.date
    due_on: dt.date
    issuer: str
    certificate_number: str


@dataclass(frozen=True)
class Method:
    code: str
    revision: int
    title: str
    description: str
    departures: str  # the reason for each deviation that has none of its own
    other_deviations: str = ""


@dataclass(frozen=True)
class Conditions:
    ambient_celsius: str
    ambient_variation: str
    humidity_percent: str
    humidity_variation: str
    immersion_mm: str
    current_mA: str


@dataclass(frozen=True)
class Specification:
    edition: str
    tolerance_class: str  # or else
    name: str  # of another source of the tolerance
    title: Message | None = None  # of a class of the item's own kind
    by_channel: dict[str, Tolerance] = field(default_factory=dict)  # if they differ
    temperature: Tolerance | None = None  # of an item whose points are humidities


@dataclass(frozen=True)
class Approval:
    number: str
    issued_on: dt.date
    name: str
    job_title: str
    by_second_person: bool
    verification_url: str = ""


@dataclass(frozen=True)
class Difference:
    what: str
    old: str
    new: str


@dataclass(frozen=True)
class Replacement:
    number: str  # of the certificate that is replaced
    issued_on: dt.date
    reason: str
    changes: dict[str, tuple[Difference, ...]]  # by language


@dataclass(frozen=True)
class AnsweredQuery:
    """Only a deviation is printed. The others are for the laboratory, and may name its other work."""

    check: str
    key: str
    strength: Strength
    message: Message
    reason: str
    answered_by: str


@dataclass(frozen=True)
class Content:
    language: str
    is_demo: bool
    software_version: str
    laboratory: Issuer
    customer: Party
    customer_reference: str
    job_number: str
    item: Item
    received_on: dt.date
    performed_on: dt.date
    finished_on: dt.date
    place: str
    operator: str
    method: Method
    standards: tuple[Standard, ...]
    conditions: Conditions
    specification: Specification
    adjustment: str
    table_step: str
    remarks: str
    inputs: Comparison
    result: Result
    approval: Approval | None = None  # None on a draft
    format: int = FORMAT
    second_language: str = ""
    second_method: Method | None = None
    wording: dict[str, dict[str, str]] = field(default_factory=dict)  # the laboratory's own, by language and statement
    is_suspended: bool = False  # the accreditation, during the work or at issue
    with_budget: bool = False
    recalibration_on: dt.date | None = None
    replaces: Replacement | None = None
    queries: tuple[AnsweredQuery, ...] = ()

    @property
    def deviations(self) -> list[tuple[Message, str]]:
        """Those that the checks found, each with its reason."""
        if self.format < 2:
            return [(one, self.method.departures) for one in self.result.all_departures]
        return [(one.message, one.reason) for one in self.queries if one.strength is Strength.DEVIATION]

    @property
    def described_deviations(self) -> list[str]:
        """Those that a person put into words."""
        reasons = {reason for _deviation, reason in self.deviations}
        return [text for text in (self.method.departures, self.method.other_deviations) if text and text not in reasons]

    @property
    def languages(self) -> list[str]:
        return list(filter(None, [self.language, self.second_language]))

    @property
    def channels(self) -> list[str]:
        return [one.channel for one in self.result.channels]

    def of_channel(self, name: str = "") -> "Content":
        """As if the item had only that one. Without a name, or with one that it lacks, its first."""
        if not self.channels:
            return self
        at = self.channels.index(name) if name in self.channels else 0
        return replace(self, inputs=self.inputs.by_channel()[at], result=self.result.by_channel()[at])

    def method_in(self, language: str) -> Method:
        return self.second_method if self.second_method and language == self.second_language else self.method

    @property
    def is_accredited(self) -> bool:
        in_scope = any(point.cmc is not None for point in self.result.points)
        return bool(self.laboratory.accreditation_number) and in_scope and not self.is_suspended


@dataclass(frozen=True)
class ReportedTest:
    test: str
    clause: str
    unit: str
    given: dict[str, str]
    notes: str
    finding: Finding


@dataclass(frozen=True)
class ReportContent:
    language: str
    is_demo: bool
    software_version: str
    laboratory: Issuer
    customer: Party
    item: Item
    specification: Specification
    tolerance: Tolerance
    tested_on: dt.date
    operator: str
    equipment: str
    conditions: str
    remarks: str
    tests: tuple[ReportedTest, ...]
    approval: Approval | None = None
    format: int = FORMAT

    @property
    def outcome(self) -> Outcome | None:
        return max((test.finding.outcome for test in self.tests), key=list(Outcome).index, default=None)


@dataclass(frozen=True)
class WithdrawalContent:
    language: str
    is_demo: bool
    laboratory: Issuer
    customer: Party
    item: Item
    certificate_number: str
    certificate_issued_on: dt.date
    reason: str
    approval: Approval
    format: int = FORMAT
