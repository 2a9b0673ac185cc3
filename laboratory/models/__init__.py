from laboratory.models.authorisation import Act, Authorisation
from laboratory.models.documents import Document, Revision
from laboratory.models.laboratory import Laboratory, Language, check_not_future, today
from laboratory.models.people import Organisation, User, people_with
from laboratory.models.rules import Rule
from laboratory.models.scope import FixedPointName, ScopeEntry
from laboratory.models.seal import SealKey

__all__ = [
    "Act",
    "Authorisation",
    "Document",
    "FixedPointName",
    "Laboratory",
    "Language",
    "Organisation",
    "Revision",
    "Rule",
    "ScopeEntry",
    "SealKey",
    "User",
    "check_not_future",
    "people_with",
    "today",
]
