from django.apps import AppConfig


class CalibrationConfig(AppConfig):
    name = "calibration"

    def ready(self) -> None:
        from calibration.services.procedures import draft_first_procedure, procedure_codes
        from laboratory.services.authorisations import procedure_sources
        from laboratory.services.founding import laboratory_founded

        laboratory_founded.connect(draft_first_procedure)
        procedure_sources.append(procedure_codes)
