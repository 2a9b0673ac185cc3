from calibration.models.calculation import Calculation, MonteCarloCheck
from calibration.models.certificate import Certificate, StandardUsed
from calibration.models.item_tests import ItemTest, ItemTestReport
from calibration.models.job import Job, JobPoint
from calibration.models.procedure import Procedure
from calibration.models.readings import ImportLayout, Series

__all__ = [
    "Calculation",
    "Certificate",
    "ImportLayout",
    "ItemTest",
    "ItemTestReport",
    "Job",
    "JobPoint",
    "MonteCarloCheck",
    "Procedure",
    "Series",
    "StandardUsed",
]
