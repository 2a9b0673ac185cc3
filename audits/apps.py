from django.apps import AppConfig


class AuditsConfig(AppConfig):
    name = "audits"

    def ready(self) -> None:
        from audits.confidentiality import hang_veils
        from audits.services.audits import first_checklists
        from audits.services.failures import log_failure
        from complaints.models.case import source_types
        from laboratory.services.founding import laboratory_founded
        from records.services.work import work_failed

        hang_veils()
        laboratory_founded.connect(first_checklists)
        work_failed.connect(log_failure)
        source_types.update({"audits.finding", "audits.review", "audits.failure"})
