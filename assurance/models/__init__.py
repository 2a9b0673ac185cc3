from assurance.models.cmc_evidence import CmcEvidence
from assurance.models.method_validation import MethodValidation
from assurance.models.replicate import Replicate

__all__ = ["CmcEvidence", "MethodValidation", "Replicate"]
