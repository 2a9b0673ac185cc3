from audits.models.audit import AUDITORS, Answer, Audit, Checklist
from audits.models.backups import Backup, BackupSchedule
from audits.models.finding import Finding
from audits.models.oversight import Failure, Review
from audits.models.retention import Erasure, RetentionPeriod
from audits.models.vertical import Judgement, Sample, VerticalAudit

__all__ = [
    "AUDITORS",
    "Answer",
    "Audit",
    "Backup",
    "BackupSchedule",
    "Checklist",
    "Erasure",
    "Failure",
    "Finding",
    "Judgement",
    "RetentionPeriod",
    "Review",
    "Sample",
    "VerticalAudit",
]
