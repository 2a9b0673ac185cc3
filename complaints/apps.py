from django.apps import AppConfig
from django.db.models.signals import post_save


class ComplaintsConfig(AppConfig):
    name = "complaints"

    def ready(self) -> None:
        from calibration.services import bench
        from complaints.services import changed_standards, holds, intake, nonconformities, recall
        from instruments.models import Calibration, Check, Instrument, LogEntry, WaterPointUpdate
        from instruments.services.fitness import quarantines
        from instruments.services.status import standard_failed
        from proficiency.services.own_results import scored_badly
        from proficiency.services.remarks import appeal_lodged

        bench.holds_on_work.append(holds.holds_on_work)
        bench.holds_on_issue.extend([holds.holds_on_issue, recall.superseded_corrections])
        quarantines.append(holds.quarantines)
        standard_failed.connect(nonconformities.standard_failed)
        post_save.connect(changed_standards.calibration_saved, Calibration)
        post_save.connect(changed_standards.instrument_saved, Instrument)
        post_save.connect(changed_standards.upkeep_saved, Check)
        post_save.connect(changed_standards.upkeep_saved, LogEntry)
        post_save.connect(changed_standards.update_saved, WaterPointUpdate)
        scored_badly.connect(nonconformities.scored_badly)
        appeal_lodged.connect(intake.lodge_appeal)
