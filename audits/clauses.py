"""The clauses that an audit programme covers, under short names of our own."""

from dataclasses import dataclass

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Clause:
    title: StrOrPromise
    records: str = ""  # whoever makes or changes these does the work that it is about


_JOBS, _EQUIPMENT = "calibration.job", "instruments.calibration instruments.check"
_ROUNDS = "proficiency.round proficiency.evaluation"

CLAUSES = {
    "17025/4.1": Clause(_("Impartiality")),
    "17025/4.2": Clause(_("Confidentiality")),
    "17025/5": Clause(_("Structure")),
    "17025/6.2": Clause(_("Personnel"), "laboratory.authorisation"),
    "17025/6.3": Clause(_("Facilities and environmental conditions")),
    "17025/6.4": Clause(_("Equipment"), _EQUIPMENT),
    "17025/6.5": Clause(_("Traceability"), _EQUIPMENT),
    "17025/6.6": Clause(_("External providers")),
    "17025/7.1": Clause(_("Contract review"), "calibration.offer"),
    "17025/7.2": Clause(_("Methods"), "calibration.procedure"),
    "17025/7.4": Clause(_("Handling of items"), _JOBS),
    "17025/7.5": Clause(_("Technical records"), _JOBS),
    "17025/7.6": Clause(_("Uncertainty"), f"{_JOBS} calibration.procedure"),
    "17025/7.7": Clause(_("Validity of results"), "instruments.check proficiency.externalround"),
    "17025/7.8": Clause(_("Certificates"), _JOBS),
    "17025/7.9": Clause(_("Complaints"), "complaints.complaint"),
    "17025/7.10": Clause(_("Nonconforming work"), "complaints.hold complaints.impact"),
    "17025/7.11": Clause(_("Data and software")),
    "17025/8.2": Clause(_("Policies and objectives")),
    "17025/8.3": Clause(_("Document control"), "laboratory.document"),
    "17025/8.4": Clause(_("Control of records")),
    "17025/8.5": Clause(_("Risks"), "complaints.risk"),
    "17025/8.6": Clause(_("Improvement and feedback")),
    "17025/8.7": Clause(_("Corrective actions")),
    "17025/8.8": Clause(_("Internal audits")),
    "17025/8.9": Clause(_("Management reviews"), "audits.review"),
    "17043/4.2": Clause(_("Participants' confidentiality"), _ROUNDS),
    "17043/6.4": Clause(_("Outsourced work in rounds"), _ROUNDS),
    "17043/7.1": Clause(_("Informing participants"), _ROUNDS),
    "17043/7.2": Clause(_("Design of rounds"), _ROUNDS),
    "17043/7.3": Clause(_("Travelling standards"), f"{_ROUNDS} proficiency.standard"),
    "17043/7.4": Clause(_("Scores and reports"), _ROUNDS),
    "17043/7.5": Clause(_("Records of rounds"), _ROUNDS),
    "17043/7.6": Clause(_("Participants' complaints"), "complaints.complaint"),
    "17043/7.7": Clause(_("Appeals"), "complaints.complaint"),
}


def reference(key: str) -> str:
    return key.replace("/", " §")


LABELS = {key: format_lazy("{} {}", reference(key), clause.title) for key, clause in CLAUSES.items()}
