"""What a record shows, in a form that can be stored. Fields are only ever added."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from metrology.messages import Message
from records.models import Record


class Standing(StrEnum):
    """From best to worst."""

    CONFORMS = "conforms"
    JUDGEMENT = "judgement"  # the records cannot settle it
    FINDING = "finding"


@dataclass(frozen=True)
class Evidence:
    text: Message
    standing: Standing | None = None  # None: a plain fact
    url: str = ""
    record_type: str = ""
    record_id: int = 0


def fact(text: Message, record: Record | None = None, standing: Standing | None = None) -> Evidence:
    if record is None:
        return Evidence(text, standing)
    return Evidence(text, standing, record.get_absolute_url(), record._meta.label_lower, record.pk)


def conforms(text: Message, record: Record | None = None) -> Evidence:
    return fact(text, record, Standing.CONFORMS)


def doubt(text: Message, record: Record | None = None) -> Evidence:
    return fact(text, record, Standing.JUDGEMENT)


def finding(text: Message, record: Record | None = None) -> Evidence:
    return fact(text, record, Standing.FINDING)


def standing_of(evidence: Iterable[Evidence]) -> Standing:
    """The worst. Without evidence, nothing conforms."""
    judged = (one.standing for one in evidence if one.standing)
    return max(judged, key=list(Standing).index, default=Standing.JUDGEMENT)


def findings_in(evidence: Iterable[Evidence]) -> list[Evidence]:
    return [one for one in evidence if one.standing is Standing.FINDING]
