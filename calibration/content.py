"""What a certificate or a test report holds: copies of all that it prints and all that its figures depend on.

Issued certificates store these, so a field is only ever added, and with a default.
"""

import datetime as dt
from dataclasses import dataclass

from metrology.comparison.inputs import Comparison
from metrology.comparison.results import Result
from metrology.tolerances import Tolerance
from metrology.type_tests import Finding, Outcome

FORMAT = 1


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
    departures: str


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


@dataclass(frozen=True)
class Approval:
    number: str
    issued_on: dt.date
    name: str
    job_title: str
    by_second_person: bool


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

    @property
    def is_accredited(self) -> bool:
        return bool(self.laboratory.accreditation_number) and any(p.cmc is not None for p in self.result.points)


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
