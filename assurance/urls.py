from assurance.views import cmc, replicates, validations
from calibration.models import Job, Procedure
from calibration.views.procedures import before_approval
from instruments.models import Instrument
from laboratory.models import ScopeEntry
from ui.pages import extra_actions, extra_panels

before_approval.append(validations.approval_note)
extra_panels[Procedure].append(validations.procedure_panel)
extra_panels[ScopeEntry].append(cmc.entry_panel)
extra_panels[Instrument].append(replicates.item_panel)
extra_panels[Job].append(replicates.job_panel)
extra_actions[Job].append(replicates.job_action)

urlpatterns = [
    *validations.MethodValidationPages().urls,
    *cmc.CmcEvidencePages().urls,
    *replicates.ReplicatePages().urls,
]
