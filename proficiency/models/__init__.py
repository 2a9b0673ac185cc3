from proficiency.models.circulation import Halt, Handover, Loop, Visit
from proficiency.models.evaluation import Evaluation, Exclusion, RoundDocument, Uncovering
from proficiency.models.external import ExternalRound
from proficiency.models.participant import Participant, Remark
from proficiency.models.round import Round
from proficiency.models.standard import Reference, Standard
from proficiency.models.submission import Submission

__all__ = [
    "Evaluation",
    "Exclusion",
    "ExternalRound",
    "Halt",
    "Handover",
    "Loop",
    "Participant",
    "Reference",
    "Remark",
    "Round",
    "RoundDocument",
    "Standard",
    "Submission",
    "Uncovering",
    "Visit",
]
