"""What a certificate holds: copies of all that it prints and all that its figures depend on.

Issued certificates store these, so a field is only ever added, and with a default.
"""

import datetime as dt
from dataclasses import dataclass

from metrology.comparison.inputs import Comparison
from metrology.comparison.results import Result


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
    condition: str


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
    specification: str
    specification_name: str
    remarks: str
    inputs: Comparison
    result: Result
    approval: Approval | None = None  # None on a draft
    format: int = 1

    @property
    def is_accredited(self) -> bool:
        return bool(self.laboratory.accreditation_number) and any(p.cmc is not None for p in self.result.points)
