from complaints.models.action import Action, Risk
from complaints.models.case import HANDLERS, REPORTERS, Analysed, Case, Sourced
from complaints.models.complaint import Complaint, Investigation, Note
from complaints.models.letter import Letter
from complaints.models.nonconformity import Hold, Impact, Nonconformity

__all__ = [
    "HANDLERS",
    "REPORTERS",
    "Action",
    "Analysed",
    "Case",
    "Complaint",
    "Hold",
    "Impact",
    "Investigation",
    "Letter",
    "Nonconformity",
    "Note",
    "Risk",
    "Sourced",
]
