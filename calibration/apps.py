from django.apps import AppConfig


class CalibrationConfig(AppConfig):
    name = "calibration"

    def ready(self) -> None:
        from calibration.services.procedures import draft_first_procedure
        from laboratory.services.founding import laboratory_founded

        laboratory_founded.connect(draft_first_procedure)
