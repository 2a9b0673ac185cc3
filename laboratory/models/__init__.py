from laboratory.models.authorisation import Act, Authorisation
from laboratory.models.documents import Acknowledgement, Distribution, Document, Revision
from laboratory.models.impartiality import Conflict, Undertaking
from laboratory.models.laboratory import Laboratory, Language, check_not_future, today
from laboratory.models.people import Organisation, User, people_with
from laboratory.models.rules import Rule
from laboratory.models.scope import FixedPointName, ScopeEntry
from laboratory.models.seal import SealKey
from laboratory.models.training import Requirement, Training

__all__ = [
    "Acknowledgement",
    "Act",
    "Authorisation",
    "Conflict",
    "Distribution",
    "Document",
    "FixedPointName",
    "Laboratory",
    "Language",
    "Organisation",
    "Requirement",
    "Revision",
    "Rule",
    "ScopeEntry",
    "SealKey",
    "Training",
    "Undertaking",
    "User",
    "check_not_future",
    "people_with",
    "today",
]
