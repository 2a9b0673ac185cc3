"""Keeps released import paths working. Every package imports this one first. No Django."""

from compatibility.former_names import FORMER_NAMES
from compatibility.importing import FormerNames

FormerNames(FORMER_NAMES).install()
