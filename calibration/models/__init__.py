from calibration.models.certificate import Certificate, StandardUsed
from calibration.models.job import Calculation, Job, JobPoint, Series
from calibration.models.procedure import Procedure

__all__ = ["Calculation", "Certificate", "Job", "JobPoint", "Procedure", "Series", "StandardUsed"]
