"""What a vertical audit and a management review hold. They are stored, so fields are only ever added."""

import datetime as dt
from dataclasses import dataclass

from calibration.content import FORMAT, Issuer, Party
from metrology.messages import Message
from records.evidence import Evidence, Standing


@dataclass(frozen=True)
class Station:
    """One step of the walk."""

    key: str
    title: Message
    clause: str
    standing: Standing
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Walk:
    language: str
    is_demo: bool
    laboratory: Issuer
    customer: Party  # the laboratory itself
    software_version: str
    subject: str
    walked_on: dt.date
    auditor: str
    is_own_work: bool
    sequence: int  # the trail's last entry at the time, and its seal
    seal: str
    stations: tuple[Station, ...]
    format: int = FORMAT


Inputs = dict[str, tuple[Evidence, ...]]  # of a management review, by topic
