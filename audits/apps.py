from django.apps import AppConfig


class AuditsConfig(AppConfig):
    name = "audits"

    def ready(self) -> None:
        from audits.confidentiality import restrict_access
        from audits.services.audits import first_checklists
        from audits.services.failures import log_failure
        from complaints.models.case import source_types
        from laboratory.services.founding import laboratory_founded
        from records.services.work import work_failed

        restrict_access()
        laboratory_founded.connect(first_checklists)
        work_failed.connect(log_failure)
        source_types.update({"audits.finding", "audits.review", "audits.failure"})
