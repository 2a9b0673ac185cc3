from audits.models.audit import AUDITORS, Answer, Audit, Checklist
from audits.models.finding import Finding
from audits.models.oversight import Failure, Review
from audits.models.vertical import Judgement, Sample, VerticalAudit

__all__ = [
    "AUDITORS",
    "Answer",
    "Audit",
    "Checklist",
    "Failure",
    "Finding",
    "Judgement",
    "Review",
    "Sample",
    "VerticalAudit",
]
