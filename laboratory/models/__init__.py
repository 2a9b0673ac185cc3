from laboratory.models.laboratory import Laboratory, Language, today
from laboratory.models.people import Organisation, User
from laboratory.models.scope import FixedPointName, ScopeEntry

__all__ = ["FixedPointName", "Laboratory", "Language", "Organisation", "ScopeEntry", "User", "today"]
