from django.apps import AppConfig


class ComplaintsConfig(AppConfig):
    name = "complaints"

    def ready(self) -> None:
        from calibration.services import bench
        from complaints.services import holds, intake, nonconformities, recall
        from instruments.services.fitness import quarantines
        from instruments.services.status import standard_failed
        from proficiency.services.own_results import scored_badly
        from proficiency.services.remarks import appeal_lodged

        bench.holds_on_work.append(holds.holds_on_work)
        bench.holds_on_issue.extend([holds.holds_on_issue, recall.superseded_corrections])
        quarantines.append(holds.quarantines)
        standard_failed.connect(nonconformities.standard_failed)
        scored_badly.connect(nonconformities.scored_badly)
        appeal_lodged.connect(intake.lodge_appeal)
