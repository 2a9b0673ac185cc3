from calibration.models.accounts import AccountsExport, ExportedJob
from calibration.models.calculation import Calculation, MonteCarloCheck
from calibration.models.certificate import Certificate, Recomputation, StandardUsed, Withdrawal
from calibration.models.competence import Citation, Monitoring, Supervision
from calibration.models.consultation import Consultation
from calibration.models.item_tests import ItemTest, ItemTestReport
from calibration.models.job import Job, JobPoint, JobPosition
from calibration.models.prices import Price
from calibration.models.procedure import Procedure
from calibration.models.readings import ImportLayout, Series
from calibration.models.request import Exchange, Offer, Request, RequestItem
from calibration.models.rooms import ExcursionEvaluation, Room, RoomDay
from calibration.models.run import Run
from calibration.models.subcontract import Subcontract
from calibration.models.trip import Trip

__all__ = [
    "AccountsExport",
    "Calculation",
    "Certificate",
    "Citation",
    "Consultation",
    "Exchange",
    "ExcursionEvaluation",
    "ExportedJob",
    "ImportLayout",
    "ItemTest",
    "ItemTestReport",
    "Job",
    "JobPoint",
    "JobPosition",
    "Monitoring",
    "MonteCarloCheck",
    "Offer",
    "Price",
    "Procedure",
    "Recomputation",
    "Request",
    "RequestItem",
    "Room",
    "RoomDay",
    "Run",
    "Series",
    "StandardUsed",
    "Subcontract",
    "Supervision",
    "Trip",
    "Withdrawal",
]
