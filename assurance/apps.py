from django.apps import AppConfig
from django.db.models.signals import post_save


class AssuranceConfig(AppConfig):
    name = "assurance"

    def ready(self) -> None:
        from assurance.services import replicates, validations
        from calibration.models import Job
        from calibration.models.procedure import trial_sources
        from calibration.services.procedures import holds_on_approval
        from complaints.models.case import source_types

        trial_sources.append(validations.drafts_on_trial)
        holds_on_approval.append(validations.approval_obstacles)
        post_save.connect(replicates.job_saved, Job)
        source_types.add("assurance.replicate")
