from complaints.models.action import Action, Risk
from complaints.models.case import HANDLERS, Analysed, Case, Sourced
from complaints.models.complaint import Complaint, Investigation, Note
from complaints.models.feedback import DeclinedSurvey, Feedback
from complaints.models.letter import Letter
from complaints.models.nonconformity import Hold, Impact, Nonconformity

__all__ = [
    "HANDLERS",
    "Action",
    "Analysed",
    "Case",
    "Complaint",
    "DeclinedSurvey",
    "Feedback",
    "Hold",
    "Impact",
    "Investigation",
    "Letter",
    "Nonconformity",
    "Note",
    "Risk",
    "Sourced",
]
