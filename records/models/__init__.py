from records.models.base import Record, RecordQuerySet
from records.models.companions import Attachment, Counter, Printed, QueryAnswer, Signature
from records.models.notices import Notice
from records.models.trail import TrailEntry, Verification
from records.models.work import Sending, Work

__all__ = [
    "Attachment",
    "Counter",
    "Notice",
    "Printed",
    "QueryAnswer",
    "Record",
    "RecordQuerySet",
    "Sending",
    "Signature",
    "TrailEntry",
    "Verification",
    "Work",
]
