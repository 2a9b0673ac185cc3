from assurance.models import CmcEvidence, MethodValidation, Replicate
from assurance.services.cmc import save_evidence
from assurance.services.replicates import save_replicate
from assurance.services.validations import save_validation
from calibration.models import Procedure
from laboratory.models import ScopeEntry, today


def usual():
    return Procedure.objects.get(code="PC-01", state="approved")


def validation(lab, *criteria, **values):
    given = {
        "procedure": usual(),
        "intended_use": "U",
        "criteria": list(criteria) or [{"characteristic": "deviations"}],
    }
    return save_validation(lab.quality, MethodValidation(), given | values)


def budget(lab, fixed_point="", **values):
    entry = ScopeEntry.objects.get(fixed_point=fixed_point, item_kind="any")
    return save_evidence(lab.quality, CmcEvidence(), {"entry": entry, "procedure": usual()} | values)


def replicate(lab, item, **values):
    return save_replicate(lab.quality, Replicate(), {"item": item, "due_on": today()} | values)


def assurance_records(lab, job):
    return {"methodvalidation": validation(lab), "cmcevidence": budget(lab), "replicate": replicate(lab, job.item)}
